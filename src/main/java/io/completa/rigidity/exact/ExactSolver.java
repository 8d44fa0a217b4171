package io.completa.rigidity.exact;

import io.completa.linalg.BlockEquations;
import io.completa.linalg.Elimination;
import io.completa.linalg.Modular;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.rigidity.StressKernel;
import io.completa.rigidity.StressSolver;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The completion matrix and the stress matrices of a framework, eliminated modulo a prime at a
 * random realization.
 *
 * <p>Modulo the large prime, the answers are the generic ones unless the realization is a root of
 * some minor, which has a probability of at most that minor's degree over 2⁶¹.
 *
 * <p>Modulo the small one, only full ranks count, and they are certain. No realization has a higher
 * rank than a generic one. Where the completion matrix has full rank, each stress is the value of a
 * rational function of the points that is a stress everywhere, so the same holds for the stacked
 * stress matrices.
 */
public final class ExactSolver implements StressSolver {
  private static final int FIRST_STACK = 4;

  /** Of a minor that may be a root by chance. It keeps the probability of that below 10⁻⁹. */
  private static final double HIGHEST_DEGREE = 2e9;

  /** An elimination may take this share of the heap. */
  private static final double MOST_BYTES = Runtime.getRuntime().maxMemory() / 5.0;

  private final Framework framework;
  private final CheckContext context;
  private final Modular field;
  private final double limit;
  private final long[] points;
  private final Elimination completion;
  private final List<long[]> stresses = new ArrayList<>();

  private ExactSolver(
      Framework framework, CheckContext context, Modular field, double limit, Elimination plan) {
    this.framework = framework;
    this.context = context;
    this.field = field;
    this.limit = limit;
    this.points = field.random(framework.size() * framework.rank, context.random);
    this.completion = plan;
  }

  /** The same as the other {@code of}, modulo the large prime. */
  public static @Nullable ExactSolver of(Framework framework, CheckContext context, double limit) {
    return of(framework, context, Modular.LARGE, limit);
  }

  /** Eliminates the completion matrix; null if that takes more than {@code limit} products. */
  public static @Nullable ExactSolver of(
      Framework framework, CheckContext context, Modular field, double limit) {
    int rank = framework.rank;
    // Ordering and storing an edge costs about as much as 50 products.
    if (framework.edges() * (50.0 + 2 * rank) + framework.free * Math.pow(rank, 3) > limit) {
      return null;
    }
    context.willHold(bytes(framework, 0));
    BlockEquations equations = new BlockEquations(rank, framework.free);
    for (int e = 0; e < framework.edges(); e++) {
      int a = framework.from(e);
      int b = framework.to(e);
      // A loop's equation is halved, which makes its multiplier the stress matrix's diagonal entry.
      equations.term(a, b * rank);
      if (b != a && b < framework.free) {
        equations.term(b, a * rank);
      }
      equations.end();
    }
    while (true) {
      Elimination plan = Elimination.plan(equations, framework.order(), field, limit);
      ExactSolver solver = new ExactSolver(framework, context, field, limit, plan);
      try {
        return solver.run(plan, solver.points, "eliminating the completion matrix") ? solver : null;
      } catch (ArithmeticException rootOfAMinor) {
        context.checkCancelled();
      }
    }
  }

  /** The dimension of the motions, the trivial ones included. Modulo the small prime, a bound. */
  public int motions() {
    return completion.nullity();
  }

  public boolean hasStress() {
    return framework.edges() > framework.free * framework.rank - motions();
  }

  /** A uniform stress, as one weight for each edge. */
  public long[] stress() {
    return completion.randomDependencies(1, context.random)[0];
  }

  /** A uniform motion, as the rate at which it changes the entry between two vertices. */
  public Strain motion() {
    int rank = framework.rank;
    long[] velocities = Arrays.copyOf(completion.randomSolution(context.random), points.length);
    return (a, b) ->
        field.add(
            field.dot(velocities, a * rank, points, b * rank, rank),
            field.dot(velocities, b * rank, points, a * rank, rank));
  }

  /** See {@link #motion}. */
  public interface Strain {
    long between(int a, int b);
  }

  /** Stacks stresses until a fresh one leaves the kernel as it is. */
  @Override
  public @Nullable StressKernel kernel(boolean column) {
    StressEquations equations = new StressEquations(framework, column, field);
    for (int stack = FIRST_STACK; ; stack *= 2) {
      context.checkCancelled();
      if ((double) stack * stack * framework.edges() > limit) {
        return null;
      }
      context.willHold(completion.bytes() + bytes(framework, stack));
      if (stresses.size() <= stack) {
        int more = stack + 1 - stresses.size();
        Collections.addAll(stresses, completion.randomDependencies(more, context.random));
      }
      LongArrayList pool = new LongArrayList();
      Elimination elimination = equations.plan(stresses.subList(0, stack), pool, limit);
      if (!run(elimination, pool.elements(), "eliminating the stress matrices")) {
        return null;
      }
      long[] vector = elimination.randomSolution(context.random);
      if (equations.satisfied(stresses.get(stack), vector)) {
        return new Kernel(framework.side(column), vector, elimination.nullity());
      }
    }
  }

  @Override
  public boolean stackMore() {
    return false;
  }

  private boolean run(Elimination plan, long[] pool, String stage) {
    if (plan.cost() > limit || plan.bytes() > MOST_BYTES) {
      return false;
    }
    context.willHold(
        Math.max(plan.bytes(), completion.bytes()) * 1.5 + bytes(framework, stresses.size()));
    plan.run(pool, context.random, context.progress(stage));
    return true;
  }

  /** The equations, their plan, and so many stresses. */
  private static double bytes(Framework framework, int stack) {
    return (150.0 + 50 * stack) * framework.edges()
        + (200.0 + 600 * framework.rank) * framework.size();
  }

  /** A uniform vector of the kernel vanishes where all of the kernel does. */
  private final class Kernel implements StressKernel {
    private final int[] side;
    private final int dimension;
    private final long[] values = new long[framework.free];

    Kernel(int[] side, long[] vector, int dimension) {
      this.side = side;
      this.dimension = dimension;
      for (int i = 0; i < side.length; i++) {
        values[side[i]] = vector[i];
      }
    }

    @Override
    public boolean[] vanishing(int[] anchors) {
      int rank = framework.rank;
      long[] inverse = new long[anchors.length * rank];
      long[] atAnchors = new long[anchors.length];
      for (int i = 0; i < anchors.length; i++) {
        System.arraycopy(points, anchors[i] * rank, inverse, i * rank, rank);
        atAnchors[i] = values[anchors[i]];
      }
      boolean[] vanishing = new boolean[framework.free];
      try {
        field.invertEach(inverse, anchors.length);
      } catch (ArithmeticException rootOfAMinor) {
        return vanishing;
      }
      long[] trivial = new long[rank];
      for (int k = 0; k < anchors.length; k++) {
        trivial[k] = field.dot(inverse, k * rank, atAnchors, 0, rank);
      }
      for (int v : side) {
        vanishing[v] = values[v] == field.dot(points, v * rank, trivial, 0, anchors.length);
      }
      return vanishing;
    }

    @Override
    public boolean proves(boolean[] vanishing) {
      double degree = (double) side.length * framework.free * framework.rank;
      return (field.equals(Modular.LARGE) && degree <= HIGHEST_DEGREE)
          || (motions() == framework.trivialMotions()
              && dimension == (framework.pinned() ? 0 : framework.rank));
    }
  }
}
