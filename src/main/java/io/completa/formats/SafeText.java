package io.completa.formats;

import java.util.regex.Pattern;

/** Writes users' ids so that terminals and spreadsheets show them and never act on them. */
public final class SafeText {
  /** The first line of every exported list of cells. */
  public static final String CSV_HEADER = "row,column\n";

  /** Likewise for cells with their ratings. */
  public static final String RATED_CSV_HEADER = "row,column,rating\n";

  /** Likewise with their times too. */
  public static final String TIMED_CSV_HEADER = "row,column,rating,time\n";

  /** The rating of an entry that has no number. Without the quotes it would be no entry. */
  public static final String NO_NUMBER = "\"\"";

  private static final int QUOTED_LENGTH = 60;
  private static final Pattern FORMULA = Pattern.compile("'*(?:[\t\r\n]|\\s*[=+@＝＋＠－-])");
  private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-\\d+(?:\\.\\d+)?");

  private SafeText() {}

  /**
   * Replaces control characters, line breaks and marks that reorder text with JSON's escapes. Since
   * those are JSON's, a line of compact JSON stays the same JSON.
   */
  public static String terminal(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    text.codePoints()
        .forEach(
            c -> {
              if (actsOnTerminal(c)) {
                safe.append(String.format("\\u%04x", c));
              } else {
                safe.appendCodePoint(c);
              }
            });
    return safe.toString();
  }

  /** Shortens text, makes it safe for a terminal and puts it in quotes, for use in a message. */
  public static String quoted(String text) {
    String shown = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
    return '"' + terminal(shown) + '"';
  }

  /**
   * One line of CSV to stand under {@link #CSV_HEADER}, with its line end. An id that a spreadsheet
   * would run as a formula gets an apostrophe in front, which {@link #unguard} takes off again.
   */
  public static String csvLine(String row, String column) {
    return csvField(row) + ',' + csvField(column) + '\n';
  }

  /** The same with a rating, which reads back as the same double. NaN is {@link #NO_NUMBER}. */
  public static String csvLine(String row, String column, double rating) {
    String number = Double.isNaN(rating) ? NO_NUMBER : Double.toString(rating);
    return csvField(row) + ',' + csvField(column) + ',' + number + '\n';
  }

  /** The id that {@link #csvLine} wrote as this field. */
  public static String unguard(String field) {
    return field.startsWith("'") && needsGuard(field) ? field.substring(1) : field;
  }

  private static String csvField(String id) {
    String field = needsGuard(id) ? "'" + id : id;
    for (int i = 0; i < field.length(); i++) {
      if (!isPlain(field.charAt(i))) {
        return '"' + field.replace("\"", "\"\"") + '"';
      }
    }
    return field;
  }

  private static boolean isPlain(char c) {
    return Character.isLetterOrDigit(c) || "-_.@/'".indexOf(c) >= 0;
  }

  private static boolean needsGuard(String id) {
    return !id.isEmpty()
        && !Character.isLetterOrDigit(id.charAt(0))
        && FORMULA.matcher(id).lookingAt()
        && !NEGATIVE_NUMBER.matcher(id).matches();
  }

  private static boolean actsOnTerminal(int c) {
    return Character.isISOControl(c)
        || Character.getType(c) == Character.SURROGATE
        || c == 0x061c
        || c == 0x200e
        || c == 0x200f
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069);
  }
}
