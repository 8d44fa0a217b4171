package io.completa.proof;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Vertices proven uniquely completable from the edges among them, in the order of the proof.
 * Immutable. A member outside every group joined by growth: it has {@code rank} edges to earlier
 * members.
 */
public final class ProvenBlock {
  static final ProvenBlock EMPTY = new ProvenBlock(new int[0], List.of(), 0, 0);

  final int[] members;
  final List<Group> groups;
  final int columns;
  final long edges;

  /** Members that were proven together, from their edges and some earlier members. */
  static final class Group {
    final int from;
    final int to;
    final int[] supports;

    /** It uses only edges among these members and their supports. */
    final Proof proof;

    Group(int from, int to, int[] supports, Proof proof) {
      this.proof = proof;
      this.from = from;
      this.to = to;
      this.supports = supports;
    }
  }

  ProvenBlock(int[] members, List<Group> groups, int columns, long edges) {
    this.members = members;
    this.groups = groups;
    this.columns = columns;
    this.edges = edges;
  }

  /** Whether there are {@code least} rows and as many columns. A Gram pattern has only rows. */
  static boolean spans(boolean bipartite, int rows, int columns, int least) {
    return rows >= least && (!bipartite || columns >= least);
  }

  /** Orders blocks by their cells, then by their rows. */
  static int compare(boolean bipartite, int rows, int columns, int otherRows, int otherColumns) {
    int byCells =
        bipartite ? Long.compare((long) rows * columns, (long) otherRows * otherColumns) : 0;
    return byCells != 0 ? byCells : Integer.compare(rows, otherRows);
  }

  public int rows() {
    return members.length - columns;
  }

  public int columns() {
    return columns;
  }

  public int size() {
    return members.length;
  }

  /** The edges among the members. */
  public long edges() {
    return edges;
  }

  public IntStream members() {
    return Arrays.stream(members);
  }
}
