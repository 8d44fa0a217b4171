package io.completa.rigidity;

import io.completa.linalg.Echelon;
import io.completa.linalg.Modular;
import io.completa.pattern.Graph;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The change of basis in a framework that has no pinned vertices. Its stresses can fix vertices
 * only up to one linear map, and that map must then be shown to be a trivial one.
 */
public final class Gauge {
  private static final Modular FIELD = Modular.LARGE;
  private static final int LEAST_TRIES = 16;
  private static final double PRODUCTS_FOR_TRIES = 3e7;

  /** In a larger framework, a cluster that few vertices see whole is passed over. */
  private static final int SMALL = 128;

  private Gauge() {}

  /**
   * Sets of more than {@code rank} free vertices of one side that the kernel fixes up to a linear
   * map. In a large framework, not all are found.
   */
  public static List<boolean[]> clusters(Framework framework, StressKernel kernel, boolean column) {
    Graph graph = framework.graph();
    int rank = framework.rank;
    int[] centres = byDegree(graph, framework.oppositeSide(column));
    int[] side = framework.side(column);
    double each = (rank + 2.0) * framework.free + Math.pow(rank, 3);
    double tries = Math.max(LEAST_TRIES, PRODUCTS_FOR_TRIES / each);
    List<boolean[]> clusters = new ArrayList<>();
    for (int i = 0; i < centres.length && tries > 0; i++) {
      // Neighbours of one vertex are likely to lie in one block.
      int[] around =
          Arrays.stream(graph.neighbours(centres[i])).filter(v -> v < framework.free).toArray();
      int[] anchors = Arrays.copyOf(byDegree(graph, around), rank);
      if (around.length >= rank && clusters.stream().noneMatch(found -> holds(found, anchors))) {
        tries--;
        boolean[] fixed = kernel.vanishing(anchors);
        int[] members = Arrays.stream(side).filter(v -> fixed[v]).toArray();
        if (members.length > rank && (framework.free <= SMALL || spansRank(framework, members))) {
          clusters.add(fixed);
        }
        tries = members.length == side.length ? 0 : tries;
      }
    }
    return clusters;
  }

  public static boolean holds(boolean[] cluster, int[] vertices) {
    for (int v : vertices) {
      if (!cluster[v]) {
        return false;
      }
    }
    return true;
  }

  /** Whether the entries force that linear map to be invertible (Gram: orthogonal). */
  public static boolean isTrivial(Framework framework, boolean[] fixed, CheckContext context) {
    return framework.bipartite
        ? spansRank(framework, IntStream.range(0, framework.free).filter(v -> fixed[v]).toArray())
        : onNoConic(framework, fixed, context);
  }

  /** A singular map could not give the entries of {@code rank} vertices that each see it whole. */
  private static boolean spansRank(Framework framework, int[] cluster) {
    Int2IntOpenHashMap seen = new Int2IntOpenHashMap();
    int witnesses = 0;
    for (int i = 0; i < cluster.length && witnesses < framework.rank; i++) {
      for (int w : framework.graph().neighbours(cluster[i])) {
        witnesses += seen.addTo(w, 1) + 1 == framework.rank ? 1 : 0;
      }
    }
    return witnesses >= framework.rank;
  }

  /**
   * A map A keeps an entry if pᵀ(AᵀA − I)q = 0. It is orthogonal if no other symmetric matrix
   * vanishes so on all edges among the fixed vertices. This stands for the local test that a Gram
   * pattern needs beside the stress test.
   */
  private static boolean onNoConic(Framework framework, boolean[] fixed, CheckContext context) {
    int rank = framework.rank;
    int dimension = rank * (rank + 1) / 2;
    long[] points = FIELD.random(framework.free * rank, context.random);
    Echelon conditions = new Echelon(FIELD, dimension);
    long[] conic = conditions.randomNullVector(context.random);
    for (int e = 0; e < framework.edges() && conditions.rank() < dimension; e++) {
      if (fixed[framework.from(e)] && fixed[framework.to(e)]) {
        context.checkCancelled();
        long[] row = symmetricProduct(points, framework.from(e), framework.to(e), rank);
        if (FIELD.dot(row, 0, conic, 0, dimension) != 0 && !conditions.add(row)) {
          conic = conditions.randomNullVector(context.random);
        }
      }
    }
    return conditions.rank() == dimension;
  }

  private static long[] symmetricProduct(long[] points, int a, int b, int rank) {
    long[] product = new long[rank * (rank + 1) / 2];
    for (int i = 0, at = 0; i < rank; at += ++i) {
      FIELD.accumulate(points[a * rank + i], points, b * rank, product, at, i + 1);
      FIELD.accumulate(points[b * rank + i], points, a * rank, product, at, i + 1);
    }
    return product;
  }

  private static int[] byDegree(Graph graph, int[] vertices) {
    IntArrays.stableSort(vertices, (v, w) -> graph.degree(w) - graph.degree(v));
    return vertices;
  }
}
