package io.completa.cli;

import io.completa.engine.Analysis;
import io.completa.engine.Cell;
import io.completa.engine.Kind;
import io.completa.engine.Report;
import io.completa.engine.Stability;
import io.completa.engine.Status;
import io.completa.formats.ReportWords;
import io.completa.formats.SafeText;
import io.completa.formats.Words;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One matrix's reports for a person: a line for each rank, and then the next step. */
final class Summary {
  private final PrintWriter out;
  private final boolean coreWritten;
  private final boolean suggested;
  private final StringBuilder suggestions = new StringBuilder();

  /** The lowest rank that is not unique, or else the highest. */
  private @Nullable Report focus;

  private Optional<String> newcomers = Optional.empty();

  /** The last report with a core, and the first after it without. */
  private @Nullable Report withCore;

  private @Nullable Report withoutCore;

  Summary(PrintWriter out, boolean coreWritten, boolean suggested) {
    this.out = out;
    this.coreWritten = coreWritten;
    this.suggested = suggested;
  }

  void add(Analysis analysis, RankFindings findings) {
    Report report = findings.report();
    List<Cell> cells = Objects.requireNonNullElse(findings.suggestions(), List.of());
    if (focus == null) {
      print(
          "%s: %s, %s, %s%s",
          report.matrix(),
          Words.count(report.rows(), "row", "rows"),
          Words.count(report.columns(), "column", "columns"),
          Words.count(report.entries(), "entry", "entries"),
          report.kind() == Kind.GRAM
              ? " (Gram matrix)"
              : report.offsets() ? " (with offsets)" : "");
      ScopeSummary.leftOut(analysis.snapshot().settings(), report)
          .ifPresent(line -> print("  %s", line));
      ScopeSummary.listedWithoutEntry(analysis).ifPresent(line -> print("  %s", line));
    }
    print("  rank %d: %s%s", report.rank(), report.status(), details(report));
    Report.NoiseGain gain = report.noiseGain();
    if (gain != null) {
      print("    %s", QualityWords.gain(gain));
    }
    QualityWords.accuracy(findings.measured()).forEach(line -> print("    %s", line));
    Report.Forecast forecast = report.forecast();
    if (forecast != null && !isUnique(report)) {
      print("    %s", ScopeSummary.forecast(forecast));
    }
    Stability.WeakPoints weakPoints = findings.weakPoints();
    if (weakPoints != null) {
      QualityWords.weakPoints(weakPoints).forEach(line -> print("    %s", line));
    }
    if (focus == null || isMorePressing(report, focus)) {
      focus = report;
      newcomers = ScopeSummary.newcomers(analysis);
    }
    if (report.core().rows() > 0) {
      withCore = report;
    } else if (withoutCore == null) {
      withoutCore = report;
    }
    if (!cells.isEmpty()) {
      suggestions.append("Collect at rank ").append(report.rank()).append(", most useful first:\n");
    }
    for (Cell cell : cells) {
      suggestions.append(SafeText.terminal("  row " + cell.row() + ", column " + cell.column()));
      suggestions.append('\n');
    }
  }

  /** Sums up reports that came in ascending order of rank. */
  void nameHighestRank() {
    int highest = withCore != null ? withCore.rank() : focus != null && focus.offsets() ? -1 : 0;
    boolean next = withoutCore != null && withoutCore.rank() <= highest + 1;
    String doubt =
        next && withoutCore != null && withoutCore.settled()
            ? "a bounded search may have missed one"
            : "the search is not finished";
    if (next && withoutCore != null && ReportWords.rulesOutACore(withoutCore)) {
      print(
          withCore == null
              ? "No rank has a core."
              : "The highest rank with a core is " + highest + ".");
    } else if (withCore != null) {
      print("The highest rank with a core is %d so far; above it, %s.", highest, doubt);
    } else if (focus != null) {
      print("No core was found; %s.", doubt);
    }
  }

  void finish() {
    if (focus != null) {
      out.print(suggestions);
      newcomers.ifPresent(line -> print("%s", line));
      print("Next: %s", nextStep(focus));
    }
  }

  private static boolean isMorePressing(Report report, Report than) {
    if (isUnique(report) != isUnique(than)) {
      return isUnique(than);
    }
    return isUnique(report) == (report.rank() > than.rank());
  }

  private static boolean isUnique(Report report) {
    return report.status() == Status.UNIQUELY_COMPLETABLE;
  }

  private static String details(Report report) {
    if (isUnique(report)) {
      return "";
    }
    String reason = " - " + report.reason().replaceFirst("\\.$", "");
    Report.Core core = report.core();
    Report.Bound bound = core.bound();
    if (core.rows() == 0) {
      return reason;
    }

    return reason
        + String.format(
            Locale.ROOT,
            "; core %,d x %,d (%s of cells)",
            core.rows(),
            core.columns(),
            ReportWords.percent(core.coverage()))
        + (bound == null || (bound.rows() == core.rows() && bound.columns() == core.columns())
            ? ""
            : String.format(Locale.ROOT, ", at most %,d x %,d", bound.rows(), bound.columns()));
  }

  private String nextStep(Report report) {
    int rank = report.rank();
    String model = report.offsets() ? " with offsets" : "";
    Long lacking = report.degreesOfFreedom();
    String which = suggested ? "" : " (--suggest N names them)";
    String core =
        report.core().rows() == 0
            ? "."
            : ", or train on the core"
                + (coreWritten ? "." : " (--core-out FILE --with-ratings writes it).");
    return switch (report.status()) {
      case UNIQUELY_COMPLETABLE ->
          report.noiseGain() != null
              ? "these entries determine a generic matrix of rank "
                  + rank
                  + model
                  + ". More of them lower the noise gain"
                  + which
                  + "."
              : "nothing to collect. These entries determine a generic matrix of rank "
                  + rank
                  + model
                  + ".";
      case TOO_SMALL ->
          "rank %d%s needs more than %d rows and columns. Add some%s."
              .formatted(
                  rank,
                  model,
                  report.offsets() ? rank + 1 : rank,
                  rank > (report.offsets() ? 0 : 1) ? ", or try a lower rank" : "");
      case NOT_COMPLETABLE ->
          "for rank %d, collect %s%s%s"
              .formatted(
                  rank,
                  lacking == null
                      ? "more entries"
                      : "at least " + Words.count(lacking, "more entry", "more entries"),
                  which,
                  core);
      case FINITELY_COMPLETABLE ->
          "to prove rank " + rank + " unique, collect more entries" + which + core;
      case INCONCLUSIVE ->
          "check rank " + rank + " again with a larger --max-iterations or --time-limit.";
    };
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not a dependency.
  private void print(String format, Object... values) {
    out.println(SafeText.terminal(String.format(Locale.ROOT, format, values)));
  }
}
