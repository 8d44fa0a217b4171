package io.completa.matrix;

import java.time.Duration;
import java.time.Instant;

/**
 * Decides when the next job of one key starts.
 *
 * <p>After a cheap job the next starts at once. After a costly one it waits a multiple of that
 * cost, which bounds the share of a core that such jobs take while entries keep coming. The wait
 * ends early when they stop coming.
 */
final class Pace {
  /** A wait shorter than the scheduler's tick is not worth a timer. */
  private static final Duration NEGLIGIBLE = Duration.ofMillis(10);

  /** Longer than the gaps between the batches of a steady stream. */
  private static final Duration QUIET = Duration.ofMillis(300);

  private static final Duration FIRST_RETRY = Duration.ofSeconds(1);

  /** What is kept fresh waits at most this long, until it costs more than {@link #AFFORDABLE}. */
  private static final Duration BRIEF = Duration.ofSeconds(1);

  private static final Duration AFFORDABLE = Duration.ofSeconds(4);

  private final double backoff;
  private final Duration maxPause;
  private Instant lastChange = Instant.EPOCH;
  private Instant lastEnd = Instant.EPOCH;
  private Duration lastCost = Duration.ZERO;

  Pace(double backoff, Duration maxPause) {
    this.backoff = backoff;
    this.maxPause = maxPause;
  }

  void changed(Instant now) {
    lastChange = now;
  }

  void ended(Instant now, Duration cost) {
    lastEnd = now;
    lastCost = cost;
  }

  /**
   * When the job of a changed matrix is due.
   *
   * @param fresh whether a young result is worth more of the processor
   */
  Instant due(Instant now, boolean fresh) {
    Duration pause = backedOff(lastCost);
    pause = fresh ? min(pause, max(BRIEF, backedOff(lastCost.minus(AFFORDABLE)))) : pause;
    return soonOrAt(
        now, min(lastEnd.plus(pause), lastChange.plus(max(QUIET, lastCost.dividedBy(2)))));
  }

  /** When to repeat a job that failed or was inconclusive so many times. */
  Instant retry(Instant now, int times) {
    Duration pause = max(FIRST_RETRY.multipliedBy(1L << Math.min(times - 1, 10)), lastCost);
    return soonOrAt(now, lastEnd.plus(min(pause, max(maxPause, FIRST_RETRY))));
  }

  private Duration backedOff(Duration cost) {
    return min(Duration.ofNanos((long) (backoff * (double) cost.toNanos())), maxPause);
  }

  /** A clock that has been set back holds nothing up. */
  private Instant soonOrAt(Instant now, Instant due) {
    return now.isBefore(lastEnd) || due.isBefore(now.plus(NEGLIGIBLE)) ? now : due;
  }

  static <T extends Comparable<T>> T min(T a, T b) {
    return a.compareTo(b) <= 0 ? a : b;
  }

  private static Duration max(Duration a, Duration b) {
    return a.compareTo(b) >= 0 ? a : b;
  }
}
