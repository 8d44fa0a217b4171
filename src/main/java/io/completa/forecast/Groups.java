package io.completa.forecast;

import io.completa.pattern.Graph;
import io.completa.rigidity.Regions;
import io.completa.search.SearchResult;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;

/** Finds groups of lines that keep to themselves far more than chance would make them. */
final class Groups {
  /** A smaller group may be chance in a sparse pattern, which has many trees. */
  private static final int LEAST_CYCLES = 3;

  private static final int LEAST_EXPECTED_LINKS = 20;

  private Groups() {}

  /** Whether a component besides the largest, or a block besides the core, is such a group. */
  static boolean keepApart(SearchResult found) {
    Regions regions = new Regions(found.graph, found.rank);
    Stream<int[]> components =
        regions.components(regions.select(1, Regions::noPins)).stream()
            .sorted(Comparator.comparingInt(members -> -members.length))
            .skip(1);
    return Stream.concat(components, found.rivals.stream().map(block -> block.members().toArray()))
        .anyMatch(members -> isApart(found.graph, members));
  }

  private static boolean isApart(Graph graph, int[] members) {
    IntOpenHashSet group = new IntOpenHashSet(members);
    double ends = 0;
    double links = 0;
    for (int v : members) {
      ends += graph.degree(v);
      links +=
          Arrays.stream(graph.neighbours(v), 0, graph.degree(v))
              .filter(w -> !group.contains(w))
              .count();
    }
    double expected = ends * (1 - ends / (2.0 * (double) graph.edges()));
    return (ends - links) / 2 >= members.length + LEAST_CYCLES
        && expected >= LEAST_EXPECTED_LINKS
        && links < expected / 4;
  }
}
