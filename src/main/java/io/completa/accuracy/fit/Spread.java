package io.completa.accuracy.fit;

import java.util.Arrays;

/** What the numbers themselves say, whatever their cells. Each takes them in ascending order. */
final class Spread {
  /** Ratings that tie more often than this are marks on a short scale. */
  static final double MARKS = 0.07;

  /** A logarithm is advised if it makes each rating so much likelier, in nats. */
  private static final double BETTER = 0.25;

  private Spread() {}

  /**
   * About the chance that a rating agrees with a given one by luck: how often two of them tie, or
   * if that is rare, the finest step between them as a share of their span.
   */
  static double luck(double[] sorted) {
    int count = sorted.length;
    if (count < 2 || sorted[0] == sorted[count - 1]) {
      return 1;
    }
    double ties = 0;
    double step = Double.POSITIVE_INFINITY;
    for (int i = 1, run = 0; i < count; i++) {
      run = sorted[i] == sorted[i - 1] ? run + 1 : 0;
      ties += run;
      step = run == 0 ? Math.min(step, sorted[i] - sorted[i - 1]) : step;
    }
    double span = sorted[count - 1] - sorted[0];
    return Math.max(2 * ties / count / (count - 1), step / (span + step));
  }

  /** The median distance from the median. */
  static double typicalDistance(double[] sorted) {
    double middle = sorted[sorted.length / 2];
    double[] distances = Arrays.stream(sorted).map(x -> Math.abs(x - middle)).sorted().toArray();
    return distances[distances.length / 2];
  }

  /** Whether their logarithms, of one more if there are zeros, are much nearer to a Gaussian. */
  static boolean wantsLogarithm(double[] sorted) {
    if (sorted[0] < 0 || typicalDistance(sorted) == 0) {
      return false;
    }
    double shift = sorted[0] == 0 ? 1 : 0;
    double[] logs = Arrays.stream(sorted).map(x -> Math.log(x + shift)).toArray();
    return Math.log(deviation(sorted) / deviation(logs)) - mean(logs) > BETTER;
  }

  static double deviation(double[] values) {
    double mean = mean(values);
    return Math.sqrt(mean(Arrays.stream(values).map(x -> (x - mean) * (x - mean)).toArray()));
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElse(0);
  }
}
