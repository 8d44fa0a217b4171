package io.completa.search;

import io.completa.linalg.Modular;
import io.completa.proof.Attempt;
import io.completa.proof.Piece;
import io.completa.proof.StressRule;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Effort;
import io.completa.rigidity.Framework;
import io.completa.rigidity.Orientation;
import io.completa.rigidity.iterative.IterativeSolver;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/**
 * Tries {@link StressRule} on a piece, and then on the smaller pieces that each try points to. It
 * chooses between exact elimination and LSQR by their expected cost.
 */
final class StressSearch {
  /** How many times it turns back to try another piece, when one leads nowhere. */
  private static final int MOST_DEAD_ENDS = 8;

  private StressSearch() {}

  /**
   * Says whether any block gained. A test that is left out or has no answer is counted in the
   * context.
   *
   * @param iterate whether to go on with what is too large for a quick elimination
   */
  static boolean prove(Piece start, CheckContext context, boolean iterate) {
    Deque<Piece> waiting = new ArrayDeque<>(List.of(start.peeled()));
    List<Piece> likely = new ArrayList<>();
    boolean gained = false;
    for (int deadEnds = 0; !waiting.isEmpty() && deadEnds < MOST_DEAD_ENDS; ) {
      Piece current = waiting.pop();
      if (!current.isKnown()) {
        // After a gain the open parts are cut afresh, so only what is cheap is still worth a try.
        Attempt attempt = step(current, context, iterate && !gained);
        gained |= attempt.gained();
        if (attempt.likely()) {
          likely.add(current);
        }
        deadEnds += attempt.equals(Attempt.NOTHING) ? 1 : 0;
        attempt.next().stream()
            .sorted(Comparator.comparingInt(piece -> piece.framework.free))
            .forEach(waiting::push);
      }
    }
    return gained || likely.stream().anyMatch(piece -> eliminate(piece, context));
  }

  /** The stresses that fix a part of a side may need the rest. Only elimination proves that. */
  private static boolean eliminate(Piece piece, CheckContext context) {
    Attempt attempt = StressRule.exactly(piece, context, Modular.SMALL, context.effort.exactLast());
    context.declined += attempt == null ? 1 : 0;
    return attempt != null && attempt.gained();
  }

  private static Attempt step(Piece piece, CheckContext context, boolean iterate) {
    Effort effort = context.effort;
    Attempt attempt = StressRule.exactly(piece, context, Modular.LARGE, effort.exactFirst());
    double iterating = Math.min(effort.exactLast(), IterativeSolver.expectedCost(piece.framework));
    if (attempt == null && iterate) {
      attempt = Splitting.prove(piece, context, iterating / 2);
    }
    if (attempt != null) {
      return attempt;
    }
    Piece braced = overbraced(piece, context);
    if (braced.framework.free < piece.framework.free) {
      return new Attempt(false, List.of(braced.peeled()));
    }
    if (!iterate) {
      context.declined++;
      return Attempt.NOTHING;
    }
    attempt = StressRule.exactly(piece, context, Modular.SMALL, iterating);
    if (attempt == null) {
      attempt = StressRule.iteratively(piece, context);
    }
    if (attempt == null && iterating < effort.exactLast()) {
      attempt = StressRule.exactly(piece, context, Modular.SMALL, effort.exactLast());
    }
    if (attempt == null) {
      attempt = StressRule.exactly(piece, context, Modular.LARGE, effort.exactLast());
    }
    if (attempt == null) {
      context.exhausted++;
      return Attempt.NOTHING;
    }
    return attempt;
  }

  /**
   * The count behind {@link Orientation} leaves out the trivial motions, so it can be too strict.
   */
  private static Piece overbraced(Piece piece, CheckContext context) {
    Framework framework = piece.framework;
    Orientation orientation = new Orientation(framework, context);
    boolean tight = !framework.pinned() && orientation.emptyPlaces() < framework.trivialMotions();
    int[] overbraced = orientation.overbraced();
    return tight && overbraced.length == 0 ? piece : piece.restrict(overbraced);
  }
}
