package io.completa.proof;

import io.completa.rigidity.Framework;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A framework on which to try a rule, cut from the graph that the blocks are about. A search can
 * choose its vertices, but not its edges. What it proves counts only if one block holds all its
 * pinned vertices.
 */
public final class Piece {
  public final Framework framework;
  final CoreAndRivals blocks;

  /** Null if all its edges are observed. */
  final @Nullable SkeletonRule skeletons;

  Piece(CoreAndRivals blocks, Framework framework, @Nullable SkeletonRule skeletons) {
    this.blocks = blocks;
    this.framework = framework;
    this.skeletons = skeletons;
  }

  /** The vertices, with the observed edges among them and to pinned vertices. */
  public static Piece of(CoreAndRivals blocks, int[] vertices, IntPredicate pinned) {
    return new Piece(blocks, blocks.regions.extract(vertices, pinned), null);
  }

  /** The same, and with both ends of a cell among its vertices, though one be pinned. */
  public static Piece around(
      CoreAndRivals blocks, int[] vertices, IntPredicate pinned, int free, int other) {
    Framework observing =
        blocks.regions.extract(vertices, pinned, (a, b) -> true, IntArrayList.of(free, other));
    return new Piece(blocks, observing.withoutLastEdges(1), null);
  }

  /** See {@link Framework#restrict}. */
  public Piece restrict(int[] vertices) {
    return with(framework.restrict(vertices));
  }

  /** See {@link Framework#peeled}. */
  public Piece peeled() {
    return with(framework.peeled());
  }

  /** See {@link Framework#components}. */
  public List<Piece> components() {
    return framework.components().stream().map(this::with).toList();
  }

  /** Whether one block holds it already. */
  public boolean isKnown() {
    return framework.free == 0 || blocks.holds(framework.names());
  }

  /** Takes it as proven by a step, from its edges, observed or not. */
  Attempt proven(Step step) {
    return skeletons == null
        ? Attempt.of(conclude(framework.names(), Proof.of(step)))
        : skeletons.conclude(this, step);
  }

  /** Takes it as proven, together with further vertices; says whether any block gained. */
  boolean conclude(int[] names, Proof proof) {
    int[] pinned = Arrays.copyOfRange(framework.names(), framework.free, framework.size());
    return framework.pinned() ? blocks.extend(pinned, names, proof) : blocks.offer(names, proof);
  }

  private Piece with(Framework part) {
    return part == framework ? this : new Piece(blocks, part, skeletons);
  }
}
