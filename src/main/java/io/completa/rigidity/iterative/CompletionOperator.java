package io.completa.rigidity.iterative;

import io.completa.linalg.Dense;
import io.completa.linalg.LinearOperator;
import io.completa.rigidity.Framework;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;

/**
 * The preconditioned completion matrix, applied from the edge list to two interleaved vectors at
 * once. To LSQR the pair is one vector of a block-diagonal matrix with the same singular values.
 *
 * <p>Each vertex has one stretch of {@link #nodes}, so that an edge touches two places in memory.
 * For each coordinate it holds the point's, two velocities and two forces. Pinned vertices have
 * stretches too, whose velocities stay zero and whose forces are ignored.
 */
public final class CompletionOperator implements LinearOperator {
  private static final int VELOCITY = 1;
  private static final int FORCE = 3;
  private static final int STRIDE = 5;

  /** The most edges of a run, whose far ends should stay in the cache. */
  private static final int LONGEST_RUN = 64;

  /** The length of a vertex's stretch. An odd rank is padded with a coordinate that stays zero. */
  private final int width;

  /** Where each run of edges from one vertex starts, and last their count. */
  private final int[] runs;

  private final int unknowns;
  private final int[] from;
  private final int[] to;
  private final Realization realization;
  private final double[] nodes;

  public CompletionOperator(Realization realization) {
    Framework framework = realization.framework;
    int rank = framework.rank;
    this.width = STRIDE * (rank + rank % 2);
    this.unknowns = framework.free * rank;
    this.from = IntStream.range(0, framework.edges()).map(framework::from).toArray();
    this.to = IntStream.range(0, framework.edges()).map(framework::to).toArray();
    this.realization = realization;
    this.nodes = new double[width * framework.size()];
    for (int i = 0; i < realization.points.length; i++) {
      nodes[i / rank * width + i % rank * STRIDE] = realization.points[i];
    }
    IntArrayList starts = new IntArrayList();
    for (int e = 0; e < from.length; e++) {
      if (e == 0 || from[e] != from[e - 1] || e - starts.topInt() == LONGEST_RUN) {
        starts.add(e);
      }
    }
    starts.add(from.length);
    this.runs = starts.toIntArray();
  }

  @Override
  public int rows() {
    return 2 * from.length;
  }

  @Override
  public int columns() {
    return 2 * unknowns;
  }

  @Override
  public void multiply(double[] x, double keep, double[] y) {
    realization.toVelocities(x, nodes, VELOCITY, STRIDE, width);
    pass(true, keep, y, false);
  }

  @Override
  public void multiplyTransposed(double[] y, double keep, double[] x) {
    pass(false, 1, y, true);
    realization.drainForces(nodes, FORCE, STRIDE, width, keep, x);
  }

  @Override
  public double multiplyAndBack(double[] x, double keep, double[] y, double[] back) {
    realization.toVelocities(x, nodes, VELOCITY, STRIDE, width);
    pass(true, keep, y, true);
    realization.drainForces(nodes, FORCE, STRIDE, width, 0, back);
    return Dense.norm(y);
  }

  /**
   * One pass over the edges. It takes a run of them together, two coordinates at a time, so that
   * their far ends are fetched from memory at once.
   *
   * @param strain whether to set y to the rate at which each entry changes, plus {@code keep * y}
   * @param pull whether to add the forces of the weights y; a loop pulls twice
   */
  private void pass(boolean strain, double keep, double[] y, boolean pull) {
    for (int run = 0; run + 1 < runs.length; run++) {
      int first = runs[run];
      int end = runs[run + 1];
      int start = from[first] * width;
      for (int k = 0; strain && k < width; k += 2 * STRIDE) {
        strain(start + k, k, first, end, k == 0 ? keep : 1, y);
      }
      for (int k = 0; pull && k < width; k += 2 * STRIDE) {
        pull(start + k, k, first, end, y);
      }
    }
  }

  /** Two coordinates' share of the strain on a run of edges from the vertex at {@code a}. */
  private void strain(int a, int k, int first, int end, double keep, double[] y) {
    double[] n = nodes;
    double p = n[a];
    double q = n[a + STRIDE];
    double p0 = n[a + VELOCITY];
    double p1 = n[a + VELOCITY + 1];
    double q0 = n[a + STRIDE + VELOCITY];
    double q1 = n[a + STRIDE + VELOCITY + 1];
    for (int e = first; e < end; e++) {
      int b = to[e] * width + k;
      int c = b + STRIDE;
      y[2 * e] =
          keep * y[2 * e] + p * n[b + VELOCITY] + p0 * n[b] + q * n[c + VELOCITY] + q0 * n[c];
      y[2 * e + 1] =
          keep * y[2 * e + 1]
              + p * n[b + VELOCITY + 1]
              + p1 * n[b]
              + q * n[c + VELOCITY + 1]
              + q1 * n[c];
    }
  }

  /** Two coordinates of the forces of a run of edges from the vertex at {@code a}. */
  private void pull(int a, int k, int first, int end, double[] y) {
    double[] n = nodes;
    double p = n[a];
    double q = n[a + STRIDE];
    double p0 = 0;
    double p1 = 0;
    double q0 = 0;
    double q1 = 0;
    for (int e = first; e < end; e++) {
      int b = to[e] * width + k;
      int c = b + STRIDE;
      double y0 = y[2 * e];
      double y1 = y[2 * e + 1];
      p0 += y0 * n[b];
      p1 += y1 * n[b];
      q0 += y0 * n[c];
      q1 += y1 * n[c];
      n[b + FORCE] += y0 * p;
      n[b + FORCE + 1] += y1 * p;
      n[c + FORCE] += y0 * q;
      n[c + FORCE + 1] += y1 * q;
    }
    n[a + FORCE] += p0;
    n[a + FORCE + 1] += p1;
    n[a + STRIDE + FORCE] += q0;
    n[a + STRIDE + FORCE + 1] += q1;
  }
}
