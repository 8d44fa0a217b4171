package io.completa.cli;

import io.completa.engine.Analysis;
import io.completa.engine.Cell;
import io.completa.engine.Report;
import io.completa.engine.Stability;
import io.completa.formats.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;

/** How stable and how accurate a completion is, and where it is weak, in an analyst's words. */
final class QualityWords {
  private static final int NAMED = 3;

  private QualityWords() {}

  static String gain(Report.NoiseGain gain) {
    String about = gain.converged() ? "about " : "at least ";
    return "An error of 0.1 in the ratings becomes "
        + about
        + figure(0.1 * gain.median())
        + " in a typical missing cell of the core, and over "
        + figure(0.1 * gain.p95())
        + " in one cell of 20 ("
        + (gain.converged()
            ? "give or take " + Math.max(1, Math.round(100 * gain.samplingError())) + "%"
            : "the solver ran out of --max-iterations")
        + ").";
  }

  /** The error to expect of a fit, or why it cannot be told; and what would fit better. */
  static List<String> accuracy(Analysis analysis) {
    List<String> lines = new ArrayList<>();
    Report.Accuracy accuracy = analysis.report().accuracy();
    if (accuracy != null) {
      lines.add(error(accuracy, analysis.snapshot().settings().scaleColumns()) + leftOut(accuracy));
    }
    lines.addAll(notes(analysis));
    return lines;
  }

  static List<String> notes(Analysis analysis) {
    return analysis.fitted() ? Objects.requireNonNull(analysis.completion()).notes() : List.of();
  }

  private static String error(Report.Accuracy accuracy, boolean scaled) {
    String share = figure(100 * Objects.requireNonNull(accuracy.relativeError())) + "%";
    return scaled
        ? "Expect an error in a missing cell of %s of its column's deviation.".formatted(share)
        : "Expect an error of %s in a missing cell, %s of the ratings' deviation; %s would remain at this rank however many ratings came."
            .formatted(digits(accuracy.error(), 3), share, digits(accuracy.noise(), 3));
  }

  /** Starts with a space, unless it is empty. */
  private static String leftOut(Report.Accuracy accuracy) {
    return (accuracy.withoutRating() == 0
            ? ""
            : " "
                + Words.count(accuracy.withoutRating(), "entry has", "entries have")
                + " no number.")
        + (accuracy.ignored() == 0
            ? ""
            : " Left out "
                + Words.count(accuracy.ignored(), "rating", "ratings")
                + " absurdly far from the others.");
  }

  static List<String> weakPoints(Stability.WeakPoints points) {
    List<String> lines = new ArrayList<>();
    for (Stability.Line line : points.lines()) {
      lines.add(
          "Unstable: %s %s, with %s in the core, has a noise gain of %s."
              .formatted(
                  line.axis().name().toLowerCase(Locale.ROOT),
                  line.id(),
                  Words.count(line.entries(), "entry", "entries"),
                  figure(line.gain())));
    }
    for (Stability.Joint joint : points.joints()) {
      lines.add(
          "Weak joint: %s and %s (rows %s) hang on %s (%s); across it the gain is %s."
              .formatted(
                  Words.count(joint.rows().size(), "row", "rows"),
                  Words.count(joint.columns().size(), "column", "columns"),
                  some(joint.rows()),
                  Words.count(joint.entries().size(), "entry", "entries"),
                  some(joint.entries().stream().map(QualityWords::cell).toList()),
                  figure(joint.gain())));
    }
    for (Stability.CriticalEntry entry : points.criticalEntries()) {
      lines.add(
          "Critical: without the entry %s the core loses %s and %s."
              .formatted(
                  cell(entry.entry()),
                  Words.count(entry.lostRows(), "row", "rows"),
                  Words.count(entry.lostColumns(), "column", "columns")));
    }
    if (points.bareLines() > 0) {
      lines.add(
          Words.count(points.bareLines(), "row or column has", "rows and columns have")
              + " no entry to spare.");
    }
    return lines;
  }

  private static String figure(double value) {
    return digits(value, 2);
  }

  private static String digits(double value, int count) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value)
            .round(new MathContext(count))
            .stripTrailingZeros()
            .toPlainString()
        : "infinity";
  }

  private static String cell(Cell cell) {
    return cell.row() + "/" + cell.column();
  }

  private static String some(List<String> names) {
    return names.stream().limit(NAMED).collect(Collectors.joining(", "))
        + (names.size() > NAMED ? ", ..." : "");
  }
}
