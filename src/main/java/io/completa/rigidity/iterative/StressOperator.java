package io.completa.rigidity.iterative;

import io.completa.linalg.Dense;
import io.completa.linalg.LinearOperator;
import io.completa.rigidity.Framework;
import io.completa.rigidity.StressLayout;
import java.util.Arrays;
import java.util.List;

/**
 * The transpose of the stacked stress matrices on one side, with rows and columns scaled to unit
 * length. It has a row for each unknown, so a residual of it is a vector of the shared kernel. It
 * keeps no state, and several solves may share it.
 */
final class StressOperator implements LinearOperator {
  /**
   * Stresses come from weights of unit variance. A row or column whose squares sum to less than
   * this may be rounding noise, and is not scaled up any further.
   */
  private static final double LEAST_SQUARES = 1e-6;

  /** A weight under this is taken for zero, lest scaling make a singular value of it. */
  private static final double NOISE = 1e-10;

  final StressLayout layout;
  final double[] unknownScales;
  private final double[] balanceScales;
  private final int stack;
  private final int[] starts;
  private final int[] balances;
  private final double[] weights;
  private final boolean gram;
  private double droppedSquares;

  /** Each array of {@code pairs} holds two stresses, interleaved. */
  StressOperator(Framework framework, boolean column, List<double[]> pairs) {
    layout = new StressLayout(framework, column);
    gram = !framework.bipartite;
    stack = 2 * pairs.size();
    starts = layout.byUnknown.starts;
    balances = layout.byUnknown.others;
    weights = new double[balances.length * stack];
    balanceScales = new double[layout.balances.length];
    for (int at = 0; at < balances.length; at++) {
      int edge = layout.byUnknown.edges[at];
      double loopFactor = framework.from(edge) == framework.to(edge) ? 2 : 1;
      for (int s = 0; s < stack; s++) {
        double weight = loopFactor * pairs.get(s / 2)[2 * edge + s % 2];
        if (Math.abs(weight) < NOISE) {
          droppedSquares += weight * weight;
        } else {
          weights[at * stack + s] = weight;
          balanceScales[balances[at]] += weight * weight;
        }
      }
    }
    Arrays.setAll(balanceScales, b -> scale(balanceScales[b]));
    unknownScales = new double[layout.unknowns.length];
    for (int unknown = 0; unknown < unknownScales.length; unknown++) {
      double squares = 0;
      for (int i = starts[unknown] * stack; i < starts[unknown + 1] * stack; i++) {
        weights[i] *= balanceScales[balances[i / stack]];
        squares += weights[i] * weights[i];
      }
      unknownScales[unknown] = scale(squares);
      for (int i = starts[unknown] * stack; i < starts[unknown + 1] * stack; i++) {
        weights[i] *= unknownScales[unknown];
      }
    }
  }

  private static double scale(double squares) {
    return 1 / Math.sqrt(Math.max(squares, LEAST_SQUARES));
  }

  /** The norm of the weights that were taken for zero, which adds to the stresses' error. */
  double dropped() {
    return Math.sqrt(droppedSquares);
  }

  int stack() {
    return stack;
  }

  /** How far an error of norm 1 in the stresses can move this operator's product with x. */
  double sensitivity(double[] x) {
    double worst = 0;
    for (int unknown = 0; unknown < rows(); unknown++) {
      double squares = 0;
      for (int at = starts[unknown]; at < starts[unknown + 1]; at++) {
        for (int s = 0; s < stack; s++) {
          double value = balanceScales[balances[at]] * x[balances[at] * stack + s];
          squares += value * value;
        }
      }
      worst = Math.max(worst, unknownScales[unknown] * Math.sqrt(squares));
    }
    return gram ? 2 * worst : worst;
  }

  @Override
  public int rows() {
    return unknownScales.length;
  }

  @Override
  public int columns() {
    return balanceScales.length * stack;
  }

  @Override
  public void multiply(double[] x, double keep, double[] y) {
    for (int unknown = 0; unknown < y.length; unknown++) {
      y[unknown] = keep * y[unknown] + gather(unknown, x);
    }
  }

  @Override
  public void multiplyTransposed(double[] y, double keep, double[] x) {
    Dense.scale(x, keep);
    for (int unknown = 0; unknown < y.length; unknown++) {
      scatter(unknown, y[unknown], x);
    }
  }

  @Override
  public double multiplyAndBack(double[] x, double keep, double[] y, double[] back) {
    Arrays.fill(back, 0);
    for (int unknown = 0; unknown < y.length; unknown++) {
      y[unknown] = keep * y[unknown] + gather(unknown, x);
      scatter(unknown, y[unknown], back);
    }
    return Dense.norm(y);
  }

  private double gather(int unknown, double[] x) {
    double first = 0;
    double second = 0;
    for (int s = 0; s < stack; s += 2) {
      for (int at = starts[unknown]; at < starts[unknown + 1]; at++) {
        first += weights[at * stack + s] * x[balances[at] * stack + s];
        second += weights[at * stack + s + 1] * x[balances[at] * stack + s + 1];
      }
    }
    return first + second;
  }

  private void scatter(int unknown, double value, double[] x) {
    for (int s = 0; s < stack; s += 2) {
      for (int at = starts[unknown]; at < starts[unknown + 1]; at++) {
        x[balances[at] * stack + s] += value * weights[at * stack + s];
        x[balances[at] * stack + s + 1] += value * weights[at * stack + s + 1];
      }
    }
  }
}
