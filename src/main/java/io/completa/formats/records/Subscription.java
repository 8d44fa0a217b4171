package io.completa.formats.records;

import io.completa.config.Section;
import io.completa.formats.records.payloads.Encoding;
import io.completa.formats.values.Missing;
import io.completa.formats.values.Scalars;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One item of {@code completa.subscriptions}, or the subscription to Completa's own input topic.
 *
 * @param name what to call it in a warning
 * @param topics the topics that it reads
 * @param latest whether it starts at the end of a topic
 * @param table whether the topic stands for a table; null if only Debezium's records do
 * @param meaning changes when the same records would give other entries
 * @param encoding how its keys and values are written
 * @param mapping where an entry's parts are
 * @param only what a record must meet to count
 * @param retractWhen what makes a record a retraction, if it is set
 */
record Subscription(
    String name,
    Pattern topics,
    boolean latest,
    @Nullable Boolean table,
    String meaning,
    Encoding encoding,
    Mapping mapping,
    Conditions only,
    Conditions retractWhen) {

  private enum From {
    EARLIEST,
    LATEST
  }

  /**
   * Where an entry's parts are.
   *
   * @param value null to look for a field with one of a rating's usual names
   * @param time null if an entry has its Kafka record's time
   * @param decimalScale the scale of a base64 decimal that comes without its schema
   * @param decimalIds which ids are base64 decimals
   * @param takesOp whether {@code "op":"delete"} retracts
   */
  record Mapping(
      Selector matrix,
      Selector row,
      Selector column,
      @Nullable Selector value,
      @Nullable Selector time,
      Missing missing,
      @Nullable Integer decimalScale,
      DecimalIds decimalIds,
      boolean takesOp) {

    /** Whether an id is MongoDB's {@code _id} or a part of it. */
    boolean readsDocumentId() {
      return row.overlaps("_id") || column.overlaps("_id") || matrix.overlaps("_id");
    }
  }

  static Subscription toEntries(String topic) {
    return new Subscription(
        topic,
        Pattern.compile(Pattern.quote(topic)),
        false,
        null,
        "",
        Encoding.JSON,
        new Mapping(
            Selector.parse("matrix"),
            Selector.parse("row"),
            Selector.parse("column"),
            null,
            Selector.parse("time"),
            new Missing(List.of()),
            null,
            DecimalIds.NONE,
            true),
        Conditions.NONE,
        Conditions.NONE);
  }

  static Subscription from(Section section) {
    section.only(
        "topic",
        "topic-regex",
        "from",
        "format",
        "matrix",
        "matrix-from",
        "row",
        "column",
        "value",
        "missing",
        "time",
        "only",
        "retract-when",
        "table",
        "decimal-scale",
        "id-scale",
        "delimiter",
        "columns",
        "key-format",
        "key-delimiter",
        "key-columns",
        "avro",
        "protobuf");
    if (section.has("topic") == section.has("topic-regex")) {
      throw section.error("topic", "or topic-regex must be set, and not both");
    }
    Pattern topics = topics(section);
    Mapping mapping = mapping(section);
    boolean byPosition =
        Scalars.isDigits(mapping.row().spelling()) || Scalars.isDigits(mapping.column().spelling());
    Encoding encoding = Encoding.from(section, byPosition);
    Conditions retractWhen = Conditions.from(section, "retract-when");
    return new Subscription(
        section.has("topic") ? String.join(", ", section.strings("topic")) : topics.pattern(),
        topics,
        section.has("from") && section.choice("from", From.class) == From.LATEST,
        section.has("table") ? section.bool("table") : null,
        meaning(section),
        encoding,
        mapping,
        Conditions.from(section, "only").orThoseOf(retractWhen),
        retractWhen);
  }

  private static Pattern topics(Section section) {
    if (section.has("topic-regex")) {
      try {
        return Pattern.compile(section.string("topic-regex"));
      } catch (PatternSyntaxException e) {
        throw section.error("topic-regex", "is not a regular expression: " + e.getDescription());
      }
    }
    List<String> names = section.strings("topic");
    if (names.isEmpty() || !names.stream().allMatch(n -> n.matches("[A-Za-z0-9._-]{1,249}"))) {
      throw section.error("topic", "must be a topic's name; for a pattern, set topic-regex");
    }
    return Pattern.compile(names.stream().map(Pattern::quote).collect(Collectors.joining("|")));
  }

  private static Mapping mapping(Section section) {
    if (section.has("matrix") && section.has("matrix-from")) {
      throw section.error("matrix-from", "cannot be set together with matrix");
    }
    Selector matrix =
        section.has("matrix")
            ? Selector.constant(text(section, "matrix"))
            : Selector.parse(section.has("matrix-from") ? text(section, "matrix-from") : "@topic");
    if (text(section, "row").equals(text(section, "column"))) {
      throw section.error("column", "cannot be the same field as row");
    }
    return new Mapping(
        matrix,
        Selector.parse(text(section, "row")),
        Selector.parse(text(section, "column")),
        section.has("value") ? Selector.parse(text(section, "value")) : null,
        section.has("time") ? Selector.parse(text(section, "time")) : null,
        new Missing(section.has("missing") ? section.strings("missing") : List.of()),
        section.has("decimal-scale") ? section.integer("decimal-scale", 0, 100) : null,
        DecimalIds.from(section),
        false);
  }

  /**
   * Everything that decides which entries a record gives. Where the schemas are does not, nor does
   * {@code from}. Stored positions depend on this text: a new key may appear in it only when set.
   */
  private static String meaning(Section section) {
    StringBuilder meaning = new StringBuilder();
    for (String key : section.keys()) {
      if (!section.has(key) || Set.of("topic", "topic-regex", "from").contains(key)) {
        continue;
      }
      List<String> values =
          Set.of("only", "retract-when").contains(key)
              ? List.of(section.section(key).lists().toString())
              : section.isSection(key)
                  ? section.section(key).keys().stream()
                      .filter(inner -> !Set.of("user", "password").contains(inner))
                      .map(inner -> setting(section.section(key), inner))
                      .toList()
                  : section.strings(key);
      meaning.append(key).append('=').append(String.join("\0", values)).append('\n');
    }
    return meaning.toString();
  }

  private static String setting(Section block, String key) {
    boolean place = key.equals("registry") || key.endsWith("-file") || !block.has(key);
    return place ? key : key + "=" + block.string(key);
  }

  private static String text(Section section, String key) {
    if (section.string(key).isEmpty()) {
      throw section.error(key, "cannot be empty");
    }
    return section.string(key);
  }
}
