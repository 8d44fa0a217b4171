package io.completa.engine;

import io.completa.pattern.Graph;
import io.completa.pattern.PatternView;
import io.completa.proof.Freedom;
import io.completa.search.Ending;
import io.completa.search.SearchResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns what a check found, the scope and the declared shape into a report. */
final class Verdict {
  /**
   * The model's rank, and the length of a point, which is the number of entries that a line needs.
   */
  final int rank;

  final int dimension;
  final SearchResult found;
  final ThinLines thin;
  final Graph graph;
  final Settings settings;
  final boolean gram;
  private final Side rowSide;
  private final Side columnSide;
  final int rows;
  final int columns;

  /** The declared or listed rows and columns that have no entry. A Gram matrix's count as rows. */
  final int emptyRows;

  final int emptyColumns;
  private final String matrix;
  private final PatternView stored;

  Verdict(Snapshot snapshot, int rank, SearchResult found, ThinLines thin) {
    this.thin = thin;
    PatternView view = snapshot.view();
    this.matrix = snapshot.matrix();
    this.rank = rank;
    this.dimension = found.rank;
    this.found = found;
    this.graph = view.graph();
    this.settings = snapshot.settings();
    this.gram = settings.kind() == Kind.GRAM;
    this.stored = snapshot.stored();
    this.rowSide = Side.of(snapshot, false);
    this.columnSide = Side.of(snapshot, true);
    this.rows = rowSide.size();
    this.columns = columnSide.size();
    this.emptyRows = rows - view.rows();
    this.emptyColumns = gram ? 0 : columns - view.columns();
  }

  Status status() {
    if (Math.min(rows, columns) <= dimension) {
      return Status.TOO_SMALL;
    }
    if (found.coreRows() == rows && found.coreColumns() == columns) {
      return Status.UNIQUELY_COMPLETABLE;
    }
    if (leastFreedom() > 0 || emptyRows > 0 || emptyColumns > 0) {
      return Status.NOT_COMPLETABLE;
    }
    return found.ending == Ending.FINISHED ? Status.FINITELY_COMPLETABLE : Status.INCONCLUSIVE;
  }

  /** The rows and then, unless it is a Gram matrix, the columns. */
  List<Side> sides() {
    return gram ? List.of(rowSide) : List.of(rowSide, columnSide);
  }

  long leastFreedom() {
    return found.freedom.least() + dimension * ((long) emptyRows + emptyColumns);
  }

  List<String> causes() {
    return new Reasons(this).causes();
  }

  /** The report of a check that started at the given {@link System#nanoTime}. */
  Report report(long iterations, long start) {
    Status status = status();
    Freedom freedom = found.freedom;
    Long degrees = freedom.exact() && status != Status.TOO_SMALL ? leastFreedom() : null;
    double cells = (double) found.coreRows() * found.coreColumns();
    double coverage = cells == 0 ? 0 : cells / ((double) rows * columns);
    Report.Bound bound =
        new Report.Bound(found.bound.rows(), gram ? found.bound.rows() : found.bound.columns());
    Report.Core core =
        new Report.Core(found.coreRows(), found.coreColumns(), coverage, bound, found.core.edges());
    String reason = new Reasons(this).reason();
    Report.Solver solver =
        new Report.Solver(iterations, Math.round((System.nanoTime() - start) / 1e3) / 1e3);
    return new Report(
        matrix,
        settings.kind(),
        rank,
        status,
        reason,
        rows,
        columns,
        graph.edges(),
        degrees,
        core,
        solver,
        found.ending == Ending.FINISHED,
        settings.offsets(),
        Report.Quality.UNMEASURED,
        settings.scope().isAll()
            ? null
            : new Report.LeftOut(
                rowSide.leftOut(stored),
                columnSide.leftOut(stored),
                stored.graph().edges() - graph.edges()));
  }

  /** See {@link Analysis#scopeWithoutNewcomers}. */
  @Nullable Scope withoutNewcomers() {
    Scope scope = settings.scope();
    int inRow = leastToWait(rowSide, found.coreRows(), scope.minRowEntries());
    int inColumn = leastToWait(columnSide, found.coreColumns(), scope.minColumnEntries());
    boolean alone = status() == Status.NOT_COMPLETABLE && found.holdsTogether();
    return alone && inRow >= 0 && inColumn >= 0 ? scope.withMinEntries(inRow, inColumn) : null;
  }

  /** The least count that keeps a side to its core; negative if a listed line is outside that. */
  private int leastToWait(Side side, int inCore, int least) {
    if (side.rule().ids() == null) {
      return Math.max(least, dimension);
    }
    return inCore == side.size() ? least : -1;
  }
}
