package io.completa.pattern;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;

/**
 * An immutable pattern as a graph: rows and columns are vertices, and entries are edges. A
 * rectangular pattern is bipartite. In a Gram pattern every vertex counts as a row, and a diagonal
 * entry is a loop, listed once among its vertex's neighbours.
 */
public final class Graph {
  private static final int STRETCH = 256;

  private final boolean bipartite;
  private final boolean[] columns;
  private final int[][] neighbours;
  private final int[] degrees;
  private final long edges;

  Graph(boolean bipartite, boolean[] columns, int[][] neighbours, int[] degrees, long edges) {
    this.bipartite = bipartite;
    this.columns = columns;
    this.neighbours = neighbours;
    this.degrees = degrees;
    this.edges = edges;
  }

  /** A graph on {@code columns.length} vertices, with the distinct edges {@code from[e], to[e]}. */
  public static Graph of(boolean bipartite, boolean[] columns, int[] from, int[] to) {
    int[] degrees = new int[columns.length];
    for (int e = 0; e < from.length; e++) {
      degrees[from[e]]++;
      if (from[e] != to[e]) {
        degrees[to[e]]++;
      }
    }
    int[][] neighbours = new int[columns.length][];
    for (int v = 0; v < columns.length; v++) {
      neighbours[v] = new int[degrees[v]];
      degrees[v] = 0;
    }
    for (int e = 0; e < from.length; e++) {
      neighbours[from[e]][degrees[from[e]]++] = to[e];
      if (from[e] != to[e]) {
        neighbours[to[e]][degrees[to[e]]++] = from[e];
      }
    }
    return new Graph(bipartite, columns, neighbours, degrees, from.length);
  }

  /** This graph with further edges, two places each. It shares the lists that stay the same. */
  public Graph with(IntArrayList more) {
    int[][] lists = neighbours.clone();
    int[] counts = degrees.clone();
    for (int i = 0; i < more.size(); i++) {
      int v = more.getInt(i);
      int w = more.getInt(i ^ 1);
      if (v != w || i % 2 == 0) {
        lists[v] = Arrays.copyOf(lists[v], counts[v] + 1);
        lists[v][counts[v]++] = w;
      }
    }
    return new Graph(bipartite, columns, lists, counts, edges + more.size() / 2);
  }

  /** Another graph on this one's vertices, with the given distinct edges, two places each. */
  public Graph onSameVertices(IntArrayList ends) {
    int[] from = new int[ends.size() / 2];
    int[] to = new int[from.length];
    Arrays.setAll(from, e -> ends.getInt(2 * e));
    Arrays.setAll(to, e -> ends.getInt(2 * e + 1));
    return of(bipartite, Arrays.copyOf(columns, size()), from, to);
  }

  /** This graph without one of its edges. */
  public Graph without(int a, int b) {
    int[][] lists = neighbours.clone();
    int[] counts = degrees.clone();
    for (int v : a == b ? new int[] {a} : new int[] {a, b}) {
      lists[v] = Arrays.stream(lists[v], 0, counts[v]--).filter(w -> w != a + b - v).toArray();
    }
    return new Graph(bipartite, columns, lists, counts, edges - 1);
  }

  public boolean bipartite() {
    return bipartite;
  }

  /** How many vertex numbers are in use. A vertex of degree zero is no part of the pattern. */
  public int size() {
    return degrees.length;
  }

  public long edges() {
    return edges;
  }

  public boolean isColumn(int vertex) {
    return columns[vertex];
  }

  public int degree(int vertex) {
    return degrees[vertex];
  }

  /** The neighbours, in the first {@link #degree} places of an array that must not be changed. */
  public int[] neighbours(int vertex) {
    return neighbours[vertex];
  }

  /** Costs the smaller of the two degrees. */
  public boolean adjacent(int a, int b) {
    return degrees[a] <= degrees[b]
        ? indexOf(neighbours[a], degrees[a], b) >= 0
        : indexOf(neighbours[b], degrees[b], a) >= 0;
  }

  /** Whether this end of an edge has its rating and its time: the row, or the lower vertex. */
  public boolean keeps(int vertex, int other) {
    return bipartite ? !columns[vertex] : vertex <= other;
  }

  /**
   * The vertices whose lists may differ in an earlier graph with the same numbering. A list that
   * some graph holds changes only past its end, so the same array and degree mean the same list.
   */
  BitSet touchedSince(Graph earlier) {
    BitSet touched = new BitSet(size());
    touched.set(earlier.size(), size());
    for (int v = 0; v < earlier.size(); v++) {
      if (neighbours[v] != earlier.neighbours[v] || degrees[v] != earlier.degrees[v]) {
        touched.set(v);
      }
    }
    return touched;
  }

  /**
   * A part of another graph, which has the given lists at some vertices and this one's elsewhere.
   * Where a vertex keeps all its edges, it shares the list of the whole.
   */
  Graph within(Graph whole, BitSet vertices, IntFunction<int[]> lists) {
    int[][] next = Arrays.copyOf(neighbours, whole.size());
    int[] counts = Arrays.copyOf(degrees, whole.size());
    Arrays.fill(next, size(), next.length, IntArrays.EMPTY_ARRAY);
    long count = edges;
    for (int v = vertices.nextSetBit(0); v >= 0; v = vertices.nextSetBit(v + 1)) {
      int[] list = lists.apply(v);
      if (!Arrays.equals(list, 0, list.length, next[v], 0, counts[v])) {
        count += whole.kept(v, list, list.length) - whole.kept(v, next[v], counts[v]);
        next[v] = list.length == whole.degrees[v] ? whole.neighbours[v] : list;
        counts[v] = list.length;
      }
    }
    return new Graph(bipartite, whole.columns, next, counts, count);
  }

  private int kept(int vertex, int[] list, int length) {
    if (bipartite) {
      return columns[vertex] ? 0 : length;
    }
    return (int) Arrays.stream(list, 0, length).filter(other -> vertex <= other).count();
  }

  int[] degrees() {
    return degrees;
  }

  /** Searches from the end. It passes over long stretches with a loop that the JIT vectorises. */
  static int indexOf(int[] list, int length, int value) {
    int end = length;
    while (end > STRETCH && list[end - 1] != value && !holds(list, end - STRETCH, end, value)) {
      end -= STRETCH;
    }
    for (int i = end - 1; i >= 0; i--) {
      if (list[i] == value) {
        return i;
      }
    }
    return -1;
  }

  private static boolean holds(int[] list, int from, int to, int vertex) {
    int signs = 0;
    for (int i = from; i < to; i++) {
      signs |= (list[i] ^ vertex) - 1;
    }
    return signs < 0;
  }
}
