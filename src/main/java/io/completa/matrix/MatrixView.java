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
 * @param analyses the latest for each rank, in the order of the settings; none for a rank before
 *     its first check on this instance
 * @param measurements the latest for each rank with a noise gain or a fit, if the settings ask for
 *     those; it may be of an earlier pattern than the rank's analysis
 * @param progress one for each rank
 * @param firing the open incidents
 * @param notes why an alert rule cannot fire, and what to know about the scope
 * @param failure what went wrong, while the matrix is set aside or some of its checks are failing
 * @param setAside whether its entries are only stored, and not in memory
 */
public record MatrixView(
    String matrix,
    Settings settings,
    long entries,
    boolean vouched,
    List<Analysis> analyses,
    List<Analysis> measurements,
    List<Progress> progress,
    List<AlertEvent> firing,
    History history,
    List<String> notes,
    @Nullable String failure,
    boolean setAside) {

  /**
   * How the checks at one rank keep up.
   *
   * @param checkedAt the moment of the pattern that the rank's report describes
   * @param behindSince when the oldest change came that no finished check covers; null if none has
   * @param unfinished whether a check that gave up is to be repeated, or a measurement is to come
   * @param failure why the last check gave no result
   */
  public record Progress(
      int rank,
      @Nullable Instant checkedAt,
      @Nullable Instant behindSince,
      boolean unfinished,
      @Nullable String failure) {

    /** For how many seconds the report has been out of date. */
    public double age(Instant now) {
      return behindSince == null
          ? 0
          : (double) Math.max(0, Duration.between(behindSince, now).toMillis()) / 1000;
    }
  }

  /** Whether finished checks at every rank cover every entry received. */
  public boolean upToDate() {
    return progress.stream().allMatch(this::upToDate);
  }

  public boolean upToDate(Progress rank) {
    return vouched && rank.behindSince() == null && !rank.unfinished();
  }

  /** The age of the oldest report, in seconds. */
  public double reportAge(Instant now) {
    return progress.stream().mapToDouble(rank -> rank.age(now)).max().orElse(0);
  }

  /** Each rank's latest report, with its latest measurements. */
  public List<Report> reports() {
    return analyses.stream()
        .map(one -> merged(one, measurement(one.report().rank()).orElse(null)))
        .toList();
  }

  public Optional<Analysis> measurement(int rank) {
    return measurements.stream().filter(one -> one.report().rank() == rank).findFirst();
  }

  static Report merged(Analysis latest, @Nullable Analysis measured) {
    return measured == null ? latest.report() : latest.report().with(measured.report().quality());
  }

  public Optional<Analysis> analysis(int rank) {
    return analyses.stream().filter(analysis -> analysis.report().rank() == rank).findFirst();
  }

  /** The same view, no longer vouched for. */
  public MatrixView stale() {
    return new MatrixView(
        matrix,
        settings,
        entries,
        false,
        analyses,
        measurements,
        progress,
        firing,
        history,
        notes,
        failure,
        setAside);
  }
}
