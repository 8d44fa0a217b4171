package io.completa.engine;

import io.completa.pattern.ScopeFilter;
import java.time.Duration;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The part of a matrix that is judged. It deletes nothing. Its steps apply in the order of the
 * components. The rows of a Gram matrix are its columns, and must meet what is asked of either.
 *
 * @param window an entry counts while its time is at least the matrix's latest time less this; one
 *     without a time never does. Null for no window
 * @param rowIds the rows that count, even with no entry and whatever the least count; null for all
 * @param columnIds likewise for columns
 * @param minRowEntries a row waits outside until it has so many entries in columns that are inside
 * @param minColumnEntries likewise for a column
 */
public record Scope(
    @Nullable Duration window,
    @Nullable Set<String> rowIds,
    @Nullable Set<String> columnIds,
    int minRowEntries,
    int minColumnEntries) {
  private static final Duration LONGEST_WINDOW = Duration.ofDays(365_000);

  /** Every entry is judged. */
  public static final Scope ALL = new Scope(null, null, null, 0, 0);

  /** Bad values throw {@link IllegalArgumentException}. */
  public Scope {
    Settings.require(
        window == null
            || (window.compareTo(Duration.ofMillis(1)) >= 0
                && window.compareTo(LONGEST_WINDOW) <= 0),
        "a window must be from 1 ms to 1,000 years long");
    Settings.require(
        (rowIds == null || !rowIds.isEmpty()) && (columnIds == null || !columnIds.isEmpty()),
        "a list of ids cannot be empty");
    Settings.require(
        minRowEntries >= 0 && minColumnEntries >= 0, "a least count cannot be negative");
    rowIds = rowIds == null ? null : copy(rowIds);
    columnIds = columnIds == null ? null : copy(columnIds);
  }

  public Scope withWindow(@Nullable Duration length) {
    return new Scope(length, rowIds, columnIds, minRowEntries, minColumnEntries);
  }

  public Scope withRowIds(@Nullable Set<String> ids) {
    return new Scope(window, ids, columnIds, minRowEntries, minColumnEntries);
  }

  public Scope withColumnIds(@Nullable Set<String> ids) {
    return new Scope(window, rowIds, ids, minRowEntries, minColumnEntries);
  }

  public Scope withMinEntries(int inRow, int inColumn) {
    return new Scope(window, rowIds, columnIds, inRow, inColumn);
  }

  /** As {@code equals(ALL)}, whose first call would add to the start of every command. */
  boolean isAll() {
    return window == null
        && rowIds == null
        && columnIds == null
        && minRowEntries == 0
        && minColumnEntries == 0;
  }

  /** What the rows, or the columns, of a matrix of this kind must meet. */
  ScopeFilter.Side side(Kind kind, boolean column) {
    if (kind != Kind.GRAM) {
      return column
          ? new ScopeFilter.Side(columnIds, minColumnEntries)
          : new ScopeFilter.Side(rowIds, minRowEntries);
    }
    Set<String> ids = rowIds == null ? columnIds : rowIds;
    Set<String> others = columnIds;
    if (rowIds != null && others != null) {
      ids = rowIds.stream().filter(others::contains).collect(Collectors.toUnmodifiableSet());
    }
    return new ScopeFilter.Side(ids, Math.max(minRowEntries, minColumnEntries));
  }

  /** An immutable set is shared, since many matrices may have one long list. */
  private static Set<String> copy(Set<String> ids) {
    return Set.copyOf(ids);
  }
}
