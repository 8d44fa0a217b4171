package io.completa.proof;

import io.completa.pattern.Graph;
import java.util.Arrays;

/**
 * <b>Lemma.</b> Any d rows and d columns with all the entries between them are a block. In a Gram
 * pattern, so are d vertices with all their entries, the diagonal included.
 *
 * <p><b>Proof.</b> The entries form an invertible matrix, whose factorizations differ by a change
 * of basis. Such a block determines no cell yet, so it is kept only if it grows.
 */
public final class SeedRule {
  private SeedRule() {}

  /** Says whether any block gained. */
  public static boolean apply(CoreAndRivals blocks, int[] vertices) {
    Graph graph = blocks.graph;
    int[] rows = Arrays.stream(vertices).distinct().filter(v -> !graph.isColumn(v)).toArray();
    int[] columns =
        graph.bipartite()
            ? Arrays.stream(vertices).distinct().filter(graph::isColumn).toArray()
            : rows;
    return rows.length == blocks.rank
        && columns.length == blocks.rank
        && Arrays.stream(rows)
            .allMatch(row -> Arrays.stream(columns).allMatch(c -> graph.adjacent(row, c)))
        && blocks.offer(
            vertices, Proof.of(new Step("seed").with("rows", rows).with("columns", columns)));
  }
}
