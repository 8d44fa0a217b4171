package io.completa.search;

import io.completa.pattern.Graph;
import io.completa.proof.CoreAndRivals;
import io.completa.proof.SeedRule;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.rigidity.Regions;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds full d × d blocks and grows them, which proves blocks that carry no stress. The search is
 * depth-first among one vertex's neighbours, and bounded, since it is exponential in the rank.
 */
final class Seeds {
  private static final long STEPS_PER_VERTEX = 4_000;
  private static final int STEPS_TO_SHARE = 400_000;

  private final Framework framework;
  private final Graph graph;
  private final CoreAndRivals blocks;
  private final CheckContext context;
  private final long share;
  private final int[] chosen;

  /** For each vertex, how many of the chosen, from the first on, it is adjacent to. */
  private final int[] depths;

  /** For each vertex, how many neighbours it shares with the centre; zero between uses. */
  private final int[] overlaps;

  /** The centre's neighbours, in the order in which they are tried. */
  private int[] around = {};

  private long steps;
  private long stepLimit;

  Seeds(Framework framework, CoreAndRivals blocks, CheckContext context) {
    this.framework = framework;
    this.graph = withPinnedEdges(framework, blocks).graph();
    this.blocks = blocks;
    this.context = context;
    this.share = STEPS_PER_VERTEX + STEPS_TO_SHARE / framework.free;
    this.chosen = new int[framework.rank];
    this.depths = new int[graph.size()];
    this.overlaps = new int[graph.size()];
    Arrays.setAll(depths, v -> eligible(v) ? 0 : -1);
  }

  /** A seed can lie partly in the core, so it needs those edges too, unless they are very many. */
  private static Framework withPinnedEdges(Framework framework, CoreAndRivals blocks) {
    long ends =
        Arrays.stream(framework.names()).skip(framework.free).mapToLong(blocks.graph::degree).sum();
    return ends == 0 || ends > 20L * framework.edges() + STEPS_PER_VERTEX
        ? framework
        : blocks.regions.extract(framework.names(), Regions::noPins);
  }

  /**
   * Peels the vertices with at most d edges, and tries those that are left last. That finds the
   * seed of whatever grew from one, however high the rank.
   */
  boolean sowLastPeeled() {
    int rank = chosen.length;
    IntArrayList peeled = new IntArrayList();
    int[] all = IntStream.range(0, graph.size()).toArray();
    if (new Regions(graph, rank).core(all, Regions::noPins, rank + 1, peeled).length > 0) {
      return false;
    }
    // Once one side is down to d vertices, the other's all have those as their neighbours.
    for (boolean column : framework.sides()) {
      int[] side = peeled.intStream().filter(v -> graph.isColumn(v) == column).toArray();
      int depth = 0;
      for (; side.length >= rank && depth < rank; depth++) {
        chosen[depth] = side[side.length - 1 - depth];
        move(chosen[depth], depth, depth + 1);
      }
      boolean gained = depth == rank && offer();
      while (depth-- > 0) {
        move(chosen[depth], depth + 1, depth);
      }
      if (gained) {
        return true;
      }
    }
    return false;
  }

  /** Seeds from each vertex that is not inside a block, and says whether any block gained. */
  boolean sowEverywhere() {
    boolean gained = false;
    for (int v = 0; v < framework.free && steps < share * framework.free; v++) {
      context.checkCancelled();
      if (eligible(v) && !isInterior(v)) {
        centreOn(v);
        gained |= choose(0, 0);
      }
    }
    return gained;
  }

  /** Tries only the seeds that hold one of the pattern's edges, given as two places each. */
  boolean sowThrough(IntArrayList edges) {
    if (!framework.bipartite) {
      return sowEverywhere();
    }
    Int2IntOpenHashMap local = new Int2IntOpenHashMap(framework.size());
    local.defaultReturnValue(-1);
    for (int v = 0; v < framework.size(); v++) {
      local.put(framework.name(v), v);
    }
    boolean gained = false;
    for (int i = 0; i < edges.size() && steps < share * framework.free; i += 2) {
      int a = local.get(edges.getInt(i));
      int b = local.get(edges.getInt(i + 1));
      if (a >= 0 && b >= 0 && eligible(a) && eligible(b)) {
        context.checkCancelled();
        boolean fromA = graph.degree(a) <= graph.degree(b);
        centreOn(fromA ? a : b);
        gained |= descend(fromA ? b : a, 0, 0);
      }
    }
    return gained;
  }

  /**
   * Growth gets past d rows and d columns only through a seed whose vertices each have one more
   * edge.
   */
  private boolean eligible(int vertex) {
    return vertex >= framework.free || graph.degree(vertex) > framework.rank;
  }

  /** Whether one block holds the vertex and all its neighbours, and so every seed through it. */
  private boolean isInterior(int vertex) {
    IntStream around =
        IntStream.concat(IntStream.of(vertex), Arrays.stream(graph.neighbours(vertex)));
    return blocks.covers(framework.name(vertex))
        && blocks.holds(around.map(v -> framework.name(v)).toArray());
  }

  /**
   * Orders a vertex's neighbours by the entries that they share with it. A seed's other rows each
   * have d of its columns, so a column that fewer than d such rows have is in no seed.
   */
  private void centreOn(int centre) {
    int rank = chosen.length;
    int[] all = graph.neighbours(centre);
    long[] ranked = new long[all.length];
    int count = 0;
    for (int v : all) {
      for (int w : graph.neighbours(v)) {
        overlaps[w]++;
      }
    }
    for (int v : all) {
      int partners = 0;
      long entries = 0;
      for (int w : graph.neighbours(v)) {
        partners += overlaps[w] >= rank ? 1 : 0;
        entries += overlaps[w] >= rank ? overlaps[w] : 0;
      }
      ranked[count] = -Math.min(entries, Integer.MAX_VALUE) << 32 | v;
      count += partners >= rank ? 1 : 0;
    }
    for (int v : all) {
      for (int w : graph.neighbours(v)) {
        overlaps[w] = 0;
      }
      steps += graph.degree(v);
    }
    around = Arrays.stream(ranked, 0, count).sorted().mapToInt(key -> (int) key).toArray();
    stepLimit = steps + share;
  }

  private boolean choose(int depth, int from) {
    if (depth == chosen.length) {
      return offer();
    }

    boolean found = false;
    for (int i = from; i + chosen.length - depth <= around.length && !found; i++) {
      int v = around[i];
      if (steps > stepLimit) {
        return false;
      }
      // A Gram seed's rows are its columns, so they have loops and are adjacent to each other.
      if (eligible(v)
          && (depth == 0 || v != chosen[0])
          && (framework.bipartite || (depths[v] == depth && graph.adjacent(v, v)))) {
        found = descend(v, depth, i + 1);
      }
    }
    return found;
  }

  private boolean descend(int vertex, int depth, int from) {
    chosen[depth] = vertex;
    boolean found = move(vertex, depth, depth + 1) >= chosen.length && choose(depth + 1, from);
    move(vertex, depth + 1, depth);
    return found;
  }

  /** Moves the vertex's neighbours at one depth to another, and counts them. */
  private int move(int vertex, int from, int to) {
    int moved = 0;
    for (int w : graph.neighbours(vertex)) {
      if (depths[w] == from) {
        depths[w] = to;
        moved++;
      }
    }
    steps += graph.degree(vertex);
    return moved;
  }

  private boolean offer() {
    IntStream seed = Arrays.stream(chosen);
    if (framework.bipartite) {
      IntStream common =
          Arrays.stream(graph.neighbours(chosen[0])).filter(w -> depths[w] == chosen.length);
      seed = IntStream.concat(seed, common.limit(chosen.length));
    }
    long before = blocks.steps();
    boolean gained = SeedRule.apply(blocks, seed.map(v -> framework.name(v)).toArray());
    steps += gained ? 0 : blocks.steps() - before;
    return gained;
  }
}
