package io.completa.rigidity.iterative;

import io.completa.linalg.Cores;
import io.completa.linalg.Dense;
import io.completa.linalg.LinearOperator;
import io.completa.linalg.Lsqr;
import io.completa.linalg.Lsqr.Outcome;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Draws;
import io.completa.rigidity.Framework;
import io.completa.rigidity.StressKernel;
import io.completa.rigidity.StressSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The paper's local and global tests of one framework, by preconditioned LSQR.
 *
 * <p>A matrix has no null vector if its transpose can reach a random right-hand side: the residual
 * is at least that side's component along the null vector. The local test applies this to the
 * completion matrix, and {@link IterativeKernel} to the stacked stress matrices. A stress is the
 * residual of random edge weights.
 */
public final class IterativeSolver implements StressSolver {
  /** The residual at which a right-hand side of unit variance counts as reached. */
  static final double REACHED = 1e-7;

  /** A solution this large says that the matrix is singular to working precision. */
  static final double HUGE = 1e9;

  private static final double MOTION_TOLERANCE = 1e-10;
  private static final double EQUILIBRIUM_TOLERANCE = 1e-14;
  private static final int MOST_PAIRS = 7;

  /** Numbers of solves, for their random streams and warm starts. The kernel's come after. */
  private static final int LOCAL = 0;

  private static final int FIRST_PAIR = 2;
  static final int FIRST_PROBE = FIRST_PAIR + MOST_PAIRS;

  final Realization realization;
  final CheckContext context;
  private final Framework framework;
  private final long[] vertexKeys;
  private final long[] edgeKeys;
  private final List<Solve> pairs = new ArrayList<>();
  private final List<Solve> locals = new ArrayList<>();

  /** A finished solve. */
  static final class Solve {
    final Lsqr lsqr;
    final double[] x;

    Solve(Lsqr lsqr, double[] x) {
      this.lsqr = lsqr;
      this.x = x;
    }

    boolean converged() {
      return lsqr.outcome() == Outcome.SOLVED || lsqr.outcome() == Outcome.STATIONARY;
    }
  }

  public IterativeSolver(Framework framework, CheckContext context) {
    this.framework = framework;
    this.context = context;
    int rank = framework.rank;
    // Two solves run at once, each on two vectors, and LSQR keeps about ten of each length.
    context.willHold(
        400.0 * framework.edges() + 8.0 * rank * (rank * framework.free + 60.0 * framework.size()));
    this.realization = Realization.ofUnitVectors(framework, context.effort.seed());
    this.vertexKeys = Arrays.stream(framework.freeNames()).asLongStream().toArray();
    this.edgeKeys = IntStream.range(0, framework.edges()).mapToLong(framework::edgeKey).toArray();
  }

  /**
   * What both tests may cost, in the products of exact elimination. The iterations grow as the
   * edges come down to the number of unknowns; the constants are a rough fit to uniform patterns.
   */
  public static double expectedCost(Framework framework) {
    double excess = framework.edges() / ((double) framework.rank * framework.free) - 1;
    double iterations = 100 + 60 / Math.pow(Math.max(excess, 0.01), 2);
    return iterations * framework.edges() * (2 + framework.rank);
  }

  /** SOLVED if the only motions are trivial, STATIONARY if there are others. */
  public Outcome localTest() {
    return local(0).lsqr.outcome();
  }

  /** Two stresses, interleaved; null if the solve did not converge. */
  public double @Nullable [] stressPair() {
    Solve pair = solvePair(0);
    return pair.converged() ? stress(pair) : null;
  }

  @Override
  public @Nullable StressKernel kernel(boolean column) {
    if (pairs.isEmpty()) {
      both(() -> pairs.add(solvePair(0)), () -> local(0));
    }
    if (!pairs.stream().allMatch(Solve::converged)) {
      return null;
    }
    List<double[]> stresses = pairs.stream().map(IterativeSolver::stress).toList();
    return IterativeKernel.of(this, new StressOperator(framework, column, stresses), column);
  }

  @Override
  public boolean stackMore() {
    int next = pairs.size();
    if (next >= MOST_PAIRS
        || !local(0).converged()
        || !pairs.stream().allMatch(IterativeSolver::isStress)) {
      return false;
    }
    context.willHold(
        (400.0 + 150 * next) * framework.edges() + 600.0 * framework.rank * framework.size());
    Solve[] more = new Solve[2];
    both(() -> more[0] = solvePair(next), () -> more[1] = solvePair(next + 1));
    pairs.addAll(List.of(more));
    return true;
  }

  /**
   * A bound on the distance of the stresses from true ones: their equilibrium residual over the
   * least singular value of the completion matrix, whose inverse the norm of the local test's
   * solutions bounds. Infinite or NaN if that test did not pass.
   *
   * @param rounds how many pairs of probes the local test is to use
   */
  double stressError(int rounds) {
    double[] norms = new double[rounds];
    for (int round = 0; round < rounds; round++) {
      Solve probe = local(round);
      norms[round] =
          probe.lsqr.outcome() == Outcome.SOLVED ? Dense.norm(probe.x) : Double.POSITIVE_INFINITY;
    }
    double[] residuals = pairs.stream().mapToDouble(pair -> pair.lsqr.gradientNorm()).toArray();
    return Dense.norm(residuals) * Dense.norm(norms);
  }

  /** Solves from the warm start of the same number, and leaves the next one. */
  Solve solve(
      int number, String stage, LinearOperator matrix, double[] b, long[] keys, double gradient) {
    int slot = framework.pinned() ? ~number : number;
    double[] x = context.warmStart.load(slot, keys, matrix.columns() / Math.max(1, keys.length));
    Lsqr.Limits limits = new Lsqr.Limits(REACHED, gradient, HUGE, context.effort.iterations());
    Lsqr lsqr = Lsqr.solve(matrix, b, x, limits, context.progress(stage));
    context.count(lsqr.iterations());
    if (lsqr.outcome() != Outcome.UNBOUNDED) {
      context.warmStart.keep(slot, keys, x);
    }
    return new Solve(lsqr, x);
  }

  /** Runs two independent solves, on two cores if that pays. */
  void both(Runnable first, Runnable second) {
    Cores.forEach(2, 100.0 * framework.edges(), i -> (i == 0 ? first : second).run());
  }

  private Solve local(int round) {
    if (round == locals.size()) {
      double[] loads =
          Draws.normal(context.effort.seed(), LOCAL + round, vertexKeys, 2 * framework.rank);
      if (!framework.pinned()) {
        realization.balance(loads);
      }
      LinearOperator matrix = new CompletionOperator(realization).transposed();
      locals.add(
          solve(LOCAL + round, "looking for motions", matrix, loads, edgeKeys, MOTION_TOLERANCE));
    }
    return locals.get(round);
  }

  private Solve solvePair(int index) {
    int number = FIRST_PAIR + index;
    double[] weights = Draws.normal(context.effort.seed(), number, edgeKeys, 2);
    LinearOperator matrix = new CompletionOperator(realization);
    return solve(number, "finding stresses", matrix, weights, vertexKeys, EQUILIBRIUM_TOLERANCE);
  }

  private static boolean isStress(Solve pair) {
    return pair.lsqr.outcome() == Outcome.STATIONARY;
  }

  /** Where the weights were reached there is no stress, and the residual is noise. */
  private static double[] stress(Solve pair) {
    double[] residual = pair.lsqr.residual();
    return isStress(pair) ? residual : new double[residual.length];
  }
}
