package io.completa.proof;

import io.completa.linalg.Modular;
import io.completa.pattern.Graph;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.rigidity.exact.ExactSolver;
import java.util.Arrays;

/**
 * <b>Lemma.</b> A rectangular framework with d − 1 full columns, or rows, that is finitely
 * completable is a block. With pinned vertices among which are those anchors, it joins their block.
 *
 * <p><b>Proof.</b> Let the anchors span W, and the true matrix V = W + ⟨x⟩. Another completion has
 * the column space W + ⟨y⟩. On the rows of any other column, its entries lie in V and not in W, so
 * y lies in V there. These conditions are linear in y. If y were not in V, then W + ⟨x + εy⟩ would
 * fit every column for all small ε, which gives infinitely many completions. So y is in V, and d
 * entries fix each column. All cells of a block count as observed, so pinned anchors are full
 * there.
 *
 * <p>It is false for a Gram pattern: at rank 2, the entries 00, 01, 02, 11 and 22 leave two values
 * for 12.
 */
public final class AnchorRule {
  private AnchorRule() {}

  /**
   * Tries the rule.
   *
   * @param anchors vertices of the piece's framework
   * @param limit the products that the elimination may take
   */
  public static Attempt apply(Piece piece, int[] anchors, CheckContext context, double limit) {
    Framework framework = piece.framework;
    int columns = framework.side(true).length;
    boolean premises =
        framework.bipartite
            && anchors.length > 0
            && Arrays.stream(anchors).distinct().count() == framework.rank - 1
            && anchors.length == framework.rank - 1
            && (framework.pinned()
                || ProvenBlock.spans(true, framework.free - columns, columns, framework.rank))
            && Arrays.stream(anchors)
                .allMatch(v -> isAnchor(framework, v, framework.isColumn(anchors[0])));
    // A full rank is certain modulo any prime.
    ExactSolver solver = premises ? ExactSolver.of(framework, context, Modular.SMALL, limit) : null;
    if (solver == null || solver.motions() != framework.trivialMotions()) {
      return Attempt.NOTHING;
    }
    return piece.proven(
        Step.on("anchor", framework)
            .with("fixed", Arrays.stream(anchors).map(framework::name).toArray()));
  }

  private static boolean isAnchor(Framework framework, int vertex, boolean column) {
    Graph graph = framework.graph();
    return framework.isColumn(vertex) == column
        && (vertex >= framework.free) == framework.pinned()
        && graph.degree(vertex) == framework.side(!column).length;
  }
}
