package io.completa.accuracy.fit;

import io.completa.pattern.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A model fitted to a matrix's ratings, with estimates of its cells and their error. Immutable. */
public final class Fit {
  private static final int CELLS = 8_000;

  /** The error is told from so many ratings that can be compared with others. */
  private static final int FEWEST = 20;

  /** Under this share of the ratings' variance, the noise is too small to throw estimates off. */
  private static final double LITTLE_NOISE = 0.01;

  /** An estimate, with the bounds of a new rating there. */
  public record Interval(double estimate, double low, double high) {}

  /**
   * The root mean square error to expect of an estimate against a new rating, over the missing
   * cells.
   *
   * @param relative the same as a share of the ratings' deviation
   * @param noise what would be left of {@code absolute} if the points were known
   */
  public record Errors(double absolute, double relative, double noise) {}

  /** How the ratings stand to the model. */
  enum Agreement {
    NOISY,
    /** They fit exactly, but too few are spare to show that they have no noise. */
    UNTESTED,
    EXACT
  }

  final Fitter.Start start;
  private final Belief belief;
  private final Range range;
  private final Calibration calibration;
  private final @Nullable Errors errors;
  private final List<String> notes = new ArrayList<>();

  Fit(Ratings ratings, Belief belief, Fitter.Start start) {
    this.start = start;
    this.belief = belief;
    Units units = start.all().units;
    int[] cells = missingCells(ratings.graph);
    Belief.Prediction[] told = new Belief.Prediction[cells.length / 2];
    Arrays.setAll(told, i -> belief.predict(cells[2 * i], cells[2 * i + 1]));
    double noiseShare =
        IntStream.range(0, told.length)
            .mapToDouble(i -> told[i].noise() / Math.pow(units.deviation(cells[2 * i + 1]), 2))
            .average()
            .orElseThrow();
    Model model = start.all().model;
    boolean noisy = start.agreement() == Agreement.NOISY;
    range = noisy ? Range.of(ratings, model, units, noiseShare < LITTLE_NOISE) : Range.ALL;
    calibration =
        noisy && ratings.holdsOut()
            ? Calibration.of(ratings, start.trained(), units, range)
            : Calibration.NONE;
    String doubt = doubt(ratings, start.agreement());
    errors = doubt == null ? errors(cells, told, units) : null;
    if (doubt != null) {
      notes.add("The error cannot be told yet: " + doubt + ".");
    } else if (noiseShare >= LITTLE_NOISE
        && !model.scaleColumns()
        && Spread.wantsLogarithm(ratings.sample(v -> true, CELLS, (v, e) -> ratings.values[e]))) {
      notes.add(
          "A few ratings are far larger than the rest. Their logarithms would fit better; or scale"
              + " the columns, if those have different units.");
    }
  }

  /** Null while the ratings cannot tell them. */
  public @Nullable Errors errors() {
    return errors;
  }

  /** Sentences on why there are no errors, or on what would fit better. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** The ratings that the calibration rests on. */
  public int heldOut() {
    return calibration.size();
  }

  /** The multiple of a deviation that holds a new rating with this probability. */
  public double reach(double level) {
    return calibration.reach(level);
  }

  /**
   * A vertex of -1 is one that has no entry. The numbers are rounded to the last digit that means
   * anything, which is a thousandth of the interval unless the ratings fit exactly.
   */
  public Interval interval(int row, int column, double reach) {
    Range.Ends ends = range.at(column);
    Belief.Prediction told = ends.confine(belief.predict(row, column));
    double half = reach * Math.sqrt(told.variance());
    double step =
        start.agreement() == Agreement.NOISY
            ? half / 1000
            : Math.min(half / 1000, 1e-9 * start.all().units.scale(column));
    double estimate = ends.estimate(rounded(told.mean(), step));
    return new Interval(
        estimate,
        ends.rating(rounded(Math.min(estimate, told.mean()) - half, half / 1000)),
        ends.rating(rounded(Math.max(estimate, told.mean()) + half, half / 1000)));
  }

  /** To the largest power of ten that is at most {@code step}. */
  private static double rounded(double value, double step) {
    double digits = -Math.floor(Math.log10(step));
    double power = Math.pow(10, Math.abs(digits));
    return !(Math.abs(digits) < 23)
        ? value
        : digits > 0 ? Math.rint(value * power) / power : Math.rint(value / power) * power;
  }

  public long bytes() {
    return start.bytes() + (belief instanceof Sample ? belief.bytes() : 0) + 8L * heldOut();
  }

  private static @Nullable String doubt(Ratings ratings, Agreement agreement) {
    if (agreement == Agreement.EXACT) {
      return null;
    }
    long comparable = ratings.comparable();
    if (comparable < FEWEST) {
      return "it takes %d ratings whose row and column both have another, and %s"
          .formatted(FEWEST, comparable == 1 ? "there is 1" : "there are " + comparable);
    } else if (Arrays.stream(ratings.values).allMatch(value -> value == ratings.values[0])) {
      return "all ratings are the same";
    }
    return agreement == Agreement.UNTESTED
        ? "the ratings fit exactly, but too few are spare to show that they have no noise"
        : null;
  }

  private Errors errors(int[] cells, Belief.Prediction[] free, Units units) {
    double squares = 0;
    double shares = 0;
    double noise = 0;
    for (int i = 0; i < free.length; i++) {
      int column = cells[2 * i + 1];
      Belief.Prediction told = range.at(column).confine(free[i]);
      double heldBack = told.mean() - range.at(column).estimate(told.mean());
      double square = calibration.inflation * told.variance() + heldBack * heldBack;
      squares += square;
      shares += square / Math.pow(units.deviation(column), 2);
      noise += Math.min(1, calibration.inflation) * told.noise();
    }
    return new Errors(
        Math.sqrt(squares / free.length),
        Math.sqrt(shares / free.length),
        Math.sqrt(noise / free.length));
  }

  /** A uniform sample, two places each; of any cells, if hardly one is missing. */
  private static int[] missingCells(Graph graph) {
    int[] rows =
        IntStream.range(0, graph.size())
            .filter(v -> graph.degree(v) > 0 && !graph.isColumn(v))
            .toArray();
    int[] columns =
        IntStream.range(0, graph.size())
            .filter(v -> graph.degree(v) > 0 && graph.isColumn(v) == graph.bipartite())
            .toArray();
    long count = Math.min(CELLS, (long) rows.length * columns.length);
    IntArrayList missing = new IntArrayList();
    IntArrayList observed = new IntArrayList();
    for (int i = 0; i < count; i++) {
      // Each row and each column comes up in turn, which takes most of the chance out of the
      // sample.
      int row = rows[(int) ((long) i * rows.length / count)];
      int column =
          columns[
              count < CELLS
                  ? i % columns.length
                  : (int) (columns.length * ((i * 0.6180339887498949) % 1))];
      IntArrayList cells = graph.adjacent(row, column) ? observed : missing;
      cells.add(row);
      cells.add(column);
    }
    return (missing.isEmpty() ? observed : missing).toIntArray();
  }
}
