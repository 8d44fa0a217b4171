package io.completa.accuracy;

import io.completa.linalg.Dense;
import io.completa.rigidity.Draws;
import io.completa.rigidity.Framework;
import io.completa.rigidity.iterative.CompletionOperator;
import io.completa.rigidity.iterative.Realization;
import java.util.Arrays;

/**
 * The noise gain at one draw of Gaussian points.
 *
 * <p>A <em>probe</em> is x = C⁺z for standard normal noise z on the edges. For a cell whose row of
 * the completion matrix is c, cᵀx is normal with the squared gain as its variance. Given all other
 * vertices, the two ends of a missing cell are independent, with the inverses of their own blocks
 * of CᵀC as covariances. That part of the variance is exact, and the probes sample only the rest,
 * through each vertex's mean given the others.
 *
 * <p>Points and noise are functions of the vertex and the edge, so the last probes are a good
 * start.
 */
final class GainDraw {
  /** Keeps its random streams apart from those of the tests. */
  private static final int STREAMS_FROM = 1 << 20;

  private static final int STREAMS_EACH = 1 << 10;

  final Framework core;
  final int probes;
  final Realization realization;
  private final int rank;
  private final int stream;
  private final long seed;

  /**
   * The probes' velocities, and their means given the other vertices; by vertex, probe and
   * coordinate.
   */
  private final float[] velocities;

  private final float[] means;

  /**
   * Draws the points.
   *
   * @param offsets whether the last coordinate of every point is 1, which gives the completion
   *     matrix of a model with offsets
   * @param probes an even number
   */
  GainDraw(Framework core, boolean offsets, int number, int probes, long seed) {
    this.core = core;
    this.rank = core.rank;
    this.probes = probes;
    this.seed = seed;
    this.stream = STREAMS_FROM + STREAMS_EACH * number;
    double[] points =
        Draws.normal(seed, stream, Arrays.stream(core.names()).asLongStream().toArray(), rank);
    for (int at = rank - 1; offsets && at < points.length; at += rank) {
      points[at] = 1;
    }
    this.realization = new Realization(core, points);
    this.velocities = new float[Math.multiplyExact(points.length, probes)];
    this.means = new float[velocities.length];
  }

  static double bytes(double vertices, int rank, int probes) {
    return 8 * vertices * rank * (probes + rank + 1);
  }

  /**
   * Takes over the probes of a draw on an earlier core, in which each vertex had a place, or -1. A
   * thin vertex may have had a huge velocity, which new edges undo; its mean is the better start.
   */
  void startFrom(GainDraw earlier, int[] places) {
    int length = Math.min(probes, earlier.probes) * rank;
    for (int v = 0; v < core.free; v++) {
      if (places[v] >= 0) {
        int degree = earlier.core.graph().degree(places[v]);
        boolean braced = degree < 2 * rank && core.graph().degree(v) > degree;
        System.arraycopy(
            braced ? earlier.means : earlier.velocities,
            places[v] * earlier.probes * rank,
            velocities,
            v * probes * rank,
            length);
      }
    }
  }

  /** Takes the velocities of two interleaved probes. */
  void store(int pair, double[] interleaved) {
    // In preconditioned unknowns each diagonal block of CᵀC is the identity.
    CompletionOperator matrix = new CompletionOperator(realization);
    double[] mean = realization.unknowns(interleaved);
    double[] force = new double[mean.length];
    matrix.multiplyAndBack(mean, 0, new double[matrix.rows()], force);
    Dense.addMultiple(-1, force, mean);
    store(interleaved, velocities, pair);
    store(realization.velocities(mean), means, pair);
  }

  /** The squared gain of a cell. */
  double variance(int a, int b, boolean observed) {
    // The ends of an edge are not independent given the rest, so only one is taken exactly.
    boolean both = !observed && a != b;
    double own = both ? own(a, b) + own(b, a) : a == b ? 4 * own(a, a) : own(a, b);
    float[] far = both || a == b ? means : velocities;
    double squares = 0;
    for (int probe = 0; probe < probes; probe++) {
      double strain = project(means, a, probe, b) + project(far, b, probe, a);
      squares += strain * strain;
    }
    return own + squares / probes;
  }

  /** The part of a cell's squared gain that comes from one end's own edges. */
  double own(int vertex, int other) {
    return realization.ownVariance(vertex, other);
  }

  /** One probe's sample of the rest. */
  double rest(int a, int b, int probe) {
    return project(means, a, probe, b) + project(means, b, probe, a);
  }

  /**
   * Adds to each edge the probes' mean squared residual there, which estimates one less its
   * leverage.
   */
  void addSlack(long[] edgeKeys, double[] slack) {
    for (int pair = 0; pair < probes / 2; pair++) {
      double[] noise = noise(pair, edgeKeys);
      for (int i = 0; i < noise.length; i++) {
        int a = core.from(i / 2);
        int b = core.to(i / 2);
        int probe = 2 * pair + i % 2;
        double residual =
            noise[i] - project(velocities, a, probe, b) - project(velocities, b, probe, a);
        slack[i / 2] += residual * residual / probes;
      }
    }
  }

  /** The noise of two interleaved probes. */
  double[] noise(int pair, long[] edgeKeys) {
    return Draws.normal(seed, stream + 1 + pair, edgeKeys, 2);
  }

  private double project(float[] values, int vertex, int probe, int other) {
    int at = (vertex * probes + probe) * rank;
    double sum = 0;
    for (int k = 0; k < rank; k++) {
      sum += values[at + k] * realization.points[other * rank + k];
    }
    return sum;
  }

  /** The velocities of two interleaved probes. */
  double[] load(int pair) {
    double[] interleaved = new double[2 * core.free * rank];
    for (int v = 0; v < core.free; v++) {
      for (int k = 0, at = (v * probes + 2 * pair) * rank; k < rank; k++) {
        interleaved[2 * (v * rank + k)] = velocities[at + k];
        interleaved[2 * (v * rank + k) + 1] = velocities[at + rank + k];
      }
    }
    return interleaved;
  }

  private void store(double[] interleaved, float[] values, int pair) {
    for (int v = 0; v < core.free; v++) {
      for (int k = 0, at = (v * probes + 2 * pair) * rank; k < rank; k++) {
        values[at + k] = (float) interleaved[2 * (v * rank + k)];
        values[at + rank + k] = (float) interleaved[2 * (v * rank + k) + 1];
      }
    }
  }
}
