package io.completa.engine;

import io.completa.pattern.Changes;
import io.completa.pattern.Graph;
import io.completa.pattern.PatternView;
import io.completa.pattern.ScopeFilter;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Effort;
import io.completa.search.CoreSearch;
import io.completa.search.Ending;
import io.completa.search.OutOfTime;
import io.completa.search.SearchResult;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A matrix at one moment. It holds every entry, and its checks see those in scope. Immutable, and
 * safe to use from any thread.
 */
public final class Snapshot {
  private final String matrix;
  private final Settings settings;
  private final PatternView stored;
  private final Scoping scoping;

  /** Those in scope, which the first thread that needs them works out. */
  private @Nullable PatternView judged;

  Snapshot(String matrix, Settings settings, PatternView stored, Scoping scoping) {
    this.matrix = matrix;
    this.settings = settings;
    this.stored = stored;
    this.scoping = scoping;
  }

  public String matrix() {
    return matrix;
  }

  public Settings settings() {
    return settings;
  }

  /** The distinct observed entries. */
  public long entries() {
    return stored.graph().edges();
  }

  /** The entries that have no time, and so are in no window. */
  public long entriesWithoutTime() {
    return stored.untimed();
  }

  /** A matrix of just the entries in scope, with no scope of its own. */
  public Snapshot inScope() {
    Settings plain = settings.withScope(Scope.ALL);
    return new Snapshot(matrix, plain, view(), Scoping.of(plain));
  }

  /** Whether a row or a column has an entry in scope. */
  public boolean has(Blockers.Axis axis, String id) {
    return (axis == Blockers.Axis.ROW ? view().row(id) : view().column(id)) >= 0;
  }

  /** A cell's rating; empty unless it has an entry in scope, with a number. */
  public OptionalDouble rating(Cell cell) {
    double rating =
        spans(cell)
            ? view().ratingBetween(view().row(cell.row()), view().column(cell.column()))
            : Double.NaN;
    return Double.isNaN(rating) ? OptionalDouble.empty() : OptionalDouble.of(rating);
  }

  /** Whether a cell's row and column both have entries in scope. */
  public boolean spans(Cell cell) {
    return view().row(cell.row()) >= 0 && view().column(cell.column()) >= 0;
  }

  /** Whether a cell has no entry in scope, in a row and a column that have some. */
  public boolean isMissing(Cell cell) {
    PatternView view = view();
    int row = view.row(cell.row());
    int column = view.column(cell.column());
    return row >= 0 && column >= 0 && !view.graph().adjacent(row, column);
  }

  /** Visits each entry's row and column, grouped by row. A Gram entry comes one way round. */
  public void forEachEntry(BiConsumer<String, String> action) {
    forEachTimed((row, column, rating, time) -> action.accept(row, column));
  }

  /** The same, with each entry's rating. */
  public void forEachRating(RatingVisitor action) {
    forEachTimed((row, column, rating, time) -> action.accept(row, column, rating));
  }

  /** The same, with each entry's rating and time. */
  public void forEachTimed(TimedVisitor action) {
    stored.forEachEntry(vertex -> true, action::accept);
  }

  /** Takes an entry, its rating or NaN, and its time or {@link Monitor#NO_TIME}. */
  @FunctionalInterface
  public interface TimedVisitor {
    void accept(String row, String column, double rating, long time);
  }

  /** Takes an entry and its rating, which is NaN if it has none. */
  @FunctionalInterface
  public interface RatingVisitor {
    void accept(String row, String column, double rating);
  }

  /**
   * Checks the matrix at one rank.
   *
   * @param previous an earlier analysis of this matrix at this rank, from which only the changes
   *     are redone; any other is ignored. After {@link Status#INCONCLUSIVE} the solves go on from
   *     where they stopped, even if nothing changed.
   * @throws java.util.concurrent.CancellationException if {@code control} cancels
   */
  public Analysis analyze(int rank, @Nullable Analysis previous, Control control) {
    settings.requireRank(rank);
    int dimension = settings.dimension(rank);
    long start = System.nanoTime();
    PatternView view = view();
    CheckContext context = context(control, true);
    int vertices = view.rows() + (settings.kind() == Kind.GRAM ? 0 : view.columns());
    Changes changes = null;
    if (previous != null && previous.verdict().dimension == dimension) {
      changes = view.since(previous.snapshot().view());
    }
    Graph graph = view.graph();
    Verdict earlier = previous == null || changes == null ? null : previous.verdict();
    ThinLines thin =
        earlier == null || changes == null
            ? ThinLines.of(graph, dimension)
            : earlier.thin.after(earlier.graph, changes, graph, dimension);
    Consumer<SearchResult> news =
        early -> {
          Verdict verdict = new Verdict(this, rank, early, thin);
          if (verdict.status() != Status.INCONCLUSIVE && early.ending != Ending.FINISHED) {
            control.interim(
                new Analysis(this, verdict, verdict.report(context.iterations(), start)));
          }
        };
    SearchResult found =
        earlier == null || changes == null
            ? CoreSearch.fresh(graph, vertices, dimension, context, news)
            : CoreSearch.after(earlier.found, changes, vertices, context, news);
    Verdict verdict = new Verdict(this, rank, found, thin);
    return new Analysis(this, verdict, verdict.report(context.iterations(), start));
  }

  /**
   * Checks rising ranks until the core vanishes, and then those that it takes to find the highest
   * rank with a core. No higher one has a block, since a block is one at every lower rank too. Once
   * the time is up, it tries no further rank.
   *
   * @param action is given each analysis, in ascending order of rank
   */
  public void analyzeRanks(Control control, Consumer<Analysis> action) {
    Deque<Analysis> without = new ArrayDeque<>();
    int highest = settings.lowestRank() - 1;
    int lowestWithout = Settings.MAX_RANK + 1;
    do {
      int rank =
          without.isEmpty()
              ? Math.min(Settings.MAX_RANK, stepUp(highest))
              : (highest + lowestWithout) / 2;
      Analysis analysis = analyze(rank, null, control);
      if (analysis.report().core().rows() > 0) {
        highest = rank;
        action.accept(analysis);
      } else {
        lowestWithout = rank;
        without.push(analysis);
      }
    } while (highest + 1 < lowestWithout && !control.timeIsUp());
    without.forEach(action);
  }

  /** 1, 2, 3, 4, 6, 8, 12, 16 and so on. */
  private static int stepUp(int rank) {
    return rank + Math.max(1, Integer.highestOneBit(rank) / 2);
  }

  /** The cell of an edge, whichever end comes first. */
  Cell cell(int a, int b) {
    PatternView view = view();
    return view.graph().isColumn(a)
        ? new Cell(view.id(b), view.id(a))
        : new Cell(view.id(a), view.id(b));
  }

  /** The entries in scope. */
  synchronized PatternView view() {
    if (judged == null) {
      judged = scoping.select(stored);
    }
    return judged;
  }

  PatternView stored() {
    return stored;
  }

  ScopeFilter.Side rule(boolean column) {
    return column ? scoping.columns() : scoping.rows();
  }

  /** {@code timed} says whether the work can end early with what it has. */
  CheckContext context(Control control, boolean timed) {
    Effort effort = Effort.standard(settings.seed(), settings.maxIterations());
    return new CheckContext(
        effort,
        new CheckContext.Watcher() {
          @Override
          public void poll() {
            if (control.cancelled()) {
              throw new CancellationException("the check was cancelled");
            }
            if (timed && control.timeIsUp()) {
              throw new OutOfTime();
            }
          }

          @Override
          public void progress(String stage, double fraction) {
            control.progress(stage, fraction);
          }

          @Override
          public void willHold(long bytes) {
            control.willHold(bytes);
          }
        });
  }
}
