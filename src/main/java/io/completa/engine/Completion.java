package io.completa.engine;

import io.completa.accuracy.fit.Fit;
import io.completa.pattern.Graph;
import io.completa.pattern.PatternView;
import io.completa.search.SearchResult;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Estimates of a matrix's cells from its ratings. Immutable, and safe to use from any thread. */
public final class Completion {
  /**
   * What to expect of a new rating in one cell.
   *
   * @param low with {@code high}, holds that rating with the probability that was asked for
   * @param inCore whether the cell's row and column are in the core; elsewhere the estimate leans
   *     on what other rows and columns are like
   */
  public record Estimate(double value, double low, double high, boolean inCore) {}

  final Fit fit;
  private final PatternView view;
  private final SearchResult found;

  Completion(PatternView view, SearchResult found, Fit fit) {
    this.view = view;
    this.found = found;
    this.fit = fit;
  }

  /**
   * One cell, observed or not. A row or column without entries is taken for that of a typical
   * rating.
   *
   * @param level the probability of the interval, such as 0.9
   */
  public Estimate estimate(String row, String column, double level) {
    return estimate(view.row(row), view.column(column), reach(level));
  }

  /**
   * Visits each missing cell of the rows and columns that have entries, row by row. A Gram cell
   * comes once.
   */
  public void forEachMissing(double level, Control control, BiConsumer<Cell, Estimate> action) {
    double reach = reach(level);
    Graph graph = view.graph();
    int[] columns =
        IntStream.range(0, graph.size())
            .filter(v -> graph.degree(v) > 0 && graph.isColumn(v) == graph.bipartite())
            .toArray();
    String[] ids = Arrays.stream(columns).mapToObj(view::id).toArray(String[]::new);
    BitSet observed = new BitSet(graph.size());
    for (int row = 0, done = 0; row < graph.size(); row++) {
      if (graph.degree(row) == 0 || graph.isColumn(row)) {
        continue;
      }
      if (control.cancelled()) {
        throw new CancellationException("the completion was cancelled");
      }
      control.progress("completing", (double) done++ / view.rows());
      String id = view.id(row);
      observed.clear();
      Arrays.stream(graph.neighbours(row), 0, graph.degree(row)).forEach(observed::set);
      for (int i = 0; i < columns.length; i++) {
        if (!observed.get(columns[i]) && (graph.bipartite() || columns[i] >= row)) {
          action.accept(new Cell(id, ids[i]), estimate(row, columns[i], reach));
        }
      }
    }
  }

  /** Sentences on why the report has no accuracy, or on what would fit better. */
  public List<String> notes() {
    return fit.notes();
  }

  private Estimate estimate(int row, int column, double reach) {
    Fit.Interval interval = fit.interval(row, column, reach);
    return new Estimate(
        interval.estimate(),
        interval.low(),
        interval.high(),
        row >= 0 && column >= 0 && found.inCore(row) && found.inCore(column));
  }

  private double reach(double level) {
    if (!(level > 0 && level < 1)) {
      throw new IllegalArgumentException(
          "the level must be between 0 and 1, such as 0.9, not " + level);
    }
    return fit.reach(level);
  }
}
