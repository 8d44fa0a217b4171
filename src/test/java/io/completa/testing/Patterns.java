package io.completa.testing;

import io.completa.engine.Kind;
import io.completa.engine.Monitor;
import io.completa.engine.Settings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;

/** Generated patterns whose answers are known by construction, or by counting. */
public final class Patterns {
  /** An entry. In a Gram pattern the row is never above the column. */
  public record Entry(int row, int column) {
    public static Entry of(Kind kind, int a, int b) {
      return kind == Kind.GRAM ? new Entry(Math.min(a, b), Math.max(a, b)) : new Entry(a, b);
    }

    public boolean addTo(Monitor monitor) {
      return monitor.add(Integer.toString(row), Integer.toString(column));
    }

    public boolean removeFrom(Monitor monitor) {
      return monitor.remove(Integer.toString(row), Integer.toString(column));
    }
  }

  private Patterns() {}

  public static Monitor monitor(Settings settings, Collection<Entry> entries) {
    Monitor monitor = new Monitor("m", settings);
    entries.forEach(entry -> entry.addTo(monitor));
    return monitor;
  }

  /** About {@code count} uniform entries, topped up to {@code least} in each row and column. */
  public static Set<Entry> uniform(
      Kind kind, int rows, int columns, int count, int least, Random random) {
    Set<Entry> entries = new LinkedHashSet<>();
    int[] inRow = new int[rows];
    int[] inColumn = kind == Kind.GRAM ? inRow : new int[columns];
    BiConsumer<Integer, Integer> add =
        (i, j) -> {
          if (entries.add(Entry.of(kind, i, j))) {
            inRow[i]++;
            inColumn[j] += kind == Kind.GRAM && i.equals(j) ? 0 : 1;
          }
        };
    for (int k = 0; k < count; k++) {
      add.accept(random.nextInt(rows), random.nextInt(columns));
    }
    for (int i = 0; i < rows; i++) {
      while (inRow[i] < least) {
        add.accept(i, random.nextInt(columns));
      }
    }
    for (int j = 0; j < columns; j++) {
      while (inColumn[j] < least) {
        add.accept(random.nextInt(rows), j);
      }
    }
    return entries;
  }

  public static Set<Entry> full(int rows, int columns) {
    Set<Entry> entries = new LinkedHashSet<>();
    for (int cell = 0; cell < rows * columns; cell++) {
      entries.add(new Entry(cell / columns, cell % columns));
    }
    return entries;
  }

  public static List<Entry> shifted(Collection<Entry> entries, int rows, int columns) {
    return entries.stream().map(e -> new Entry(e.row() + rows, e.column() + columns)).toList();
  }

  /**
   * A row of uniform n × n blocks, each joined to the next by {@code links} entries, no two of
   * which share a row or a column.
   */
  public static List<Entry> linkedBlocks(
      int blocks, int n, int perRow, int rank, int links, Random random) {
    List<Entry> entries = new ArrayList<>();
    for (int b = 0; b < blocks; b++) {
      Set<Entry> block = uniform(Kind.RECTANGULAR, n, n, perRow * n, rank + 1, random);
      entries.addAll(shifted(block, b * n, b * n));
      for (int k = 0; b > 0 && k < links; k++) {
        int here = b * n + k;
        int there = b * n - 1 - k;
        entries.add(k % 2 == 0 ? new Entry(here, there) : new Entry(there, here));
      }
    }
    return entries;
  }

  /** Each step brings some rows, which see the columns at these offsets from it. */
  public static List<Entry> shifts(int steps, int rowsPerStep, boolean wrap, int... offsets) {
    List<Entry> entries = new ArrayList<>();
    for (int row = 0; row < steps * rowsPerStep; row++) {
      for (int offset : offsets) {
        int column = row / rowsPerStep + offset;
        entries.add(new Entry(row, wrap ? column % steps : column));
      }
    }
    return entries;
  }

  /** Feature tracks: each row sees a run of columns, with some gaps. */
  public static Set<Entry> tracks(int rows, int columns, int rank, Random random) {
    Set<Entry> entries = new LinkedHashSet<>();
    for (int row = 0; row < rows; row++) {
      int length = rank + 2 + random.nextInt(3 * rank);
      int start = random.nextInt(columns + length / 2) - length / 2;
      for (int column = Math.max(0, start); column < Math.min(columns, start + length); column++) {
        if (random.nextInt(10) > 1) {
          entries.add(new Entry(row, column));
        }
      }
    }
    return entries;
  }

  /**
   * Thin and dense uniform blocks. Each shares up to d rows, and fewer columns, with an earlier
   * one, or the other way round, and has up to about d² links to it.
   */
  public static Set<Entry> glued(int blocks, int rank, Random random) {
    Set<Entry> entries = new LinkedHashSet<>();
    List<int[][]> made = new ArrayList<>();
    int[] next = {0, 0};
    for (int b = 0; b < blocks; b++) {
      int[][] earlier = b == 0 ? null : made.get(random.nextInt(b));
      int[][] ids = new int[2][];
      int full = random.nextInt(4);
      for (int side = 0; side < 2; side++) {
        ids[side] = new int[2 * rank + 2 + random.nextInt(10 * rank)];
        int shared = earlier == null ? 0 : side == full ? rank : random.nextInt(rank);
        int from = earlier == null ? 0 : random.nextInt(earlier[side].length - rank);
        for (int i = 0; i < ids[side].length; i++) {
          ids[side][i] = i < shared ? earlier[side][from + i] : next[side]++;
        }
      }
      int count = (int) (rank * (ids[0].length + ids[1].length) * (0.8 + random.nextDouble()));
      for (Entry e :
          uniform(Kind.RECTANGULAR, ids[0].length, ids[1].length, count, rank + 1, random)) {
        entries.add(new Entry(ids[0][e.row()], ids[1][e.column()]));
      }
      boolean oneWay = random.nextBoolean();
      for (int k = earlier == null ? 0 : random.nextInt(rank * rank + 2); k > 0; k--) {
        boolean forward = oneWay || random.nextBoolean();
        int[] rows = (forward ? earlier : ids)[0];
        int[] columns = (forward ? ids : earlier)[1];
        entries.add(
            new Entry(rows[random.nextInt(rows.length)], columns[random.nextInt(columns.length)]));
      }
      made.add(ids);
    }
    return entries;
  }

  /** A full d × d block, then vertices of exactly d entries each. It carries no stress. */
  public static List<Entry> chain(int steps, int rank) {
    List<Entry> entries = new ArrayList<>(full(rank, rank));
    for (int next = rank; next < rank + steps; next++) {
      for (int k = 1; k <= rank; k++) {
        entries.add(new Entry(next, next - k));
        entries.add(new Entry(next - k + 1, next));
      }
    }
    return entries;
  }

  /**
   * Two real completions, at a rank from 2: 4 × 4 without its diagonal at rank 2, under rank − 2
   * full rows and columns. Each further line has {@code rank} entries.
   */
  public static List<Entry> twofold(int rank, int size, Random random) {
    List<Entry> entries = new ArrayList<>(full(rank + 2, rank + 2));
    entries.removeIf(e -> e.row() == e.column() && e.row() >= rank - 2);
    return grown(entries, rank + 2, rank, size, random);
  }

  /** Adds rows and columns of exactly {@code rank} entries to a square pattern, up to a size. */
  public static List<Entry> grown(
      Collection<Entry> start, int from, int rank, int size, Random random) {
    List<Entry> entries = new ArrayList<>(start);
    for (int next = from; next < size; next++) {
      int line = next;
      random
          .ints(0, line)
          .distinct()
          .limit(rank)
          .forEach(column -> entries.add(new Entry(line, column)));
      random
          .ints(0, line + 1)
          .distinct()
          .limit(rank)
          .forEach(row -> entries.add(new Entry(row, line)));
    }
    return entries;
  }
}
