package io.completa.search;

import io.completa.proof.CoreAndRivals;
import io.completa.proof.Motions;
import io.completa.proof.Piece;
import io.completa.proof.SkeletonRule;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.rigidity.Orientation;
import io.completa.rigidity.Part;
import io.completa.rigidity.Regions;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tries the ways to prove more of one open {@link Part}, the cheapest first. */
final class PartSearch {
  /** The most vertices that {@link #improveAll} takes on. */
  static final int MOST_TRIED_TOGETHER = 128;

  private static final double BYTES_AN_EDGE = 60;
  private static final int SURVEYED = 50_000;

  private final int rank;
  private final CoreAndRivals blocks;
  private final CheckContext context;
  private final Accretion accretion;
  private @Nullable IntArrayList newEdges;

  /** The part in hand, and its piece once that has been cut. A large part seldom needs it. */
  private @Nullable Part current;

  private @Nullable Piece cut;

  PartSearch(CoreAndRivals blocks, CheckContext context) {
    this.rank = blocks.rank;
    this.blocks = blocks;
    this.context = context;
    this.accretion = new Accretion(blocks, context);
  }

  /**
   * Tries to prove more of a part. If no block gained, it returns what it learnt of the part's
   * motions, and otherwise null.
   *
   * @param rivalry whether blocks matter that cannot join the core
   * @param withClosure whether to try {@link Closure} too
   */
  @Nullable Motions improve(Part part, boolean rivalry, boolean withClosure) {
    current = null;
    Motions motions = Motions.UNCOUNTED;
    long unknowns = (long) rank * part.vertices.length;
    // Most parts of real data are short of edges, and then a count rules out most of the search.
    if (part.edges <= unknowns && part.edges <= SURVEYED) {
      motions = Motions.exactly(part, blocks, context, context.effort.exactFirst() / 10);
      if (!rivalry && !new Orientation(piece(part).framework, context).hasTightSet()) {
        return motions;
      }
    }
    boolean stressFree = motions.exact() && motions.least() == unknowns - part.edges;
    boolean gained =
        Joints.close(blocks, part.vertices, context)
            || (stressFree ? sow(part) : search(part, rivalry));
    boolean mayBeFinite =
        !motions.exact() || motions.least() <= Framework.trivialMotions(true, rank);
    gained = gained || (mayBeFinite && Anchors.prove(piece(part), context));
    return gained
            || (withClosure
                && part.vertices.length <= Long.SIZE
                && Closure.improve(piece(part), context))
        ? null
        : motions;
  }

  private Piece piece(Part part) {
    if (cut == null || part != current) {
      context.willHold(BYTES_AN_EDGE * part.edges);
      cut = Piece.of(blocks, part.vertices, blocks::inCore);
      current = part;
    }
    return cut;
  }

  /** Quick tests come before costly ones, and tests with the core pinned before those without. */
  private boolean search(Part part, boolean rivalry) {
    int[] vertices = part.vertices;
    boolean pinned = part.pinned;
    int declined = context.declined;
    int coreSize = blocks.core().size();
    boolean gained = pinned && test(vertices, blocks::inCore, false);
    boolean costly = context.declined > declined;
    // While only rivals gain, the part stays as it is, and they are best found all in one round.
    gained |= blocks.core().size() == coreSize && accretion.proveUncovered(vertices);
    gained |= blocks.core().size() == coreSize && sow(part);
    if (gained) {
      return true;
    }
    if (!pinned) {
      return rivalry && test(vertices, Regions::noPins, true);
    }
    return costly
        && ((rivalry && test(vertices, Regions::noPins, true))
            || test(vertices, blocks::inCore, true));
  }

  private boolean sow(Part part) {
    Seeds seeds = new Seeds(piece(part).framework, blocks, context);
    return seeds.sowLastPeeled()
        || (newEdges == null ? seeds.sowEverywhere() : seeds.sowThrough(newEdges));
  }

  /**
   * Narrows the search for seeds, after a check that searched them all, to those with a new edge.
   */
  void sowOnlyThrough(IntArrayList edges) {
    newEdges = edges;
  }

  /**
   * Tries a small core and all open parts together, with nothing pinned. A rival that runs through
   * the core shows only so, and without it the result would depend on which block came first.
   */
  boolean improveAll(List<Part> parts, boolean withClosure) {
    int size = blocks.core().size() + parts.stream().mapToInt(part -> part.vertices.length).sum();
    if (blocks.core().size() == 0 || parts.isEmpty() || size > MOST_TRIED_TOGETHER) {
      return false;
    }
    IntStream open = parts.stream().flatMapToInt(part -> Arrays.stream(part.vertices));
    int[] all = IntStream.concat(Arrays.stream(blocks.core().members()), open).toArray();
    return test(all, Regions::noPins, false)
        || Anchors.prove(Piece.of(blocks, all, Regions::noPins), context)
        || (withClosure && Closure.improve(Piece.of(blocks, all, Regions::noPins), context));
  }

  /** Runs the stress test on each connected piece of the vertices that can carry a stress. */
  private boolean test(int[] vertices, IntPredicate pinned, boolean iterate) {
    context.willHold(BYTES_AN_EDGE * Arrays.stream(vertices).mapToLong(blocks.graph::degree).sum());
    Piece stressed = SkeletonRule.piece(blocks, vertices, pinned).peeled();
    for (Piece component : stressed.components()) {
      if (accretion.prove(component, iterate)) {
        return true;
      }
    }
    return false;
  }
}
