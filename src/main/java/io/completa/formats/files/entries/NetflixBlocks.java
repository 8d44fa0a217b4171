package io.completa.formats.files.entries;

import io.completa.formats.files.bytes.TextLines;
import io.completa.formats.files.bytes.TextLines.Line;
import io.completa.formats.files.context.ReadContext;
import io.completa.formats.files.plan.RatingText;
import io.completa.formats.files.tables.Delimiters;
import io.completa.formats.files.tables.Table;
import io.completa.formats.values.Splitter;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads the Netflix Prize's files: a line {@code MOVIE:}, then a line for each of its customers.
 */
public final class NetflixBlocks {
  private static final Pattern HEADING = Pattern.compile("\\d+:[,;]*");
  private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");

  private NetflixBlocks() {}

  public static boolean recognises(String firstLine) {
    return HEADING.matcher(firstLine).matches();
  }

  public static void read(TextLines lines, ReadContext reading, EntryOutlet out) {
    reading.refuseFields("Netflix blocks", true);
    reading.describe("Netflix blocks; rows are customers, columns are movies");
    List<String> sample =
        lines.sample().stream()
            .filter(t -> !isHeading(t.trim()) && !TextLines.isRemark(t))
            .toList();
    Splitter splitter = Delimiters.detect(sample);
    int width = Delimiters.width(splitter, sample);
    // Training files have a rating and a date, the qualifying file a date, and the probe neither.
    boolean dated = width > 2 || sample.stream().anyMatch(text -> DATE.matcher(text).find());
    boolean rated = width > (dated ? 2 : 1);
    boolean timed = reading.options().time() != null || (dated && reading.options().findsTime());
    if (timed && !dated) {
      throw reading.error("--order-by or --time needs dates, and this file has none");
    }
    String movie = null;
    Line heading = null;
    for (Line line = lines.next(); line != null; line = lines.next()) {
      String text = line.text().trim();
      if (text.isEmpty() || TextLines.isRemark(text)) {
        continue;
      }
      if (isHeading(text)) {
        movie = text.substring(0, text.lastIndexOf(':')).trim();
        heading = line;
        continue;
      }
      heading = null;
      List<String> cells = splitter.splitIgnoringQuotes(text);
      if (movie == null) {
        reading.bad(line.number(), "a rating comes before the first movie's line, such as \"1:\"");
      } else if (cells.size() != width || text.indexOf(':') == cells.get(0).length() - 1) {
        reading.bad(line.number(), Table.wrongWidth(cells.size(), width));
      } else if (dated && line.end().isEmpty() && cells.get(width - 1).length() < 6) {
        reading.bad(line.number(), "the date is cut short; the file is truncated");
      } else if (rated && reading.missing().matches(cells.get(1))) {
        out.notRated();
      } else {
        double rating = rated ? RatingText.number(cells.get(1)) : Double.NaN;
        out.entry(line.number(), cells.get(0), movie, rating, timed ? cells.get(width - 1) : null);
      }
    }
    if (heading != null) {
      reading.bad(heading.number(), "the last movie has no ratings; the file is truncated");
    }
  }

  private static boolean isHeading(String text) {
    return text.endsWith(":") || (text.indexOf(':') > 0 && recognises(text));
  }
}
