package io.completa.accuracy.fit;

import io.completa.linalg.Dense;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;

/**
 * How a fit's deviations compare with its errors on ratings that it has not seen. Mean-field sweeps
 * are too sure of themselves on thin lines, and ratings are not Gaussian.
 */
final class Calibration {
  static final Calibration NONE = new Calibration(new double[0], 1);

  /** An empirical quantile needs so many values beyond it. */
  private static final double BEYOND = 8;

  private static final int MOST_SAMPLED = 200_000;

  /** The factor that makes the fit's variances add up to its squared errors. */
  final double inflation;

  /** The errors in units of their deviations, in ascending order. */
  private final double[] errors;

  private Calibration(double[] errors, double inflation) {
    this.errors = errors;
    this.inflation = inflation;
  }

  /** Judges a fit of the training ratings on those held out. {@code units} are those of all. */
  static Calibration of(Ratings ratings, Posterior trained, Units units, Range range) {
    DoubleArrayList errors = new DoubleArrayList();
    long stride = ratings.count() / Ratings.HOLD_ONE_IN / MOST_SAMPLED + 1;
    long seen = 0;
    double squares = 0;
    double variances = 0;
    for (int v = 0; v < ratings.size(); v++) {
      for (int e = ratings.heldOutFrom[v]; !ratings.graph.isColumn(v) && e < ratings.ends[v]; e++) {
        int w = ratings.others[e];
        // A column with a scale of its own and no training rating could be in any units.
        boolean fair = !trained.model.scaleColumns() || trained.means[w] != null;
        if (ratings.graph.keeps(v, w) && fair && seen++ % stride == 0) {
          Belief.Prediction told = range.at(w).confine(trained.predict(v, w));
          double error = Math.abs(ratings.values[e] - told.mean());
          errors.add(error / Math.sqrt(told.variance()));
          double unit = Math.pow(units.scale(w), 2);
          squares += error * error / unit;
          variances += told.variance() / unit;
        }
      }
    }
    errors.unstableSort(null);
    return variances > 0 ? new Calibration(errors.toDoubleArray(), squares / variances) : NONE;
  }

  /** How many held-out ratings it rests on. */
  int size() {
    return errors.length;
  }

  /** The multiple of the fit's deviation that holds a new rating with this probability. */
  double reach(double level) {
    int count = errors.length;
    if (count * Math.min(level, 1 - level) >= BEYOND) {
      return errors[(int) Math.ceil(level * (count + 1)) - 1];
    }
    double normal = Math.sqrt(inflation) * Dense.normalBound(level);
    return count > 4 * BEYOND && level > 0.5
        ? Math.max(normal, errors[count - (int) BEYOND])
        : normal;
  }
}
