package io.completa.proof;

import io.completa.linalg.Cores;
import io.completa.linalg.Modular;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.rigidity.Split;
import io.completa.rigidity.exact.ExactSolver;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * <b>Lemma.</b> A framework that is finitely completable at a rank above d, and has at least that
 * many rows and columns, is a block at rank d. With pinned vertices, it joins their block.
 *
 * <p><b>Proof.</b> It is finitely completable at every lower rank too, so take d + 1. Let x be in
 * the kernel that the stress matrices of rank d share, on the rows, and give the rows and the
 * columns a further generic coordinate, s and t. The edge vector xᵢtⱼ is orthogonal to all
 * stresses, so some velocities in the first d coordinates cancel it. With x as the velocity of s,
 * they are a motion at rank d + 1, and so a trivial one: x is zero if anything is pinned, and else
 * a linear function of the points and s. But x was chosen before s, so s has no part in it, unless
 * there are only d + 1 rows, and then no entry is missing. So {@link StressRule} fixes the rows,
 * and the columns follow.
 *
 * <p>The premise is shown by a {@link Split}, whose full ranks are certain modulo any prime.
 */
public final class HigherRankRule {
  private HigherRankRule() {}

  /**
   * Tries the rule with the piece's vertices in the given groups.
   *
   * @param limit the products that the elimination of one part may take
   */
  public static Attempt apply(
      Piece piece, int[] groupOf, int groups, int rank, CheckContext context, double limit) {
    Framework framework = piece.framework;
    Split split = new Split(framework, groupOf, groups, rank);
    int columns = framework.side(true).length;
    boolean spans =
        ProvenBlock.spans(
            framework.bipartite, framework.free - columns, columns, split.wholeRank());
    if (split.wholeRank() <= framework.rank || !(spans || framework.pinned())) {
      return Attempt.NOTHING;
    }
    AtomicInteger rigid = new AtomicInteger();
    AtomicBoolean failed = new AtomicBoolean();
    Cores.forEach(
        split.parts(),
        100.0 * framework.edges(),
        number -> {
          if (!failed.get() && isRigid(split, number, context.beside(number), limit)) {
            context
                .progress("testing the parts of a split")
                .accept(rigid.incrementAndGet() / (double) split.parts());
          } else {
            failed.set(true);
          }
        });
    if (rigid.get() < split.parts()) {
      return Attempt.NOTHING;
    }
    Step step = Step.on("higher", framework);
    step.rank = split.wholeRank();
    step.groups = Arrays.copyOf(groupOf, framework.size());
    return piece.proven(step);
  }

  private static boolean isRigid(Split split, int number, CheckContext context, double limit) {
    Framework part = split.part(number);
    if (part == null || part.free == 0) {
      // With nothing pinned, a part without vertices lacks trivial motions that the sum counts on.
      return part == null || split.trivialMotions(part) == 0;
    }
    ExactSolver solver = ExactSolver.of(part, context, Modular.SMALL, limit);
    return solver != null && solver.motions() == split.trivialMotions(part);
  }
}
