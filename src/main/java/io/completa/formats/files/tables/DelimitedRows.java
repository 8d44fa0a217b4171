package io.completa.formats.files.tables;

import io.completa.formats.SafeText;
import io.completa.formats.files.bytes.TextLines;
import io.completa.formats.files.bytes.TextLines.Line;
import io.completa.formats.files.context.ReadContext;
import io.completa.formats.values.BadValue;
import io.completa.formats.values.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text. A quoted field may run over several lines. */
public final class DelimitedRows implements RowSource {
  private static final int LONGEST_RECORD_LINES = 1000;
  private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=(.)\"?[,;\t ]*");

  private final TextLines lines;
  private final Splitter splitter;
  private final int width;
  private final boolean ownExport;

  /** The delimiter, if it is one character that is never padding; otherwise 0. */
  private final char plainDelimiter;

  private DelimitedRows(TextLines lines, Splitter splitter) {
    this.lines = lines;
    this.splitter = splitter;
    boolean single = splitter.delimiter().length() == 1 && !splitter.isSpaces();
    this.plainDelimiter = single ? splitter.delimiter().charAt(0) : 0;
    List<String> sample = lines.sample();
    this.width =
        quotesAreRare()
            ? Table.commonest(
                sample.stream().map(line -> splitter.splitIgnoringQuotes(line).size()).toList())
            : Delimiters.width(splitter, sample);
    this.ownExport =
        Stream.of(SafeText.CSV_HEADER, SafeText.RATED_CSV_HEADER, SafeText.TIMED_CSV_HEADER)
            .anyMatch(header -> sample.indexOf(header.trim()) == 0);
  }

  public static RowSource open(TextLines lines, ReadContext reading) {
    String delimiter = reading.options().delimiter();
    Line first = lines.next();
    Matcher hint = EXCEL_HINT.matcher(first == null ? "" : first.text());
    if (hint.matches()) {
      delimiter = delimiter == null ? hint.group(1) : delimiter;
    } else if (first != null) {
      lines.unread(List.of(first));
    }
    Splitter splitter =
        delimiter == null ? Delimiters.detect(lines.sample()) : named(delimiter, reading);
    return open(lines, splitter, reading);
  }

  static RowSource open(TextLines lines, Splitter splitter, ReadContext reading) {
    reading.describe(splitter.description());
    return new DelimitedRows(lines, splitter);
  }

  public static Splitter named(String delimiter, ReadContext reading) {
    try {
      return new Splitter(delimiter);
    } catch (BadValue e) {
      throw reading.error(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public boolean isDocument() {
    return true;
  }

  @Override
  public boolean isOwnExport() {
    return ownExport;
  }

  @Override
  public boolean splitsWords() {
    return splitter.isSpaces();
  }

  @Override
  public @Nullable Row next() {
    List<String> plain = plainDelimiter == 0 ? null : lines.nextPlain(plainDelimiter);
    return plain != null ? Row.of(lines.number(), plain) : nextInGeneral();
  }

  private @Nullable Row nextInGeneral() {
    Line line = lines.next();
    if (line == null) {
      return null;
    }
    String text = line.text();
    if (text.indexOf(0) >= 0 && text.contains("\0\0\0\0\0\0\0\0")) {
      return row(line, List.of("\0"), "a run of zero bytes; the file is damaged");
    }
    try {
      List<String> cells = split(text);
      if (cells != null && cells.size() < width && quotesAreRare()) {
        List<String> literal = splitter.splitIgnoringQuotes(text);
        cells = literal.size() == width ? literal : cells;
      }
      return cells != null ? whole(line, text, cells) : withOpenQuote(line);
    } catch (BadValue e) {
      // As in: "Weird Al" Yankovic. The writer quoted nothing, so its quotes are content.
      List<String> cells = splitter.splitIgnoringQuotes(text);
      boolean sound = cells.size() == width && (quotesAreRare() || quotesPairUp(cells));
      return row(line, cells, sound ? null : e.getMessage());
    }
  }

  private @Nullable List<String> split(String record) {
    return ownExport ? splitter.splitStandard(record) : splitter.split(record);
  }

  private Row withOpenQuote(Line line) {
    List<String> literal = splitter.splitIgnoringQuotes(line.text());
    if (line.text().startsWith("# ") || (quotesAreRare() && standsAlone(line, literal))) {
      return row(line, literal, null);
    }
    List<Line> taken = new ArrayList<>();
    StringBuilder record = new StringBuilder(line.text()).append(line.end());
    while (taken.size() < LONGEST_RECORD_LINES) {
      Line more = lines.next();
      if (more == null) {
        break;
      }
      taken.add(more);
      record.append(more.text());
      try {
        List<String> cells = more.text().contains("\"") ? split(record.toString()) : null;
        if (cells != null && swallowsRows(literal, taken)) {
          break;
        }
        if (cells != null) {
          return whole(line, more.text(), cells);
        }
      } catch (BadValue e) {
        break;
      }
      record.append(more.end());
    }
    lines.unread(taken);
    return row(line, literal, "a quote is opened and never closed");
  }

  /** Two stray quotes make one field of lines that are each a whole row. */
  private boolean swallowsRows(List<String> first, List<Line> others) {
    return !ownExport
        && !splitter.isSpaces()
        && first.size() == width
        && others.stream()
            .allMatch(line -> splitter.splitIgnoringQuotes(line.text()).size() == width);
  }

  /** Whether this line and the next are both whole rows as they stand. */
  private boolean standsAlone(Line line, List<String> literal) {
    Line next = lines.next();
    if (next == null) {
      return literal.size() == width && !line.end().isEmpty();
    }
    lines.unread(List.of(next));
    return literal.size() == width && splitter.splitIgnoringQuotes(next.text()).size() == width;
  }

  /** Files with these delimiters are mostly written with no quoting at all. */
  private boolean quotesAreRare() {
    return splitter.delimiter().equals("\t") || splitter.delimiter().equals("::");
  }

  private static boolean quotesPairUp(List<String> cells) {
    return cells.stream()
        .allMatch(cell -> cell.chars().filter(c -> c == '"').count() % 2 == 0 && !isWrapped(cell));
  }

  private static boolean isWrapped(String cell) {
    return cell.startsWith("\"") && cell.endsWith("\"");
  }

  /** A sound row that ends with this text. An export marks the entries that have no number. */
  private Row whole(Line line, String end, List<String> cells) {
    boolean marked =
        ownExport
            && cells.size() > 2
            && end.endsWith(
                "," + SafeText.NO_NUMBER + (cells.size() > 3 ? "," + cells.get(3) : ""));
    return marked ? new Row(line.number(), cells, Row.Mark.OBSERVED, null) : row(line, cells, null);
  }

  private static Row row(Line line, List<String> cells, @Nullable String fault) {
    Row.Mark mark = TextLines.isRemark(line.text()) ? Row.Mark.REMARK : Row.Mark.NONE;
    return new Row(line.number(), cells, mark, fault);
  }
}
