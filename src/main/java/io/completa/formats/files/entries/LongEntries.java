package io.completa.formats.files.entries;

import static io.completa.formats.files.plan.LongFields.ABSENT;

import io.completa.formats.SafeText;
import io.completa.formats.files.context.Question;
import io.completa.formats.files.context.ReadContext;
import io.completa.formats.files.plan.Doubt;
import io.completa.formats.files.plan.LongFields;
import io.completa.formats.files.plan.LongPlan;
import io.completa.formats.files.tables.Cells;
import io.completa.formats.files.tables.FieldNames;
import io.completa.formats.files.tables.Row;
import io.completa.formats.files.tables.Row.Mark;
import io.completa.formats.files.tables.Table;
import io.completa.formats.values.BadValue;
import io.completa.formats.values.Missing;
import io.completa.formats.values.Role;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Reads a table with one entry on each line. */
public final class LongEntries {
  private final Table table;
  private final LongShape shape;
  private final ReadContext reading;
  private final EntryOutlet out;
  private final LongPlan plan;
  private final LongFields fields;
  private final Doubt[] doubts;
  private final Missing missing;
  private final boolean numericRows;
  private final boolean numericColumns;
  private final boolean ownExport;
  private final boolean hasTotals;
  private final long firstLine;
  private int namesSeen;

  private LongEntries(Table table, LongShape shape, ReadContext reading, EntryOutlet out) {
    this.table = table;
    this.shape = shape;
    this.reading = reading;
    this.out = out;
    List<Row> sample = shape.sample();
    ownExport = table.isOwnExport();
    LongPlan known = out.matrix().planFor(shape.names());
    plan = known != null ? known : LongPlan.of(shape.names(), sample, ownExport, reading);
    out.matrix().use(plan, reading);
    reading.describe(plan.description());
    shape.narrow(plan.needed());
    fields = plan.fields();
    doubts = plan.doubts().toArray(new Doubt[0]);
    missing = reading.missing();
    hasTotals = !plan.totals().isEmpty();
    boolean edited = table.isDocument() && !ownExport;
    numericRows = edited && LongPlan.isNumeric(sample, fields.row());
    numericColumns = edited && LongPlan.isNumeric(sample, fields.column());
    firstLine = sample.get(0).line();
  }

  /**
   * Reads the table to its end.
   *
   * @param partition further fields that every line has, with their values
   */
  public static void read(
      Table table, Map<String, String> partition, ReadContext reading, EntryOutlet out) {
    LongShape shape = LongShape.take(table, partition, out.matrix().latest(), reading);
    if (shape.sample().isEmpty()) {
      for (Row row = table.next(); row != null; row = table.next()) {
        reading.bad(row.line(), row.fault() != null ? row.fault() : "no table starts above it");
      }
      return;
    }
    LongEntries entries = new LongEntries(table, shape, reading, out);
    boolean mayGainRating =
        table.names() != null
            && entries.fields.value() == ABSENT
            && reading.options().value() == null;
    for (Row row = table.next(); row != null; row = table.next()) {
      if (mayGainRating) {
        entries.requireNoLateRating(row);
      }
      try {
        entries.take(row);
      } catch (BadValue e) {
        reading.bad(row.line(), String.valueOf(e.getMessage()));
      }
    }
  }

  /** Records may leave out a null rating, so its field can first turn up after the plan is made. */
  private void requireNoLateRating(Row row) {
    List<String> names = Objects.requireNonNull(table.names());
    for (; namesSeen < names.size(); namesSeen++) {
      String name = names.get(namesSeen);
      if (Role.VALUE.names(name) && !plan.names().contains(name)) {
        throw reading.error(
            row.line(),
            Question.text(
                SafeText.quoted(name) + " may be the rating, which the lines above lack",
                List.of(Question.option("--value", name), "--value none")));
      }
    }
  }

  private void take(Row stored) {
    Row row = shape.whole(stored);
    if (row == null) {
      return;
    }
    String rowId = row.cell(fields.row());
    String columnId = row.cell(fields.column());
    String rating = fields.value() == ABSENT ? null : row.cell(fields.value());
    if (rating != null && missing.matches(rating) && !rowId.isEmpty()) {
      if (row.mark() != Mark.OBSERVED && row.mark() != Mark.RETRACTED) {
        out.notRated();
        return;
      }
      rating = null;
    }
    if ((numericRows && !Cells.hasDigit(rowId))
        || (numericColumns && !Cells.hasDigit(columnId))
        || (rating != null && !Cells.hasDigit(rating))
        || hasTotals) {
      requireEntry(row, rowId, columnId);
    }
    if ((rowId.isEmpty() || columnId.isEmpty()) && table.names() != null) {
      String name = plan.names().get(rowId.isEmpty() ? fields.row() : fields.column());
      throw new BadValue("the field " + SafeText.quoted(name) + " is missing, null or empty");
    }
    boolean unrated = rating == null || rowId.isEmpty();
    double number =
        unrated
            ? Double.NaN
            : plan.scale()
                .number(Objects.requireNonNull(rating), fields.value(), row.line(), reading);
    for (Doubt doubt : doubts) {
      doubt.see(row, reading);
    }
    // In an export, an entry of an early release has no time.
    boolean timed = fields.time() != ABSENT && !(ownExport && row.cell(fields.time()).isEmpty());
    out.change(
        row.line(),
        ownExport ? SafeText.unguard(rowId) : rowId,
        ownExport ? SafeText.unguard(columnId) : columnId,
        number,
        timed ? row.cell(fields.time()) : null,
        row.mark() == Mark.RETRACTED);
  }

  /** Throws {@link BadValue} if a line with words in odd places is a header or a margin. */
  private void requireEntry(Row row, String rowId, String columnId) {
    boolean wordForRow = numericRows && !rowId.isEmpty() && !Cells.hasDigit(rowId);
    boolean wordForColumn = numericColumns && !Cells.hasDigit(columnId);
    if ((wordForRow && LongPlan.isTotal(rowId))
        || (wordForColumn && LongPlan.isTotal(columnId))
        || plan.totals().contains(rowId)
        || plan.totals().contains(columnId)) {
      throw new BadValue("this looks like a line of totals, not an entry");
    }
    boolean wordForRating = fields.value() != ABSENT && Role.isUsual(row.cell(fields.value()));
    if ((wordForRow || wordForRating)
        && table.isDocument()
        && Role.isUsual(rowId)
        && FieldNames.namesBoth(row.cells(), reading.options())
        && !Boolean.FALSE.equals(reading.options().header())) {
      throw new BadValue("another header starts here; give each table a file, and pass --together");
    }
    if (wordForRow && wordForColumn && row.line() == firstLine) {
      throw new BadValue(
          "both ids are words, above numbers; this looks like a second line of the header");
    }
  }
}
