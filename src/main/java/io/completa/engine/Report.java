package io.completa.engine;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The verdict on one matrix at one rank.
 *
 * @param matrix the matrix's name
 * @param kind the matrix's kind
 * @param rank the rank that was tested
 * @param status the verdict
 * @param reason the verdict's cause, as a sentence
 * @param rows the rows in scope: those listed, or else those that have an entry or the declared
 *     number, whichever is larger
 * @param columns likewise for columns
 * @param entries the distinct observed entries in scope
 * @param degreesOfFreedom the dimension of the family of completions, which is also the least
 *     number of further entries that make it finite; null when it would cost too much
 * @param core the largest block proven uniquely completable
 * @param solver what the check cost
 * @param settled false if the search for the core is not finished, or gave up; the status and the
 *     core so far are proven all the same
 * @param offsets whether the model has an offset for each row and column beside its rank
 * @param quality how well the entries determine the rest, as far as that was measured
 * @param leftOut what is stored and not in scope; null without a scope
 */
public record Report(
    String matrix,
    Kind kind,
    int rank,
    Status status,
    String reason,
    int rows,
    int columns,
    long entries,
    @Nullable Long degreesOfFreedom,
    Core core,
    Solver solver,
    boolean settled,
    boolean offsets,
    Quality quality,
    @Nullable LeftOut leftOut) {

  /** A report on a matrix without a scope. */
  public Report(
      String matrix,
      Kind kind,
      int rank,
      Status status,
      String reason,
      int rows,
      int columns,
      long entries,
      @Nullable Long degreesOfFreedom,
      Core core,
      Solver solver,
      boolean settled,
      boolean offsets,
      Quality quality) {
    this(
        matrix,
        kind,
        rank,
        status,
        reason,
        rows,
        columns,
        entries,
        degreesOfFreedom,
        core,
        solver,
        settled,
        offsets,
        quality,
        null);
  }

  /** A settled report on a model without offsets, with nothing else measured. */
  public Report(
      String matrix,
      Kind kind,
      int rank,
      Status status,
      String reason,
      int rows,
      int columns,
      long entries,
      @Nullable Long degreesOfFreedom,
      Core core,
      Solver solver) {
    this(
        matrix,
        kind,
        rank,
        status,
        reason,
        rows,
        columns,
        entries,
        degreesOfFreedom,
        core,
        solver,
        true,
        false,
        Quality.UNMEASURED);
  }

  /** The core's noise gain; null if there is no core, or it was not measured. */
  public @Nullable NoiseGain noiseGain() {
    return quality.noiseGain;
  }

  /** The error to expect of the estimates; null if they were not fitted, or it cannot be told. */
  public @Nullable Accuracy accuracy() {
    return quality.accuracy;
  }

  /** When the matrix will be unique; null if that was not worked out. */
  public @Nullable Forecast forecast() {
    return quality.forecast;
  }

  /** The same report with other measurements. */
  public Report with(Quality other) {
    return new Report(
        matrix,
        kind,
        rank,
        status,
        reason,
        rows,
        columns,
        entries,
        degreesOfFreedom,
        core,
        solver,
        settled,
        offsets,
        other,
        leftOut);
  }

  /** The rows, columns and entries that are stored and not in scope. */
  public record LeftOut(int rows, int columns, long entries) {}

  /**
   * The further entries in scope until the matrix is unique, if they keep coming as they have.
   * Either there are the three counts, or there is a reason.
   *
   * @param entries the median
   * @param low with {@code high}, a 90% interval
   * @param seconds how long the median takes at the recent pace; null where times are not known
   * @param reason why that would never happen, or cannot be told
   */
  public record Forecast(
      @Nullable Long entries,
      @Nullable Long low,
      @Nullable Long high,
      @Nullable Long seconds,
      @Nullable String reason) {}

  /**
   * What is measured after the status, and on request.
   *
   * @param noiseGainMeasured whether the noise gain was, in which case it is null only without a
   *     core
   */
  public record Quality(
      boolean noiseGainMeasured,
      @Nullable NoiseGain noiseGain,
      @Nullable Accuracy accuracy,
      @Nullable Forecast forecast) {
    public static final Quality UNMEASURED = new Quality(false, null, null);

    /** With no forecast. */
    public Quality(
        boolean noiseGainMeasured, @Nullable NoiseGain noiseGain, @Nullable Accuracy accuracy) {
      this(noiseGainMeasured, noiseGain, accuracy, null);
    }

    public Quality withNoiseGain(@Nullable NoiseGain gain) {
      return new Quality(true, gain, accuracy, forecast);
    }

    public Quality withAccuracy(@Nullable Accuracy other) {
      return new Quality(noiseGainMeasured, noiseGain, other, forecast);
    }

    public Quality withForecast(@Nullable Forecast other) {
      return new Quality(noiseGainMeasured, noiseGain, accuracy, other);
    }
  }

  /**
   * How well the fit predicts.
   *
   * @param error the expected root mean square error of an estimate against a new rating, over the
   *     missing cells
   * @param noise what of it would remain at this rank however many ratings came
   * @param ratings the entries whose ratings were fitted
   * @param withoutRating the entries that have no number
   * @param ignored the entries whose number is absurdly far from the others
   * @param heldOut the ratings on which the error was calibrated; none if they are few or exact
   * @param relativeError the error as a share of the ratings' deviation, with scaled columns of
   *     each column's own; null in a report that an earlier release stored
   */
  public record Accuracy(
      double error,
      double noise,
      long ratings,
      long withoutRating,
      long ignored,
      long heldOut,
      @Nullable Double relativeError) {
    /** With no relative error. */
    public Accuracy(
        double error, double noise, long ratings, long withoutRating, long ignored, long heldOut) {
      this(error, noise, ratings, withoutRating, ignored, heldOut, null);
    }
  }

  /**
   * The factor from independent noise in the entries to the error of a least-squares completion,
   * over the core's cells.
   *
   * @param median that of a typical cell
   * @param p95 what 95% of the cells stay under
   * @param samplingError the standard error of the less certain of the two, as a share of it
   * @param converged false if a solve ran out of iterations, so that the true gains are higher
   * @param iterations the LSQR iterations that it took
   */
  public record NoiseGain(
      double median, double p95, double samplingError, boolean converged, long iterations) {}

  /**
   * A block that is uniquely completable from its own entries. All zero when no such block has more
   * rows and more columns than the rank.
   *
   * @param rows its rows
   * @param columns its columns
   * @param coverage its share of all cells
   * @param bound what no such block exceeds; null if it is not known. It is about the rest of the
   *     matrix, so two cores are equal whatever their bounds.
   * @param entries the entries inside it; null if they are not known. They play no part in equality
   *     either.
   */
  public record Core(
      int rows, int columns, double coverage, @Nullable Bound bound, @Nullable Long entries) {
    /** A core whose entries are not known. */
    public Core(int rows, int columns, double coverage, @Nullable Bound bound) {
      this(rows, columns, coverage, bound, null);
    }

    /** A core with no known bound. */
    public Core(int rows, int columns, double coverage) {
      this(rows, columns, coverage, null);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Core that
          && rows == that.rows
          && columns == that.columns
          && Double.compare(coverage, that.coverage) == 0;
    }

    @Override
    public int hashCode() {
      return Objects.hash(rows, columns, coverage);
    }
  }

  /**
   * No uniquely completable block has more rows, or more columns. A core that reaches both is the
   * largest.
   */
  public record Bound(int rows, int columns) {}

  /**
   * The cost of one check.
   *
   * @param iterations LSQR iterations
   * @param millis all the work from the pattern being in memory to the finished report
   */
  public record Solver(long iterations, double millis) {}
}
