package io.completa.alerts;

import io.completa.engine.Report;
import java.util.function.Predicate;

/**
 * What a rule can see of one check.
 *
 * @param report the check's report
 * @param coreHasRow whether a row is inside the core
 * @param coreHasColumn whether a column is inside the core
 * @param everUnique whether the matrix has been proven unique at this rank, now or earlier
 */
record Observation(
    Report report,
    Awaited awaited,
    Predicate<String> coreHasRow,
    Predicate<String> coreHasColumn,
    boolean everUnique) {}
