package io.completa.alerts;

import io.completa.config.Configuration;
import io.completa.engine.Kind;
import io.completa.engine.Report;
import io.completa.engine.Status;
import java.time.Instant;

/** Reports, events and settings for the tests of rules and of delivery. */
public final class Samples {
  private Samples() {}

  public static AlertSettings settings(String alerts) {
    return AlertSettings.from(Configuration.parse("completa.alerts {\n" + alerts + "\n}"));
  }

  /** A report on 20 rows, 10 columns and 100 entries. */
  public static Report report(String matrix, int rank, Status status, double coverage) {
    Report.Core core = new Report.Core((int) (20 * coverage), coverage > 0 ? 10 : 0, coverage);
    return new Report(
        matrix,
        Kind.RECTANGULAR,
        rank,
        status,
        "why",
        20,
        10,
        100,
        0L,
        core,
        new Report.Solver(0, 1));
  }

  /** The same, from a search that has not finished. */
  public static Report unsettled(Status status, double coverage) {
    Report.Core core = report("movies", 2, status, coverage).core();
    return new Report(
        "movies",
        Kind.RECTANGULAR,
        2,
        status,
        "why",
        20,
        10,
        100,
        0L,
        core,
        new Report.Solver(0, 1),
        false,
        false,
        Report.Quality.UNMEASURED);
  }

  public static AlertEvent event(String id, String matrix, AlertEvent.State state) {
    Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
    Report report = report(matrix, 2, Status.UNIQUELY_COMPLETABLE, 1);
    return new AlertEvent(
        id,
        "uniquely-completable",
        state,
        now,
        now.minusSeconds(1),
        report,
        "is uniquely completable");
  }
}
