package io.completa.engine;

import io.completa.accuracy.CriticalEntries;
import io.completa.accuracy.GainField;
import io.completa.accuracy.WeakJoints;
import io.completa.pattern.PatternView;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.search.SearchResult;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The noise gains within a core, and where it is weak. A gain is the factor from independent noise
 * in the entries to the error of a least-squares completion. Immutable, and safe to use from any
 * thread.
 */
public final class Stability {
  /**
   * A row or a column of the core.
   *
   * @param entries those in the core
   * @param gain the median over its cells
   */
  public record Line(Blockers.Axis axis, String id, int entries, double gain) {}

  /**
   * A group of rows and columns that hangs on few entries.
   *
   * @param entries all those between the group and the rest of the core
   * @param gain the median over the cells between the two
   */
  public record Joint(List<String> rows, List<String> columns, List<Cell> entries, double gain) {}

  /** An entry, and what the core would lose if it were retracted. */
  public record CriticalEntry(Cell entry, int lostRows, int lostColumns) {}

  /**
   * Where a core is weak. Each list starts with the worst.
   *
   * @param lines the least stable rows and columns
   * @param joints up to a few groups
   * @param criticalEntries those found whose retraction costs more than one row or column
   * @param bareLines how many rows and columns have no entry to spare, so that any retraction drops
   *     them
   */
  public record WeakPoints(
      List<Line> lines, List<Joint> joints, List<CriticalEntry> criticalEntries, int bareLines) {}

  final GainField field;
  private final Snapshot snapshot;
  private final PatternView view;
  private final SearchResult found;

  Stability(Snapshot snapshot, SearchResult found, GainField field) {
    this.snapshot = snapshot;
    this.view = snapshot.view();
    this.found = found;
    this.field = field;
  }

  /** The gain of one cell; empty outside the core, where it is in general infinite. */
  public OptionalDouble cell(String row, String column) {
    int a = field.number(view.row(row));
    int b = field.number(view.column(column));
    return a < 0 || b < 0 ? OptionalDouble.empty() : OptionalDouble.of(field.cell(a, b));
  }

  /** The median gain of a row's or a column's cells in the core; empty outside it. */
  public OptionalDouble line(Blockers.Axis axis, String id) {
    int vertex = field.number(axis == Blockers.Axis.ROW ? view.row(id) : view.column(id));
    return vertex < 0 ? OptionalDouble.empty() : OptionalDouble.of(field.line(vertex));
  }

  /**
   * At most {@code limit} of each kind. It checks the matrix again for some dozens of retractions.
   */
  public WeakPoints weakPoints(int limit, Control control) {
    if (limit < 0) {
      throw new IllegalArgumentException("the number of weak points cannot be negative");
    }
    CheckContext context = snapshot.context(control, false);
    Framework core = field.core;
    int[] order = IntStream.range(0, core.free).toArray();
    IntArrays.stableSort(order, (v, w) -> Double.compare(field.line(w), field.line(v)));
    List<WeakJoints.Joint> joints = WeakJoints.of(field, context);
    return new WeakPoints(
        Arrays.stream(order).limit(limit).mapToObj(this::named).toList(),
        joints.stream().limit(limit).map(this::joint).toList(),
        CriticalEntries.of(found, field, joints, context).stream()
            .limit(limit)
            .map(
                entry ->
                    new CriticalEntry(
                        snapshot.cell(entry.a(), entry.b()), entry.lostRows(), entry.lostColumns()))
            .toList(),
        (int) Arrays.stream(order).filter(v -> core.graph().degree(v) == core.rank).count());
  }

  private Line named(int vertex) {
    Framework core = field.core;
    Blockers.Axis axis = core.isColumn(vertex) ? Blockers.Axis.COLUMN : Blockers.Axis.ROW;
    return new Line(
        axis, view.id(core.name(vertex)), core.graph().degree(vertex), field.line(vertex));
  }

  private Joint joint(WeakJoints.Joint joint) {
    int[] ends = joint.links().intStream().map(v -> field.core.name(v)).toArray();
    List<Cell> entries =
        IntStream.range(0, ends.length / 2)
            .mapToObj(i -> snapshot.cell(ends[2 * i], ends[2 * i + 1]))
            .toList();
    return new Joint(ids(joint.group(), false), ids(joint.group(), true), entries, joint.gain());
  }

  private List<String> ids(IntArrayList vertices, boolean columns) {
    Framework core = field.core;
    return vertices
        .intStream()
        .filter(v -> core.isColumn(v) == columns)
        .mapToObj(v -> view.id(core.name(v)))
        .toList();
  }
}
