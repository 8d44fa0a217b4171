package io.completa.formats.files.plan;

import io.completa.formats.SafeText;
import io.completa.formats.Words;
import io.completa.formats.files.context.Question;
import io.completa.formats.files.context.ReadContext;
import io.completa.formats.files.context.ReadOptions;
import io.completa.formats.files.tables.FieldNames;
import io.completa.formats.values.Scalars;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which fields hold an entry's parts, counted from 0; {@link #ABSENT} for one that is not there.
 */
public record LongFields(int row, int column, int value, int time) {
  public static final int ABSENT = -1;

  /** The field that an option names or numbers, or {@link #ABSENT} if the option is not given. */
  static int given(
      List<String> names, @Nullable String wanted, String option, ReadContext reading) {
    int index = wanted == null ? ABSENT : FieldNames.find(names, wanted);
    if (index != ABSENT || wanted == null) {
      return index;
    }
    if (wanted.matches("[1-9]\\d{0,8}") && Integer.parseInt(wanted) <= names.size()) {
      return Integer.parseInt(wanted) - 1;
    }
    throw reading.error(
        option
            + " "
            + SafeText.quoted(wanted)
            + " is not a field; "
            + (names.stream().allMatch(String::isEmpty)
                ? "with no header, give a position from 1 to " + names.size()
                : "the fields are " + Words.list(names)));
  }

  /** The fields that the options name. The time is left for later. */
  static LongFields given(List<String> names, ReadContext reading) {
    ReadOptions options = reading.options();
    boolean noValue = ReadOptions.NONE.equals(options.value());
    return new LongFields(
        given(names, options.row(), "--row", reading),
        given(names, options.column(), "--column", reading),
        noValue ? ABSENT : given(names, options.value(), "--value", reading),
        ABSENT);
  }

  /** How to call a field in a message. */
  static String label(List<String> names, int index) {
    String name = names.get(index);
    return name.isEmpty() || Scalars.isDigits(name)
        ? "field " + (index + 1)
        : SafeText.quoted(name);
  }

  /** An option that chooses a field: by its name if that finds it, or else by its position. */
  static String option(String option, List<String> names, int index) {
    String name = names.get(index);
    boolean usable =
        !name.isEmpty() && !name.equals(ReadOptions.NONE) && names.indexOf(name) == index;
    return Question.option(option, usable ? name : Integer.toString(index + 1));
  }

  boolean uses(int field) {
    return field == row || field == column || field == value || field == time;
  }

  /** The fields that are used and those that are left out, for the user. */
  String description(List<String> names) {
    List<String> leftOut = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      if (!uses(i)) {
        leftOut.add(label(names, i));
      }
    }
    return "rows from "
        + label(names, row)
        + ", columns from "
        + label(names, column)
        + (value == ABSENT ? ", no ratings" : ", ratings from " + label(names, value))
        + (time == ABSENT ? "" : ", times from " + label(names, time))
        + (leftOut.isEmpty() ? "" : "; left out " + Words.some(leftOut));
  }
}
