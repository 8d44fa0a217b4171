package io.completa.matrix;

import io.completa.engine.Analysis;
import io.completa.engine.Report;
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
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The latest analysis of one matrix at each of its ranks, and how far behind each is. */
final class RankReports {

  private static final class Rank {
    private @Nullable Analysis analysis;
    private @Nullable Check running;
    private @Nullable Instant checkedAt;

    /** When the oldest change came that no finished check covers. */
    private @Nullable Instant behindSince;

    /** Likewise for the running check. */
    private @Nullable Instant overtakenAt;

    private @Nullable String failure;

    /** Whether the last check gave up, and will be repeated. */
    private boolean searching;

    /** The last finished check, until its measurement has ended. */
    private @Nullable Analysis unmeasured;

    private @Nullable Check measuring;
    private @Nullable Analysis measured;
    private @Nullable String measuringFailure;
  }

  private Map<Integer, Rank> ranks = Map.of();
  private long version;

  /** Shared by the ranks whose checks start before the next change. */
  private @Nullable Snapshot current;

  /** Sets the ranks. Running checks are dropped, and each rank needs a new one. */
  void reset(List<Integer> wanted, Instant now) {
    Map<Integer, Rank> kept = new LinkedHashMap<>();
    for (int rank : wanted) {
      Rank state = ranks.getOrDefault(rank, new Rank());
      state.running = null;
      state.failure = null;
      state.unmeasured = null;
      state.measuring = null;
      state.measured = null;
      state.measuringFailure = null;
      kept.put(rank, state);
    }
    ranks = kept;
    changed(now);
  }

  /** Lets go of every analysis, and of the pattern that they hold. */
  void clear(Instant now) {
    reset(List.copyOf(ranks.keySet()), now);
    for (Rank state : ranks.values()) {
      state.analysis = null;
      state.checkedAt = null;
    }
  }

  void changed(Instant now) {
    version++;
    current = null;
    for (Rank state : ranks.values()) {
      state.behindSince = Objects.requireNonNullElse(state.behindSince, now);
      state.overtakenAt = Objects.requireNonNullElse(state.overtakenAt, now);
    }
  }

  long version() {
    return version;
  }

  boolean behind(int rank) {
    return state(rank).behindSince != null;
  }

  Check start(int rank, MatrixContents contents, Instant now) {
    Snapshot snapshot = current != null ? current : contents.snapshot();
    current = snapshot;
    Rank state = state(rank);
    Check check =
        new Check(
            rank, version, now, snapshot, state.analysis, null, Footprint.work(contents.ids()));
    state.running = check;
    state.overtakenAt = null;
    return check;
  }

  boolean unmeasured(int rank) {
    return state(rank).unmeasured != null;
  }

  /** Starts to measure a rank that is {@link #unmeasured}. */
  Check startMeasuring(int rank, MatrixContents contents, Instant now) {
    Rank state = state(rank);
    Analysis subject = Objects.requireNonNull(state.unmeasured);
    Check check =
        new Check(
            rank,
            version,
            now,
            subject.snapshot(),
            state.measured,
            subject,
            Footprint.work(contents.ids()));
    state.measuring = check;
    return check;
  }

  void measured(Check check, Analysis result) {
    Rank state = state(check.rank());
    state.measured = result;
    state.measuring = null;
    state.measuringFailure = null;
    if (Objects.equals(state.unmeasured, check.toMeasure())) {
      state.unmeasured = null;
    }
  }

  /** The rank's latest analysis, which it must have. */
  Analysis analysis(int rank) {
    return Objects.requireNonNull(state(rank).analysis);
  }

  /** Its report, with the latest measurements. */
  Report report(int rank) {
    return MatrixView.merged(analysis(rank), state(rank).measured);
  }

  /** Whether the result of the check is still wanted. */
  boolean awaits(Check check) {
    Rank state = ranks.get(check.rank());
    return state != null && (check.equals(state.running) || check.equals(state.measuring));
  }

  /** Takes what a running check has proven so far, unless the rank's report says more. */
  boolean interim(Check check, Analysis early) {
    Rank state = state(check.rank());
    Analysis shown = state.analysis;
    if (shown != null
        && shown.report().status() == early.report().status()
        && shown.report().core().coverage() >= early.report().core().coverage()) {
      return false;
    }
    state.analysis = early;
    state.checkedAt = check.startedAt();
    return true;
  }

  void finished(Check check, Analysis analysis, boolean goesOn) {
    Rank state = state(check.rank());
    state.searching = goesOn;
    Settings settings = check.snapshot().settings();
    state.unmeasured = settings.measures() ? analysis : null;
    state.analysis = analysis;
    state.running = null;
    state.checkedAt = check.startedAt();
    state.behindSince = state.overtakenAt;
    state.failure = null;
  }

  /** Ends a check that has no result: it failed, or with a null cause was cancelled. */
  void ended(Check check, @Nullable String failure) {
    Rank state = state(check.rank());
    if (check.toMeasure() == null) {
      state.running = null;
      state.failure = failure != null ? failure : state.failure;
    } else {
      state.measuring = null;
      state.measuringFailure = failure != null ? failure : state.measuringFailure;
    }
  }

  List<Analysis> analyses() {
    return all(state -> state.analysis);
  }

  List<Analysis> measurements() {
    return all(state -> state.measured);
  }

  List<MatrixView.Progress> progress() {
    List<MatrixView.Progress> all = new ArrayList<>();
    ranks.forEach(
        (rank, state) ->
            all.add(
                new MatrixView.Progress(
                    rank,
                    state.checkedAt,
                    state.behindSince,
                    state.searching || state.unmeasured != null,
                    state.failure != null ? state.failure : state.measuringFailure)));
    return List.copyOf(all);
  }

  /** Roughly the heap that the analyses and the snapshots take beside the contents. */
  long bytes(MatrixContents contents) {
    Set<Analysis> held = new HashSet<>(analyses());
    held.addAll(measurements());
    held.addAll(all(state -> state.unmeasured));
    Set<Snapshot> snapshots = new HashSet<>();
    held.forEach(analysis -> snapshots.add(analysis.snapshot()));
    all(state -> state.running).forEach(check -> snapshots.add(check.snapshot()));
    all(state -> state.measuring).forEach(check -> snapshots.add(check.snapshot()));
    return held.stream().mapToLong(analysis -> 1024 + analysis.bytes()).sum()
        + snapshots.stream().mapToLong(contents::bytesKeptBy).sum();
  }

  private <T> List<T> all(Function<Rank, @Nullable T> part) {
    List<T> parts = new ArrayList<>();
    for (Rank state : ranks.values()) {
      T one = part.apply(state);
      if (one != null) {
        parts.add(one);
      }
    }
    return List.copyOf(parts);
  }

  private Rank state(int rank) {
    return Objects.requireNonNull(ranks.get(rank));
  }
}
