package io.completa.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import io.completa.config.Section;
import io.completa.engine.Kind;
import io.completa.formats.ReportJson;
import io.completa.formats.SafeText;
import io.completa.formats.ScopeText;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** How the values of a {@link Setting} are written in JSON and in the configuration. */
interface SettingType<T> {
  /** Takes away a window or a list that the configuration would give. */
  String NONE = "none";

  /** Throws {@link IllegalArgumentException} with the words that follow the field's name. */
  T fromJson(JsonNode json);

  JsonNode toJson(T value);

  /** May throw as {@link #fromJson} does. */
  T fromConfig(Section section, String key);

  /** True or false. */
  record Switch() implements SettingType<Boolean> {
    @Override
    public Boolean fromJson(JsonNode json) {
      require(json.isBoolean(), "must be true or false");
      return json.booleanValue();
    }

    @Override
    public JsonNode toJson(Boolean value) {
      return BooleanNode.valueOf(value);
    }

    @Override
    public Boolean fromConfig(Section section, String key) {
      return section.bool(key);
    }
  }

  /** A whole number from zero. */
  record Count() implements SettingType<Integer> {
    @Override
    public Integer fromJson(JsonNode json) {
      require(isCount(json), "must be a whole number from 0 to " + Integer.MAX_VALUE);
      return json.intValue();
    }

    @Override
    public JsonNode toJson(Integer value) {
      return IntNode.valueOf(value);
    }

    @Override
    public Integer fromConfig(Section section, String key) {
      return section.integer(key, 0, Integer.MAX_VALUE);
    }
  }

  /** One or more of those. */
  record Counts() implements SettingType<List<Integer>> {
    @Override
    public List<Integer> fromJson(JsonNode json) {
      require(
          json.isArray() && !json.isEmpty() && json.valueStream().allMatch(SettingType::isCount),
          "must be a list of one or more whole numbers from 0");
      return json.valueStream().map(JsonNode::intValue).toList();
    }

    @Override
    public JsonNode toJson(List<Integer> value) {
      return JsonNodeFactory.instance
          .arrayNode()
          .addAll(value.stream().map(IntNode::valueOf).toList());
    }

    @Override
    public List<Integer> fromConfig(Section section, String key) {
      return section.integers(key, 0, Integer.MAX_VALUE);
    }
  }

  /** A matrix's kind. */
  record Kinds() implements SettingType<Kind> {
    @Override
    public Kind fromJson(JsonNode json) {
      require(
          json.asText().matches("(?i)rectangular|gram"),
          "must be rectangular or gram, not " + SafeText.quoted(json.asText()));
      return ReportJson.kind(json.asText());
    }

    @Override
    public JsonNode toJson(Kind value) {
      return TextNode.valueOf(ReportJson.name(value));
    }

    @Override
    public Kind fromConfig(Section section, String key) {
      return section.choice(key, Kind.class);
    }
  }

  /** A length of time, or none. */
  record Window() implements SettingType<Optional<Duration>> {
    @Override
    public Optional<Duration> fromJson(JsonNode json) {
      return json.asText().equals(NONE)
          ? Optional.empty()
          : Optional.of(ScopeText.window(json.asText()));
    }

    @Override
    public JsonNode toJson(Optional<Duration> value) {
      return TextNode.valueOf(value.map(ScopeText::window).orElse(NONE));
    }

    @Override
    public Optional<Duration> fromConfig(Section section, String key) {
      return fromJson(TextNode.valueOf(section.string(key)));
    }
  }

  /** A list of ids, or none. Only the configuration may name a file. */
  record Ids() implements SettingType<Optional<Set<String>>> {
    @Override
    public Optional<Set<String>> fromJson(JsonNode json) {
      if (json.asText().equals(NONE)) {
        return Optional.empty();
      }
      require(
          json.isArray()
              && json.valueStream().allMatch(id -> id.isTextual() || id.isIntegralNumber()),
          "must be a list of ids, or none");
      return of(json.valueStream().map(JsonNode::asText).toList());
    }

    @Override
    public JsonNode toJson(Optional<Set<String>> value) {
      return value.isEmpty()
          ? TextNode.valueOf(NONE)
          : JsonNodeFactory.instance
              .arrayNode()
              .addAll(value.get().stream().sorted().map(TextNode::valueOf).toList());
    }

    @Override
    public Optional<Set<String>> fromConfig(Section section, String key) {
      if (section.isSection(key)) {
        return Optional.of(ScopeText.ids(section.section(key).only("file").string("file")));
      }
      require(
          section.isList(key) || section.string(key).equals(NONE),
          "must be a list of ids, { file = PATH } or none");
      return section.isList(key) ? of(section.strings(key)) : Optional.empty();
    }

    private static Optional<Set<String>> of(List<String> ids) {
      require(
          !ids.isEmpty() && !ids.contains(""),
          "cannot be empty, nor can an id; none means no list");
      return Optional.of(Set.copyOf(ids));
    }
  }

  private static boolean isCount(JsonNode json) {
    return json.canConvertToExactIntegral() && json.canConvertToInt() && json.intValue() >= 0;
  }

  private static void require(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException(problem);
    }
  }
}
