package io.completa.formats.records;

import io.completa.engine.Monitor;
import io.completa.tables.RowChange;
import org.jspecify.annotations.Nullable;

/**
 * An entry that is added to a matrix or retracted from it, or the change of a table's row. Each id
 * is well-formed Unicode, so it survives being stored as UTF-8. Only a row's change may have empty
 * ids: the row and the column if it names no entry, and the matrix if its record does not show it.
 * The exception is a retraction of a whole row or column, whose other id is empty.
 *
 * @param retraction whether it takes away, so that it is no reason to create the matrix
 * @param keyed what happens to which row; null if the topic is no table
 * @param rating finite, or NaN if the entry comes without a number
 * @param time what the record states, in milliseconds since 1970, or {@link Monitor#NO_TIME}
 */
public record Change(
    String matrix,
    String row,
    String column,
    boolean retraction,
    @Nullable RowChange keyed,
    double rating,
    long time) {
  /** The addition of an entry, with no number and no time. */
  static Change of(String matrix, String row, String column) {
    return new Change(matrix, row, column, false, null, Double.NaN, Monitor.NO_TIME);
  }

  /** The same change, at a time. */
  public Change at(long when) {
    return new Change(matrix, row, column, retraction, keyed, rating, when);
  }

  /** The same entry, taken away. */
  Change retracted() {
    return new Change(matrix, row, column, true, keyed, Double.NaN, time);
  }

  /** The same change, with a rating. */
  public Change rated(double number) {
    return new Change(matrix, row, column, retraction, keyed, number, time);
  }

  /** The same matrix, and no entry. */
  Change withoutEntry() {
    return new Change(matrix, "", "", retraction, keyed, rating, time);
  }

  /** The same ids, as those of a row's change. */
  public Change of(RowChange change) {
    return new Change(
        matrix, row, column, change.action() != RowChange.Action.SET, change, rating, time);
  }

  /** A change that names this matrix and nothing else. */
  public static Change in(String matrix) {
    return of(matrix, "", "").retracted();
  }
}
