package io.completa.matrix;

import io.completa.engine.Analysis;
import io.completa.engine.Snapshot;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The jobs of one key: the latest result, the one that runs, and when the next is due. */
final class JobState {
  private static final Duration LONG_SOLVE = Duration.ofSeconds(2);
  private static final Duration ROOM_EVERY = Duration.ofSeconds(2);

  /** How often a job that failed or gave up is repeated while nothing changes. */
  private static final int MAX_REPEATS = 8;

  /** A finished check that waits to be measured. */
  record Subject(Analysis analysis, Moment moment) {}

  final Job.Key key;
  private final Pace pace;
  @Nullable Analysis result;
  @Nullable Check running;
  @Nullable Subject subject;

  /** What the last finished job looked at. */
  @Nullable Moment covered;

  /** The moment that the result describes, which an early result of a check moves on. */
  private @Nullable Instant describedAt;

  private Instant wantedSince;
  private @Nullable String failure;
  private int failures;

  /** The checks in a row that gave up. */
  private int unsettled;

  /** The heap that the last job asked for in vain; otherwise zero. */
  private long lacked;

  private boolean changedSinceTry;

  JobState(Job.Key key, Pace pace, Instant now) {
    this.key = key;
    this.pace = pace;
    this.wantedSince = now;
  }

  boolean measures() {
    return key.work() != Job.Work.CHECK;
  }

  /** Drops the running job, and with {@code all} the result too. */
  void reset(boolean all, Instant now) {
    running = null;
    subject = null;
    failure = null;
    if (all) {
      wantedSince = Objects.requireNonNullElse(behindSince(), now);
      result = null;
      covered = null;
      describedAt = null;
    }
  }

  void changed(long entries, Instant now) {
    pace.changed(now);
    changedSinceTry = true;
    unsettled = 0;
    failures = Math.min(failures, MAX_REPEATS);
    // A long solve is obsolete once the pattern has doubled, and the denser one is often easier.
    // A fit only gets slower.
    if (running != null
        && key.work() != Job.Work.FIT
        && entries > 2 * running.snapshot.entries()
        && now.isAfter(running.startedAt.plus(LONG_SOLVE))) {
      running = null;
    }
  }

  /** When the next job is due, or when to look again; null if that hangs on something else. */
  @Nullable Instant due(Instant now, boolean fresh, HeapBudget budget) {
    if (running != null || (measures() && subject == null)) {
      return null;
    }
    if (lacked > 0) {
      Instant later = now.plus(ROOM_EVERY);
      // With other entries it may need less.
      return budget.admitsWork(lacked)
          ? now
          : changedSinceTry ? Pace.min(later, pace.retry(now, failures)) : later;
    }
    boolean behind = measures() || behindSince() != null;
    int repeats = failures > 0 ? failures : unsettled;
    if (repeats > MAX_REPEATS || (repeats == 0 && !behind)) {
      return null;
    }
    return failures > 0 || !behind ? pace.retry(now, repeats) : pace.due(now, fresh);
  }

  Check start(Moment moment, Snapshot snapshot, long leastBytes, Instant now) {
    changedSinceTry = false;
    running =
        new Check(
            key,
            moment,
            snapshot,
            now,
            subject == null ? null : subject.analysis,
            result,
            leastBytes);
    return running;
  }

  /** Takes what a running check has proven so far, unless the result says more. */
  boolean interim(Check check, Analysis early) {
    if (result != null
        && result.report().status() == early.report().status()
        && result.report().core().coverage() >= early.report().core().coverage()) {
      return false;
    }
    result = early;
    describedAt = check.moment.time;
    return true;
  }

  void finished(Check check, Job.Analysed done, Instant now) {
    pace.ended(now, done.cost());
    running = null;
    result = done.analysis();
    covered = check.moment;
    describedAt = check.moment.time;
    failure = null;
    failures = 0;
    lacked = 0;
    unsettled = measures() || result.report().settled() ? 0 : unsettled + 1;
    subject = subject == null || check.measures(subject.analysis) ? null : subject;
  }

  void failed(Job.Failed failed, Instant now) {
    pace.ended(now, Duration.ZERO);
    failure = failed.cause();
    failures++;
    lacked = failed.lacked();
  }

  MatrixView.Progress progress() {
    boolean goesOn = subject != null || (unsettled > 0 && unsettled <= MAX_REPEATS);
    return new MatrixView.Progress(key, result, describedAt, behindSince(), goesOn, failure);
  }

  private @Nullable Instant behindSince() {
    return covered == null ? wantedSince : covered.overtakenAt;
  }
}
