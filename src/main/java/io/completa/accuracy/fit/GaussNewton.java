package io.completa.accuracy.fit;

import io.completa.linalg.Dense;
import io.completa.linalg.LinearOperator;
import io.completa.linalg.Lsqr;
import io.completa.linalg.Packed;
import io.completa.pattern.Graph;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Least squares on the entries among some vertices, by Gauss-Newton steps. Each is one LSQR solve
 * with the completion matrix at the current points, as in Zilber and Nadler's GNMR (SIAM J. Math.
 * Data Sci. 4, 2022).
 */
final class GaussNewton implements LinearOperator {

  private static final int DESCENDING_INNER = 1_000;

  /** From a mean squared residual under this, a descent finds the way. */
  private static final double CLOSE = 1e-6;

  /** A mean squared residual under this is rounding. */
  static final double EXACT = 1e-22;

  private final Model model;
  private final Graph graph;
  private final int size;
  private final int[] vertices;
  private final int[] from;
  private final int[] to;
  private final double[] values;
  private final int trivial;

  /** By the numbers of the pattern; replaced, never written to. */
  private final double[][] points;

  private final double[][] slopes;
  private final double[][] factors;
  private final double[] work;

  /** Takes the entries that each vertex lists before its end. */
  GaussNewton(
      Ratings ratings,
      int[] ends,
      double[] standard,
      Model model,
      int[] vertices,
      double[][] points) {
    this.model = model;
    this.graph = ratings.graph;
    this.size = model.size();
    this.vertices = vertices;
    this.points = points;
    this.trivial = Framework.trivialMotions(ratings.graph.bipartite(), size);
    Int2IntOpenHashMap local =
        new Int2IntOpenHashMap(vertices, IntStream.range(0, vertices.length).toArray());
    IntArrayList starts = new IntArrayList();
    IntArrayList others = new IntArrayList();
    DoubleArrayList numbers = new DoubleArrayList();
    for (int a = 0; a < vertices.length; a++) {
      for (int e = ratings.starts[vertices[a]]; e < ends[vertices[a]]; e++) {
        if (ratings.graph.keeps(vertices[a], ratings.others[e])
            && local.containsKey(ratings.others[e])) {
          starts.add(a);
          others.add(local.get(ratings.others[e]));
          numbers.add(standard[e]);
        }
      }
    }
    this.from = starts.toIntArray();
    this.to = others.toIntArray();
    this.values = numbers.toDoubleArray();
    this.slopes = new double[vertices.length][];
    this.factors = new double[vertices.length][];
    this.work = new double[vertices.length * size];
  }

  /** The entries beyond the unknowns. */
  int spare() {
    return from.length - vertices.length * size + trivial;
  }

  /** The noise that the residual shows, if there are spare entries. */
  double noise() {
    return squares(current()) / Math.max(1, spare());
  }

  /**
   * Takes whole steps of least norm, whatever they do to the residual, which gets out of the
   * valleys that hold a descent. It keeps the best points that it meets, and stops once they are
   * close or have hardly improved for {@code patience} steps.
   */
  void roam(int steps, int patience, int iterations, CheckContext context) {
    double[][] now = current();
    double best = Double.POSITIVE_INFINITY;
    for (int step = 0, bestStep = 0;
        step < steps && step < bestStep + patience && best > CLOSE * from.length;
        step++) {
      double[] b = values.clone();
      for (int e = 0; model.offsets() && e < b.length; e++) {
        b[e] -= now[from[e]][size - 1] + now[to[e]][size - 1];
      }
      solveLinearised(now, b, iterations, 1e-6, context);
      now = moved(now, 0.5, 1);
      // A point may truly be that far out, so it is let go now and then.
      if (step % 40 < 30) {
        reinIn(now);
      }
      double squares = squares(now);
      if (squares < best) {
        bestStep = squares < 0.9 * best ? step : bestStep;
        best = squares;
        keep(now);
      } else if (!Double.isFinite(squares)) {
        return;
      }
    }
  }

  /**
   * Takes steps that lower the residual, until the entries are fitted exactly or it stands still.
   */
  void descend(int steps, CheckContext context) {
    double[][] now = current();
    double squares = squares(now);
    for (int step = 0; step < steps && squares > EXACT * from.length; step++) {
      double[] b = new double[from.length];
      for (int e = 0; e < b.length; e++) {
        b[e] = values[e] - model.value(now[from[e]], now[to[e]]);
      }
      solveLinearised(now, b, DESCENDING_INNER, 1e-4, context);
      double[][] next = moved(now, 1, 1);
      for (double length = 0.5; length > 0.01 && !(squares(next) < squares); length /= 2) {
        next = moved(now, 1, length);
      }
      double before = squares;
      if (squares(next) < squares) {
        now = next;
        squares = squares(next);
        keep(now);
      }
      if (squares > 0.95 * before) {
        return;
      }
    }
  }

  /**
   * Leaves in {@link #work} the changes of the points that change the entries by {@code b}, to
   * first order.
   */
  private void solveLinearised(
      double[][] now, double[] b, int iterations, double tolerance, CheckContext context) {
    Arrays.setAll(slopes, v -> model.slope(now[v]));
    Arrays.setAll(factors, v -> Packed.diagonal(size, 1e-10));
    for (int e = 0; e < from.length; e++) {
      Packed.addSquare(1, slopes[to[e]], factors[from[e]]);
      Packed.addSquare(1, slopes[from[e]], factors[to[e]]);
    }
    Arrays.stream(factors).forEach(factor -> Packed.invertFactor(factor, size));
    double[] x = new double[columns()];
    Lsqr.Limits limits = new Lsqr.Limits(tolerance * Dense.norm(b), tolerance, 1e12, iterations);
    context.count(
        Lsqr.solve(this, b, x, limits, fraction -> context.checkCancelled()).iterations());
    toChanges(x);
  }

  /** A share of the factors, plus a multiple of the changes. */
  private double[][] moved(double[][] now, double share, double length) {
    double[][] next = new double[now.length][size];
    for (int v = 0; v < now.length; v++) {
      for (int k = 0; k < size; k++) {
        next[v][k] = (k < model.rank() ? share : 1) * now[v][k] + length * work[v * size + k];
      }
    }
    return next;
  }

  /**
   * Shortens the points that have run far from the others of their side. A few of those stall the
   * rest.
   */
  private void reinIn(double[][] now) {
    int rank = model.rank();
    for (boolean column : new boolean[] {false, true}) {
      int[] side =
          IntStream.range(0, now.length)
              .filter(v -> graph.isColumn(vertices[v]) == column)
              .toArray();
      double[] precision = Packed.diagonal(rank, 1e-12);
      Arrays.stream(side)
          .forEach(
              v -> Packed.addSquare(1.0 / side.length, Arrays.copyOf(now[v], rank), precision));
      Packed.invert(precision, rank);
      for (int v : side) {
        double excess = Packed.form(precision, Arrays.copyOf(now[v], rank)) / (3 * rank + 12);
        for (int k = 0; excess > 1 && k < rank; k++) {
          now[v][k] /= excess;
        }
      }
    }
  }

  private void keep(double[][] now) {
    for (int v = 0; v < vertices.length; v++) {
      points[vertices[v]] = now[v];
    }
  }

  @Override
  public int rows() {
    return from.length;
  }

  @Override
  public int columns() {
    return work.length;
  }

  @Override
  public void multiply(double[] x, double keep, double[] y) {
    toChanges(x);
    for (int e = 0; e < from.length; e++) {
      double[] atTo = slopes[to[e]];
      double[] atFrom = slopes[from[e]];
      double sum = keep * y[e];
      for (int k = 0; k < size; k++) {
        sum += work[from[e] * size + k] * atTo[k] + work[to[e] * size + k] * atFrom[k];
      }
      y[e] = sum;
    }
  }

  @Override
  public void multiplyTransposed(double[] y, double keep, double[] x) {
    Arrays.fill(work, 0);
    for (int e = 0; e < from.length; e++) {
      double[] atTo = slopes[to[e]];
      double[] atFrom = slopes[from[e]];
      for (int k = 0; k < size; k++) {
        work[from[e] * size + k] += y[e] * atTo[k];
        work[to[e] * size + k] += y[e] * atFrom[k];
      }
    }
    for (int v = 0; v < factors.length; v++) {
      for (int i = 0, row = 0; i < size; row += ++i) {
        double sum = keep * x[v * size + i];
        for (int j = 0; j <= i; j++) {
          sum += factors[v][row + j] * work[v * size + j];
        }
        x[v * size + i] = sum;
      }
    }
  }

  /** Leaves in {@link #work} the changes of the points that preconditioned unknowns stand for. */
  private void toChanges(double[] x) {
    Arrays.fill(work, 0);
    for (int v = 0; v < factors.length; v++) {
      for (int i = 0, row = 0; i < size; row += ++i) {
        for (int j = 0; j <= i; j++) {
          work[v * size + j] += factors[v][row + j] * x[v * size + i];
        }
      }
    }
  }

  private double[][] current() {
    return Arrays.stream(vertices).mapToObj(v -> points[v]).toArray(double[][]::new);
  }

  private double squares(double[][] at) {
    double sum = 0;
    for (int e = 0; e < from.length; e++) {
      double residual = values[e] - model.value(at[from[e]], at[to[e]]);
      sum += residual * residual;
    }
    return sum;
  }
}
