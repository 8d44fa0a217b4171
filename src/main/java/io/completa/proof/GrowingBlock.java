package io.completa.proof;

import io.completa.pattern.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A {@link ProvenBlock} while it changes. It only keeps the books: {@link GrowthRule} and {@link
 * CarryRule} decide who joins and who leaves.
 */
public final class GrowingBlock {
  final Graph graph;
  final int rank;

  /**
   * For a member, its place plus one. For another vertex, the complement of its count of edges to
   * expanded members, or zero if they have not been counted.
   */
  final int[] state;

  final IntArrayList members = new IntArrayList();
  final IntArrayList counted = new IntArrayList();
  final List<ProvenBlock.Group> groups = new ArrayList<>();

  /** Whether an uncounted vertex can have edges to expanded members. */
  boolean loaded;

  /** How many members, from the first on, growth has looked at. */
  int expanded;

  int columns;
  long edges;

  /** How many edges growth has looked at in its life. */
  long steps;

  /** {@code state} is zero, or as {@link #release} left it for the block that is loaded first. */
  GrowingBlock(Graph graph, int rank, int[] state) {
    this.graph = graph;
    this.rank = rank;
    this.state = state;
  }

  public boolean contains(int vertex) {
    return state[vertex] > 0;
  }

  public int size() {
    return members.size();
  }

  public int member(int place) {
    return members.getInt(place);
  }

  public int[] members() {
    return members.toIntArray();
  }

  public int rows() {
    return size() - columns;
  }

  public int columns() {
    return columns;
  }

  /** The edges among the members, once it has grown. */
  public long edges() {
    return edges;
  }

  public boolean smallerThan(int otherRows, int otherColumns) {
    return ProvenBlock.compare(graph.bipartite(), rows(), columns, otherRows, otherColumns) < 0;
  }

  public ProvenBlock build() {
    return new ProvenBlock(members(), List.copyOf(groups), columns, edges);
  }

  /** Whether it has more rows and more columns than the rank, so that it determines something. */
  boolean counts() {
    return ProvenBlock.spans(graph.bipartite(), rows(), columns, rank + 1);
  }

  void clear() {
    members.forEach((int v) -> state[v] = 0);
    counted.forEach((int v) -> state[v] = 0);
    members.clear();
    counted.clear();
    groups.clear();
    loaded = false;
    expanded = 0;
    columns = 0;
    edges = 0;
  }

  /** Becomes a copy of a block, with nothing expanded. */
  void load(ProvenBlock block) {
    clear();
    members.addElements(0, block.members);
    groups.addAll(block.groups);
    boolean placed = size() > 0 && contains(member(0));
    for (int place = 0; !placed && place < block.members.length; place++) {
      state[block.members[place]] = place + 1;
    }
    loaded = true;
    columns = block.columns;
    edges = block.edges;
  }

  /** Gives up its state, with only the members' places in it. */
  int[] release() {
    counted.forEach((int v) -> state[v] = Math.max(0, state[v]));
    return state;
  }

  /** Takes in vertices that are proven together. Those that are members already support them. */
  void addGroup(int[] vertices, Proof proof) {
    int from = size();
    int[] supports = Arrays.stream(vertices).filter(this::contains).toArray();
    for (int v : vertices) {
      if (!contains(v)) {
        join(v);
      }
    }
    if (size() > from) {
      groups.add(new ProvenBlock.Group(from, size(), supports, proof));
    }
  }

  void join(int vertex) {
    members.add(vertex);
    state[vertex] = size();
    columns += graph.isColumn(vertex) ? 1 : 0;
  }

  /** The vertex's edges to the first {@code count} members. */
  int neighboursUpTo(int vertex, int count) {
    int[] list = graph.neighbours(vertex);
    int found = 0;
    for (int i = graph.degree(vertex) - 1; i >= 0; i--) {
      found += state[list[i]] > 0 && state[list[i]] <= count ? 1 : 0;
    }
    return found;
  }
}
