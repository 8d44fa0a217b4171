package io.completa.accuracy.fit;

import io.completa.linalg.Dense;
import java.util.function.DoubleConsumer;

/**
 * Joint draws of all the points. Unlike independent Gaussians they keep what the doubts about
 * different lines have in common, so their spread needs no calibration.
 */
final class Sample implements Belief {
  private static final int MOST_DRAWS = 200;
  private static final int FEWEST_DRAWS = 40;

  /** Between those two, as many draws are kept as hold so many numbers. */
  private static final double NUMBERS = 1e6;

  private final Model model;
  private final Units units;
  private final int columnSide;
  private final int draws;

  /** Each vertex's draws, one after another; null without a rating. The last two are newcomers. */
  private final float[][] points;

  /** A cell's noise is {@link #noise} times the mean levels of its row and its column. */
  private final double[] levels;

  private final double noise;

  /** Goes on with the sweeps as a chain of draws, and leaves out its first third. */
  Sample(Sweeps sweeps, Ratings ratings, double guessedNoise, Chance chance, DoubleConsumer done) {
    Posterior state = sweeps.posterior;
    model = state.model;
    units = state.units;
    columnSide = state.columnSide;
    draws = draws(ratings.size(), model);
    points = new float[ratings.size() + 2][];
    levels = new double[points.length];
    sweeps.drawFromNowOn(chance, guessedNoise);
    double[][] normals = new double[2][];
    for (int draw = -draws / 2; draw < draws; draw++) {
      sweeps.run(true);
      done.accept((draw + draws / 2.0) / (1.5 * draws));
      for (int v = 0; draw >= 0 && v < ratings.size(); v++) {
        if (state.means[v] != null) {
          keep(v, draw, state.means[v]);
          // The noise and the levels can trade a factor, which the root shares out.
          levels[v] += state.levels[v] * Math.sqrt(state.noise);
        }
      }
      for (int side = 0; draw >= 0 && side <= columnSide; side++) {
        // A newcomer's draws come in opposite pairs, so that their mean is no matter of luck.
        normals[side] = draw % 2 == 0 ? chance.normals(model.size()) : normals[side];
        double[] point = Chance.spread(state.priors[side].precision, normals[side]);
        Dense.scale(point, draw % 2 == 0 ? 1 : -1);
        Dense.addMultiple(1, state.priors[side].newcomer, point);
        keep(ratings.size() + side, draw, point);
      }
    }
    noise = matchedNoise(ratings, sweeps.values());
  }

  static int draws(int vertices, Model model) {
    return Math.max(FEWEST_DRAWS, (int) Math.min(MOST_DRAWS, NUMBERS / vertices / model.size()));
  }

  @Override
  public Prediction predict(int row, int column) {
    int a = row >= 0 && points[row] != null ? row : points.length - 2;
    int b = column >= 0 && points[column] != null ? column : points.length - 2 + columnSide;
    double[] moments = moments(a, b);
    return units.restore(column, moments[0], moments[1], noise * levels[a] * levels[b]);
  }

  @Override
  public long bytes() {
    return points.length * (32 + 4L * draws * model.size());
  }

  private void keep(int vertex, int draw, double[] point) {
    if (points[vertex] == null) {
      points[vertex] = new float[draws * point.length];
    }
    for (int k = 0; k < point.length; k++) {
      points[vertex][draw * point.length + k] = (float) point[k];
    }
  }

  /** The mean and the variance of a cell's value. */
  private double[] moments(int a, int b) {
    float[] p = points[a];
    float[] q = points[b];
    int rank = model.rank();
    double sum = 0;
    double squares = 0;
    for (int at = 0; at < p.length; at += model.size()) {
      double value = model.offsets() ? (double) p[at + rank] + q[at + rank] : 0;
      for (int k = at; k < at + rank; k++) {
        value += (double) p[k] * q[k];
      }
      sum += value;
      squares += value * value;
    }
    return new double[] {sum / draws, Math.max(0, squares - sum * sum / draws) / (draws - 1)};
  }

  /**
   * Gives the newcomers the levels of a typical rating, and returns the factor at which their noise
   * is the mean squared residual. The chain's own factor is too low where nearly all ratings agree:
   * a stray rating raises the levels of both its ends, which meet in no other cell.
   */
  private double matchedNoise(Ratings ratings, double[] values) {
    double squares = 0;

    for (int v = 0; v < ratings.size(); v++) {
      for (int e = ratings.starts[v]; e < ratings.starts[v + 1]; e++) {
        int w = ratings.others[e];
        if (ratings.graph.keeps(v, w)) {
          double[] moments = moments(v, w);
          squares += (values[e] - moments[0]) * (values[e] - moments[0]) + moments[1];

          levels[ratings.size()] += levels[v] / ratings.count();
          levels[ratings.size() + 1] += levels[w] / ratings.count();
        }
      }
    }
    return squares / ratings.count() / levels[ratings.size()] / levels[ratings.size() + 1];
  }
}
