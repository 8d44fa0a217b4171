package io.completa.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.config.Section;
import io.completa.engine.Kind;
import io.completa.engine.Scope;
import io.completa.engine.Settings;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Values of some {@link Setting}s, such as those that a user has set for one matrix. Immutable. */
public final class Definition {
  /** Sets nothing. */
  public static final Definition NONE = new Definition(Map.of());

  /** Longer lists of ids would not fit in a ledger's record, beside those of a PUT. */
  private static final int LONGEST_LISTS = 256 << 10;

  private final Map<Setting<?>, Object> values;

  private Definition(Map<Setting<?>, Object> values) {
    this.values = values;
  }

  /** Sets everything that a definition can, to these values. */
  public static Definition of(Settings settings) {
    return collect(setting -> setting.getter.apply(settings));
  }

  /** Reads a block of the configuration that sets everything. */
  public static Definition from(Section section) {
    return collect(
        setting -> {
          try {
            return setting.type.fromConfig(section, setting.key);
          } catch (IllegalArgumentException e) {
            throw section.error(setting.key, String.valueOf(e.getMessage()));
          }
        });
  }

  /**
   * Reads the fields that are settings and not null.
   *
   * @throws IllegalArgumentException if one is wrong
   */
  public static Definition fromJson(JsonNode json) {
    return collect(
        setting -> {
          try {
            return json.hasNonNull(setting.field)
                ? setting.type.fromJson(json.get(setting.field))
                : null;
          } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(setting.field + " " + e.getMessage(), e);
          }
        });
  }

  @SuppressWarnings("unchecked") // Every value came from its setting, or through with.
  public <T> @Nullable T get(Setting<T> setting) {
    return (T) values.get(setting);
  }

  public @Nullable Kind kind() {
    return get(Setting.KIND);
  }

  /** Whether it sets the setting so. */
  public <T> boolean sets(Setting<T> setting, T value) {
    return value.equals(get(setting));
  }

  public <T> Definition with(Setting<T> setting, T value) {
    return new Definition(Map.of(setting, value)).over(this);
  }

  public Definition withKind(Kind kind) {
    return with(Setting.KIND, kind);
  }

  /** This one, with what it leaves open taken from another. */
  public Definition over(Definition base) {
    return collect(setting -> values.getOrDefault(setting, base.values.get(setting)));
  }

  /** Without its lists of ids, if they are too long to store and to show. */
  public Definition abridged() {
    List<Setting<Optional<Set<String>>>> lists = List.of(Setting.ROW_IDS, Setting.COLUMN_IDS);
    long length = 0;
    for (Setting<Optional<Set<String>>> list : lists) {
      Set<String> ids =
          Objects.requireNonNullElse(get(list), Optional.<Set<String>>empty()).orElse(Set.of());
      length +=
          ids.stream()
              .limit(LONGEST_LISTS)
              .mapToLong(id -> id.getBytes(StandardCharsets.UTF_8).length + 1)
              .sum();
    }
    return length <= LONGEST_LISTS
        ? this
        : collect(setting -> lists.contains(setting) ? null : values.get(setting));
  }

  /**
   * The settings of a definition that sets everything.
   *
   * @throws IllegalArgumentException if they do not go together
   */
  public Settings toSettings() {
    Kind kind = need(Setting.KIND);
    int rows = need(Setting.ROWS);
    int columns = need(Setting.COLUMNS);
    boolean oneSide = kind == Kind.GRAM && (rows == 0 || columns == 0);
    return Settings.of(
            kind,
            need(Setting.OFFSETS),
            need(Setting.RANKS).stream().mapToInt(rank -> rank).toArray())
        .withNoiseGain(need(Setting.NOISE_GAIN))
        .withValues(need(Setting.VALUES))
        .withScaleColumns(need(Setting.SCALE_COLUMNS))
        .withForecast(need(Setting.FORECAST))
        .withShape(oneSide ? rows + columns : rows, oneSide ? rows + columns : columns)
        .withScope(
            new Scope(
                need(Setting.WINDOW).orElse(null),
                need(Setting.ROW_IDS).orElse(null),
                need(Setting.COLUMN_IDS).orElse(null),
                need(Setting.MIN_ROW_ENTRIES),
                need(Setting.MIN_COLUMN_ENTRIES)));
  }

  public ObjectNode toJson() {
    ObjectNode json = StoredFormat.JSON.createObjectNode();

    Setting.ALL.forEach(setting -> write(setting, json));
    return json;
  }

  private <T> void write(Setting<T> setting, ObjectNode json) {
    T value = get(setting);
    if (value != null) {
      json.set(setting.field, setting.type.toJson(value));
    } else if (List.of(Setting.KIND, Setting.ROWS, Setting.COLUMNS).contains(setting)) {
      json.putNull(setting.field); // Readers of exports may count on these.
    }
  }

  private <T> T need(Setting<T> setting) {
    return Objects.requireNonNull(get(setting));
  }

  private static Definition collect(Function<Setting<?>, @Nullable Object> source) {
    Map<Setting<?>, Object> values = new HashMap<>();
    for (Setting<?> setting : Setting.ALL) {
      Object value = source.apply(setting);
      if (value != null) {
        values.put(setting, value);
      }
    }
    return new Definition(Map.copyOf(values));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Definition that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return values.toString();
  }
}
