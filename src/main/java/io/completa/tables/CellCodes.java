package io.completa.tables;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;

/**
 * Packs a row id and a column id into one long. An id that is a small whole number stands for
 * itself, so that the usual table needs no dictionary.
 */
final class CellCodes {
  /** The cell of a row that has no entry. No other has 0 in its upper half. */
  static final long NO_ENTRY = 1;

  private final Object2IntOpenHashMap<String> codes = new Object2IntOpenHashMap<>(0);
  private final List<String> names = new ArrayList<>();
  private long characters;

  /** The cell, for which it learns the ids if they are new. */
  long intern(String row, String column) {
    return cell(intern(row), intern(column));
  }

  /** The cell, or {@link #NO_ENTRY} if an id has never been seen. */
  long find(String row, String column) {
    int a = find(row);
    int b = find(column);
    return a == 0 || b == 0 ? NO_ENTRY : cell(a, b);
  }

  /** Tells the cells that have this id as their row, or as their column. */
  LongPredicate inLine(String id, boolean asRow, boolean asColumn) {
    int code = find(id);
    return cell -> (asRow && (int) (cell >> 32) == code) || (asColumn && (int) cell == code);
  }

  String row(long cell) {
    return name((int) (cell >> 32));
  }

  String column(long cell) {
    return name((int) cell);
  }

  /** The one cell that stands for both (a, b) and (b, a). */
  static long unordered(long cell) {
    return cell == NO_ENTRY ? cell : Math.min(cell, Long.rotateLeft(cell, 32));
  }

  boolean hasDictionary() {
    return !names.isEmpty();
  }

  /** The heap that it takes, at most. */
  long bytes() {
    return 72L * names.size() + 2 * characters;
  }

  /** A copy that turns cells into ids on another thread. */
  CellCodes forReading() {
    CellCodes copy = new CellCodes();
    copy.names.addAll(names);
    return copy;
  }

  private static long cell(int row, int column) {
    return (long) row << 32 | Integer.toUnsignedLong(column);
  }

  /** A number plus one, or the complement of a place in the dictionary, or else 0. */
  private int find(String id) {
    long number = RowKey.wholeNumber(id);
    return number >= 0 && number < Integer.MAX_VALUE ? (int) number + 1 : codes.getInt(id);
  }

  private int intern(String id) {
    int code = find(id);
    if (code == 0) {
      code = ~names.size();
      names.add(id);
      codes.put(id, code);
      characters += id.length();
    }
    return code;
  }

  private String name(int code) {
    return code > 0 ? Integer.toString(code - 1) : names.get(~code);
  }
}
