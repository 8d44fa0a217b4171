package io.completa.engine;

import io.completa.pattern.PatternView;
import io.completa.pattern.ScopeFilter;
import org.jspecify.annotations.Nullable;

/**
 * A scope as it applies to one pattern.
 *
 * @param filter null if every entry is judged
 */
record Scoping(ScopeFilter.Side rows, ScopeFilter.Side columns, @Nullable ScopeFilter filter) {
  static Scoping of(Settings settings) {
    Scope scope = settings.scope();
    ScopeFilter.Side rows = scope.side(settings.kind(), false);
    ScopeFilter.Side columns = scope.side(settings.kind(), true);
    return new Scoping(
        rows, columns, scope.isAll() ? null : new ScopeFilter(scope.window(), rows, columns));
  }

  PatternView select(PatternView stored) {
    return filter == null ? stored : filter.select(stored);
  }

  long bytes() {
    return filter == null ? 0 : filter.bytes();
  }
}
