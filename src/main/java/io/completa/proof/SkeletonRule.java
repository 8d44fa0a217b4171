package io.completa.proof;

import io.completa.pattern.Graph;
import io.completa.rigidity.Framework;
import io.completa.rigidity.Regions;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * <b>Lemma.</b> The edges of a block can be traded for a skeleton: d + 1 of its rows and columns
 * with all their cells, and d + 1 edges to those from each vertex that is pinned, in another block,
 * or has an edge out of the block. Its other vertices go. The motions stay the same. What the
 * result proves is a block, together with the blocks whose cells it used, if each of those glues to
 * it.
 *
 * <p><b>Proof.</b> All cells of a block are determined, so they may count as observed, and the
 * skeleton gives the rest back by growth. A block that glues brings along the edges that proved it.
 */
public final class SkeletonRule {
  private static final int[] NONE = {};

  private final Graph graph;
  private final int rank;
  private final IntPredicate pinned;
  private final IntOpenHashSet free;
  private final List<ProvenBlock> shrunk = new ArrayList<>();

  /** For each vertex that is free or pinned, the shrunk blocks that hold it, in ascending order. */
  private final Int2ObjectOpenHashMap<int[]> holders = new Int2ObjectOpenHashMap<>();

  private final LongOpenHashSet cells = new LongOpenHashSet();
  private final IntArrayList edges = new IntArrayList();

  private SkeletonRule(CoreAndRivals blocks, int[] vertices, IntPredicate pinned) {
    this.graph = blocks.graph;
    this.rank = blocks.rank;
    this.pinned = pinned;
    this.free = new IntOpenHashSet(vertices);
    holders.defaultReturnValue(NONE);
  }

  /** The piece on the vertices, with each rival shrunk to its skeleton. */
  public static Piece piece(CoreAndRivals blocks, int[] vertices, IntPredicate pinned) {
    return piece(blocks, vertices, pinned, blocks.rivalsOn(vertices));
  }

  private static Piece piece(
      CoreAndRivals blocks, int[] vertices, IntPredicate pinned, List<ProvenBlock> rivals) {
    if (rivals.isEmpty()) {
      return Piece.of(blocks, vertices, pinned);
    }
    SkeletonRule rule = new SkeletonRule(blocks, vertices, pinned);
    rivals.forEach(rule::register);
    IntOpenHashSet inner = new IntOpenHashSet();
    rule.shrunk.forEach(block -> rule.shrink(block, inner));
    int[] kept = Arrays.stream(vertices).filter(v -> !inner.contains(v)).toArray();
    Regions.EdgeFilter apart = (a, b) -> !rule.together(a, b, block -> true);
    return new Piece(blocks, blocks.regions.extract(kept, pinned, apart, rule.edges), rule);
  }

  /** Concludes from a proven piece, or names the piece to prove instead, with fewer skeletons. */
  Attempt conclude(Piece proven, Step step) {
    Framework framework = proven.framework;
    IntOpenHashSet vertices = new IntOpenHashSet(framework.names());
    BitSet glued = glueOn(vertices);
    IntArrayList determined = new IntArrayList();
    boolean ownEdges = true;
    for (int e = 0; e < framework.edges() && ownEdges; e++) {
      int a = framework.name(framework.from(e));
      int b = framework.name(framework.to(e));
      if (cells.contains(framework.edgeKey(e))) {
        boolean held = together(a, b, glued::get);
        determined.addAll(held ? IntArrayList.of(a, b) : IntArrayList.of());
        ownEdges = held || graph.adjacent(a, b);
      }
    }
    if (ownEdges) {
      List<Proof> earlier =
          glued.stream().mapToObj(block -> Proof.of(shrunk.get(block).groups)).toList();
      Proof proof = new Proof(earlier, List.of(Step.known(determined), step));
      return Attempt.of(proven.conclude(vertices.toIntArray(), proof));
    }
    IntPredicate pins = framework.pinned() ? pinned : Regions::noPins;
    int[] rest = vertices.intStream().filter(pins.negate()).toArray();
    Piece next = piece(proven.blocks, rest, pins, glued.stream().mapToObj(shrunk::get).toList());
    return new Attempt(false, List.of(next.peeled()));
  }

  /** Adds to the vertices each shrunk block that glues to them, and returns those blocks. */
  private BitSet glueOn(IntOpenHashSet vertices) {
    BitSet glued = new BitSet();
    IntArrayList waiting = new IntArrayList(vertices);
    Int2ObjectOpenHashMap<GluingRule> shared = new Int2ObjectOpenHashMap<>();
    while (!waiting.isEmpty()) {
      int v = waiting.popInt();
      for (int block : holders.get(v)) {
        if (!glued.get(block)
            && shared.computeIfAbsent(block, b -> new GluingRule(graph, rank)).share(v)) {
          glued.set(block);
          shrunk.get(block).members().filter(vertices::add).forEach(waiting::add);
        }
      }
    }
    return glued;
  }

  private void register(ProvenBlock block) {
    int[] members = present(block);
    int columns = (int) Arrays.stream(members).filter(graph::isColumn).count();
    if (ProvenBlock.spans(graph.bipartite(), members.length - columns, columns, rank + 1)) {
      for (int v : members) {
        int[] more = Arrays.copyOf(holders.get(v), holders.get(v).length + 1);
        more[more.length - 1] = shrunk.size();
        holders.put(v, more);
      }
      shrunk.add(block);
    }
  }

  private void shrink(ProvenBlock block, IntOpenHashSet inner) {
    IntArrayList kept = new IntArrayList();
    IntArrayList spare = new IntArrayList();
    for (int v : present(block)) {
      (isOnBoundary(v) ? kept : spare).add(v);
    }
    int[] rows = skeletonSide(kept, spare, false);
    int[] columns = graph.bipartite() ? skeletonSide(kept, spare, true) : rows;
    IntOpenHashSet attached = new IntOpenHashSet(kept);
    IntStream.concat(Arrays.stream(rows), Arrays.stream(columns)).forEach(attached::add);
    spare.intStream().filter(v -> !attached.contains(v)).forEach(inner::add);
    for (int v : attached.toIntArray()) {
      for (int w : graph.isColumn(v) ? rows : columns) {
        boolean starts = free.contains(v);
        if ((starts || free.contains(w)) && cells.add(Framework.edgeKey(v, w))) {
          edges.add(starts ? v : w);
          edges.add(starts ? w : v);
        }
      }
    }
  }

  private int[] present(ProvenBlock block) {
    return block.members().filter(v -> free.contains(v) || pinned.test(v)).toArray();
  }

  private int[] skeletonSide(IntArrayList first, IntArrayList then, boolean column) {
    return IntStream.concat(first.intStream(), then.intStream())
        .filter(v -> graph.isColumn(v) == column)
        .limit(rank + 1L)
        .toArray();
  }

  private boolean isOnBoundary(int vertex) {
    if (!free.contains(vertex) || holders.get(vertex).length > 1) {
      return true;
    }
    int[] list = graph.neighbours(vertex);
    for (int i = graph.degree(vertex) - 1; i >= 0; i--) {
      int w = list[i];
      if (!together(vertex, w, block -> true) && (free.contains(w) || pinned.test(w))) {
        return true;
      }
    }
    return false;
  }

  /** Whether one of the chosen blocks holds both vertices. */
  private boolean together(int a, int b, IntPredicate chosen) {
    for (int block : holders.get(a)) {
      if (chosen.test(block) && Arrays.binarySearch(holders.get(b), block) >= 0) {
        return true;
      }
    }
    return false;
  }
}
