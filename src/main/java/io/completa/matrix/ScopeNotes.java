package io.completa.matrix;

import io.completa.engine.Analysis;
import io.completa.engine.Scope;
import io.completa.formats.ScopeWords;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a matrix's owner should know about its scope, or its lack of one. */
final class ScopeNotes {
  private ScopeNotes() {}

  static Stream<String> of(List<Analysis> analyses) {
    return Stream.concat(
        analyses.stream()
            .limit(1)
            .flatMap(one -> ScopeWords.untimed(one.snapshot()).stream())
            .map(
                fact ->
                    fact
                        + "; releases before 0.3.0 stored none. Each counts once it is sent again"),
        analyses.stream().flatMap(one -> Stream.ofNullable(newcomers(one))));
  }

  private static @Nullable String newcomers(Analysis analysis) {
    Scope scope = analysis.scopeWithoutNewcomers();
    return scope == null
        ? null
        : "%s. To let them wait outside, set: %s"
            .formatted(
                ScopeWords.newcomers(analysis.report()),
                String.join(", ", ScopeWords.leastCounts(scope, "%s = %s")));
  }
}
