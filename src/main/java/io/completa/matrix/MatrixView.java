package io.completa.matrix;

import io.completa.alerts.AlertEvent;
import io.completa.engine.Analysis;
import io.completa.engine.Report;
import io.completa.engine.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One matrix as far as it has been committed to Kafka. Immutable.
 *
 * @param vouched false when entries may be on their way, or the instance may have been replaced
 * @param firing the open incidents
 * @param notes why an alert rule cannot fire, and what to know about the scope and the fit
 * @param failure what went wrong, while the matrix is set aside or some of its checks are failing
 * @param setAside whether its entries are only stored, and not in memory
 */
public record MatrixView(
    String matrix,
    Settings settings,
    long entries,
    boolean vouched,
    JobResults results,
    List<AlertEvent> firing,
    History history,
    List<String> notes,
    @Nullable String failure,
    boolean setAside) {

  /**
   * How the jobs of one key keep up.
   *
   * @param result the latest; null before the first on this instance
   * @param checkedAt the moment of the pattern that the result describes
   * @param behindSince when the oldest change came that no finished job covers; null if none has
   * @param unfinished whether a check that gave up is to be repeated, or a measurement is to come
   * @param failure why the last job gave no result
   */
  public record Progress(
      Job.Key key,
      @Nullable Analysis result,
      @Nullable Instant checkedAt,
      @Nullable Instant behindSince,
      boolean unfinished,
      @Nullable String failure) {

    public int rank() {
      return key.rank();
    }

    /** For how many seconds the result has been out of date. */
    public double age(Instant now) {
      return behindSince == null
          ? 0
          : (double) Math.max(0, Duration.between(behindSince, now).toMillis()) / 1000;
    }
  }

  /** That of the checks, one for each rank. */
  public List<Progress> progress() {
    return results.jobs().stream().filter(job -> job.key().work() == Job.Work.CHECK).toList();
  }

  /** Whether finished checks and measurements at every rank cover every entry received. */
  public boolean upToDate() {
    return settings.ranks().stream().allMatch(this::upToDate);
  }

  public boolean upToDate(int rank) {
    return vouched
        && results.jobs().stream()
            .noneMatch(job -> job.rank() == rank && (job.behindSince != null || job.unfinished));
  }

  /** The age of the oldest status, in seconds. */
  public double reportAge(Instant now) {
    return progress().stream().mapToDouble(rank -> rank.age(now)).max().orElse(0);
  }

  /** Each rank's latest report, with its latest measurements. */
  public List<Report> reports() {
    return results.reports();
  }

  /** The latest check at each rank that has had one on this instance. */
  public List<Analysis> analyses() {
    return results.all(Job.Work.CHECK);
  }

  public Optional<Analysis> analysis(int rank) {
    return results.of(Job.Work.CHECK, rank);
  }

  /** The same view, no longer vouched for. */
  public MatrixView stale() {
    return new MatrixView(
        matrix, settings, entries, false, results, firing, history, notes, failure, setAside);
  }
}
