package io.completa.matrix;

import io.completa.engine.Analysis;
import io.completa.engine.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Slow work that a {@link Matrix} wants done on another thread. It runs one job for each key at a
 * time, and takes the result with {@link Matrix#finished}.
 */
public sealed interface Job permits Check, Rewrite {
  Key key();

  /** What a job works out. */
  enum Work {
    /** The status and the core, which the next three start from. */
    CHECK("check"),
    NOISE_GAIN("noise gain"),
    FIT("fit"),
    FORECAST("forecast"),
    /** The chunks that replace the stored ones. It has no rank, so its key's is zero. */
    REWRITE("rewrite");

    public final String words;

    Work(String words) {
      this.words = words;
    }

    /** Whether the settings ask for it at each rank. */
    public boolean wantedBy(Settings settings) {
      return switch (this) {
        case CHECK -> true;
        case NOISE_GAIN -> settings.noiseGain();
        case FIT -> settings.values();
        case FORECAST -> settings.forecast();
        case REWRITE -> false;
      };
    }
  }

  record Key(Work work, int rank) {}

  /** How a job ended. */
  sealed interface Result {}

  /** A check has its result, after so much time on a processor. */
  record Analysed(Analysis analysis, Duration cost) implements Result {}

  /** A rewrite has handed over its last chunk, and they hold so many changes. */
  record Written(long changes) implements Result {}

  /** {@code lacked} is the heap that the job asked for in vain, or zero. */
  record Failed(String cause, long lacked) implements Result {}

  /** It was stopped through no fault of its own, and may start again. */
  record Stopped() implements Result {}

  /** The jobs to start now, and when to ask again though nothing else has happened. */
  record Plan(List<Job> start, Optional<Instant> deadline) {}
}
