package io.completa.formats.records;

import io.completa.config.Section;
import io.completa.formats.values.Scalars;
import io.completa.formats.values.Value;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Some places of a record, each with the values that it may hold.
 *
 * @param values a number also stands there in its shortest plain form
 */
record Conditions(Map<Selector, Set<String>> values) {
  static final Conditions NONE = new Conditions(Map.of());

  /** Reads a block such as {@code only { type = [rated, edited] }}, if it is there. */
  static Conditions from(Section subscription, String key) {
    Map<String, List<String>> lists = subscription.section(key).lists();
    if ((subscription.has(key) && lists.isEmpty()) || lists.containsValue(List.of())) {
      throw subscription.error(
          key, "must give each place a value or a list of them, as in { type = rated }");
    }
    Map<Selector, Set<String>> values = new LinkedHashMap<>();
    lists.forEach(
        (place, texts) -> {
          Set<String> all = new HashSet<>(texts);
          texts.stream()
              .map(Scalars::plain)
              .filter(Objects::nonNull)
              .forEach(number -> all.add("\0" + number));
          values.put(Selector.parse(place), all);
        });
    return new Conditions(values);
  }

  /** These, where each place may also hold what the others allow there. */
  Conditions orThoseOf(Conditions others) {
    Map<Selector, Set<String>> both = new LinkedHashMap<>();
    values.forEach(
        (place, own) -> {
          Set<String> all = new HashSet<>(own);
          all.addAll(others.values.getOrDefault(place, Set.of()));
          both.put(place, all);
        });
    return new Conditions(both);
  }

  boolean isSet() {
    return !values.isEmpty();
  }

  /** Whether every place holds one of its values. */
  boolean hold(Value.Fields entry, RecordParts record) {
    return !isSet() || test(entry, record, false);
  }

  /** The same for a record that shows only some places. */
  boolean mayHold(Value.Fields entry, RecordParts record) {
    return test(entry, record, true);
  }

  private boolean test(Value.Fields entry, RecordParts record, boolean ifAbsent) {
    for (var condition : values.entrySet()) {
      Value found = condition.getKey().select(entry, record);
      if (found == null ? !ifAbsent : !condition.getValue().contains(text(Scalars.unwrap(found)))) {
        return false;
      }
    }
    return true;
  }

  private static @Nullable String text(Value value) {
    if (value instanceof Value.Numeral number) {
      return "\0" + Scalars.plain(number.literal());
    }
    return value instanceof Value.Text text
        ? text.text()
        : value instanceof Value.Flag flag ? String.valueOf(flag.value()) : null;
  }
}
