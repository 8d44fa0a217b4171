package io.completa.forecast;

import io.completa.pattern.Graph;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.rigidity.WarmStart;
import io.completa.search.CoreSearch;
import io.completa.search.SearchResult;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/**
 * One future of a pattern, entry by entry, checked by the real search. It finds out when the lines
 * that have enough entries hold together, which no count can tell.
 */
final class Rehearsal {
  private static final int TRIES_FOR_AN_ENTRY = 200;

  private final SearchResult found;
  private final CheckContext context;
  private final SplittableRandom random;
  private final BitSet columns = new BitSet();
  private int size;
  private final LongLinkedOpenHashSet edges = new LongLinkedOpenHashSet();
  private final List<Pool> pools = new ArrayList<>();

  /** The lines of a side, with the running sums of their rates. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Pool(Lines lines, int[] vertices, double[] rates) {}

  Rehearsal(SearchResult found, Map<Lines, LineRates> sides, CheckContext context) {
    this.found = found;
    this.context = context;
    this.random = context.random;
    Graph graph = found.graph;
    for (int v = 0; v < graph.size(); v++) {
      newVertex(graph.isColumn(v));
      for (int i = 0; i < graph.degree(v); i++) {
        edges.add(Framework.edgeKey(v, graph.neighbours(v)[i]));
      }
    }
    sides.forEach((lines, rates) -> pools.add(pool(lines, rates)));
  }

  /**
   * The further entries until it holds together: zero if the first so many are enough, and negative
   * if the most are not.
   *
   * @param newcomers whether they come with new lines where a side is endless
   */
  long play(long first, long most, boolean newcomers) {
    Pool growing =
        newcomers
            ? pools.stream().filter(pool -> pool.lines().endless).findFirst().orElse(null)
            : null;
    long start = found.graph.edges();
    for (long wanted = first, failed = -1; wanted <= most; ) {
      long tries = TRIES_FOR_AN_ENTRY * (start + wanted - edges.size());
      while (edges.size() < start + wanted && tries-- > 0) {
        if (growing == null) {
          edges.add(Framework.edgeKey(draw(pools.get(0)), draw(other(pools.get(0)))));
        } else {
          addLine(growing);
        }
      }
      long added = edges.size() - start;
      if (check().holdsTogether()) {
        return failed < 0 ? 0 : (failed + 1 + added) / 2;
      }
      failed = added;
      wanted = Math.max(wanted, added) + 1 + wanted / 8;
    }
    return -1;
  }

  private Pool pool(Lines lines, LineRates rates) {
    Graph graph = found.graph;
    IntArrayList vertices = new IntArrayList();
    for (int v = 0; v < graph.size(); v++) {
      if (graph.degree(v) > 0 && graph.isColumn(v) == lines.columns) {
        vertices.add(v);
      }
    }
    for (int i = 0; i < lines.empty; i++) {
      vertices.add(newVertex(lines.columns));
    }
    int spread = rates.drawSpread(random);
    Map<Integer, DoubleSupplier> byCount = new HashMap<>();
    double[] sums = new double[vertices.size()];
    for (int i = 0; i < sums.length; i++) {
      int count = vertices.getInt(i) < graph.size() ? graph.degree(vertices.getInt(i)) : 0;
      double rate =
          byCount.computeIfAbsent(count, n -> rates.rates(spread, n, random)).getAsDouble();
      sums[i] = (i == 0 ? 0 : sums[i - 1]) + rate;
    }
    return new Pool(lines, vertices.toIntArray(), sums);
  }

  private int newVertex(boolean column) {
    columns.set(size, column);
    return size++;
  }

  /** A newcomer has as many entries as some line that came before. */
  private void addLine(Pool side) {
    int like = side.vertices()[random.nextInt(side.vertices().length)];
    int vertex = newVertex(side.lines().columns);
    int wanted = edges.size() + found.graph.degree(like);
    for (int tries = 0;
        edges.size() < wanted && tries < TRIES_FOR_AN_ENTRY * found.graph.degree(like);
        tries++) {
      edges.add(Framework.edgeKey(vertex, draw(other(side))));
    }
  }

  /** A Gram pattern has one side, which is its own other. */
  private Pool other(Pool side) {
    return pools.get(pools.size() - 1 - pools.indexOf(side));
  }

  private int draw(Pool side) {
    return side.vertices()[LineRates.draw(side.rates(), random)];
  }

  private SearchResult check() {
    context.checkCancelled();
    long[] keys = edges.toLongArray();
    int[] from = Arrays.stream(keys).mapToInt(key -> (int) (key >> 32)).toArray();
    int[] to = Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
    boolean[] isColumn = new boolean[size];
    columns.stream().forEach(v -> isColumn[v] = true);
    Graph graph = Graph.of(found.graph.bipartite(), isColumn, from, to);
    int live = (int) IntStream.range(0, graph.size()).filter(v -> graph.degree(v) > 0).count();
    context.warmStart = new WarmStart();
    return CoreSearch.fresh(graph, live, found.rank, context);
  }
}
