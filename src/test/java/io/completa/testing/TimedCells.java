package io.completa.testing;

import io.completa.engine.Cell;
import io.completa.engine.Kind;
import io.completa.engine.Monitor;
import io.completa.engine.Report;
import io.completa.engine.Scope;
import io.completa.engine.Settings;
import io.completa.engine.Snapshot;
import java.util.HashMap;
import java.util.Map;

/** A matrix with times in the plainest form, and its scope as a filter from scratch. */
public final class TimedCells {
  public record Mark(double rating, long time) {}

  public final Map<Cell, Mark> cells = new HashMap<>();
  private final boolean gram;

  public TimedCells(Kind kind) {
    gram = kind == Kind.GRAM;
  }

  public Cell cell(String row, String column) {
    return gram && row.compareTo(column) > 0 ? new Cell(column, row) : new Cell(row, column);
  }

  public void add(String row, String column, double rating, long time) {
    cells.merge(
        cell(row, column),
        new Mark(rating, time),
        (old, now) ->
            time == Monitor.NO_TIME ? new Mark(rating, old.time) : time < old.time ? old : now);
  }

  public void remove(String row, String column, long time) {
    cells.computeIfPresent(
        cell(row, column), (cell, old) -> time != Monitor.NO_TIME && time < old.time ? old : null);
  }

  public void removeRow(String id) {
    cells.keySet().removeIf(cell -> cell.row().equals(id) || (gram && cell.column().equals(id)));
  }

  /** The cells in scope. A Gram matrix's scope must say the same of both sides. */
  public Map<Cell, Mark> in(Scope scope) {
    Map<Cell, Mark> kept = new HashMap<>(cells);
    if (scope.window() != null) {
      long latest = cells.values().stream().mapToLong(Mark::time).max().orElse(0);
      kept.values()
          .removeIf(
              mark ->
                  mark.time == Monitor.NO_TIME || mark.time < latest - scope.window().toMillis());
    }
    kept.keySet().removeIf(cell -> scope.rowIds() != null && !scope.rowIds().contains(cell.row()));
    kept.keySet()
        .removeIf(cell -> scope.columnIds() != null && !scope.columnIds().contains(cell.column()));
    int inRow = scope.rowIds() == null ? scope.minRowEntries() : 0;
    int inColumn = scope.columnIds() == null ? scope.minColumnEntries() : 0;
    for (boolean again = true; again; ) {
      Map<String, Integer> rows = new HashMap<>();
      Map<String, Integer> columns = gram ? rows : new HashMap<>();
      for (Cell cell : kept.keySet()) {
        rows.merge(cell.row(), 1, Integer::sum);
        columns.merge(
            cell.column(), gram && cell.row().equals(cell.column()) ? 0 : 1, Integer::sum);
      }
      again =
          kept.keySet()
              .removeIf(
                  cell -> rows.get(cell.row()) < inRow || columns.get(cell.column()) < inColumn);
    }
    return kept;
  }

  /** The report on those cells alone, in which the listed lines are declared. */
  public Report check(Scope scope, int rank) {
    Settings settings =
        Settings.of(gram ? Kind.GRAM : Kind.RECTANGULAR, rank)
            .withShape(
                scope.rowIds() == null ? 0 : scope.rowIds().size(),
                scope.columnIds() == null ? 0 : scope.columnIds().size());
    Monitor fresh = new Monitor("m", settings);
    in(scope).keySet().forEach(cell -> fresh.add(cell.row(), cell.column()));
    return fresh.check().get(0);
  }

  /** All that a snapshot holds, in the same form. */
  public Map<Cell, Mark> of(Snapshot snapshot) {
    Map<Cell, Mark> found = new HashMap<>();
    snapshot.forEachTimed(
        (row, column, rating, time) -> found.put(cell(row, column), new Mark(rating, time)));
    return found;
  }
}
