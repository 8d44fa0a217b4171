package io.completa.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The lowest rank that predicts as well as any that was tried.
 *
 * @param notes sentences that say so, and warn of each rank that predicts worse than a lower one
 */
public record RankChoice(int rank, List<String> notes) {

  /** An error this much above that of a lower rank is worth a warning. */
  private static final double WORSE = 1.02;

  /** A relative error under this is rounding. */
  private static final double NONE = 1e-4;

  /** A search ends when so many higher ranks have predicted no better. */
  private static final int PATIENCE = 3;

  /** Chooses among the reports that tell an error; null unless there are two. */
  public static @Nullable RankChoice among(List<Report> reports) {
    NavigableMap<Integer, Double> errors = new TreeMap<>();
    for (Report report : reports) {
      error(report).ifPresent(error -> errors.put(report.rank(), error));
    }
    if (errors.size() < 2) {
      return null;
    }
    double least = Collections.min(errors.values());
    double alike = alike(reports.get(0));
    int chosen =
        errors.entrySet().stream()
            .filter(rank -> rank.getValue() <= alike * least)
            .findFirst()
            .orElseThrow()
            .getKey();
    List<String> notes = new ArrayList<>();
    notes.add(
        "The ratings support rank %d: %s."
            .formatted(
                chosen,
                chosen == errors.lastKey() && least > NONE
                    ? "it is the highest tried, and a higher one may predict better"
                    : "no higher one that was tried predicts better"));
    errors.forEach(
        (rank, error) ->
            errors.headMap(rank).entrySet().stream()
                .min(Map.Entry.comparingByValue())
                .filter(lower -> error > Math.max(WORSE, alike) * lower.getValue())
                .ifPresent(lower -> notes.add(warning(rank, error, lower))));
    return new RankChoice(chosen, List.copyOf(notes));
  }

  /**
   * Checks and fits a snapshot at rising ranks, whatever those of its settings, and returns the
   * analysis that predicts best. While no error can be told, that is the one at the lowest rank.
   */
  public static Analysis search(Snapshot snapshot, Control control) {
    int rank = snapshot.settings().offsets() ? 0 : 1;
    Analysis best = snapshot.analyze(rank, null, control).withFit(null, control);
    double least = error(best.report()).orElse(Double.POSITIVE_INFINITY);
    int most =
        Math.min(Settings.MAX_RANK, Math.min(best.report().rows(), best.report().columns()) - 1);
    for (int idle = 0; idle < PATIENCE && least > NONE && best.fitted(); ) {
      rank += Math.max(1, rank / 4);
      if (rank > most) {
        break;
      }
      Analysis next = snapshot.analyze(rank, null, control).withFit(null, control);
      double error = error(next.report()).orElse(Double.POSITIVE_INFINITY);
      if (alike(next.report()) * error < least) {
        best = next;
        least = error;
        idle = 0;
      } else {
        idle++;
      }
    }
    return best;
  }

  /** Errors that differ by less than this factor count as equal. Few ratings tell them roughly. */
  private static double alike(Report report) {
    return 1 + Math.max(0.005, 0.4 / Math.sqrt(Math.max(1, (double) report.entries())));
  }

  /** The relative error, so that no column counts for more by its units. */
  private static OptionalDouble error(Report report) {
    Report.Accuracy accuracy = report.accuracy();
    Double relative = accuracy == null ? null : accuracy.relativeError();
    return relative == null ? OptionalDouble.empty() : OptionalDouble.of(Math.max(NONE, relative));
  }

  private static String warning(int rank, double error, Map.Entry<Integer, Double> lower) {
    return String.format(
        Locale.ROOT,
        "Warning: rank %d predicts worse than rank %d, with a relative error of %.3g against %.3g.",
        rank,
        lower.getKey(),
        error,
        lower.getValue());
  }
}
