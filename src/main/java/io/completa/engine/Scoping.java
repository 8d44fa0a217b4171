package io.completa.engine;

import io.completa.pattern.PatternView;
import io.completa.pattern.Selector;
import org.jspecify.annotations.Nullable;

/**
 * A scope as it applies to one pattern.
 *
 * @param selector null if every entry is judged
 */
record Scoping(Selector.Side rows, Selector.Side columns, @Nullable Selector selector) {
  static Scoping of(Settings settings) {
    Scope scope = settings.scope();
    Selector.Side rows = scope.side(settings.kind(), false);
    Selector.Side columns = scope.side(settings.kind(), true);
    return new Scoping(
        rows,
        columns,
        scope.equals(Scope.ALL) ? null : new Selector(scope.window(), rows, columns));
  }

  PatternView select(PatternView stored) {
    return selector == null ? stored : selector.select(stored);
  }

  long bytes() {
    return selector == null ? 0 : selector.bytes();
  }
}
