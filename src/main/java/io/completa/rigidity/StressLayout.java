package io.completa.rigidity;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where the edges stand in a stress matrix cut down to one side: an unknown for each free vertex of
 * that side, and a balance (a row) for each vertex of the other, free or pinned. In a Gram pattern
 * an edge between free vertices stands twice, and a loop once.
 */
public final class StressLayout {
  public final int[] unknowns;
  public final int[] balances;

  /** The entries of the balances, and of the unknowns. */
  public final Lists byBalance;

  public final Lists byUnknown;

  /** For each owner, from its start to the next one's: the other index and the edge of an entry. */
  public static final class Lists {
    public final int[] starts;
    public final int[] others;
    public final int[] edges;

    private Lists(Framework framework, int[] owners, int[] opposite) {
      int[] ownerIndex = indexOf(owners, framework.size());
      int[] otherIndex = indexOf(opposite, framework.size());
      starts = new int[owners.length + 1];
      forEachEntry(framework, ownerIndex, otherIndex, (owner, other, edge) -> starts[owner + 1]++);
      for (int i = 0; i < owners.length; i++) {
        starts[i + 1] += starts[i];
      }
      int[] next = starts.clone();
      others = new int[starts[owners.length]];
      edges = new int[others.length];
      forEachEntry(
          framework,
          ownerIndex,
          otherIndex,
          (owner, other, edge) -> {
            others[next[owner]] = other;
            edges[next[owner]++] = edge;
          });
    }

    public int size(int owner) {
      return starts[owner + 1] - starts[owner];
    }
  }

  private interface Entry {
    void accept(int owner, int other, int edge);
  }

  public StressLayout(Framework framework, boolean column) {
    unknowns = framework.side(column);
    boolean opposite = framework.bipartite && !column;
    balances =
        IntStream.range(0, framework.size())
            .filter(v -> framework.isColumn(v) == opposite)
            .toArray();
    byBalance = new Lists(framework, balances, unknowns);
    byUnknown = new Lists(framework, unknowns, balances);
  }

  private static void forEachEntry(Framework framework, int[] owners, int[] others, Entry entry) {
    for (int e = 0; e < framework.edges(); e++) {
      int a = framework.from(e);
      int b = framework.to(e);
      if (owners[a] >= 0 && others[b] >= 0) {
        entry.accept(owners[a], others[b], e);
      }
      if (a != b && owners[b] >= 0 && others[a] >= 0) {
        entry.accept(owners[b], others[a], e);
      }
    }
  }

  private static int[] indexOf(int[] vertices, int size) {
    int[] index = new int[size];
    Arrays.fill(index, -1);
    for (int i = 0; i < vertices.length; i++) {
      index[vertices[i]] = i;
    }
    return index;
  }
}
