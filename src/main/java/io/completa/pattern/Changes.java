package io.completa.pattern;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntLists;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;

/**
 * The difference between two graphs with the same numbering. Only this package can state one, since
 * proofs are carried across it unchecked. Each edge takes two places in its list.
 */
public final class Changes {
  private final Graph before;
  private final Graph after;
  final IntArrayList added = new IntArrayList();
  final IntArrayList removed = new IntArrayList();

  private final IntList addedView = IntLists.unmodifiable(added);
  private final IntList removedView = IntLists.unmodifiable(removed);

  Changes(Graph before, Graph after) {
    this.before = before;
    this.after = after;
  }

  public static Changes none(Graph graph) {
    return new Changes(graph, graph);
  }

  /** Adds distinct edges that the graph does not have, and that it can have. */
  public static Changes adding(Graph graph, IntArrayList edges) {
    LongOpenHashSet seen = new LongOpenHashSet();
    for (int i = 0; i < edges.size(); i += 2) {
      int a = Math.min(edges.getInt(i), edges.getInt(i + 1));
      int b = Math.max(edges.getInt(i), edges.getInt(i + 1));
      boolean cell = !graph.bipartite() || graph.isColumn(a) != graph.isColumn(b);
      if (!cell || !seen.add((long) a << 32 | b) || graph.adjacent(a, b)) {
        throw new IllegalArgumentException("an added edge must be a cell, and new");
      }
    }
    Changes changes = new Changes(graph, graph.with(edges));
    changes.added.addAll(edges);
    return changes;
  }

  public static Changes removing(Graph graph, int a, int b) {
    if (!graph.adjacent(a, b)) {
      throw new IllegalArgumentException("there is no such edge");
    }
    Changes changes = new Changes(graph, graph.without(a, b));
    changes.removed.addAll(IntArrayList.of(a, b));
    return changes;
  }

  public Graph before() {
    return before;
  }

  public Graph after() {
    return after;
  }

  /** The edges that only the later graph has. */
  public IntList added() {
    return addedView;
  }

  /** The edges that only the earlier graph has. */
  public IntList removed() {
    return removedView;
  }
}
