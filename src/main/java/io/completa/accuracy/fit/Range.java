package io.completa.accuracy.fit;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoublePredicate;

/**
 * The scale on which the ratings lie: one for all, or one for each column if the columns have units
 * of their own. An estimate stays within the ratings seen. A new rating may pass them, unless the
 * extreme recurs, which marks an end of the scale.
 */
final class Range {
  static final Range ALL = new Range(new Ends[0], false);

  /** So many ratings show their scale. */
  private static final int MANY = 20;

  private static final int RECURS = 3;

  /** A thin column's estimates may pass its extremes by so many of the gaps between its ratings. */
  private static final double GAPS = 3;

  private static final double FAR = Double.POSITIVE_INFINITY;

  /**
   * Estimates lie from {@code lowest} to {@code highest}, and ratings from {@code floor} to {@code
   * ceiling}. Nothing on the scale has a larger {@code variance}.
   */
  record Ends(double lowest, double highest, double floor, double ceiling, double variance) {
    static final Ends NONE = new Ends(-FAR, FAR, -FAR, FAR, FAR);

    double estimate(double value) {
      return Math.max(lowest, Math.min(highest, value));
    }

    double rating(double value) {
      return Math.max(floor, Math.min(ceiling, value));
    }

    /** What a fit with Gaussian noise says, given that a rating lies on the scale. */
    Belief.Prediction confine(Belief.Prediction told) {
      return new Belief.Prediction(
          rating(told.mean()),
          Math.min(variance, told.uncertainty()),
          Math.min(variance, told.noise()));
    }
  }

  private final Ends[] ends;
  private final boolean byColumn;

  private Range(Ends[] ends, boolean byColumn) {
    this.ends = ends;
    this.byColumn = byColumn;
  }

  /**
   * The scale of these ratings.
   *
   * @param close whether the fit leaves so little noise that it can be trusted beyond them
   */
  static Range of(Ratings ratings, Model model, Units units, boolean close) {
    boolean byColumn = model.scaleColumns();
    Ends[] ends = new Ends[byColumn ? ratings.size() : 1];
    for (int v = 0; v < ends.length; v++) {
      if (!byColumn) {
        // Each rating is listed twice.
        ends[v] = ends(ratings.values, 0, ratings.values.length, 2, 0, close);
      } else if (ratings.graph.isColumn(v) && ratings.degree(v) > 1) {
        ends[v] =
            ends(ratings.values, ratings.starts[v], ratings.ends[v], 1, units.scale(v), close);
      } else {
        ends[v] = Ends.NONE;
      }
    }
    return new Range(ends, byColumn);
  }

  /** A column of -1 is one that has no entry. */
  Ends at(int column) {
    int group = byColumn ? column : 0;
    return group >= 0 && group < ends.length ? ends[group] : Ends.NONE;
  }

  private static Ends ends(
      double[] values, int from, int to, int copies, double ownScale, boolean close) {
    DoubleSummaryStatistics all = Arrays.stream(values, from, to).summaryStatistics();
    double lowest = all.getMin();
    double highest = all.getMax();
    double span = highest - lowest;
    boolean shown = to - from >= MANY * copies && span > 0;
    DoublePredicate recurs =
        end ->
            shown
                && Arrays.stream(values, from, to).filter(value -> value == end).count()
                    >= (long) RECURS * copies;
    double floor = recurs.test(lowest) ? lowest : -FAR;
    double ceiling = recurs.test(highest) ? highest : FAR;
    double room =
        ownScale > 0 && to - from < MANY
            ? GAPS * Math.max(span, 2 * ownScale) / (to - from - 1)
            : 0;
    return close && span > 0
        ? new Ends(floor, ceiling, floor, ceiling, FAR)
        : new Ends(lowest - room, highest + room, floor, ceiling, shown ? span * span / 4 : FAR);
  }
}
