package io.completa.cli;

import io.completa.engine.Cell;
import io.completa.formats.InputException;
import io.completa.formats.files.RatingFile;
import io.completa.formats.files.context.ReadOptions;
import io.completa.formats.files.entries.EntrySink;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A list of cells, in any kind of file that holds entries, under the names {@code row} and {@code
 * column}.
 */
final class CellFile implements EntrySink {
  private final List<Cell> cells = new ArrayList<>();

  private CellFile() {}

  /** In the file's order, repeats included. */
  static List<Cell> read(String file, String option) {
    ReadOptions options =
        new ReadOptions(
            ReadOptions.Format.AUTO,
            "row",
            "column",
            ReadOptions.NONE,
            null,
            false,
            List.of(),
            List.of(),
            List.of(),
            null,
            null,
            null,
            null,
            false);
    CellFile sink = new CellFile();
    try {
      RatingFile.read(List.of(file), options, sink, note -> {});
    } catch (InputException e) {
      throw new InputException(
          option + " takes a table under the header row,column. " + e.getMessage(), e);
    }
    return sink.cells;
  }

  @Override
  public void accept(
      String row, String column, double rating, @Nullable String time, boolean retraction) {
    cells.add(new Cell(row, column));
  }

  @Override
  public void declare(int rows, int columns, boolean gram) {}
}
