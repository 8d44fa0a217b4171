package io.completa.search;

import io.completa.pattern.Changes;
import io.completa.pattern.Graph;
import io.completa.proof.Findings;
import io.completa.proof.Freedom;
import io.completa.proof.Motions;
import io.completa.proof.ProvenBlock;
import io.completa.proof.SizeBound;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Part;
import io.completa.rigidity.Regions;
import io.completa.rigidity.WarmStart;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a check found in a graph at one rank, and what the next check starts from. Immutable. */
public final class SearchResult {
  public final Graph graph;
  public final int rank;
  public final ProvenBlock core;
  public final List<ProvenBlock> rivals;

  public final Freedom freedom;
  public final Ending ending;
  public final SizeBound bound;
  final Findings findings;
  final OpenRegion open;
  final Long2ObjectOpenHashMap<Motions> barren;
  final WarmStart warmStart;
  private volatile @Nullable BitSet coreSet;

  SearchResult(
      Graph graph,
      int rank,
      Findings findings,
      OpenRegion open,
      Freedom freedom,
      Ending ending,
      Long2ObjectOpenHashMap<Motions> barren,
      WarmStart warmStart) {
    this.graph = graph;
    this.rank = rank;
    this.core = findings.core;
    this.rivals = findings.rivals;
    this.findings = findings;
    this.bound = SizeBound.of(core, open.parts, graph.bipartite(), rank);
    this.open = open;
    this.freedom = freedom;
    this.ending = ending;
    this.barren = barren;
    this.warmStart = warmStart;
  }

  /** What a check finds once there are further edges, two places each, between its vertices. */
  public SearchResult with(IntArrayList edges, CheckContext context) {
    return after(Changes.adding(graph, edges), context);
  }

  /** What a check finds once an edge is retracted. */
  public SearchResult without(int a, int b, CheckContext context) {
    return after(Changes.removing(graph, a, b), context);
  }

  private SearchResult after(Changes changes, CheckContext context) {
    Graph later = changes.after();
    int vertices = (int) IntStream.range(0, later.size()).filter(v -> later.degree(v) > 0).count();
    return CoreSearch.after(this, changes, vertices, context, early -> {});
  }

  /** The connected parts of what is outside the core and has enough edges. */
  public List<Part> openParts() {
    return Collections.unmodifiableList(open.parts);
  }

  /** About the heap that it keeps, beyond its graph. */
  public long bytes() {
    long members = core.size() + rivals.stream().mapToLong(ProvenBlock::size).sum();
    return 8 * (2 * members + 2L * graph.size() + open.size)
        + 100L * (rivals.size() + open.parts.size())
        + warmStart.bytes();
  }

  public int coreRows() {
    return core.rows();
  }

  public int coreColumns() {
    return graph.bipartite() ? core.columns() : core.rows();
  }

  public boolean inCore(int vertex) {
    BitSet set = coreSet;
    if (set == null) {
      set = new BitSet(graph.size());
      core.members().forEach(set::set);
      coreSet = set;
    }
    return set.get(vertex);
  }

  /** A vertex's edges to the core. */
  public int edgesToCore(int vertex) {
    return (int)
        Arrays.stream(graph.neighbours(vertex), 0, graph.degree(vertex))
            .filter(this::inCore)
            .count();
  }

  /** How many vertices each other proven block has, in descending order. */
  public int[] rivalSizes() {
    return rivals.stream().mapToInt(block -> -block.size()).sorted().map(n -> -n).toArray();
  }

  /** How many connected components the graph has. */
  public int components() {
    Regions regions = new Regions(graph, rank);
    List<int[]> outside = regions.components(regions.select(1, this::inCore));
    long apart =
        outside.stream().filter(c -> Arrays.stream(c).allMatch(v -> edgesToCore(v) == 0)).count();
    return (int) apart + (core.size() > 0 ? 1 : 0);
  }

  /** How many vertices have enough edges each, and are outside the core all the same. */
  public int openVertices() {
    return open.size;
  }

  /** Whether the core has most of the edges, and every vertex outside it only lacks edges. */
  public boolean holdsTogether() {
    return open.size == 0 && 2 * core.edges() > graph.edges();
  }
}
