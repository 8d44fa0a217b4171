package io.completa.rigidity;

import io.completa.pattern.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.function.IntPredicate;

/**
 * Gathers vertices greedily, always the one with the most edges to those gathered.
 *
 * <p>A vertex that comes with fewer than {@code rank} such edges leaves a deficit, and one with
 * more leaves a surplus. In a well-filled pattern the deficits stop after a small share of the
 * vertices, and the surplus soon outweighs them. That share is enough to test, since growth does
 * the rest, and the order of gathering is a good one for exact elimination.
 */
public final class GreedyOrder {
  private static final int GATHERED = -1;
  private static final int DEGREE_BITS = 20;

  private final Graph graph;
  private final int rank;
  private final int[] support;
  private final IntArrayList touched = new IntArrayList();
  private final IntArrayList gathered = new IntArrayList();
  private final LongHeapPriorityQueue queue = new LongHeapPriorityQueue();
  private IntPredicate allowed = v -> true;
  private boolean pinned;
  private int columns;
  private long deficit;
  private long surplus;

  public GreedyOrder(Graph graph, int rank) {
    this.graph = graph;
    this.rank = rank;
    this.support = new int[graph.size()];
  }

  /** An order of a framework's free vertices, starting from its pinned ones. */
  public static GreedyOrder of(Framework framework) {
    GreedyOrder order = new GreedyOrder(framework.graph(), framework.rank);
    order.allowed = v -> v < framework.free;
    order.pinned = framework.pinned();
    for (int v = framework.free; v < framework.size(); v++) {
      order.supportNeighbours(v);
    }
    if (!framework.pinned()) {
      order.enqueue(busiest(framework.graph(), framework.side(false)));
    }
    return order;
  }

  /** Every free vertex of a framework, in the order of gathering. */
  static int[] order(Framework framework) {
    GreedyOrder order = of(framework);
    for (int v = 0; v < framework.free; v++) {
      while (!order.wasGathered(v)) {
        if (!order.gatherOne()) {
          order.enqueue(v);
        }
      }
    }
    return order.gathered();
  }

  public static int busiest(Graph graph, int[] vertices) {
    int best = vertices.length == 0 ? 0 : vertices[0];
    for (int v : vertices) {
      best = graph.degree(v) > graph.degree(best) ? v : best;
    }
    return best;
  }

  /** Starts again from one vertex. Those gathered before are passed over, until {@link #forget}. */
  public void restart(int vertex, IntPredicate allowed) {
    this.allowed = allowed;
    while (!queue.isEmpty()) {
      int waiting = (int) -queue.dequeueLong();
      support[waiting] = Math.min(0, support[waiting]);
    }
    gathered.clear();
    columns = 0;
    deficit = 0;
    surplus = 0;
    enqueue(vertex);
  }

  public void forget() {
    touched.forEach((int v) -> support[v] = 0);
    touched.clear();
    queue.clear();
  }

  public boolean wasGathered(int vertex) {
    return support[vertex] == GATHERED;
  }

  public int[] gathered() {
    return gathered.toIntArray();
  }

  /** How many vertices it has gathered since the last start. */
  public int size() {
    return gathered.size();
  }

  /** Whether they are enough to determine a cell. */
  public boolean spans() {
    return pinned || (size() - columns > rank && (!graph.bipartite() || columns > rank));
  }

  /** The edges that the gathered vertices brought beyond the {@code rank} that each needs. */
  public long surplus() {
    return surplus;
  }

  /** The motions that the surplus has to remove. */
  public long motions() {
    return deficit - (pinned ? 0 : Framework.trivialMotions(graph.bipartite(), rank));
  }

  /** Gathers the next vertex; false if none is left within reach. */
  public boolean gatherOne() {
    while (!queue.isEmpty()) {
      int v = (int) -queue.dequeueLong();
      if (support[v] != GATHERED) {
        int edges = support[v];
        support[v] = GATHERED;
        edges += supportNeighbours(v) ? 1 : 0;
        deficit += Math.max(0, rank - edges);
        surplus += Math.max(0, edges - rank);
        columns += graph.isColumn(v) ? 1 : 0;
        gathered.add(v);
        return true;
      }
    }
    return false;
  }

  /** Returns whether the vertex has a loop. */
  private boolean supportNeighbours(int vertex) {
    boolean loop = false;
    int[] list = graph.neighbours(vertex);
    for (int i = graph.degree(vertex) - 1; i >= 0; i--) {
      int w = list[i];
      loop |= w == vertex;
      if (support[w] != GATHERED && allowed.test(w) && ++support[w] <= 2 * rank + 2) {
        enqueue(w);
      }
    }
    return loop;
  }

  private void enqueue(int vertex) {
    if (support[vertex] <= 1) {
      touched.add(vertex);
    }
    long degree = Math.min(graph.degree(vertex), (1 << DEGREE_BITS) - 1);
    queue.enqueue(-(((long) support[vertex] << DEGREE_BITS | degree) << 32 | vertex));
  }
}
