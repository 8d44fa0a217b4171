package io.completa.formats;

import io.completa.engine.Kind;
import io.completa.engine.Report;
import io.completa.engine.Scope;
import io.completa.engine.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the commands and the service say about a scope. */
public final class ScopeWords {
  private ScopeWords() {}

  /** Says so if a window leaves entries out for having no time. */
  public static Optional<String> untimed(Snapshot snapshot) {
    long count = snapshot.entriesWithoutTime();
    return count == 0 || snapshot.settings().scope().window() == null
        ? Optional.empty()
        : Optional.of(
            "the window leaves out "
                + Words.count(count, "entry that has", "entries that have")
                + " no time");
  }

  /** The finding of {@link Analysis#scopeWithoutNewcomers}. */
  public static String newcomers(Report report) {
    int rows = report.rows() - report.core().rows();
    int columns = report.kind() == Kind.GRAM ? 0 : report.columns() - report.core().columns();
    return "only newcomers keep it from being unique at rank %s: %s with too few entries"
        .formatted(
            report.rank(),
            Stream.of(Words.count(rows, "row", "rows"), Words.count(columns, "column", "columns"))
                .filter(words -> !words.startsWith("0"))
                .collect(Collectors.joining(" and ")));
  }

  /** The least counts that are set, each in a format that takes its name and its value. */
  public static List<String> leastCounts(Scope scope, String format) {
    List<String> counts = new ArrayList<>();
    if (scope.minRowEntries() > 0) {
      counts.add(format.formatted("min-row-entries", scope.minRowEntries()));
    }
    if (scope.minColumnEntries() > 0) {
      counts.add(format.formatted("min-column-entries", scope.minColumnEntries()));
    }
    return counts;
  }
}
