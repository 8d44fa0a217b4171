package io.completa.cli;

import io.completa.engine.Scope;
import io.completa.formats.InputException;
import io.completa.formats.ScopeText;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose the part of a matrix that is judged. */
final class ScopeOptions {
  @Option(
      names = "--window",
      paramLabel = "TIME",
      order = 50,
      description = "Judge only the entries of the last 90d, say, counted back from the latest.")
  private @Nullable String window;

  @Option(
      names = "--row-ids",
      paramLabel = "FILE",
      order = 51,
      description = "The rows that count, one id a line. Each counts even with no entry.")
  private @Nullable String rowIds;

  @Option(
      names = "--column-ids",
      paramLabel = "FILE",
      order = 52,
      description = "Likewise for columns.")
  private @Nullable String columnIds;

  @Option(
      names = "--min-row-entries",
      paramLabel = "N",
      order = 53,
      description = "A row waits outside until it has N entries in columns that are inside.")
  private @Nullable Integer minRowEntries;

  @Option(
      names = "--min-column-entries",
      paramLabel = "N",
      order = 54,
      description = "Likewise for a column.")
  private @Nullable Integer minColumnEntries;

  /** A list may come from a pipe, which can be read only once. */
  private @Nullable Scope scope;

  Scope scope() {
    if (scope == null) {
      scope =
          new Scope(
              read("--window", window, ScopeText::window),
              read("--row-ids", rowIds, ScopeText::ids),
              read("--column-ids", columnIds, ScopeText::ids),
              Objects.requireNonNullElse(minRowEntries, 0),
              Objects.requireNonNullElse(minColumnEntries, 0));
    }
    return scope;
  }

  /** Puts them among a configuration's overrides, with null for those not given. */
  void asDefaults(Map<String, Object> flags) {
    flags.put("defaults.window", window);
    flags.put("defaults.row-ids.file", rowIds);
    flags.put("defaults.column-ids.file", columnIds);
    flags.put("defaults.min-row-entries", minRowEntries);
    flags.put("defaults.min-column-entries", minColumnEntries);
  }

  private static <T> @Nullable T read(
      String option, @Nullable String text, Function<String, T> reader) {
    try {
      return text == null ? null : reader.apply(text);
    } catch (IllegalArgumentException e) {
      throw new InputException(option + " " + e.getMessage(), e);
    }
  }
}
