package io.completa.rigidity.iterative;

import io.completa.linalg.Dense;
import io.completa.linalg.Lsqr.Outcome;
import io.completa.rigidity.Draws;
import io.completa.rigidity.Framework;
import io.completa.rigidity.StressKernel;
import io.completa.rigidity.iterative.IterativeSolver.Solve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The shared stress kernel on one side, in floating point.
 *
 * <p>Small values in a computed kernel vector only nominate vertices: a vector can be small there
 * without vanishing. So only a whole side is ever proven, which is a statement of full rank. The
 * proof is that independent random right-hand sides b are reached. For a unit kernel vector k that
 * is not trivial, k · b is normal with at least unit variance. Yet it is at most the slack: the
 * residual, plus the stresses' error times the solution's sensitivity to it. The bound on that
 * error rests on as many random probes of the completion matrix. With two probes of each kind and a
 * slack t, a false proof has a probability of about (0.8 t)² ln(1/t); with four, (0.8 t)⁴ ln(1/t) /
 * 2. The two limits in {@link #SLACKS} keep the sum below 10⁻⁹.
 */
final class IterativeKernel implements StressKernel {
  /** The slack allowed after one round of two probes, and after two rounds. */
  private static final double[] SLACKS = {7e-6, 4e-3};

  private static final double KERNEL_TOLERANCE = 1e-9;

  /** The share of a kernel vector's largest value under which a value is taken for zero. */
  private static final double NEGLIGIBLE = 1e-4;

  private final IterativeSolver solver;
  private final Realization realization;
  private final Framework framework;
  private final StressOperator matrix;
  private final int[] side;
  private final int firstNumber;
  private final Solve[] whole;

  private IterativeKernel(IterativeSolver solver, StressOperator matrix, boolean column) {
    this.solver = solver;
    this.realization = solver.realization;
    this.framework = realization.framework;
    this.matrix = matrix;
    this.side = matrix.layout.unknowns;
    this.firstNumber = IterativeSolver.FIRST_PROBE + 8 * matrix.stack() + (column ? 8 : 0);
    this.whole = probe(firstNumber);
  }

  /** Null if the solve did not converge. */
  static @Nullable IterativeKernel of(
      IterativeSolver solver, StressOperator matrix, boolean column) {
    IterativeKernel kernel = new IterativeKernel(solver, matrix, column);
    return kernel.whole[0].converged() ? kernel : null;
  }

  @Override
  public boolean[] vanishing(int[] anchors) {
    double[] values = new double[framework.free];
    double largest = 0;
    if (whole[0].lsqr.outcome() == Outcome.STATIONARY) {
      double[] residual = whole[0].lsqr.residual();
      for (int i = 0; i < side.length; i++) {
        values[side[i]] = residual[i] * matrix.unknownScales[i];
        largest = Math.max(largest, Math.abs(residual[i]));
      }
    }
    double[] trivial = trivialPart(values, anchors);
    boolean[] vanishing = new boolean[framework.free];
    for (int v : side) {
      vanishing[v] = Math.abs(values[v] - realization.project(v, trivial)) <= NEGLIGIBLE * largest;
    }
    return vanishing;
  }

  @Override
  public boolean proves(boolean[] vanishing) {
    long claimed = Arrays.stream(side).filter(v -> vanishing[v]).count();
    if (claimed == 0 || claimed < side.length) {
      return claimed == 0;
    }
    List<Solve> solves = new ArrayList<>();
    for (int round = 0; round < SLACKS.length; round++) {
      solves.addAll(List.of(round == 0 ? whole : probe(firstNumber + 2 * (round + 1))));
      if (!solves.stream().allMatch(solve -> solve.lsqr.outcome() == Outcome.SOLVED)) {
        return false;
      }
      double error = solver.stressError(round + 1) + matrix.dropped();
      double slack =
          solves.stream()
              .mapToDouble(s -> s.lsqr.residualNorm() + error * matrix.sensitivity(s.x))
              .max()
              .orElseThrow();
      if (slack <= SLACKS[round] || !(slack <= SLACKS[SLACKS.length - 1])) {
        return slack <= SLACKS[round];
      }
    }
    return false;
  }

  private Solve[] probe(int number) {
    long[] keys = keys(matrix.layout.balances);
    Solve[] solves = new Solve[2];
    Runnable[] tasks = new Runnable[2];
    for (int i = 0; i < 2; i++) {
      int lane = i;
      double[] b = rightSide(number + lane);
      String stage = "testing the stress matrices";
      tasks[lane] =
          () ->
              solves[lane] = solver.solve(number + lane, stage, matrix, b, keys, KERNEL_TOLERANCE);
    }
    solver.both(tasks[0], tasks[1]);
    return solves;
  }

  /** Random, and orthogonal to the trivial kernel. */
  private double[] rightSide(int stream) {
    double[] b = Draws.normal(solver.context.effort.seed(), stream, keys(side), 1);
    double[] values = new double[framework.free];
    for (int i = 0; i < side.length; i++) {
      values[side[i]] = b[i] / matrix.unknownScales[i];
    }
    double[] trivial = trivialPart(values, framework.pinned() ? new int[0] : side);
    for (int i = 0; i < side.length; i++) {
      b[i] = (values[side[i]] - realization.project(side[i], trivial)) * matrix.unknownScales[i];
    }
    return b;
  }

  /** The linear function of the points that best fits the values on the given vertices. */
  private double[] trivialPart(double[] values, int[] vertices) {
    int rank = framework.rank;
    double[] moment = new double[rank];
    for (int v : vertices) {
      for (int k = 0; k < rank; k++) {
        moment[k] += values[v] * realization.points[v * rank + k];
      }
    }
    return vertices.length == 0 ? moment : Dense.solve(realization.square(vertices), moment);
  }

  private long[] keys(int[] vertices) {
    return Arrays.stream(vertices).mapToLong(v -> framework.name(v)).toArray();
  }
}
