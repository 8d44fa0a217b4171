package io.completa.accuracy.fit;

import io.completa.linalg.Dense;
import io.completa.linalg.Packed;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Gaussian population of the rows' points, or of the columns'. Its mean is linear in the
 * logarithm of a vertex's count of ratings, since what is rated often tends to be rated
 * differently. Immutable.
 */
final class Prior {
  /** The weight of the first guess at the covariance, and of a slope of zero, in vertices. */
  private static final double GUESSED = 0.3;

  private static final double FLAT = 20;

  /** In a draw: the squares that the first guess adds, and the weight of a mean of zero. */
  private static final double GUESSED_SQUARES = 0.3;

  private static final double CENTRED = 2;

  final double[] covariance;
  final double[] precision;

  /**
   * The point to expect of a line that has no rating yet. That is the point of a typical rating,
   * since a typical line is one that hardly rates.
   */
  final double[] newcomer;

  private final double[] base;
  private final double[] slope;

  private Prior(double[] base, double[] slope, double[] covariance, double[] newcomer) {
    this.base = base;
    this.slope = slope;
    this.covariance = covariance;
    this.newcomer = newcomer;
    this.precision = covariance.clone();
    Packed.invert(precision, base.length);
  }

  static Prior first(int size) {
    double[] zero = new double[size];
    return new Prior(zero, zero, Packed.diagonal(size, 0.3), zero);
  }

  /** The same with this much more variance in every direction. */
  Prior widened(double variance) {
    double[] wider = Packed.diagonal(base.length, variance);
    Dense.addMultiple(1, covariance, wider);
    return new Prior(base, slope, wider, newcomer);
  }

  double[] mean(int ratings) {
    double[] mean = base.clone();
    double busy = Math.log1p(ratings);
    for (int k = 0; k < mean.length; k++) {
      mean[k] += slope[k] * busy;
    }
    return mean;
  }

  /** The sums from which a prior is learnt. */
  static final class Sums {
    private final double[] means;
    private final double[] busyMeans;
    private final double[] ratedMeans;
    private final double[] squares;
    private double count;
    private double rated;
    private double busy;
    private double busySquares;

    Sums(int size) {
      means = new double[size];
      busyMeans = new double[size];
      ratedMeans = new double[size];
      squares = new double[Packed.length(size)];
    }

    void add(int ratings, double[] mean, double[] covariance) {
      double log = Math.log1p(ratings);
      count++;
      rated += ratings;
      Dense.addMultiple(ratings, mean, ratedMeans);
      busy += log;
      busySquares += log * log;
      Dense.addMultiple(1, mean, means);
      Dense.addMultiple(log, mean, busyMeans);
      Dense.addMultiple(1, covariance, squares);
      Packed.addSquare(1, mean, squares);
    }

    void add(Sums other) {
      count += other.count;
      rated += other.rated;
      Dense.addMultiple(1, other.ratedMeans, ratedMeans);
      busy += other.busy;
      busySquares += other.busySquares;
      Dense.addMultiple(1, other.means, means);
      Dense.addMultiple(1, other.busyMeans, busyMeans);
      Dense.addMultiple(1, other.squares, squares);
    }

    /** The likeliest prior, or with a {@code chance} one drawn from its posterior. */
    Prior prior(@Nullable Chance chance) {
      int size = means.length;
      if (count == 0) {
        return first(size);
      }
      double spread = busySquares - busy * busy / count + FLAT;
      double[] slope = new double[size];
      Arrays.setAll(slope, k -> (busyMeans[k] - busy * means[k] / count) / spread);
      double[] covariance = Packed.diagonal(size, chance == null ? GUESSED * 0.3 : GUESSED_SQUARES);
      Dense.addMultiple(1, squares, covariance);
      Packed.addSquare(-1 / count, means, covariance);
      Packed.addSquare(-spread, slope, covariance);
      double[] base = new double[size];
      if (chance == null) {
        Dense.scale(covariance, 1 / (count + GUESSED));
        Dense.addMultiple(1 / count, means, base);
      } else {
        covariance = chance.precision(covariance, size, count + size + 1);
        double[] doubt = Chance.spread(covariance, chance.normals(size));
        Packed.invert(covariance, size);
        Dense.addMultiple(1 / (count + CENTRED), means, base);
        Dense.addMultiple(1 / Math.sqrt(count + CENTRED), doubt, base);
      }
      Dense.addMultiple(-busy / count, slope, base);
      double[] newcomer = new double[size];
      Dense.addMultiple(1 / rated, ratedMeans, newcomer);
      return new Prior(base, slope, covariance, newcomer);
    }
  }
}
