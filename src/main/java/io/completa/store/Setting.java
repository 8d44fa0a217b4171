package io.completa.store;

import io.completa.engine.Kind;
import io.completa.engine.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * The table of a matrix's settings, from which the configuration, a PUT and the stored definitions
 * follow.
 */
public final class Setting<T> {
  public static final Setting<Kind> KIND =
      new Setting<>("kind", new SettingType.Kinds(), Settings::kind);
  public static final Setting<List<Integer>> RANKS =
      new Setting<>("ranks", new SettingType.Counts(), Settings::ranks);
  public static final Setting<Integer> ROWS = count("rows", Settings::declaredRows);
  public static final Setting<Integer> COLUMNS = count("columns", Settings::declaredColumns);
  public static final Setting<Boolean> OFFSETS = flag("offsets", Settings::offsets);
  public static final Setting<Boolean> NOISE_GAIN = flag("noise-gain", Settings::noiseGain);
  public static final Setting<Boolean> VALUES = flag("values", Settings::values);
  public static final Setting<Boolean> SCALE_COLUMNS =
      flag("scale-columns", Settings::scaleColumns);
  public static final Setting<Boolean> FORECAST = flag("forecast", Settings::forecast);
  public static final Setting<Optional<Duration>> WINDOW =
      new Setting<>(
          "window", new SettingType.Window(), all -> Optional.ofNullable(all.scope().window()));
  public static final Setting<Optional<Set<String>>> ROW_IDS =
      new Setting<>(
          "row-ids", new SettingType.Ids(), all -> Optional.ofNullable(all.scope().rowIds()));
  public static final Setting<Optional<Set<String>>> COLUMN_IDS =
      new Setting<>(
          "column-ids", new SettingType.Ids(), all -> Optional.ofNullable(all.scope().columnIds()));
  public static final Setting<Integer> MIN_ROW_ENTRIES =
      count("min-row-entries", all -> all.scope().minRowEntries());
  public static final Setting<Integer> MIN_COLUMN_ENTRIES =
      count("min-column-entries", all -> all.scope().minColumnEntries());

  public static final List<Setting<?>> ALL =
      List.of(
          KIND,
          RANKS,
          ROWS,
          COLUMNS,
          OFFSETS,
          NOISE_GAIN,
          VALUES,
          SCALE_COLUMNS,
          FORECAST,
          WINDOW,
          ROW_IDS,
          COLUMN_IDS,
          MIN_ROW_ENTRIES,
          MIN_COLUMN_ENTRIES);

  /** Those that must be off for a Gram matrix. */
  public static final List<Setting<Boolean>> NOT_FOR_GRAM = List.of(OFFSETS, SCALE_COLUMNS);

  /** Its name in the configuration. */
  public final String key;

  /** Its name in JSON. */
  public final String field;

  final SettingType<T> type;
  final Function<Settings, T> getter;

  private Setting(String key, SettingType<T> type, Function<Settings, T> getter) {
    this.key = key;
    this.field =
        Pattern.compile("-(.)")
            .matcher(key)
            .replaceAll(word -> word.group(1).toUpperCase(Locale.ROOT));
    this.type = type;
    this.getter = getter;
  }

  private static Setting<Boolean> flag(String key, Function<Settings, Boolean> getter) {
    return new Setting<>(key, new SettingType.Switch(), getter);
  }

  private static Setting<Integer> count(String key, Function<Settings, Integer> getter) {
    return new Setting<>(key, new SettingType.Count(), getter);
  }

  @Override
  public String toString() {
    return key;
  }
}
