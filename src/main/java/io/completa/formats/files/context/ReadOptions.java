package io.completa.formats.files.context;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user said about a file. Null leaves the matter to the reader. A field is given by its
 * name, or by its position from 1.
 *
 * @param format the file's layout
 * @param row the field with the row's id; for a wide table also {@link #NONE}
 * @param column the field with the column's id
 * @param value the field with the rating, or {@link #NONE}
 * @param time the field to hand to the sink as each entry's time; null for none
 * @param findsTime whether, with no such field named, one is taken that is evidently the time
 * @param missing ratings that mean "not rated"
 * @param columns the columns of a wide table that hold ratings; none leaves it to the reader
 * @param skipColumns the columns of a wide table that hold none
 * @param header whether the table has a header
 * @param delimiter what separates fields
 * @param encoding the text's encoding
 * @param member the file in an archive, or the sheet in a workbook
 * @param skipBadLines whether to count unreadable lines instead of stopping
 */
public record ReadOptions(
    Format format,
    @Nullable String row,
    @Nullable String column,
    @Nullable String value,
    @Nullable String time,
    boolean findsTime,
    List<String> missing,
    List<String> columns,
    List<String> skipColumns,
    @Nullable Boolean header,
    @Nullable String delimiter,
    @Nullable Charset encoding,
    @Nullable String member,
    boolean skipBadLines) {

  /** Says that a file has no such field, or no further way to say "not rated". */
  public static final String NONE = "none";

  /** Whether the user said which columns of a wide table hold ratings, or which do not. */
  public boolean choosesColumns() {
    return !columns.isEmpty() || !skipColumns.isEmpty();
  }

  /** Whether the user said that the table is a grid, by its format or by choosing columns. */
  public boolean isWide() {
    return format == Format.WIDE || choosesColumns();
  }

  /** How entries are laid out. */
  public enum Format {
    /** Whatever the content shows. Delimited text is never taken for wide or adjacency. */
    AUTO,
    /** A table with one entry on each line. */
    LONG,
    /** A table with one cell for each cell of the matrix. */
    WIDE,
    /** A row's id and then its columns' ids on each line. */
    ADJACENCY,
    /** JSON Lines, or one JSON document. */
    JSON,
    /** The Netflix Prize's blocks. */
    NETFLIX,
    /** Matrix Market. */
    MTX
  }
}
