package io.completa.formats;

import io.completa.engine.Analysis;
import io.completa.engine.Monitor;
import io.completa.engine.Snapshot;
import java.time.Instant;
import java.util.function.Consumer;

/** Entries as CSV, the same in a file, over HTTP and in an export. */
public final class EntriesCsv {
  private EntriesCsv() {}

  /** Hands over the header and each line. Ratings are included where the settings keep them. */
  public static void write(Snapshot entries, Consumer<String> lines) {
    if (entries.settings().values()) {
      lines.accept(SafeText.RATED_CSV_HEADER);
      entries.forEachRating(
          (row, column, rating) -> lines.accept(SafeText.csvLine(row, column, rating)));
    } else {
      lines.accept(SafeText.CSV_HEADER);
      entries.forEachEntry((row, column) -> lines.accept(SafeText.csvLine(row, column)));
    }
  }

  /** The same for an export, which always has a field for the rating and one for the time. */
  public static void writeWithTimes(Snapshot entries, Consumer<String> lines) {
    lines.accept(SafeText.TIMED_CSV_HEADER);
    entries.forEachTimed(
        (row, column, rating, time) -> {
          String line = SafeText.csvLine(row, column, rating);
          lines.accept(
              line.substring(0, line.length() - 1)
                  + ","
                  + (time == Monitor.NO_TIME ? "" : Instant.ofEpochMilli(time))
                  + "\n");
        });
  }

  /** The same for the entries of a core. */
  public static void writeCore(Analysis analysis, boolean ratings, Consumer<String> lines) {
    lines.accept(ratings ? SafeText.RATED_CSV_HEADER : SafeText.CSV_HEADER);
    analysis.forEachCoreRating(
        (row, column, rating) ->
            lines.accept(
                ratings ? SafeText.csvLine(row, column, rating) : SafeText.csvLine(row, column)));
  }
}
