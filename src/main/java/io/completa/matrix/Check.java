package io.completa.matrix;

import io.completa.engine.Analysis;
import io.completa.engine.Control;
import io.completa.engine.Snapshot;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One analysis of a matrix at one rank, to be run on any thread. No two are equal. */
public final class Check implements Job {
  final Moment moment;
  final Snapshot snapshot;
  final Instant startedAt;
  private final Key key;
  private final @Nullable Analysis subject;
  private final @Nullable Analysis previous;
  private final long leastBytes;

  /**
   * A job that has not begun.
   *
   * @param subject the finished check that it measures; null for a check of the status
   * @param previous the result to start from
   */
  Check(
      Key key,
      Moment moment,
      Snapshot snapshot,
      Instant startedAt,
      @Nullable Analysis subject,
      @Nullable Analysis previous,
      long leastBytes) {
    this.key = key;
    this.moment = moment;
    this.snapshot = snapshot;
    this.startedAt = startedAt;
    this.subject = subject;
    this.previous = previous;
    this.leastBytes = leastBytes;
  }

  @Override
  public Key key() {
    return key;
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  /** The heap that it needs before any solve. */
  public long leastBytes() {
    return leastBytes;
  }

  public Analysis run(Control control) {
    if (subject == null) {
      return snapshot.analyze(key.rank(), previous, control);
    }
    return switch (key.work()) {
      case NOISE_GAIN -> subject.withNoiseGain(previous, control);
      case FIT -> subject.withFit(previous, control);
      default -> subject.withForecast(control);
    };
  }

  boolean measures(@Nullable Analysis analysis) {
    return subject != null && subject.equals(analysis);
  }
}
