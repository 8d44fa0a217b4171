package io.completa.formats.files.plan;

import static io.completa.formats.files.plan.LongFields.ABSENT;

import io.completa.formats.files.context.ReadContext;
import io.completa.formats.files.context.ReadOptions;
import io.completa.formats.files.plan.ListStyle.Member;
import io.completa.formats.files.tables.CellLists;
import io.completa.formats.files.tables.Cells;
import io.completa.formats.files.tables.Row;
import io.completa.formats.files.tables.Table;
import io.completa.formats.values.BadValue;
import io.completa.formats.values.Role;
import io.completa.formats.values.Scalars;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How to read adjacency lists: where the row's id and its list are, and what the list holds. */
public final class ListPlan {
  private static final int FEWEST_LINES = 3;

  private int labels;
  private int from = 1;
  private int ratingsField = ABSENT;
  private boolean byColumn;
  private @Nullable CellLists cell;
  private ListStyle style = ListStyle.BARE;

  private ListPlan() {}

  /** Takes the header, if there is one, off the table, and plans by its first rows. */
  public static ListPlan take(Table table, ReadContext reading) {
    ListPlan plan = new ListPlan();
    ReadOptions options = reading.options();
    if (options.time() != null) {
      throw reading.error("--order-by or --time does not apply to adjacency lists");
    }
    List<String> names = header(table, reading);
    List<Row> rows = table.body();
    if (!plan.findListsInCells(table, names, reading)) {
      if (options.column() != null || options.value() != null) {
        throw reading.error(
            "--column and --value apply to adjacency lists only if a cell holds the list");
      }
      plan.findLabels(rows, reading);
    }
    plan.findRatings(rows, reading);
    return plan;
  }

  private static List<String> header(Table table, ReadContext reading) {
    List<String> declared = table.names();
    List<Row> rows = table.body();
    if (declared != null || rows.isEmpty()) {
      return declared != null ? declared : List.of();
    }
    Row first = rows.get(0);
    List<Row> rest = rows.subList(1, rows.size());
    boolean words = first.cells().stream().allMatch(c -> c.isEmpty() || Cells.isWord(c));
    boolean usual = first.cell(0).length() > 1 && Role.ROW.names(first.cell(0));
    boolean contrast =
        rest.size() >= FEWEST_LINES
            && first.extent() > 1
            && first.cells().stream().noneMatch(Cells::hasDigit)
            && rest.stream().allMatch(row -> row.extent() < 2 || Cells.hasDigit(row.cell(1)));
    boolean named =
        first.size() == 2
            && first.cells().stream().anyMatch(c -> c.length() > 1 && Role.isUsual(c));
    Boolean stated = reading.options().header();
    if (stated == null
        && table.isWhole()
        && rest.size() > FEWEST_LINES
        && first.extent() <= 3
        && first.cell(0).equals(Integer.toString(rest.size()))
        && first.cells().stream().allMatch(Scalars::isDigits)
        && rest.stream().anyMatch(row -> row.extent() > 3)) {
      throw reading.ask(
          "line " + first.line() + " may give the number of lines below it",
          List.of("--header", "--no-header"));
    }
    if (!(stated != null ? stated : words && (usual || contrast || named))) {
      return Collections.nCopies(table.width(), "");
    }
    reading.describe("header on line " + first.line());
    table.skipThrough(first);
    return first.cells();
  }

  private boolean findListsInCells(Table table, List<String> names, ReadContext reading) {
    List<Row> rows = table.body();
    Map<Integer, CellLists> lists = new LinkedHashMap<>();
    boolean steady =
        table.isDocument() && rows.stream().allMatch(row -> row.size() <= names.size());
    for (int i = 0; steady && i < Math.min(names.size(), 50); i++) {
      CellLists found = CellLists.of(List.copyOf(ColumnProfile.of(rows, i).values()));
      if (found != null && (i > 0 || found.certain())) {
        lists.put(i, found);
      }
    }
    if (lists.isEmpty()) {
      return false;
    }
    LongFields given = LongFields.given(names, reading);
    List<String> listNames =
        IntStream.range(0, names.size())
            .mapToObj(i -> lists.containsKey(i) ? names.get(i) : "")
            .toList();
    List<Integer> usual = Role.COLUMN.best(listNames);
    from =
        given.column() != ABSENT
            ? given.column()
            : !usual.isEmpty() ? usual.get(0) : lists.keySet().iterator().next();
    cell = lists.getOrDefault(from, lists.values().iterator().next());
    byColumn = given.column() == ABSENT && Role.ROW.namesClearly(names.get(from));
    List<Integer> owners = (byColumn ? Role.COLUMN : Role.ROW).best(names);
    int next = names.get(0).isEmpty() && names.size() > 2 && !names.get(1).isEmpty() ? 1 : 0;
    labels =
        given.row() != ABSENT
            ? given.row()
            : !owners.isEmpty() ? owners.get(0) : from == next ? next + 1 : next;
    List<Integer> rated = Role.VALUE.best(listNames);
    ratingsField =
        reading.options().value() != null
            ? given.value()
            : rated.isEmpty() || rated.contains(from) ? ABSENT : rated.get(0);
    if (labels == from) {
      throw reading.error("--row and --column name the same field");
    }
    LongFields fields =
        new LongFields(byColumn ? from : labels, byColumn ? labels : from, ratingsField, ABSENT);
    reading.describe(fields.description(names));
    return true;
  }

  /** The first field is the row's id, unless it counts the list or belongs to it. */
  private void findLabels(List<Row> rows, ReadContext reading) {
    String row = reading.options().row();
    if (row != null && !row.equals("1") && !row.equals(ReadOptions.NONE)) {
      throw reading.error("with adjacency lists, --row is 1 or none");
    }
    ColumnProfile first = ColumnProfile.of(rows, 0);
    boolean counted = countsTheRest(rows, 0);
    boolean paired = rows.stream().allMatch(r -> r.extent() < 2 || ListStyle.isRated(r.cell(1)));
    if (row == null && rows.size() >= FEWEST_LINES) {
      requireIdsFirst(rows, first, counted, paired, reading);
    }
    if (ReadOptions.NONE.equals(row)) {
      boolean label = paired && !first.all(ListStyle::isRated);
      labels = ABSENT;
      from = counted || label ? 1 : 0;
      reading.describe("rows are numbered" + (from == 0 ? "" : "; left out field 1"));
    } else if (countsTheRest(rows, 1)
        && ColumnProfile.of(rows, 1).values().size() > 1
        && rows.size() > FEWEST_LINES) {
      from = 2;
      reading.describe("left out field 2, which counts each list");
    }
  }

  private static void requireIdsFirst(
      List<Row> rows, ColumnProfile first, boolean counted, boolean paired, ReadContext reading) {
    List<String> answers = List.of("--row none", "--row 1");
    if (counted && (first.repeats() || rows.size() > FEWEST_LINES)) {
      throw reading.ask("the first field counts the rest of each line, and may be no id", answers);
    }
    if (first.all(ListStyle::isRated) && paired) {
      throw reading.ask("the first field is like the rest of each line, and may be no id", answers);
    }
    int longest = rows.stream().mapToInt(Row::extent).max().orElse(0);
    if (longest <= 2 || rows.size() < 5 || 3 * first.values().size() > 2 * rows.size()) {
      return;
    }
    String doubt = "the first field repeats, where each row would have one line";
    if (!paired && longest <= 4 && rows.stream().allMatch(r -> r.size() == longest)) {
      throw reading.ask(doubt, List.of("--format long", "--row 1"));
    }
    Set<String> members = new HashSet<>();
    rows.forEach(r -> members.addAll(r.cells().subList(1, r.size())));
    if (paired || first.any(members::contains)) {
      throw reading.ask(doubt, answers);
    }
  }

  /** Whether this field gives the number of cells, or of pairs of them, that follow it. */
  private static boolean countsTheRest(List<Row> rows, int field) {
    return IntStream.of(1, 2)
        .anyMatch(
            each ->
                rows.stream()
                    .allMatch(
                        r -> Cells.plainNumber(r.cell(field)) * each == r.extent() - field - 1));
  }

  private void findRatings(List<Row> rows, ReadContext reading) {
    List<List<String>> lists = new ArrayList<>();
    for (Row row : rows) {
      try {
        lists.add(list(row, from));
      } catch (BadValue e) {
        // The line is reported when it is read.
      }
    }
    style = ListStyle.of(lists);
    if (style != ListStyle.BARE) {
      reading.describe("a rating follows each id");
    }
  }

  private List<String> list(Row row, int field) {
    if (cell != null) {
      return Cells.isNothing(row.cell(field)) ? List.of() : cell.split(row.cell(field));
    }
    return row.cells().stream().skip(field).filter(member -> !member.isEmpty()).toList();
  }

  /** The field with the id that each list belongs to, or {@link LongFields#ABSENT}. */
  public int labels() {
    return labels;
  }

  /** Whether each list is a column's, and holds the ids of rows. */
  public boolean isByColumn() {
    return byColumn;
  }

  /** A line's list, or {@link BadValue} if it does not fit the plan. */
  public List<Member> members(Row row) {
    List<String> list = list(row, from);
    if (ratingsField == ABSENT) {
      return style.members(list);
    }
    List<String> ratings = list(row, ratingsField);
    if (ratings.size() != list.size()) {
      throw new BadValue("the ids and the ratings differ in number");
    }
    return IntStream.range(0, list.size())
        .mapToObj(i -> new Member(list.get(i), ratings.get(i)))
        .toList();
  }
}
