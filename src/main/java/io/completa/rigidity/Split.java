package io.completa.rigidity;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The local test at a high rank, as many small ones.
 *
 * <p>Give each vertex one of g groups, and put its point in that group's r of the g × r
 * coordinates. An edge between groups a and b then involves only the b-part of one end's velocity
 * and the a-part of the other's. So the completion matrix falls apart into one of rank r for each
 * pair of groups. If each of those has only its trivial motions, they add up to the trivial motions
 * at rank g × r. No realization has fewer motions than a generic one, so that has no others either.
 *
 * <p>The converse does not hold: a failure says nothing.
 */
public final class Split {
  private final Framework whole;
  private final int[] groupOf;
  private final int groups;
  private final int rank;

  /** For each pair of groups, its edges; and for each group and side, its free vertices. */
  private final IntArrayList[] edges;

  private final IntArrayList[] members;

  /**
   * Splits a framework.
   *
   * @param groupOf the group of each vertex, free or pinned
   * @param rank the rank within a group
   */
  public Split(Framework whole, int[] groupOf, int groups, int rank) {
    this.whole = whole;
    this.groupOf = groupOf.clone();
    this.groups = groups;
    this.rank = rank;
    edges = new IntArrayList[groups * groups];
    members = new IntArrayList[2 * groups];
    Arrays.setAll(edges, pair -> new IntArrayList());
    Arrays.setAll(members, side -> new IntArrayList());
    for (int v = 0; v < whole.size(); v++) {
      Objects.checkIndex(groupOf[v], groups);
      if (v < whole.free) {
        members[2 * groupOf[v] + (whole.isColumn(v) ? 1 : 0)].add(v);
      }
    }
    for (int e = 0; e < whole.edges(); e++) {
      int a = groupOf[whole.from(e)];
      int b = groupOf[whole.to(e)];
      boolean turned = whole.bipartite ? whole.isColumn(whole.from(e)) : a > b;
      edges[turned ? b * groups + a : a * groups + b].add(e);
    }
  }

  /** The rank that the parts add up to. */
  public int wholeRank() {
    return groups * rank;
  }

  /** The parts are numbered from zero to below this. */
  public int parts() {
    return groups * groups;
  }

  /** The rows of one group with the columns of another. In a Gram pattern, half are null. */
  public @Nullable Framework part(int number) {
    int a = number / groups;
    int b = number % groups;
    if (!whole.bipartite && a > b) {
      return null;
    }
    boolean bipartite = whole.bipartite || a != b;
    IntArrayList vertices = new IntArrayList(members[2 * a]);
    if (bipartite) {
      vertices.addAll(members[2 * b + (whole.bipartite ? 1 : 0)]);
    }
    int free = vertices.size();
    Int2IntOpenHashMap local = new Int2IntOpenHashMap(free);
    for (int i = 0; i < free; i++) {
      local.put(vertices.getInt(i), i);
    }
    int[] from = new int[edges[number].size()];
    int[] to = new int[from.length];
    for (int i = 0; i < from.length; i++) {
      int e = edges[number].getInt(i);
      from[i] = local.get(whole.from(e));
      to[i] = local.getOrDefault(whole.to(e), vertices.size());
      if (to[i] == vertices.size()) {
        local.put(whole.to(e), to[i]);
        vertices.add(whole.to(e));
      }
    }
    int[] names = vertices.toIntArray();
    boolean[] columns = new boolean[names.length];
    for (int i = 0; i < names.length; i++) {
      columns[i] = whole.bipartite ? whole.isColumn(names[i]) : groupOf[names[i]] != a;
    }
    return new Framework(bipartite, rank, free, names, columns, from, to);
  }

  /** The motions that a part must have, and no more. */
  public int trivialMotions(Framework part) {
    return whole.pinned() ? 0 : part.trivialMotions();
  }
}
