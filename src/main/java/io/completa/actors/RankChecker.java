package io.completa.actors;

import io.completa.actors.SolverPool.Timed;
import io.completa.engine.Analysis;
import io.completa.formats.SafeText;
import io.completa.matrix.Check;
import io.completa.matrix.Matrix;
import io.completa.matrix.Pace;
import io.completa.store.Write;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the checks of one stage of one matrix, one at a time. It belongs to the matrix's actor. */
final class RankChecker {
  /** What {@link #plan} returns when nothing is to be timed. */
  static final long NEVER = Long.MAX_VALUE;

  private static final Logger LOG = LoggerFactory.getLogger(RankChecker.class);

  /** From this size on, a check is slow before it first asks whether to stop. */
  private static final long LARGE = 500_000;

  private static final long LONG_CHECK = Duration.ofSeconds(2).toNanos();

  /** A check that ends sooner announces only its final report. */
  private static final long FIRST_NEWS = Duration.ofMillis(200).toNanos();

  private static final long ROOM_EVERY = Duration.ofSeconds(2).toNanos();

  /** How often a check that failed or gave up is repeated while nothing changes. */
  private static final int MAX_REPEATS = 8;

  /**
   * What is checked.
   *
   * @param measuring false for the status, and true for the measurements that follow it
   */
  record Stage(int rank, boolean measuring) {}

  private record Running(Check check, CompletableFuture<?> future, long since) {}

  private final ActorEnvironment environment;
  private final Matrix matrix;
  private final int rank;
  private final boolean measuring;
  private final Executor actor;
  private final Consumer<List<Write>> outcomes;
  private final Pace pace;
  private @Nullable Running running;
  private @Nullable Analysis early;
  private long versionOfLastCheck;
  private int failures;
  private int unsettled;

  /** The heap that the last check asked for in vain; otherwise zero. */
  private long lacked;

  /**
   * A checker that has started nothing.
   *
   * @param actor runs, as the matrix's actor, what any thread gives it
   * @param outcomes takes the writes whenever the matrix's view has changed
   */
  RankChecker(
      ActorEnvironment environment,
      Matrix matrix,
      Stage stage,
      Executor actor,
      Consumer<List<Write>> outcomes) {
    this.environment = environment;
    this.matrix = matrix;
    rank = stage.rank();
    measuring = stage.measuring();
    this.actor = actor;
    this.outcomes = outcomes;
    pace = environment.policy().newPace();
  }

  /** Notes that the matrix has changed. */
  void changed(long now) {
    pace.changed(now);
    unsettled = 0;
    failures = Math.min(failures, MAX_REPEATS);
    // A long solve is obsolete once the pattern has doubled, and the denser one is often easier.
    if (running != null
        && matrix.entries() > 2 * running.check().snapshot().entries()
        && now - running.since() > LONG_CHECK) {
      cancel();
    }
  }

  /** Starts a check if one is due. Otherwise returns the nanoseconds until it should look again. */
  long plan(long now) {
    if (running != null && !matrix.awaits(running.check())) {
      cancel();
    }
    if (running != null || !matrix.checkable()) {
      return NEVER;
    }
    long delay = delay(now);
    if (delay == 0) {
      start(now);
      return NEVER;
    }
    return delay;
  }

  void cancel() {
    if (running != null) {
      running.future().cancel(false);
      matrix.checkEnded(running.check(), null);
      running = null;
      early = null;
    }
  }

  private long delay(long now) {
    if (measuring && !matrix.unmeasured(rank)) {
      return NEVER;
    }
    boolean behind = measuring || matrix.behind(rank);
    if (lacked > 0) {
      if (environment.budget().admitsWork(lacked)) {
        return 0;
      }
      // With other entries it may need less.
      boolean changed = matrix.version() != versionOfLastCheck;
      return changed ? Math.min(ROOM_EVERY, pace.retryDelay(now, failures)) : ROOM_EVERY;
    }
    int repeats = failures > 0 ? failures : unsettled;
    if (repeats > MAX_REPEATS || (repeats == 0 && !behind)) {
      return NEVER;
    }
    return failures > 0 || !behind ? pace.retryDelay(now, repeats) : pace.delay(now);
  }

  private void start(long now) {
    Check check =
        measuring
            ? matrix.newMeasurement(rank, environment.now())
            : matrix.newCheck(rank, environment.now());
    CompletableFuture<Timed<Analysis>> future =
        environment
            .pool()
            .check(
                matrix.name(),
                measuring
                    ? SolverPool.Work.MEASUREMENT
                    : matrix.entries() >= LARGE ? SolverPool.Work.LARGE : SolverPool.Work.SMALL,
                check.leastBytes(),
                news -> actor.execute(() -> proven(check, news)),
                control -> environment.solver().apply(check, control));
    running = new Running(check, future, now);
    versionOfLastCheck = check.version();
    var unused =
        future.whenComplete(
            (result, failure) -> actor.execute(() -> ended(check, result, failure)));
  }

  private void proven(Check check, Analysis news) {
    if (!measuring && running != null && running.check().equals(check)) {
      long wait = running.since() + FIRST_NEWS - System.nanoTime();
      if (early == null) {
        CompletableFuture.delayedExecutor(wait, TimeUnit.NANOSECONDS, actor)
            .execute(() -> publishEarly(check));
      }
      early = news;
    }
  }

  private void publishEarly(Check check) {
    Analysis news = early;
    if (news != null && running != null && running.check().equals(check)) {
      early = null;
      outcomes.accept(matrix.interim(check, news, environment.now()));
    }
  }

  private void ended(Check check, @Nullable Timed<Analysis> result, @Nullable Throwable failure) {
    if (running == null || !running.check().equals(check)) {
      return;
    }
    running = null;
    early = null;
    if (result == null) {
      matrix.checkEnded(check, failed(failure));
      outcomes.accept(List.of());
      return;
    }
    pace.checked(System.nanoTime(), result.nanos());
    failures = 0;
    lacked = 0;
    if (!measuring) {
      unsettled = result.value().report().settled() ? 0 : unsettled + 1;
      environment.counters().checked(result.value(), result.nanos());
    }
    outcomes.accept(
        matrix.checked(check, result.value(), unsettled > MAX_REPEATS, environment.now()));
  }

  private @Nullable String failed(@Nullable Throwable cause) {
    if (cause instanceof CancellationException) {
      return null;
    }
    pace.checked(System.nanoTime(), 0);
    environment.counters().failed();
    boolean first = failures++ == 0;
    String name = SafeText.quoted(matrix.name());
    if (cause instanceof SolverPool.TooLarge large) {
      lacked = large.bytes;
      String text =
          "the %s at rank %d does not fit: for its next step the instance needs %s"
              .formatted(
                  measuring ? "noise gain, fit or forecast" : "check",
                  rank,
                  environment.budget().heapFor(0, lacked));
      if (first) {
        LOG.error("Matrix {}: {}", name, text);
      }
      return text;
    }
    lacked = 0;
    if (first) {
      LOG.error("A check of matrix {} failed", name, cause);
    }
    return "the last " + (measuring ? "measurement" : "check") + " failed: " + cause;
  }
}
