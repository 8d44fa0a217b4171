package io.completa.rigidity;

import io.completa.pattern.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A piece of a pattern, numbered afresh, on which a test runs. The first {@link #free} vertices are
 * unknowns. The rest are pinned: they belong to one proven block, and are held fixed. Every edge
 * starts at a free vertex.
 */
public final class Framework {
  public final boolean bipartite;
  public final int rank;
  public final int free;

  /** Each vertex's number in the pattern. */
  private final int[] names;

  private final boolean[] columns;
  private final int[] from;
  private final int[] to;
  private @Nullable Graph graph;
  private int @Nullable [] order;

  Framework(
      boolean bipartite, int rank, int free, int[] names, boolean[] columns, int[] from, int[] to) {
    this.bipartite = bipartite;
    this.rank = rank;
    this.free = free;
    this.names = names;
    this.columns = columns;
    this.from = from;
    this.to = to;
  }

  /** The dimension of the changes of basis, which move every vertex and no entry. */
  public static int trivialMotions(boolean bipartite, int rank) {
    return bipartite ? rank * rank : rank * (rank - 1) / 2;
  }

  /** The motions that this framework has for certain. */
  public int trivialMotions() {
    return pinned() ? 0 : trivialMotions(bipartite, rank);
  }

  /** The vertices, free and pinned. */
  public int size() {
    return names.length;
  }

  /** A vertex's number in the pattern. */
  public int name(int vertex) {
    return names[vertex];
  }

  /** A copy of them all. */
  public int[] names() {
    return names.clone();
  }

  public boolean isColumn(int vertex) {
    return columns[vertex];
  }

  /** The free end of an edge. */
  public int from(int edge) {
    return from[edge];
  }

  public int to(int edge) {
    return to[edge];
  }

  /** The same framework under other names, which it keeps. */
  public Framework named(int[] others) {
    return new Framework(bipartite, rank, free, others, columns, from, to);
  }

  public boolean pinned() {
    return names.length > free;
  }

  public int edges() {
    return from.length;
  }

  /** An edge's identity, the same in every framework of one pattern. */
  public long edgeKey(int edge) {
    return edgeKey(names[from[edge]], names[to[edge]]);
  }

  public static long edgeKey(int a, int b) {
    return (long) Math.min(a, b) << 32 | Math.max(a, b);
  }

  public int[] freeNames() {
    return Arrays.copyOf(names, free);
  }

  public Graph graph() {
    if (graph == null) {
      graph = Graph.of(bipartite, columns, from, to);
    }
    return graph;
  }

  /** The free vertices in a {@link GreedyOrder}. */
  public int[] order() {
    if (order == null) {
      order = GreedyOrder.order(this);
    }
    return order;
  }

  /** The free columns, or the free rows. All vertices of a Gram pattern are rows. */
  public int[] side(boolean column) {
    return IntStream.range(0, free).filter(v -> columns[v] == column).toArray();
  }

  /** The free vertices that have an edge to that side, where they have any. */
  int[] oppositeSide(boolean column) {
    return side(bipartite && !column);
  }

  /** The sides that a stress test can fix, the smaller first: its system is the taller. */
  public boolean[] sides() {
    if (!bipartite) {
      return new boolean[] {false};
    }
    boolean columnsFirst = 2 * side(true).length <= free;
    return new boolean[] {columnsFirst, !columnsFirst};
  }

  /**
   * The part in which every free vertex has more than {@code rank} edges: all stress lies there.
   */
  public Framework peeled() {
    int[] all = IntStream.range(0, free).toArray();
    return restrict(new Regions(graph(), rank).core(all, v -> v >= free, rank + 1));
  }

  /** The given free vertices, with the edges among them and to pinned vertices. */
  public Framework restrict(int[] vertices) {
    return vertices.length == free ? this : restrict(new Regions(graph(), rank), vertices);
  }

  /** The parts that edges between free vertices hold together. */
  public List<Framework> components() {
    Regions regions = new Regions(graph(), rank);
    return regions.components(IntStream.range(0, free).toArray()).stream()
        .map(vertices -> vertices.length == free ? this : restrict(regions, vertices))
        .toList();
  }

  private Framework restrict(Regions regions, int[] vertices) {
    Framework part = regions.extract(vertices, v -> v >= free);
    Arrays.setAll(part.names, v -> names[part.names[v]]);
    return part;
  }

  /** The same vertices, pinned ones included, without the last edges. */
  public Framework withoutLastEdges(int count) {
    int[] starts = Arrays.copyOf(from, edges() - count);
    return new Framework(
        bipartite, rank, free, names, columns, starts, Arrays.copyOf(to, starts.length));
  }

  /** The fixed vertices and those that follow from them, and from the pinned ones, by growth. */
  public int[] grow(IntPredicate fixed) {
    Graph local = graph();
    int[] support = new int[names.length];
    IntArrayList reached = new IntArrayList();
    for (int v = 0; v < names.length; v++) {
      if (v >= free || fixed.test(v)) {
        support[v] = rank;
        reached.add(v);
      }
    }
    for (int i = 0; i < reached.size(); i++) {
      int v = reached.getInt(i);
      int[] list = local.neighbours(v);
      for (int k = 0; k < local.degree(v); k++) {
        if (++support[list[k]] == rank) {
          reached.add(list[k]);
        }
      }
    }
    return IntStream.range(0, free).filter(v -> support[v] >= rank).toArray();
  }
}
