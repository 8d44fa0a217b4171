package io.completa.forecast;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;

/**
 * How fast the lines of one side get their entries.
 *
 * <p>Each cell of a line fills after an exponential wait, at that line's rate. The rates are
 * lognormal, but for a rare line that may have any rate at all. The spread and each rate are known
 * only from the counts, so a future draws them from their posteriors, which lie on grids. The unit
 * of time is the time that the counts have taken.
 */
final class LineRates {
  private static final int RATES = 400;
  private static final double RATE_STEP = 0.05;
  private static final int RATES_BELOW_MEAN = 240;
  private static final int SPREADS = 60;
  private static final double SPREAD_STEP = 0.05;

  /** The chance that any line of the side is unlike the others. */
  private static final double ODD_LINE = 0.002;

  private static final int CLOCK_STEPS = 600;
  private static final double CLOCK_STEP = 0.05;
  private static final double FIRST_CLOCK = -12;

  private final SortedMap<Integer, Integer> lines;
  private final double cells;
  private final double odd;
  private final double[] rates = new double[RATES];
  private final Map<Integer, double[]> likelihoods = new HashMap<>();
  private final double[][] priors = new double[SPREADS][];
  private final double[] spreads = new double[SPREADS];
  private final int likeliest;
  private final double[] filledBy = new double[CLOCK_STEPS];

  /**
   * The rates of a side that has at least one entry.
   *
   * @param lines how many lines have each count of entries
   * @param cells the cells of a line
   */
  LineRates(SortedMap<Integer, Integer> lines, double cells) {
    this.lines = lines;
    this.cells = cells;
    double size = lines.values().stream().mapToDouble(n -> n).sum();
    double entries =
        lines.entrySet().stream().mapToDouble(e -> (double) e.getKey() * e.getValue()).sum();
    odd = ODD_LINE / size;
    double filled = Math.min(0.999, entries / size / cells);
    Arrays.setAll(rates, g -> -Math.log1p(-filled) * Math.exp(RATE_STEP * (g - RATES_BELOW_MEAN)));
    lines.keySet().forEach(count -> likelihoods.put(count, likelihood(count)));

    double[] fits = new double[SPREADS];
    int best = 0;
    for (int s = 0; s < SPREADS; s++) {
      double spread = SPREAD_STEP * (s + 0.5);
      priors[s] = prior(spread, filled);
      fits[s] = -spread * spread / 2;
      for (var each : lines.entrySet()) {
        fits[s] += each.getValue() * Math.log(sum(posterior(s, each.getKey())));
      }
      best = fits[s] > fits[best] ? s : best;
    }
    likeliest = best;
    Arrays.setAll(spreads, s -> Math.exp(fits[s] - fits[likeliest]));
    Arrays.parallelPrefix(spreads, Double::sum);
    tabulateClock();
  }

  /** Whether a line with so few entries is more likely unlike the others than merely late. */
  boolean isLeftBehind(int count) {
    return 2 * odd / RATES * sum(likelihoodOf(count)) > sum(posterior(likeliest, count));
  }

  int drawSpread(SplittableRandom random) {
    return draw(spreads, random);
  }

  /** Draws the rates of lines with so many entries. */
  DoubleSupplier rates(int spread, int count, SplittableRandom random) {
    double[] cumulative = posterior(spread, count);
    for (int g = 1; g < RATES; g++) {
      cumulative[g] += cumulative[g - 1];
    }
    return () -> rates[draw(cumulative, random)];
  }

  /** Draws how long a line with so many entries waits for one more. */
  double drawWait(double rate, int count, SplittableRandom random) {
    return random.nextExponential() / (rate * Math.max(1, cells - count));
  }

  /** The further cells that the whole side is expected to have filled at a time. */
  double filledBy(double time) {
    double place = (Math.log(time) - FIRST_CLOCK) / CLOCK_STEP;
    if (!(place > 0 && place < CLOCK_STEPS - 1)) {
      return place > 0 ? filledBy[CLOCK_STEPS - 1] : 0;
    }
    int below = (int) place;
    return filledBy[below] + (place - below) * (filledBy[below + 1] - filledBy[below]);
  }

  /** An index, with the chances that these running sums give. */
  static int draw(double[] cumulative, SplittableRandom random) {
    int at =
        Arrays.binarySearch(cumulative, random.nextDouble() * cumulative[cumulative.length - 1]);
    return Math.min(at < 0 ? ~at : at, cumulative.length - 1);
  }

  private void tabulateClock() {
    double[] empty = new double[RATES];
    lines.forEach(
        (count, number) -> {
          double[] posterior = posterior(likeliest, count);
          double weight = number * (cells - count) / sum(posterior);
          Arrays.setAll(empty, g -> empty[g] + weight * posterior[g]);
        });
    for (int step = 0; step < CLOCK_STEPS; step++) {
      double time = Math.exp(FIRST_CLOCK + CLOCK_STEP * step);
      for (int g = 0; g < RATES; g++) {
        filledBy[step] -= empty[g] * Math.expm1(-rates[g] * time);
      }
    }
  }

  private double[] likelihood(int count) {
    double[] logs = new double[RATES];
    Arrays.setAll(logs, g -> count * Math.log(-Math.expm1(-rates[g])) - (cells - count) * rates[g]);
    double most = Arrays.stream(logs).max().orElseThrow();
    return Arrays.stream(logs).map(log -> Math.exp(log - most)).toArray();
  }

  /** The lognormal with this spread that fills the given share of the cells. */
  private double[] prior(double spread, double filled) {
    double[] chances = Arrays.stream(rates).map(rate -> -Math.expm1(-rate)).toArray();
    double[] prior = new double[RATES];
    double low = 0;
    double high = RATES;
    while (high - low > 0.02) {
      double centre = (low + high) / 2;
      double total = 0;
      double expected = 0;
      for (int g = 0; g < RATES; g++) {
        double z = RATE_STEP * (g - centre) / spread;
        prior[g] = Math.abs(z) > 12 ? 0 : Math.exp(-z * z / 2);
        total += prior[g];
        expected += prior[g] * chances[g];
      }
      low = expected < filled * total ? centre : low;
      high = expected < filled * total ? high : centre;
    }
    double total = sum(prior);
    return Arrays.stream(prior).map(weight -> weight / total + odd / RATES).toArray();
  }

  /** Not normalised. */
  private double[] posterior(int spread, int count) {
    double[] posterior = likelihoodOf(count).clone();
    for (int g = 0; g < RATES; g++) {
      posterior[g] *= priors[spread][g];
    }
    return posterior;
  }

  private double[] likelihoodOf(int count) {
    return Objects.requireNonNull(likelihoods.get(count));
  }

  private static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }
}
