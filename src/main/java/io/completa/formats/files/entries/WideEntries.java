package io.completa.formats.files.entries;

import static io.completa.formats.files.plan.LongFields.ABSENT;

import io.completa.formats.SafeText;
import io.completa.formats.Words;
import io.completa.formats.files.context.ReadContext;
import io.completa.formats.files.context.ReadOptions;
import io.completa.formats.files.plan.TotalLines;
import io.completa.formats.files.plan.WidePlan;
import io.completa.formats.files.tables.Row;
import io.completa.formats.files.tables.Table;
import io.completa.formats.values.BadValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a grid with one cell for each cell of the matrix. */
public final class WideEntries {
  private final Table table;
  private final ReadContext reading;
  private final EntryOutlet out;
  private final WidePlan plan;
  private final List<@Nullable String> columns;
  private final Set<String> seen = new HashSet<>();
  private final BitSet usedColumns = new BitSet();
  private long rows;
  private long emptyRows;
  private long ratings;

  private WideEntries(Table table, ReadContext reading, EntryOutlet out) {
    this.table = table;
    this.reading = reading;
    this.out = out;
    plan = WidePlan.take(table, reading);
    columns = new ArrayList<>(plan.columns());
  }

  public static void read(Table table, ReadContext reading, EntryOutlet out) {
    ReadOptions options = reading.options();
    if (options.column() != null || options.value() != null || options.time() != null) {
      throw reading.error("--column, --value, --time and --order-by do not apply to a wide table");
    }
    reading.describe("wide");
    table.skipTitles(reading);
    if (table.body().isEmpty()) {
      return;
    }
    WideEntries wide = new WideEntries(table, reading, out);
    out.matrix().requireKind(List.of("wide"), reading);
    TotalLines lines =
        new TotalLines(
            table::next,
            wide.plan.labels(),
            reading.missing(),
            total -> reading.warn("line " + total.line() + " is left out as a line of totals"));
    for (Row row = lines.next(); row != null; row = lines.next()) {
      try {
        wide.take(row);
      } catch (BadValue e) {
        reading.bad(row.line(), String.valueOf(e.getMessage()));
      }
    }
    wide.warn();
  }

  private void take(Row row) {
    addLateColumns();
    String id = plan.labels() == ABSENT ? out.nextRowNumber() : row.cell(plan.labels());
    String misfit = table.misfit(row, columns.size(), columns.size());
    if (misfit != null) {
      throw new BadValue(misfit);
    }
    int[] rated =
        IntStream.range(0, Math.min(columns.size(), row.size()))
            .filter(i -> columns.get(i) != null && !reading.missing().matches(row.cell(i)))
            .toArray();
    double[] numbers = new double[rated.length];
    Arrays.setAll(
        numbers, i -> plan.scale().number(row.cell(rated[i]), rated[i], row.line(), reading));
    if (plan.labels() != ABSENT && !id.isEmpty() && !seen.add(id)) {
      throw new BadValue(
          "the row "
              + SafeText.quoted(id)
              + " is there twice; --row none numbers the rows instead,"
              + " and --format long reads one entry from each line");
    }
    for (int i = 0; i < rated.length; i++) {
      out.entry(row.line(), id, Objects.requireNonNull(columns.get(rated[i])), numbers[i], null);
      usedColumns.set(rated[i]);
    }
    rows++;
    emptyRows += rated.length == 0 ? 1 : 0;
    ratings += rated.length;
  }

  /** Records may leave out their nulls, so a column can first turn up after the plan is made. */
  private void addLateColumns() {
    List<String> names = table.names();
    for (int i = columns.size(); names != null && i < names.size(); i++) {
      columns.add(plan.choice().admits(i) ? names.get(i) : null);
    }
  }

  private void warn() {
    long all = columns.stream().filter(Objects::nonNull).count();
    long emptyColumns = all - usedColumns.cardinality();
    if (emptyRows + emptyColumns > 0) {
      reading.warn(
          Words.count(emptyRows, "row", "rows")
              + " and "
              + Words.count(emptyColumns, "column", "columns")
              + " have no rating, and count only in a declared shape");
    }
    if (ratings == rows * all && reading.options().missing().isEmpty()) {
      reading.warn("every cell is rated; if 0 or 99 means \"not rated\", name it with --missing");
    }
  }
}
