package io.completa.formats.files.plan;

import static io.completa.formats.files.plan.LongFields.ABSENT;

import io.completa.formats.Words;
import io.completa.formats.files.context.ReadContext;
import io.completa.formats.files.plan.LongEvidence.Pair;
import io.completa.formats.files.tables.FieldNames;
import io.completa.formats.values.Role;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses among named fields: as the options say, then by usual names, and then by order, if that
 * leaves no choice.
 */
final class NamedFields {
  private NamedFields() {}

  static LongFields choose(LongEvidence evidence, ReadContext reading) {
    List<String> names = evidence.names();
    LongFields given = evidence.given();
    int row = given.row();
    int column = given.column();
    if (row == ABSENT && column == ABSENT && names.containsAll(List.of("row", "column"))) {
      row = names.indexOf("row");
      column = names.indexOf("column");
    }
    List<String> free = new ArrayList<>(names);
    take(free, row, column, given.value());
    row = row != ABSENT ? row : usualId(Role.ROW, free, evidence, reading);
    take(free, row);
    column = column != ABSENT ? column : usualId(Role.COLUMN, free, evidence, reading);
    take(free, column);
    if (row == ABSENT || column == ABSENT) {
      List<Integer> rest = new ArrayList<>();
      for (int i = 0; i < names.size(); i++) {
        if (!free.get(i).isEmpty() && !evidence.isExplained(i)) {
          rest.add(i);
        }
      }
      if (rest.size() != (row == ABSENT && column == ABSENT ? 2 : 1)) {
        throw reading.ask(
            "cannot tell which of the fields " + Words.list(names) + " hold the ids",
            evidence.answers().all());
      }
      row = row != ABSENT ? row : rest.remove(0);
      column = column != ABSENT ? column : rest.remove(0);
      take(free, row, column);
    }
    int value =
        reading.options().value() != null
            ? given.value()
            : rating(new Pair(row, column), free, evidence, reading);
    return new LongFields(row, column, value, time(names, free, reading));
  }

  private static void take(List<String> free, int... fields) {
    for (int field : fields) {
      if (field != ABSENT) {
        free.set(field, "");
      }
    }
  }

  private static int usualId(
      Role role, List<String> free, LongEvidence evidence, ReadContext reading) {
    List<Integer> best = role.best(free);
    if (best.size() > 1) {
      String option = role == Role.ROW ? "--row" : "--column";
      List<String> answers = new ArrayList<>();
      best.stream()
          .sorted(Comparator.comparing(i -> !evidence.profile(i).repeats()))
          .forEach(i -> answers.add(LongFields.option(option, evidence.names(), i)));
      boolean grid = evidence.answers().all().indexOf("--format wide") == 0;
      answers.addAll(0, grid ? List.of("--format wide") : List.of());
      throw reading.ask(several(best, free, "ids"), answers);
    }
    return best.isEmpty() ? ABSENT : best.get(0);
  }

  /** The field with the best usual name, or else the only one that holds numbers like ratings. */
  private static int rating(
      Pair ids, List<String> free, LongEvidence evidence, ReadContext reading) {
    List<Integer> best = Role.VALUE.best(free);
    if (best.size() > 1) {
      throw reading.ask(
          several(best, free, "ratings"),
          best.stream().map(i -> evidence.answers().of(ids, i, true)).toList());
    }
    if (!best.isEmpty()) {
      return evidence.isIdle(best.get(0)) && evidence.possibleRatings(ids).size() > 1
          ? ABSENT
          : best.get(0);
    }
    List<Integer> possible = evidence.possibleRatings(ids);
    boolean alone =
        IntStream.range(0, free.size())
                .filter(i -> !free.get(i).isEmpty() && !evidence.isExplained(i))
                .count()
            == 1;
    return alone && possible.size() == 1 && evidence.profile(possible.get(0)).isNumbersAndMarkers()
        ? possible.get(0)
        : ABSENT;
  }

  private static String several(List<Integer> fields, List<String> names, String what) {
    return "each of "
        + Words.list(fields.stream().map(names::get).toList())
        + " may hold the "
        + what;
  }

  /** Any usual name for a time finds the file's own, so "timestamp" also finds "date". */
  private static int time(List<String> names, List<String> free, ReadContext reading) {
    String wanted = reading.options().time();
    if (wanted == null && reading.options().findsTime()) {
      List<Integer> usual = Role.TIME.best(free);
      return usual.size() == 1 ? usual.get(0) : ABSENT;
    }
    if (wanted != null && FieldNames.find(names, wanted) == ABSENT && Role.TIME.names(wanted)) {
      List<Integer> usual = Role.TIME.best(names);
      if (usual.size() == 1) {
        return usual.get(0);
      }
    }
    return LongFields.given(names, wanted, "the time's field", reading);
  }
}
