package io.completa.checker;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Two blocks, and what lies between them. Hold the first fixed, so that the second changes its
 * basis by some A. A cell from a row u of the first to a column v of the second says uᵀ(A − I)v =
 * 0. A shared row says uᵀ(A − I) = 0, and a shared column (A − I)v = 0. Cells that run the other
 * way say the same of A⁻¹, which fixes the lines that A fixes. The blocks are one if either set of
 * conditions leaves only zero. In a Gram matrix A is orthogonal, and each line is a row and a
 * column.
 */
final class Hinge {
  private final Blocks blocks;
  private final Field field;
  private final int d;
  private final Map<Integer, long[]> points = new HashMap<>();

  /** The conditions on A − I, and on A⁻¹ − I. */
  private final List<Equations> ways;

  /** The ends of the cells between the blocks, until they are shown to be fixed. */
  private final Set<Integer> loose = new TreeSet<>();

  Hinge(Blocks blocks, Field field, int[] first, int[] second) {
    this.blocks = blocks;
    this.field = field;
    d = blocks.d;
    ways = List.of(new Equations(field, (long) d * d), new Equations(field, (long) d * d));
    IntSet inFirst = new IntOpenHashSet(first);
    for (int v : second) {
      if (inFirst.contains(v)) {
        share(v);
        continue;
      }
      for (int u : blocks.neighbours(v).intStream().filter(inFirst::contains).toArray()) {
        boolean back = blocks.isColumn(u);
        ways.get(back ? 1 : 0).add(product(point(back ? v : u), point(back ? u : v)));
        loose.addAll(List.of(u, v));
      }
    }
  }

  boolean isFixed() {
    while (ways.stream().noneMatch(way -> way.forceZero(IntStream.range(0, d * d)))) {
      List<Integer> fixed = loose.stream().filter(this::isFixed).toList();
      if (fixed.isEmpty()) {
        return false;
      }
      fixed.forEach(loose::remove);
      fixed.forEach(this::share);
    }
    return true;
  }

  /** Whether one set of conditions implies those that the line would give if it were shared. */
  private boolean isFixed(int line) {
    return sides(line, field.random(d)).stream()
        .anyMatch(condition -> ways.stream().anyMatch(way -> way.imply(condition)));
  }

  private void share(int line) {
    for (int k = 0; k < d; k++) {
      long[] unit = new long[d];
      unit[k] = 1;
      sides(line, unit).forEach(condition -> ways.forEach(way -> way.add(condition)));
    }
  }

  /** The conditions that the matrix vanish between a line's point and another vector. */
  private List<long[]> sides(int line, long[] other) {
    long[] asRow = product(point(line), other);
    long[] asColumn = product(other, point(line));
    return blocks.gram
        ? List.of(asRow, asColumn)
        : List.<long[]>of(blocks.isColumn(line) ? asColumn : asRow);
  }

  private long[] product(long[] left, long[] right) {
    return IntStream.range(0, d * d)
        .mapToLong(k -> Field.times(left[k / d], right[k % d]))
        .toArray();
  }

  private long[] point(int line) {
    return points.computeIfAbsent(line, unused -> field.random(d));
  }
}
