package io.completa.cli;

import io.completa.formats.InputException;
import io.completa.formats.SafeText;
import io.completa.formats.files.RatingFile;
import io.completa.formats.files.context.ReadOptions;
import io.completa.formats.files.context.ReadOptions.Format;
import io.completa.formats.files.entries.TimeList;
import io.completa.formats.values.Scalars;
import java.io.File;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads a ratings file. */
final class FileOptions {
  @Option(
      names = "--format",
      paramLabel = "F",
      order = 100,
      description =
          "long, wide, adjacency, jsonl, netflix or mtx. All but wide and adjacency are recognised"
              + " unasked.")
  private String format = "auto";

  @Option(
      names = "--row",
      paramLabel = "NAME",
      order = 101,
      description = "The field with the row's id, by name or by position from 1.")
  private @Nullable String row;

  @Option(
      names = "--column",
      paramLabel = "NAME",
      order = 102,
      description = "The field with the column's id.")
  private @Nullable String column;

  @Option(
      names = "--value",
      paramLabel = "NAME",
      order = 103,
      description = "The field with the rating, or none to count every line.")
  private @Nullable String value;

  @Option(
      names = "--missing",
      paramLabel = "VALUE",
      split = ",",
      order = 104,
      description = "Ratings that mean \"not rated\", besides empty, NA and null; or none.")
  private List<String> missing = new ArrayList<>();

  @Option(
      names = "--header",
      negatable = true,
      order = 105,
      description = "Whether the table has a header, where that is not evident.")
  private @Nullable Boolean header;

  @Option(
      names = "--delimiter",
      paramLabel = "TEXT",
      order = 106,
      description = "What separates fields; also tab or space.")
  private @Nullable String delimiter;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      order = 107,
      description = "The code page, such as windows-1251 or Shift_JIS.")
  private @Nullable String encoding;

  @Option(
      names = {"--member", "--sheet"},
      paramLabel = "NAME",
      order = 108,
      description = "The file in an archive, or the sheet in a workbook.")
  private @Nullable String member;

  @Option(
      names = "--skip-bad-lines",
      order = 109,
      description = "Count lines that cannot be read, and go on.")
  private boolean skipBadLines;

  @Option(
      names = "--columns",
      paramLabel = "LIST",
      order = 110,
      description =
          "The columns of a wide table that hold ratings: names, patterns such as 'Q1_*', and"
              + " positions such as '#7', '#7-' and '#7-20'.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--skip-columns",
      paramLabel = "LIST",
      order = 111,
      description = "The columns of a wide table that hold none.")
  private List<String> skipColumns = new ArrayList<>();

  @Option(names = "--together", order = 112, description = "Take all the files for one matrix.")
  private boolean together;

  @Option(
      names = "--time",
      paramLabel = "NAME",
      order = 113,
      description =
          "The field with each entry's time, or none. Default: one that is evidently the time.")
  private @Nullable String time;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      order = 114,
      description = "How to read 01/02/2024, where the file does not show it.")
  private TimeList.@Nullable DateOrder dateOrder;

  /** The files and folders of one matrix, and what to call it. */
  record MatrixFiles(String name, List<String> files) {}

  /** The matrices in these files, each named after its first file, with its path if two clash. */
  List<MatrixFiles> matrices(List<String> files) {
    requireInputOnce(files);
    if (together) {
      return List.of(new MatrixFiles(name(files.get(0)), files));
    }
    boolean clash =
        files.stream().map(FileOptions::name).distinct().count() < Set.copyOf(files).size();
    return files.stream().map(f -> new MatrixFiles(clash ? f : name(f), List.of(f))).toList();
  }

  private static String name(String file) {
    return new File(file).getName();
  }

  static void requireInputOnce(List<String> files) {
    if (Collections.frequency(files, RatingFile.STANDARD_INPUT) > 1) {
      throw new InputException("standard input can be read only once");
    }
  }

  /** The field that {@code --time} names. */
  @Nullable String timeField() {
    return refusesTimes() ? null : time;
  }

  boolean refusesTimes() {
    return ReadOptions.NONE.equals(time);
  }

  /** A list for a file's times. See {@link TimeList#TimeList}. */
  TimeList newTimes(boolean strict) {
    return new TimeList(dateOrder, strict);
  }

  /**
   * These options, with the field that gives each entry's time.
   *
   * @param findsTime whether to look for one if none is named
   */
  ReadOptions toReadOptions(@Nullable String field, boolean findsTime) {
    return new ReadOptions(
        format(),
        row,
        column,
        value,
        field,
        findsTime && !refusesTimes(),
        markers(),
        columns,
        skipColumns,
        header,
        delimiter,
        charset(),
        member,
        skipBadLines);
  }

  /** Commas separate the markers, but one with a space after it may also stand within a phrase. */
  private List<String> markers() {
    List<String> markers = new ArrayList<>(missing);
    String phrase = "";
    for (String piece : missing) {
      phrase = piece.startsWith(" ") ? phrase + "," + piece : piece;
      if (!phrase.equals(piece) && Scalars.number(piece.strip()) == null) {
        markers.add(phrase);
      }
    }
    return markers;
  }

  private Format format() {
    return switch (format.toLowerCase(Locale.ROOT)) {
      case "auto", "parquet", "npy", "npz", "arff" -> Format.AUTO;
      case "long", "csv", "tsv", "xlsx" -> Format.LONG;
      case "wide" -> Format.WIDE;
      case "adjacency" -> Format.ADJACENCY;
      case "jsonl", "json" -> Format.JSON;
      case "netflix" -> Format.NETFLIX;
      case "mtx" -> Format.MTX;
      default ->
          throw new InputException(
              "--format must be long, wide, adjacency, jsonl, netflix or mtx, not "
                  + SafeText.quoted(format));
    };
  }

  private @Nullable Charset charset() {
    try {
      return encoding == null ? null : Charset.forName(encoding.replace("latin-1", "latin1"));
    } catch (IllegalArgumentException e) {
      throw new InputException("--encoding " + encoding + " is not a code page that Java knows", e);
    }
  }
}
