package io.completa.engine;

import io.completa.pattern.Changes;
import io.completa.pattern.Graph;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.List;

/** How many rows, and columns, have some entries but fewer than the rank. */
record ThinLines(int rows, int columns) {
  static ThinLines of(Graph graph, int rank) {
    int thin = 0;
    int columns = 0;
    for (int v = 0; v < graph.size(); v++) {
      int isThin = thin(graph, v, rank);
      thin += isThin;
      columns += graph.isColumn(v) ? isThin : 0;
    }
    return new ThinLines(thin - columns, columns);
  }

  /** Those of a later graph, at a cost that depends only on the changes. */
  ThinLines after(Graph earlier, Changes changes, Graph graph, int rank) {
    if (changes.added().size() + changes.removed().size() > graph.size() / 8) {
      return of(graph, rank);
    }
    int[] counts = {rows, columns};
    IntOpenHashSet counted = new IntOpenHashSet(changes.added().size());
    for (IntList ends : List.of(changes.added(), changes.removed())) {
      for (int i = 0; i < ends.size(); i++) {
        int v = ends.getInt(i);
        int change = thin(graph, v, rank) - (v < earlier.size() ? thin(earlier, v, rank) : 0);
        if (change != 0 && counted.add(v)) {
          counts[graph.isColumn(v) ? 1 : 0] += change;
        }
      }
    }
    return new ThinLines(counts[0], counts[1]);
  }

  /** One or zero, without a branch. */
  private static int thin(Graph graph, int vertex, int rank) {
    return (graph.degree(vertex) - rank & -graph.degree(vertex)) >>> 31;
  }
}
