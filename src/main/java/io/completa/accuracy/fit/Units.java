package io.completa.accuracy.fit;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The units in which a fit works: each column's centre and scale. A row's are 0 and 1. */
final class Units {
  /** The square of anything smaller is lost to underflow. */
  private static final double TINY = 1e-100;

  /** With so many ratings, the doubt about a column's scale doubles a variance. */
  private static final double DOUBT = 6;

  private final double[] centres;
  private final double[] scales;
  private final int[] counts;
  private final double centre;
  private final double scale;
  private final double deviation;

  /** The units of the entries that each vertex lists before its end. */
  Units(Ratings ratings, int[] ends, Model model) {
    double[] all = new double[3];
    centres = new double[model.scaleColumns() ? ratings.size() : 0];
    scales = new double[centres.length];
    counts = new int[centres.length];
    for (int v = 0; v < ratings.size(); v++) {
      if (ratings.graph.isColumn(v) == ratings.graph.bipartite()) {
        double[] own = moments(ratings, v, ends[v]);
        merge(all, own);
        if (model.scaleColumns()) {
          counts[v] = (int) own[0];
          centres[v] = own[1];
          scales[v] = own[2];
        }
      }
    }
    // Without offsets a constant is no part of the model, so nothing is taken off.
    centre = model.offsets() || model.scaleColumns() ? all[1] : 0;
    double size = Math.sqrt(all[2] / Math.max(1, all[0]) + Math.pow(all[1] - centre, 2));
    scale = size > TINY ? size : Math.abs(centre) > TINY ? Math.abs(centre) : 1;
    deviation = Math.max(TINY, Math.sqrt(all[2] / Math.max(1, all[0])));
    if (model.scaleColumns()) {
      finishColumns(ratings);
    }
  }

  double centre(int column) {
    return column >= 0 && column < centres.length ? centres[column] : centre;
  }

  double scale(int column) {
    return column >= 0 && column < scales.length ? scales[column] : scale;
  }

  /** A prediction in the ratings' own units. It is wider where a column's scale is in doubt. */
  Belief.Prediction restore(int column, double mean, double uncertainty, double noise) {
    double doubt =
        column >= 0 && column < counts.length ? 1 + DOUBT / Math.max(1, counts[column]) : 1;
    double squared = scale(column) * scale(column) * doubt;
    return new Belief.Prediction(
        centre(column) + scale(column) * mean, squared * uncertainty, squared * noise);
  }

  /** The standard deviation of the ratings: of the column's own, if it has a scale of its own. */
  double deviation(int column) {
    return column >= 0 && column < scales.length ? scales[column] : deviation;
  }

  /** All the ratings in these units. */
  double[] apply(Ratings ratings) {
    double[] standard = new double[ratings.values.length];
    for (int v = 0; v < ratings.size(); v++) {
      for (int e = ratings.starts[v]; e < ratings.starts[v + 1]; e++) {
        int column = ratings.graph.isColumn(v) ? v : ratings.others[e];
        standard[e] = (ratings.values[e] - centre(column)) / scale(column);
      }
    }
    return standard;
  }

  /**
   * Turns sums of squares into scales. A thin column's leans on the usual ratio of spread to size.
   */
  private void finishColumns(Ratings ratings) {
    int[] columns = IntStream.range(0, ratings.size()).filter(ratings.graph::isColumn).toArray();
    double[] ratios =
        Arrays.stream(columns)
            .filter(v -> scales[v] > 0)
            .mapToDouble(
                v -> Math.sqrt(scales[v] / (scales[v] + counts[v] * centres[v] * centres[v])))
            .sorted()
            .toArray();
    double ratio = ratios.length == 0 ? 1 : ratios[ratios.length / 2];
    for (int v : columns) {
      int count = counts[v];
      double guess = ratio * centres[v] / Math.max(1, count - 2);
      double own = Math.sqrt((scales[v] + guess * guess) / Math.max(1, count - 1));
      centres[v] = count == 0 ? centre : centres[v];
      scales[v] = own > TINY ? own : scale;
    }
  }

  /** The count, the mean, and the sum of squares about it. */
  private static double[] moments(Ratings ratings, int vertex, int end) {
    int from = ratings.starts[vertex];
    double sum = 0;
    for (int e = from; e < end; e++) {
      sum += ratings.values[e];
    }
    double mean = sum / Math.max(1, end - from);
    double squares = 0;
    for (int e = from; e < end; e++) {
      squares += (ratings.values[e] - mean) * (ratings.values[e] - mean);
    }
    return new double[] {end - from, mean, squares};
  }

  private static void merge(double[] all, double[] more) {
    double count = Math.max(1, all[0] + more[0]);
    double shift = more[1] - all[1];
    all[2] += more[2] + shift * shift * all[0] * more[0] / count;
    all[1] += shift * more[0] / count;
    all[0] += more[0];
  }
}
