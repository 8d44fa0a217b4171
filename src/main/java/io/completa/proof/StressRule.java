package io.completa.proof;

import io.completa.linalg.Modular;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.rigidity.Gauge;
import io.completa.rigidity.Regions;
import io.completa.rigidity.StressKernel;
import io.completa.rigidity.StressSolver;
import io.completa.rigidity.exact.ExactSolver;
import io.completa.rigidity.iterative.IterativeSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * <b>Lemma.</b> Any second completion of generic points satisfies every stress of the first. So
 * where the kernel that the stress matrices share vanishes, the points are fixed. If growth from
 * those reaches every vertex of a framework, the framework is a block, or joins the block that its
 * pinned vertices are in. With nothing pinned, vertices of one side are fixed up to a linear map
 * where the kernel is a linear function of the points, and {@link Gauge} must show that map to be a
 * change of basis.
 *
 * <p><b>Proof</b> (Connelly; Singer and Cucuringu). Generic entries are a smooth point of the
 * variety of all possible entries, and a regular value. Both completions map onto its tangent space
 * there, and the stresses are that space's normals. So each coordinate of the second completion
 * lies in the kernel of every stress matrix of the first. Pinned points count among the entries, so
 * at a pinned vertex both completions leave the same force, and their difference is in balance
 * there too.
 *
 * <p>Where growth reaches only some vertices, the stresses may have leaned on the others. Those
 * that it reached are then a piece to try next, not a block. So is a part of a side that the kernel
 * nominates and cannot prove: in the smaller piece it is the whole side.
 */
public final class StressRule {
  private static final int[] NONE = {};

  private final Piece piece;
  private final Framework framework;
  private final CheckContext context;
  private final List<Piece> smaller = new ArrayList<>();
  private boolean undecided;
  private boolean nominated;

  private StressRule(Piece piece, CheckContext context) {
    this.piece = piece;
    this.framework = piece.framework;
    this.context = context;
  }

  /** Tries the rule by elimination; null if that has no answer within {@code limit} products. */
  public static @Nullable Attempt exactly(
      Piece piece, CheckContext context, Modular field, double limit) {
    ExactSolver solver = ExactSolver.of(piece.framework, context, field, limit);
    if (solver == null) {
      return null;
    }
    return solver.hasStress() ? new StressRule(piece, context).narrow(solver) : Attempt.NOTHING;
  }

  /** Tries the rule by LSQR; null if that has no answer. */
  public static @Nullable Attempt iteratively(Piece piece, CheckContext context) {
    return new StressRule(piece, context).narrow(new IterativeSolver(piece.framework, context));
  }

  private @Nullable Attempt narrow(StressSolver solver) {
    do {
      undecided = false;
      IntPredicate fixed = framework.pinned() ? provenPinned(solver) : provenUnpinned(solver);
      if (fixed != null) {
        int[] names =
            IntStream.range(0, framework.free).filter(fixed).map(framework::name).toArray();
        return piece.proven(Step.on("stress", framework).with("fixed", names));
      }
    } while (smaller.isEmpty() && solver.stackMore());
    return smaller.isEmpty() && undecided ? null : new Attempt(false, smaller, nominated);
  }

  /** The fixed vertices from which all others grow, or null. What the two sides fix adds up. */
  private @Nullable IntPredicate provenPinned(StressSolver solver) {
    List<StressKernel> kernels = new ArrayList<>();
    List<boolean[]> fixed = new ArrayList<>();
    List<Boolean> columns = new ArrayList<>();
    int[] reached = NONE;
    for (boolean column : framework.sides()) {
      StressKernel kernel = solver.kernel(column);
      undecided |= kernel == null;
      if (kernel != null) {
        kernels.add(kernel);
        columns.add(column);
        boolean[] here = kernel.vanishing(NONE);
        fixed.add(here);
        boolean[] first = fixed.get(0);
        reached = framework.grow(v -> here[v] || first[v]);
        if (reached.length == framework.free) {
          boolean alone = framework.grow(v -> here[v]).length == framework.free;
          if (kernel.proves(here) && (alone || kernels.get(0).proves(first))) {
            return v -> here[v] || (!alone && first[v]);
          }
          undecided = true;
        }
      }
    }
    tryNext(reached);
    for (int side = 0; side < kernels.size(); side++) {
      boolean[] vanishing = fixed.get(side);
      if (reached.length == framework.free) {
        tryNominated(columns.get(side), vanishing);
        continue;
      }
      for (boolean[] cluster : Gauge.clusters(framework, kernels.get(side), columns.get(side))) {
        if (!Arrays.equals(cluster, vanishing) && isNews(cluster)) {
          tryUnpinned(framework.grow(v -> cluster[v]));
        }
      }
    }
    return null;
  }

  /** Likewise. Each side, and each cluster of it, is fixed up to a linear map of its own. */
  private @Nullable IntPredicate provenUnpinned(StressSolver solver) {
    for (boolean column : framework.sides()) {
      StressKernel kernel = solver.kernel(column);
      if (kernel == null) {
        undecided = true;
        continue;
      }
      for (boolean[] fixed : Gauge.clusters(framework, kernel, column)) {
        if (!isNews(fixed)) {
          continue;
        }
        int[] reached = framework.grow(v -> fixed[v]);
        tryNext(reached);
        if (reached.length == framework.free && Gauge.isTrivial(framework, fixed, context)) {
          if (kernel.proves(fixed)) {
            return v -> fixed[v];
          }
          tryNominated(column, fixed);
          undecided = true;
        }
      }
    }
    return null;
  }

  private void tryNominated(boolean column, boolean[] vanishing) {
    nominated = true;
    tryNext(
        IntStream.range(0, framework.free)
            .filter(v -> vanishing[v] || framework.isColumn(v) != column)
            .toArray());
  }

  private void tryNext(int[] reached) {
    if (reached.length > 0 && reached.length < framework.free) {
      offer(piece.restrict(reached));
    }
  }

  /**
   * Pinning can leave a cluster's linear map open though the cluster is a block, which may even
   * glue to the pinned one. That shows once its pinned neighbours are set free.
   */
  private void tryUnpinned(int[] reached) {
    offer(SkeletonRule.piece(piece.blocks, framework.restrict(reached).names(), Regions::noPins));
  }

  /** A block that holds a cluster holds all that grows from it. */
  private boolean isNews(boolean[] cluster) {
    return !piece.blocks.holds(
        IntStream.range(0, framework.free)
            .filter(v -> cluster[v])
            .map(v -> framework.name(v))
            .toArray());
  }

  private void offer(Piece candidate) {
    Piece part = candidate.peeled();
    int[] names = part.framework.names();
    if (!part.isKnown()
        && smaller.stream().noneMatch(p -> Arrays.equals(p.framework.names(), names))) {
      smaller.add(part);
    }
  }
}
