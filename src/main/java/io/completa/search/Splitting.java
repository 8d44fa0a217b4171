package io.completa.search;

import io.completa.pattern.Graph;
import io.completa.proof.Attempt;
import io.completa.proof.HigherRankRule;
import io.completa.proof.Piece;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.rigidity.Regions;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for groups that let {@link HigherRankRule} prove a dense piece at a high rank. Small groups
 * are cheap to test, and large ones need fewer spare edges, so it tries them in that order.
 */
final class Splitting {
  private static final int SMALLEST_GROUP_RANK = 4;

  /** Each further edge to a group matters this much less than the last. */
  private static final double DIMINISHING = 0.5;

  /** The parts are all but certain to fail with fewer edges than this for each unknown. */
  private static final double LEAST_MARGIN = 1.02;

  private Splitting() {}

  /** Null if it found none. {@code limit} is the products that one try may take. */
  static @Nullable Attempt prove(Piece start, CheckContext context, double limit) {
    int rank = start.framework.rank;
    if (rank < 2 * SMALLEST_GROUP_RANK - 1) {
      return null;
    }
    context.willHold(150.0 * start.framework.edges() + 8.0 * rank * start.framework.size());
    Piece piece = densest(start, context);
    for (int aim = SMALLEST_GROUP_RANK; 2 * aim <= rank + 1; aim += (aim + 1) / 2) {
      int groups = (rank + 1) / aim;
      int small = rank / groups + 1;
      groups = rank / small + 1;
      if (margin(piece.framework, groups * small) < LEAST_MARGIN) {
        continue;
      }
      int[] groupOf = balance(piece.framework, groups, context);
      Piece kept = piece.restrict(wellSpread(piece.framework, groupOf, groups, small + 1));
      if (kept.framework.free > 0 && margin(kept.framework, groups * small) >= LEAST_MARGIN) {
        int[] keptGroups = byName(piece.framework, groupOf, kept.framework);
        Attempt attempt =
            HigherRankRule.apply(kept, keptGroups, groups, small, context, limit / groups / groups);
        if (!attempt.equals(Attempt.NOTHING)) {
          return attempt;
        }
      }
    }
    return null;
  }

  /** The edges for each unknown, at a given rank. */
  private static double margin(Framework framework, int rank) {
    double trivial = framework.pinned() ? 0 : Framework.trivialMotions(framework.bipartite, rank);
    return framework.edges() / Math.max(1, (double) rank * framework.free - trivial);
  }

  /** The k-core with the best margin. */
  private static Piece densest(Piece start, CheckContext context) {
    Framework framework = start.framework;
    Graph graph = framework.graph();
    Regions regions = new Regions(graph, framework.rank);
    int[] vertices = IntStream.range(0, framework.free).toArray();
    int[] best = vertices;
    double bestMargin = margin(framework, framework.rank);
    for (int least = framework.rank; vertices.length > 0; ) {
      context.checkCancelled();
      least += least / 8 + 1;
      int before = vertices.length;
      vertices = regions.core(vertices, v -> v >= framework.free, least);
      if (vertices.length > 0 && vertices.length < before) {
        double unknowns = (double) framework.rank * vertices.length - framework.trivialMotions();
        double margin = regions.part(vertices, v -> v >= framework.free).edges / unknowns;
        if (margin > 0.95 * bestMargin) {
          best = vertices;
          bestMargin = Math.max(margin, bestMargin);
        }
      }
    }
    return start.restrict(best);
  }

  /**
   * Gives each vertex in turn the group that its neighbours miss most, by the method of conditional
   * expectations: it keeps down the expected sum of {@link #DIMINISHING} to the power of each
   * vertex's edges to each group.
   */
  private static int[] balance(Framework framework, int groups, CheckContext context) {
    Graph graph = framework.graph();
    double expected = 1 - (1 - DIMINISHING) / groups;
    double[] urgency = new double[framework.free];
    Arrays.setAll(urgency, v -> Math.pow(expected, graph.degree(v)));
    double[][] wants = new double[framework.free][groups];
    Arrays.stream(wants).forEach(want -> Arrays.fill(want, 1));
    int[] groupOf = new int[graph.size()];
    double[] gains = new double[groups];
    for (int v = 0; v < groupOf.length; v++) {
      context.checkCancelled();
      Arrays.fill(gains, 0);
      for (int w : graph.neighbours(v)) {
        for (int g = 0; w < framework.free && g < groups; g++) {
          gains[g] += urgency[w] * wants[w][g];
        }
      }
      int best = v % groups;
      for (int g = 0; g < groups; g++) {
        best = gains[g] > gains[best] ? g : best;
      }
      groupOf[v] = best;
      for (int w : graph.neighbours(v)) {
        if (w < framework.free) {
          wants[w][best] *= DIMINISHING;
          urgency[w] /= expected;
        }
      }
    }
    return groupOf;
  }

  /** The largest set of free vertices in which each has {@code least} edges to every group. */
  private static int[] wellSpread(Framework framework, int[] groupOf, int groups, int least) {
    Graph graph = framework.graph();
    int[][] counts = new int[framework.free][groups];
    boolean[] gone = new boolean[framework.free];
    IntArrayList dropped = new IntArrayList();
    for (int v = 0; v < framework.free; v++) {
      for (int w : graph.neighbours(v)) {
        counts[v][groupOf[w]]++;
      }
      gone[v] = Arrays.stream(counts[v]).anyMatch(count -> count < least);
      if (gone[v]) {
        dropped.add(v);
      }
    }
    while (!dropped.isEmpty()) {
      int v = dropped.popInt();
      for (int w : graph.neighbours(v)) {
        if (w < framework.free && !gone[w] && --counts[w][groupOf[v]] < least) {
          gone[w] = true;
          dropped.add(w);
        }
      }
    }
    return IntStream.range(0, framework.free).filter(v -> !gone[v]).toArray();
  }

  private static int[] byName(Framework whole, int[] groupOf, Framework part) {
    Int2IntOpenHashMap named = new Int2IntOpenHashMap(whole.names(), groupOf);
    return Arrays.stream(part.names()).map(named::get).toArray();
  }
}
