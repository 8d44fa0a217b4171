package io.completa.accuracy;

import io.completa.linalg.Dense;
import io.completa.pattern.Graph;
import io.completa.rigidity.Framework;
import io.completa.rigidity.Regions;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The vertices of a core that have exactly d edges, once those before them are taken off.
 *
 * <p>Least squares fits their edges exactly, so they can be solved after the rest, each by itself.
 * Left in, they are the softest motions of real ratings, and LSQR takes the longer the more there
 * are.
 */
final class BareVertices {
  /** Solving along a longer chain would magnify rounding as much as it does noise. */
  private static final int DEEPEST = 4;

  private static final double RIDGE = 1e-12;

  /** All vertices of the core in its numbering, without the edges of the bare ones. */
  final Framework rest;

  final long[] restKeys;

  /** The d edges of each bare vertex in turn. */
  final long[] bareKeys;

  private final int rank;
  private final IntArrayList order = new IntArrayList();
  private final IntArrayList partners = new IntArrayList();

  BareVertices(Framework core) {
    rank = core.rank;
    Graph graph = core.graph();
    int[] all = IntStream.range(0, core.free).toArray();
    int[] degrees = Arrays.stream(all).map(graph::degree).toArray();
    boolean[] gone = new boolean[core.free];
    for (int depth = 0; depth < DEEPEST; depth++) {
      for (int v : Arrays.stream(all).filter(w -> !gone[w] && degrees[w] == rank).toArray()) {
        if (degrees[v] == rank && !graph.adjacent(v, v)) {
          int[] others =
              Arrays.stream(graph.neighbours(v), 0, graph.degree(v))
                  .filter(w -> !gone[w])
                  .toArray();
          Arrays.stream(others).forEach(w -> degrees[w]--);
          partners.addElements(partners.size(), others);
          order.add(v);
          gone[v] = true;
        }
      }
    }
    rest =
        new Regions(graph, rank)
            .extract(all, Regions::noPins, (a, b) -> !gone[a] && !gone[b], IntArrayList.of())
            .named(core.freeNames());
    restKeys = GainField.edgeKeys(rest);
    bareKeys = new long[partners.size()];
    Arrays.setAll(
        bareKeys,
        e -> Framework.edgeKey(core.name(order.getInt(e / rank)), core.name(partners.getInt(e))));
  }

  int count() {
    return order.size();
  }

  /** For each bare vertex, the inverse Cholesky factor of its own edges' block of CᵀC. */
  double[] factors(double[] points) {
    double[] factors = new double[count() * rank * rank];
    for (int e = 0; e < partners.size(); e++) {
      int block = e / rank * rank * rank;
      int at = partners.getInt(e) * rank;
      for (int i = 0; i < rank; i++) {
        for (int j = 0; j < rank; j++) {
          factors[block + i * rank + j] += points[at + i] * points[at + j];
        }
      }
      factors[block + e % rank * (rank + 1)] += RIDGE;
    }
    Dense.invertCholesky(factors, rank);
    return factors;
  }

  /**
   * Sets the bare vertices' velocities so that their edges change by the noise. Both hold two
   * interleaved probes.
   */
  void solve(double[] points, double[] factors, double[] noise, double[] velocities) {
    for (int task = 2 * count() - 1; task >= 0; task--) {
      int place = task / 2;
      int lane = task % 2;
      int own = order.getInt(place) * rank;
      double[] force = new double[rank];
      for (int e = place * rank; e < (place + 1) * rank; e++) {
        int other = partners.getInt(e) * rank;
        double wanted = noise[2 * e + lane];
        for (int k = 0; k < rank; k++) {
          wanted -= points[own + k] * velocities[2 * (other + k) + lane];
        }
        for (int k = 0; k < rank; k++) {
          force[k] += wanted * points[other + k];
        }
      }
      double[] velocity = new double[rank];
      for (int i = 0, row = place * rank * rank; i < rank; i++, row += rank) {
        double unknown = 0;
        for (int j = 0; j <= i; j++) {
          unknown += factors[row + j] * force[j];
        }
        for (int j = 0; j <= i; j++) {
          velocity[j] += factors[row + j] * unknown;
        }
      }
      for (int k = 0; k < rank; k++) {
        velocities[2 * (own + k) + lane] = velocity[k];
      }
    }
  }
}
