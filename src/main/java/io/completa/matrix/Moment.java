package io.completa.matrix;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A state of a matrix that a job has looked at. */
final class Moment {
  /** Counts the matrix's changes up to it. */
  final long version;

  final Instant time;

  /** When the next change came; null while none has. */
  @Nullable Instant overtakenAt;

  Moment(long version, Instant time) {
    this.version = version;
    this.time = time;
  }
}
