package io.completa.proof;

import io.completa.pattern.Graph;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import org.jspecify.annotations.Nullable;

/**
 * <b>Lemma.</b> At rank 1, a connected rectangular pattern is a block. A connected Gram pattern is
 * one if it has an odd cycle, which may be a loop. If it has none, it keeps its scale as a motion,
 * and only the cells between its two colours are determined.
 *
 * <p><b>Proof.</b> One edge is a seed, and growth follows the edges. Round an odd cycle, the
 * alternating product of the entries is the square of one point, which fixes it up to its sign.
 */
public final class RankOneRule {
  /** A breadth-first tree: for each vertex, twice its parent plus its colour. */
  private final Int2IntOpenHashMap tree = new Int2IntOpenHashMap();

  private int @Nullable [] seed;

  public RankOneRule(Graph graph, int root) {
    IntArrayList queue = IntArrayList.of(root);
    tree.put(root, 2 * root);
    for (int next = 0; next < queue.size(); next++) {
      int v = queue.getInt(next);
      int[] list = graph.neighbours(v);
      for (int i = 0; i < graph.degree(v); i++) {
        int w = list[i];
        if (!tree.containsKey(w)) {
          tree.put(w, 2 * v + 1 - colour(v));
          queue.add(w);
        } else if (seed == null && colour(w) == colour(v)) {
          seed = oddCycle(v, w);
        }
      }
    }
  }

  /** Proves the component of a vertex that has an edge, and says whether any block gained. */
  public static boolean apply(CoreAndRivals blocks, int vertex) {
    Graph graph = blocks.graph;
    if (blocks.rank != 1) {
      return false;
    }
    if (graph.bipartite()) {
      return SeedRule.apply(blocks, new int[] {vertex, graph.neighbours(vertex)[0]});
    }
    int[] cycle = new RankOneRule(graph, vertex).seed;
    return cycle != null && blocks.offer(cycle, Proof.of(new Step("cycle").with("lines", cycle)));
  }

  public boolean hasOddCycle() {
    return seed != null;
  }

  /** Whether the entry between the root and this vertex is uniquely determined. */
  public boolean determines(int vertex) {
    return tree.containsKey(vertex) && (hasOddCycle() || colour(vertex) == 1);
  }

  private int colour(int vertex) {
    return tree.get(vertex) & 1;
  }

  /**
   * The tree paths from an edge's ends, which are equally deep, up to where they meet, in order.
   */
  private int[] oddCycle(int v, int w) {
    IntLinkedOpenHashSet cycle = new IntLinkedOpenHashSet();
    for (int a = v, b = w; cycle.addAndMoveToFirst(a) && cycle.add(b); b = tree.get(b) / 2) {
      a = tree.get(a) / 2;
    }
    return cycle.toIntArray();
  }
}
