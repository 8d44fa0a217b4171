package io.completa.matrix;

import io.completa.engine.Analysis;
import io.completa.engine.Control;
import io.completa.engine.Snapshot;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One check of a matrix at one rank, to be run on any thread: of its status, or afterwards of the
 * noise gain, the fit and the forecast.
 *
 * @param version counts the matrix's changes up to the snapshot
 * @param previous the analysis to start from
 * @param toMeasure the analysis whose quality it measures; null for a check of the status
 * @param leastBytes the heap that it needs before any solve
 */
public record Check(
    int rank,
    long version,
    Instant startedAt,
    Snapshot snapshot,
    @Nullable Analysis previous,
    @Nullable Analysis toMeasure,
    long leastBytes) {

  public Analysis run(Control control) {
    return toMeasure == null
        ? snapshot.analyze(rank, previous, control)
        : toMeasure.measured(previous, control);
  }
}
