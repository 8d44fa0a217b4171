package io.completa.matrix;

import io.completa.alerts.Awaited;
import io.completa.engine.Analysis;
import io.completa.engine.Settings;
import io.completa.engine.Snapshot;
import io.completa.store.MatrixContents;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The checks and measurements of one matrix at all its ranks, each under its {@link Job.Key}. */
final class Analyses {
  private final Policy policy;
  private Map<Job.Key, JobState> states = Map.of();
  private long version;

  /** Shared by the checks that start before the next change. */
  private @Nullable Moment moment;

  private @Nullable Snapshot snapshot;

  Analyses(Policy policy) {
    this.policy = policy;
  }

  /** Follows new settings. Running jobs and all measurements are dropped; the statuses stay. */
  void reset(Settings settings, Instant now) {
    Map<Job.Key, JobState> wanted = new LinkedHashMap<>();
    for (int rank : settings.ranks()) {
      for (Job.Work work : Job.Work.values()) {
        if (work.wantedBy(settings)) {
          Job.Key key = new Job.Key(work, rank);
          JobState state = states.getOrDefault(key, new JobState(key, policy.newPace(), now));
          state.reset(state.measures(), now);
          wanted.put(key, state);
        }
      }
    }
    states = wanted;
    changed(0, now);
  }

  /** Lets go of every analysis, and of the pattern that they hold. */
  void clear(Instant now) {
    states.values().forEach(state -> state.reset(true, now));
    changed(0, now);
  }

  void changed(long entries, Instant now) {
    version++;
    if (moment != null) {
      moment.overtakenAt = now;
    }
    moment = null;
    snapshot = null;
    states.values().forEach(state -> state.changed(entries, now));
  }

  /** Starts the jobs that are due. */
  Job.Plan plan(MatrixContents contents, HeapBudget budget, Instant now) {
    List<Job> started = new ArrayList<>();
    Instant deadline = null;
    for (JobState state : states.values()) {
      // The error is kept fresh, and with it the check that a fit starts from.
      boolean fresh =
          state.key.work() == Job.Work.FIT || (!state.measures() && contents.settings().values());
      Instant due = state.due(now, fresh, budget);
      if (due != null && due.isAfter(now)) {
        deadline = deadline == null ? due : Pace.min(deadline, due);
      } else if (due != null) {
        started.add(start(state.key, contents, now));
      }
    }
    return new Job.Plan(started, Optional.ofNullable(deadline));
  }

  /** Starts a job in place of the key's running one. A measurement needs a check to measure. */
  Check start(Job.Key key, MatrixContents contents, Instant now) {
    JobState state = state(key);
    long bytes = Footprint.work(contents.ids());
    if (state.measures()) {
      JobState.Subject subject = Objects.requireNonNull(state.subject);
      return state.start(subject.moment(), subject.analysis().snapshot(), bytes, now);
    }
    if (moment == null || snapshot == null) {
      moment = new Moment(version, now);
      snapshot = contents.snapshot();
    }
    return state.start(moment, snapshot, bytes, now);
  }

  /** Whether the job's result is still wanted. */
  boolean awaits(Check check) {
    JobState state = states.get(check.key());
    return state != null && check.equals(state.running);
  }

  boolean interim(Check check, Analysis early) {
    return !state(check.key()).measures() && state(check.key()).interim(check, early);
  }

  void finished(Check check, Job.Analysed done, Instant now) {
    state(check.key()).finished(check, done, now);
    for (JobState other : states.values()) {
      if (check.key().work() == Job.Work.CHECK
          && other.measures()
          && other.key.rank() == check.key().rank()) {
        other.subject = new JobState.Subject(done.analysis(), check.moment);
      }
    }
  }

  /** Ends a job that has no result. Without a failure it was stopped. */
  void ended(Check check, Job.@Nullable Failed failed, Instant now) {
    state(check.key()).running = null;
    if (failed != null) {
      state(check.key()).failed(failed, now);
    }
  }

  /** The measurements that are wanted, and have not caught up with a job that has just reported. */
  Awaited awaitedAfter(Check check) {
    Predicate<Job.Work> lags =
        work -> {
          JobState state = states.get(new Job.Key(work, check.key().rank()));
          return state != null
              && (check.key().work() == Job.Work.CHECK
                  || state.covered == null
                  || state.covered.version < check.moment.version);
        };
    return new Awaited(lags.test(Job.Work.NOISE_GAIN), lags.test(Job.Work.FIT));
  }

  JobResults results() {
    return new JobResults(states.values().stream().map(JobState::progress).toList());
  }

  /** Roughly the heap that the analyses and the snapshots take beside the contents. */
  long bytes(MatrixContents contents) {
    Set<Analysis> held = new HashSet<>();
    Set<Snapshot> snapshots = new HashSet<>();
    for (JobState state : states.values()) {
      if (state.result != null) {
        held.add(state.result);
      }
      if (state.subject != null) {
        held.add(state.subject.analysis());
      }
      if (state.running != null) {
        snapshots.add(state.running.snapshot);
      }
    }
    held.forEach(analysis -> snapshots.add(analysis.snapshot()));
    return held.stream().mapToLong(analysis -> 1024 + analysis.bytes()).sum()
        + snapshots.stream().mapToLong(contents::bytesKeptBy).sum();
  }

  private JobState state(Job.Key key) {
    return Objects.requireNonNull(states.get(key));
  }
}
