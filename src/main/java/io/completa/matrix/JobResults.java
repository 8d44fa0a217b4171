package io.completa.matrix;

import io.completa.engine.Analysis;
import io.completa.engine.Completion;
import io.completa.engine.Report;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The latest result of each check and measurement of one matrix, in the order of its ranks. A
 * measurement may be of an earlier pattern than the check beside it. Immutable.
 */
public record JobResults(List<MatrixView.Progress> jobs) {
  public Optional<Analysis> of(Job.Work work, int rank) {
    return all(work).stream().filter(analysis -> analysis.report().rank() == rank).findFirst();
  }

  /** For each rank at which such a job has finished on this instance. */
  public List<Analysis> all(Job.Work work) {
    return jobs.stream()
        .filter(job -> job.key().work() == work)
        .flatMap(job -> Stream.ofNullable(job.result()))
        .toList();
  }

  /** Empty until some ratings have been fitted. */
  public Optional<Completion> completion(int rank) {
    return of(Job.Work.FIT, rank).filter(Analysis::fitted).map(Analysis::completion);
  }

  /** Each rank's latest report, with its latest measurements. */
  public List<Report> reports() {
    return all(Job.Work.CHECK).stream().map(check -> measured(check.report())).toList();
  }

  Report measured(Report report) {
    int rank = report.rank();
    Report.Quality gain =
        of(Job.Work.NOISE_GAIN, rank)
            .map(one -> one.report().quality())
            // That there was no core to measure is no longer true once there is one.
            .filter(quality -> quality.noiseGain() != null || report.core().rows() == 0)
            .orElse(Report.Quality.UNMEASURED);
    return report.with(
        gain.withAccuracy(of(Job.Work.FIT, rank).map(one -> one.report().accuracy()).orElse(null))
            .withForecast(
                of(Job.Work.FORECAST, rank).map(one -> one.report().forecast()).orElse(null)));
  }

  /** Why the error cannot be told, and what would fit better. */
  Stream<String> notes() {
    return all(Job.Work.FIT).stream()
        .flatMap(fit -> completion(fit.report().rank()).stream())
        .flatMap(completion -> completion.notes().stream())
        .distinct();
  }
}
