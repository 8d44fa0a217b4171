package io.completa.checker;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The known cells as the edges of a graph, and the blocks so far. It applies two lemmas by itself.
 *
 * <p><b>Growth.</b> A line with edges to d members of a block joins it: their points are a basis,
 * and the cells are its inner products with that. A Gram line's cell with itself does not count.
 *
 * <p><b>Gluing.</b> Two blocks that share d rows, or d columns, are one: their changes of basis
 * agree on a basis.
 */
final class Blocks {
  final int d;
  final boolean gram;

  private final BitSet columns = new BitSet();
  private final LongSet edges = new LongOpenHashSet();
  private final List<IntList> neighbours = new ArrayList<>();
  private final List<List<Block>> holders = new ArrayList<>();

  /** For two blocks and a side, how many lines they share. */
  private final Long2IntOpenHashMap shared = new Long2IntOpenHashMap();

  /** Lines that are proven to belong to a block, and have yet to be entered. */
  private final Deque<Arrival> waiting = new ArrayDeque<>();

  private int made;

  private static final class Block {
    final int number;
    final IntSet members = new IntOpenHashSet();

    /** For each line, its edges to members. */
    final Int2IntOpenHashMap support = new Int2IntOpenHashMap();

    @Nullable Block gluedTo;

    Block(int number) {
      this.number = number;
    }

    Block current() {
      Block block = this;
      while (block.gluedTo != null) {
        block = block.gluedTo;
      }
      return block;
    }
  }

  private record Arrival(Block block, int line) {}

  Blocks(int d, boolean gram) {
    this.d = d;
    this.gram = gram;
  }

  static long pair(int a, int b) {
    return (long) Math.min(a, b) << 32 | Math.max(a, b);
  }

  int newLine(boolean column) {
    columns.set(lines(), column);
    neighbours.add(new IntArrayList());
    holders.add(new ArrayList<>(1));
    return lines() - 1;
  }

  int lines() {
    return neighbours.size();
  }

  /** The lines of a Gram matrix are all rows. */
  boolean isColumn(int line) {
    return columns.get(line);
  }

  IntList neighbours(int line) {
    return neighbours.get(line);
  }

  /** Whether two lines have a cell, and it is known. */
  boolean knows(int a, int b) {
    return (gram || isColumn(a) != isColumn(b)) && (edges.contains(pair(a, b)) || hold(a, b));
  }

  /** Whether there are any lines, and one block holds them all. */
  boolean hold(int... lines) {
    return holder(lines) != null;
  }

  /** Takes a cell as known. */
  void know(int a, int b) {
    if (edges.add(pair(a, b))) {
      neighbours.get(a).add(b);
      if (a != b) {
        neighbours.get(b).add(a);
        holders.get(a).forEach(block -> support(block, b));
        holders.get(b).forEach(block -> support(block, a));
        settle();
      }
    }
  }

  /** Takes lines as a block, or, with pinned lines, as members of the block that holds those. */
  void add(int[] pinned, int[] lines) {
    Block block = pinned.length == 0 ? new Block(made++) : holding(pinned);
    Arrays.stream(lines).forEach(line -> waiting.add(new Arrival(block, line)));
    settle();
  }

  /** Takes the blocks that hold these lines as one. */
  void unite(int[] first, int[] second) {
    glue(holding(first), holding(second));
    settle();
  }

  private Block holding(int[] lines) {
    Block block = holder(lines);
    if (block == null) {
      throw new Refusal("no block holds its pinned lines", false);
    }
    return block;
  }

  private @Nullable Block holder(int[] lines) {
    for (Block block : lines.length == 0 ? List.<Block>of() : holders.get(lines[0])) {
      if (Arrays.stream(lines).allMatch(block.members::contains)) {
        return block;
      }
    }
    return null;
  }

  private void settle() {
    while (!waiting.isEmpty()) {
      Arrival next = waiting.remove();
      Block block = next.block.current();
      if (block.members.add(next.line)) {
        enter(block, next.line);
      }
    }
  }

  private void enter(Block block, int line) {
    for (int i = 0; i < neighbours(line).size(); i++) {
      support(block, neighbours(line).getInt(i));
    }
    List<Block> others = List.copyOf(holders.get(line));
    holders.get(line).add(block);
    for (Block other : others) {
      if (shared.addTo(2 * pair(block.number, other.number) + (isColumn(line) ? 1 : 0), 1) + 1
          == d) {
        glue(block.current(), other.current());
      }
    }
  }

  private void support(Block block, int line) {
    if (!block.members.contains(line) && block.support.addTo(line, 1) + 1 == d) {
      waiting.add(new Arrival(block, line));
    }
  }

  /** The smaller goes into the larger, so no line moves often. */
  private void glue(Block one, Block other) {
    if (one.equals(other)) {
      return;
    }
    Block kept = one.members.size() >= other.members.size() ? one : other;
    Block gone = kept.equals(one) ? other : one;
    gone.gluedTo = kept;
    for (int line : gone.members.toIntArray()) {
      holders.get(line).remove(gone);
      waiting.add(new Arrival(kept, line));
    }
  }
}
