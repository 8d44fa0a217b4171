package io.completa.rigidity.iterative;

import io.completa.linalg.Dense;
import io.completa.rigidity.Draws;
import io.completa.rigidity.Framework;
import java.util.Arrays;

/**
 * Points for a framework's vertices, and the preconditioner that they imply: for each free vertex,
 * the inverse Cholesky factor of its diagonal block of CᵀC.
 */
public final class Realization {
  private static final int STREAM = -1;
  private static final double RIDGE = 1e-12;

  public final Framework framework;

  /** Vertex after vertex. */
  public final double[] points;

  private final double[] factors;
  private final int rank;

  /** Random unit vectors, which condition the tests best. */
  static Realization ofUnitVectors(Framework framework, long seed) {
    int rank = framework.rank;
    long[] keys = Arrays.stream(framework.names()).asLongStream().toArray();
    double[] points = Draws.normal(seed, STREAM, keys, rank);
    // At rank 1, unit vectors would be signs, which are not generic.
    for (int at = 0; rank > 1 && at < points.length; at += rank) {
      double length = Dense.norm(Arrays.copyOfRange(points, at, at + rank));
      for (int k = 0; k < rank; k++) {
        points[at + k] /= length;
      }
    }
    return new Realization(framework, points);
  }

  public Realization(Framework framework, double[] points) {
    this.framework = framework;
    this.rank = framework.rank;
    this.points = points;
    factors = new double[framework.free * rank * rank];
    for (int e = 0; e < framework.edges(); e++) {
      int a = framework.from(e);
      int b = framework.to(e);
      addSquare(b, a == b ? 4 : 1, factors, a * rank * rank);
      if (b < framework.free && b != a) {
        addSquare(a, 1, factors, b * rank * rank);
      }
    }
    for (int unknown = 0; unknown < framework.free * rank; unknown++) {
      factors[unknown * rank + unknown % rank] += RIDGE;
    }
    Dense.invertCholesky(factors, rank);
  }

  /**
   * Turns two interleaved vectors of preconditioned unknowns into velocities. The pair for
   * coordinate j of vertex v goes to {@code offset + stride * j + width * v}.
   */
  void toVelocities(double[] x, double[] velocities, int offset, int stride, int width) {
    for (int v = 0; v < framework.free; v++) {
      int at = v * rank;
      for (int j = 0; j < rank; j++) {
        double first = 0;
        double second = 0;
        for (int i = at + j; i < at + rank; i++) {
          first += factors[i * rank + j] * x[2 * i];
          second += factors[i * rank + j] * x[2 * i + 1];
        }
        velocities[offset + stride * j + width * v] = first;
        velocities[offset + stride * j + width * v + 1] = second;
      }
    }
  }

  /** The velocities of two interleaved vectors of preconditioned unknowns, interleaved too. */
  public double[] velocities(double[] x) {
    double[] velocities = new double[x.length];
    toVelocities(x, velocities, 0, 2, 2 * rank);
    return velocities;
  }

  /** The inverse of {@link #velocities}. */
  public double[] unknowns(double[] velocities) {
    double[] x = velocities.clone();
    for (int at = 0; at < framework.free * rank; at += rank) {
      for (int i = at + rank - 1; i >= at; i--) {
        x[2 * i] /= factors[i * rank + i - at];
        x[2 * i + 1] /= factors[i * rank + i - at];
        for (int j = at; j < i; j++) {
          x[2 * j] -= factors[i * rank + j - at] * x[2 * i];
          x[2 * j + 1] -= factors[i * rank + j - at] * x[2 * i + 1];
        }
      }
    }
    return x;
  }

  /**
   * The variance that unit noise on a free vertex's edges gives its inner product with another
   * point, if all other vertices are known.
   */
  public double ownVariance(int vertex, int other) {
    double squares = 0;
    for (int i = 0; i < rank; i++) {
      double sum = 0;
      for (int j = 0; j <= i; j++) {
        sum += factors[(vertex * rank + i) * rank + j] * points[other * rank + j];
      }
      squares += sum * sum;
    }
    return squares;
  }

  /** The transpose of {@link #toVelocities}, added to {@code keep * x}. Zeroes the forces. */
  void drainForces(double[] forces, int offset, int stride, int width, double keep, double[] x) {
    for (int v = 0; v < framework.free; v++) {
      int start = offset + width * v;
      for (int k = rank - 1, i = v * rank + k; k >= 0; k--, i--) {
        double first = keep * x[2 * i];
        double second = keep * x[2 * i + 1];
        for (int j = 0, at = start; j <= k; j++, at += stride) {
          first += factors[i * rank + j] * forces[at];
          second += factors[i * rank + j] * forces[at + 1];
        }
        x[2 * i] = first;
        x[2 * i + 1] = second;
        forces[start + stride * k] = 0;
        forces[start + stride * k + 1] = 0;
      }
    }
  }

  /**
   * Changes two interleaved preconditioned loads so that they do no work on any trivial motion. It
   * corrects the forces on the rows alone, which needs d × d matrices where the paper's orthogonal
   * projection needs a QR factorization with d² columns. Along a motion that is not trivial, a
   * random load keeps at least its variance.
   */
  void balance(double[] loads) {
    int[] rows = framework.side(false);
    double[] square = square(rows);
    double[] forces = new double[loads.length];
    for (int unknown = 0; unknown < loads.length; unknown++) {
      int i = unknown / 2;
      int at = i - i % rank;
      double sum = loads[unknown];
      for (int j = at; j < i; j++) {
        sum -= factors[i * rank + j - at] * forces[2 * j + unknown % 2];
      }
      forces[unknown] = sum / factors[i * rank + i - at];
    }
    for (int lane = 0; lane < 2; lane++) {
      double[][] moment = moment(forces, lane);
      for (int i = 0; i < rank; i++) {
        double[] correction = Dense.solve(square, moment[i]);
        for (int v : rows) {
          forces[2 * (v * rank + i) + lane] -= project(v, correction);
        }
      }
    }
    drainForces(forces, 0, 2, 2 * rank, 0, loads);
  }

  /** The sum of p pᵀ over the vertices. */
  double[] square(int[] vertices) {
    double[] square = new double[rank * rank];
    for (int v : vertices) {
      addSquare(v, 1, square, 0);
    }
    return square;
  }

  /** The inner product of a vertex's point with a direction. */
  double project(int vertex, double[] direction) {
    double sum = 0;
    for (int k = 0; k < rank; k++) {
      sum += points[vertex * rank + k] * direction[k];
    }
    return sum;
  }

  /** The work of one lane's forces on each of the elementary trivial motions. */
  private double[][] moment(double[] forces, int lane) {
    double[][] moment = new double[rank][rank];
    double share = framework.bipartite ? 1 : 0.5;
    for (int v = 0; v < framework.free; v++) {
      for (int i = 0; i < rank; i++) {
        for (int j = 0; j < rank; j++) {
          double term = share * forces[2 * (v * rank + i) + lane] * points[v * rank + j];
          if (!framework.isColumn(v)) {
            moment[i][j] += term;
          }
          if (framework.isColumn(v) || !framework.bipartite) {
            moment[j][i] -= term;
          }
        }
      }
    }
    return moment;
  }

  private void addSquare(int vertex, double weight, double[] target, int from) {
    for (int i = 0; i < rank; i++) {
      double scale = weight * points[vertex * rank + i];
      for (int j = 0; j < rank; j++) {
        target[from + i * rank + j] += scale * points[vertex * rank + j];
      }
    }
  }
}
