package io.completa.engine;

import io.completa.pattern.PatternView;
import io.completa.pattern.ScopeFilter;
import java.util.List;

/**
 * The rows, or the columns, of a matrix as its scope and its declared shape make them.
 *
 * @param live those in scope that have an entry in scope
 * @param declared the declared number, where it counts
 */
record Side(ScopeFilter.Side rule, boolean column, int live, int declared) {
  static Side of(Snapshot snapshot, boolean column) {
    Settings settings = snapshot.settings();
    ScopeFilter.Side rule = snapshot.rule(column);
    int declared = column ? settings.declaredColumns() : settings.declaredRows();
    PatternView view = snapshot.view();
    // A line with no entry has no least count, so it waits outside.
    return new Side(
        rule, column, column ? view.columns() : view.rows(), rule.least() > 0 ? 0 : declared);
  }

  /** The lines in scope. */
  int size() {
    return rule.ids() != null ? rule.ids().size() : Math.max(live, declared);
  }

  /** The listed ids that have no entry in the view, sorted. */
  List<String> listedOutside(PatternView view) {
    return rule.ids() == null
        ? List.of()
        : rule.ids().stream()
            .filter(id -> (column ? view.column(id) : view.row(id)) < 0)
            .sorted()
            .toList();
  }

  /** The stored lines that are not in scope. */
  int leftOut(PatternView stored) {
    int all = column ? stored.columns() : stored.rows();
    if (rule.ids() == null) {
      return all - live;
    }
    return all - (live == size() ? live : size() - listedOutside(stored).size());
  }
}
