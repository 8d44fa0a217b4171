package io.completa.cli;

import io.completa.engine.Analysis;
import io.completa.engine.Report;
import io.completa.engine.Scope;
import io.completa.engine.Settings;
import io.completa.formats.SafeText;
import io.completa.formats.ScopeText;
import io.completa.formats.ScopeWords;
import io.completa.formats.Words;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The lines of a summary that are about the scope and the forecast. */
final class ScopeSummary {
  private static final int IDS_SHOWN = 10;

  private ScopeSummary() {}

  /** What the scope is, and what it leaves out. */
  static Optional<String> leftOut(Settings settings, Report report) {
    Report.LeftOut out = report.leftOut();
    if (out == null) {
      return Optional.empty();
    }
    Duration window = settings.scope().window();
    return Optional.of(
        "The scope%s leaves out %s, %s and %s."
            .formatted(
                window == null ? "" : ", with its window of " + ScopeText.inWords(window) + ",",
                Words.count(out.rows(), "row", "rows"),
                Words.count(out.columns(), "column", "columns"),
                Words.count(out.entries(), "entry", "entries")));
  }

  /** Names the first listed lines that have no entry in scope, as after a typo. */
  static Optional<String> listedWithoutEntry(Analysis analysis) {
    Scope scope = analysis.snapshot().settings().scope();
    if (scope.rowIds() == null && scope.columnIds() == null) {
      return Optional.empty();
    }
    List<String> names =
        analysis.blockers(0, Integer.MAX_VALUE).items().stream()
            .filter(item -> item.entries() == 0)
            .map(
                item ->
                    item.axis().name().toLowerCase(Locale.ROOT) + " " + SafeText.quoted(item.id()))
            .toList();
    String more =
        names.size() > IDS_SHOWN
            ? String.format(Locale.ROOT, " and %,d more", names.size() - IDS_SHOWN)
            : "";
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Listed, with no entry in scope: "
                + String.join(", ", names.stream().limit(IDS_SHOWN).toList())
                + more
                + ".");
  }

  /** The options that let newcomers wait, where they alone are in the way. */
  static Optional<String> newcomers(Analysis analysis) {
    return Optional.ofNullable(analysis.scopeWithoutNewcomers())
        .map(
            scope ->
                "Note: %s. To let them wait outside, pass  %s"
                    .formatted(
                        ScopeWords.newcomers(analysis.report()),
                        String.join(" ", ScopeWords.leastCounts(scope, "--%s %s"))));
  }

  static String forecast(Report.Forecast forecast) {
    Long entries = forecast.entries();
    if (entries == null) {
      return "No forecast: " + forecast.reason() + ".";
    }
    Long seconds = forecast.seconds();
    return String.format(
        Locale.ROOT,
        "Forecast: unique after about %s (90%%: %,d to %,d)%s.",
        Words.count(entries, "more entry", "more entries"),
        forecast.low(),
        forecast.high(),
        seconds == null ? "" : ", in " + roughly(seconds) + " at the recent pace");
  }

  private static String roughly(long seconds) {
    ChronoUnit unit =
        seconds < 120
            ? ChronoUnit.SECONDS
            : seconds < 7200
                ? ChronoUnit.MINUTES
                : seconds < 172_800 ? ChronoUnit.HOURS : ChronoUnit.DAYS;
    long count =
        Math.max(1, Math.round((double) seconds / (double) unit.getDuration().toSeconds()));
    return ScopeText.inWords(unit.getDuration().multipliedBy(count));
  }
}
