package io.completa.search;

import io.completa.proof.AnchorRule;
import io.completa.proof.Piece;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.rigidity.Regions;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Looks for the full columns, or rows, of {@link AnchorRule}. */
final class Anchors {
  private Anchors() {}

  /** Says whether any block gained. It passes over the few lines that lack an anchor. */
  static boolean prove(Piece piece, CheckContext context) {
    for (boolean column :
        piece.framework.bipartite ? new boolean[] {true, false} : new boolean[0]) {
      Piece anchored = withAllAnchors(piece, column);
      Framework framework = anchored.framework;
      boolean enough =
          framework.edges() >= (long) framework.rank * framework.free - framework.trivialMotions();
      if (2 * framework.free > piece.framework.free
          && enough
          && !anchored.isKnown()
          && AnchorRule.apply(
                  anchored, busiest(framework, column), context, context.effort.exactLast() / 10)
              .gained()) {
        return true;
      }
    }
    return false;
  }

  private static Piece withAllAnchors(Piece piece, boolean column) {
    Framework framework = piece.framework;
    int[] seen = new int[framework.size()];
    for (int anchor : busiest(framework, column)) {
      Arrays.stream(framework.graph().neighbours(anchor)).forEach(v -> seen[v]++);
    }
    int[] kept =
        IntStream.range(0, framework.free)
            .filter(v -> framework.isColumn(v) == column || seen[v] == framework.rank - 1)
            .toArray();
    return piece.restrict(
        new Regions(framework.graph(), framework.rank)
            .core(kept, v -> v >= framework.free, framework.rank));
  }

  private static int[] busiest(Framework framework, boolean column) {
    int[] side =
        IntStream.range(framework.pinned() ? framework.free : 0, framework.size())
            .filter(v -> framework.isColumn(v) == column)
            .toArray();
    IntArrays.stableSort(side, (v, w) -> framework.graph().degree(w) - framework.graph().degree(v));
    return Arrays.copyOf(side, Math.min(side.length, framework.rank - 1));
  }
}
