package io.completa.proof;

import io.completa.pattern.Changes;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * <b>Lemma.</b> A block stays one when edges are added. When edges are retracted, what remains of
 * its proof is a block: a grown member that still has d edges to earlier members that remain, and a
 * group that has lost no support, and no edge among itself and earlier members or among its
 * supports.
 *
 * <p><b>Proof.</b> By induction along the order of the proof. Each step used only those edges, and
 * that its supports lie in one block.
 */
final class CarryRule {
  private CarryRule() {}

  /**
   * Makes {@code block} what is left of a block of an earlier graph. The vertices that the changes
   * let in join it, not yet expanded.
   *
   * @return how many members it kept
   */
  static int carry(ProvenBlock earlier, Changes changes, GrowingBlock block) {
    block.load(earlier);
    IntArrayList frontier = new IntArrayList();
    for (int i = 0; i < changes.added().size(); i += 2) {
      int a = changes.added().getInt(i);
      int b = changes.added().getInt(i + 1);
      if (block.contains(a) && block.contains(b)) {
        block.edges++;
      } else if (block.contains(a) || block.contains(b)) {
        frontier.add(block.contains(a) ? b : a);
      }
    }
    BitSet doubted = new BitSet();
    for (int i = 0; i < changes.removed().size(); i += 2) {
      int a = changes.removed().getInt(i);
      int b = changes.removed().getInt(i + 1);
      if (block.contains(a) && block.contains(b)) {
        block.edges--;
        doubted.set(Math.max(block.state[a], block.state[b]) - 1);
      }
    }
    if (!doubted.isEmpty()) {
      doubtGroups(block, changes.removed(), doubted);
      walkProof(block, doubted, frontier);
    }
    int kept = block.size();
    block.expanded = kept;
    frontier.forEach((int v) -> GrowthRule.consider(block, v));
    return kept;
  }

  /** An edge between two supports is still determined, but a group's recorded proof may need it. */
  private static void doubtGroups(GrowingBlock block, IntList removed, BitSet doubted) {
    Int2ObjectOpenHashMap<IntArrayList> lost = new Int2ObjectOpenHashMap<>();
    for (int i = 0; block.groups.size() > 1 && i < removed.size(); i += 2) {
      lost.computeIfAbsent(removed.getInt(i), v -> new IntArrayList()).add(removed.getInt(i + 1));
    }
    for (ProvenBlock.Group group : block.groups) {
      int[] ends =
          Arrays.stream(group.supports)
              .filter(lost::containsKey)
              .flatMap(v -> lost.get(v).intStream())
              .toArray();
      if (ends.length > 0
          && Arrays.stream(ends).anyMatch(new IntOpenHashSet(group.supports)::contains)) {
        doubted.set(group.from);
      }
    }
  }

  /** {@code doubted} holds the places of the members that lost an edge to an earlier one. */
  private static void walkProof(GrowingBlock block, BitSet doubted, IntArrayList evicted) {
    List<ProvenBlock.Group> before = List.copyOf(block.groups);
    block.groups.clear();
    int kept = 0;
    int nextGroup = 0;
    for (int place = 0, to; place < block.size(); place = to) {
      boolean stands;
      if (nextGroup < before.size() && before.get(nextGroup).from == place) {
        ProvenBlock.Group group = before.get(nextGroup++);
        to = group.to;
        stands =
            doubted.get(place, to).isEmpty()
                && Arrays.stream(group.supports).allMatch(block::contains);
        if (stands) {
          block.groups.add(
              new ProvenBlock.Group(kept, kept + to - place, group.supports, group.proof));
        }
      } else {
        to = place + 1;
        stands =
            !doubted.get(place) || block.neighboursUpTo(block.member(place), kept) >= block.rank;
      }
      for (int at = place; at < to; at++) {
        int vertex = block.member(at);
        if (stands) {
          block.members.set(kept, vertex);
          block.state[vertex] = ++kept;
        } else {
          evict(block, vertex, doubted);
          evicted.add(vertex);
        }
      }
    }
    block.members.size(kept);
  }

  private static void evict(GrowingBlock block, int vertex, BitSet doubted) {
    int[] list = block.graph.neighbours(vertex);
    for (int i = block.graph.degree(vertex) - 1; i >= 0; i--) {
      if (block.contains(list[i])) {
        block.edges--;
        doubted.set(block.state[list[i]] - 1);
      }
    }
    block.state[vertex] = 0;
    block.columns -= block.graph.isColumn(vertex) ? 1 : 0;
  }
}
