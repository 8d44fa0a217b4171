/**
 * Replays a certificate on the data, in exact arithmetic. It uses nothing else of Completa.
 *
 * <p>Rows and columns are <em>lines</em>. Each has a generic point in d dimensions, and a cell is
 * the inner product of its lines' points. Take any second set of points that gives the observed
 * cells the same values. A <em>block</em> is a set of lines whose second points differ from the
 * first by one change of basis, so that all its cells are determined. A cell is <em>known</em> if
 * it is observed or determined.
 *
 * <p>Read {@link io.completa.checker.Verifier} first, then {@link io.completa.checker.Blocks},
 * {@link io.completa.checker.Patch} and {@link io.completa.checker.Hinge}. A fault in {@link
 * io.completa.checker.Lanczos} cannot get a false claim accepted.
 */
@NullMarked
package io.completa.checker;

import org.jspecify.annotations.NullMarked;
