package io.completa.formats.files.plan;

import static io.completa.formats.files.plan.LongFields.ABSENT;

import io.completa.formats.files.context.ReadContext;
import io.completa.formats.files.context.ReadOptions.Format;
import io.completa.formats.files.plan.LongEvidence.Pair;
import io.completa.formats.files.tables.Cells;
import io.completa.formats.files.tables.Row;
import io.completa.formats.files.tables.Table;
import io.completa.formats.values.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses the fields of a table without names: row, column, rating, time, if it looks so. */
final class UnnamedFields {
  private static final int MOST_FIELDS = 5;
  private static final int ROWS_THAT_SHOW_A_PATTERN = 8;

  private final LongEvidence evidence;
  private final ReadContext reading;
  private final List<ColumnProfile> columns;

  private UnnamedFields(LongEvidence evidence, ReadContext reading) {
    this.evidence = evidence;
    this.reading = reading;
    columns = IntStream.range(0, evidence.names().size()).mapToObj(evidence::profile).toList();
  }

  static LongFields choose(LongEvidence evidence, ReadContext reading) {
    return new UnnamedFields(evidence, reading).choose();
  }

  private LongFields choose() {
    LongFields given = evidence.given();
    List<Integer> rest = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      boolean blank = columns.get(i).isEmpty() && columns.get(i).absent().equals(List.of(""));
      boolean margin = rest.isEmpty() && columns.size() > 2;
      if (!given.uses(i) && !(blank && (margin || rest.size() >= 2))) {
        rest.add(i);
      }
    }
    if (rest.size() < (given.row() == ABSENT ? 1 : 0) + (given.column() == ABSENT ? 1 : 0)) {
      throw reading.error(
          evidence.sample().get(0).line(),
          "an entry needs a row and a column, but only one field was found; pass --delimiter");
    }
    int row = given.row() != ABSENT ? given.row() : rest.remove(0);
    int column = given.column() != ABSENT ? given.column() : rest.remove(0);
    if (given.row() == ABSENT || given.column() == ABSENT) {
      requireNoSizeLine();
      String doubt = doubt(new Pair(row, column));
      if (doubt != null) {
        throw reading.ask("the fields have no names, and " + doubt, evidence.answers().all());
      }
    }
    int value =
        reading.options().value() != null ? given.value() : rating(rest, Math.max(row, column));
    return new LongFields(row, column, value, time(rest, value));
  }

  private int rating(List<Integer> rest, int lastId) {
    List<Integer> candidates =
        rest.stream()
            .filter(i -> !columns.get(i).isTimes() && !(i < lastId && columns.get(i).isDistinct()))
            .toList();
    return candidates.stream()
        .filter(i -> i > lastId && columns.get(i).isNumbersAndMarkers())
        .findFirst()
        .orElse(candidates.isEmpty() ? ABSENT : candidates.get(0));
  }

  private int time(List<Integer> rest, int value) {
    String wanted = reading.options().time();
    if (wanted == null ? reading.options().findsTime() : Role.TIME.names(wanted)) {
      List<Integer> others =
          rest.stream().filter(i -> i != value && !columns.get(i).isEmpty()).toList();
      List<Integer> times = others.stream().filter(i -> columns.get(i).isTimes()).toList();
      if (times.size() == 1 || (wanted != null && others.size() == 1)) {
        return times.size() == 1 ? times.get(0) : others.get(0);
      }
    }
    return LongFields.given(evidence.names(), wanted, "the time's field", reading);
  }

  /** Matrix Market's first line bounds the ids below it, and counts their lines. */
  private void requireNoSizeLine() {
    List<Row> rows = evidence.sample();
    Row first = rows.get(0);
    if (first.size() != 3
        || rows.size() < 4
        || reading.options().format() != Format.AUTO
        || reading.options().header() != null) {
      return;
    }
    double[] size = first.cells().stream().mapToDouble(Cells::plainNumber).toArray();
    double greatest = 0;
    for (Row row : rows.subList(1, rows.size())) {
      if (!(Cells.plainNumber(row.cell(0)) <= size[0]
          && Cells.plainNumber(row.cell(1)) <= size[1])) {
        return;
      }
      greatest =
          Cells.plainNumber(row.cell(2)) > greatest ? Cells.plainNumber(row.cell(2)) : greatest;
    }
    int below = rows.size() - 1;
    if (size[2] <= size[0] * size[1]
        && (size[2] == below || (size[2] > below && (size[2] > 2 * greatest || below >= 100)))) {
      throw reading.ask(
          "line " + first.line() + " may give the numbers of rows, columns and entries",
          columns.get(0).values().contains("0") || columns.get(1).values().contains("0")
              ? List.of("--header", "--format long")
              : List.of("--format mtx", "--format long"));
    }
  }

  private @Nullable String doubt(Pair ids) {
    List<Row> sample = evidence.sample();
    long used = columns.stream().filter(c -> !c.isEmpty()).count();
    long besidesTimes = columns.stream().filter(c -> !c.isEmpty() && !c.isTimes()).count();
    ColumnProfile first = columns.get(ids.row());
    boolean enough = sample.size() >= ROWS_THAT_SHOW_A_PATTERN;
    if (besidesTimes > 2 && columns.stream().allMatch(c -> c.isEmpty() || c.isNumeric())) {
      boolean gaps = Math.min(first.filled(), columns.get(ids.column()).filled()) < sample.size();
      boolean mayEndInTime = columns.get(columns.size() - 1).isDistinct() && !gaps;
      boolean oneScale = enough && evidence.isScale(ids.row()) && evidence.isScale(ids.column());
      if (besidesTimes > 3
          ? !mayEndInTime && (gaps || evidence.repeatedShare(ids) > 0)
          : oneScale
              && used == 3
              && (gaps || evidence.repeatedShare(ids) > 0.2)
              && evidence.lookalikes(ids.row(), ABSENT) == 2) {
        return "they look like a grid of ratings";
      }
    }
    if (first.isDistinct()
        && sample.stream().mapToInt(Row::extent).distinct().count() > 2
        && sample.stream().allMatch(LongAnswers::mayListIds)) {
      return "the lines differ in length, as lists do";
    }
    if (besidesTimes > 2 && enough && sample.size() < Table.SAMPLE_ROWS && first.isCounter()) {
      return "field " + (ids.row() + 1) + " only counts the lines";
    }
    for (int id : new int[] {ids.row(), ids.column()}) {
      ColumnProfile profile = columns.get(id);
      if (profile.isDates()) {
        return "field " + (id + 1) + " holds dates";
      } else if (profile.all(Cells::isNumber) && profile.any(Cells::isFraction)) {
        return "field " + (id + 1) + " holds fractions";
      } else if (profile.all(cell -> cell.indexOf(':') > 0 && cell.matches("\\w*\\d:[\\d.]+"))) {
        return "field " + (id + 1) + " holds pairs";
      }
    }
    return used > MOST_FIELDS ? "there are " + used + " of them" : null;
  }
}
