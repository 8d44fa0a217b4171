package io.completa.proof;

import io.completa.linalg.Echelon;
import io.completa.linalg.Modular;
import io.completa.pattern.Graph;
import io.completa.rigidity.CheckContext;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * <b>Lemma.</b> Two blocks are one if the entries that run from the rows of one to the columns of
 * the other, with the vertices that they share, determine the d × d map between them. A vertex that
 * those entries fix counts as shared for the entries that run the other way.
 *
 * <p><b>Proof.</b> Hold the first block fixed. A second completion changes the other's basis by
 * some A. An entry from a row u of the first to a column v of the other says uᵀ(A − I)v = 0. A
 * shared column says (A − I)v = 0, and a shared row uᵀ(A − I) = 0. These are linear in A, and if
 * they have rank d², A = I. Entries that run the other way are linear in A⁻¹ instead, and A⁻¹ fixes
 * the vectors that A fixes. In a Gram pattern A is orthogonal, so each vertex is a row and a
 * column.
 *
 * <p>Ranks are taken at random points modulo the large prime.
 */
public final class LinearMapRule {
  private static final Modular FIELD = Modular.LARGE;

  private final Graph graph;
  private final int rank;
  private final CheckContext context;
  private final Int2ObjectOpenHashMap<long[]> points = new Int2ObjectOpenHashMap<>();

  /** The ends of the entries between the blocks that are not yet known to be fixed. */
  private final IntLinkedOpenHashSet loose = new IntLinkedOpenHashSet();

  /** The conditions on A − I, and on A⁻¹ − I. */
  private final List<Conditions> ways;

  private LinearMapRule(CoreAndRivals blocks, CheckContext context) {
    this.graph = blocks.graph;
    this.rank = blocks.rank;
    this.context = context;
    this.ways =
        graph.bipartite() ? List.of(new Conditions(), new Conditions()) : List.of(new Conditions());
  }

  /**
   * Says whether any block gained.
   *
   * @param first vertices of one block
   * @param second another block
   */
  public static boolean apply(
      CoreAndRivals blocks, int[] first, ProvenBlock second, CheckContext context) {
    int[] both = IntStream.concat(Arrays.stream(first), second.members()).distinct().toArray();
    return blocks.isRival(second)
        && new LinearMapRule(blocks, context).determines(new IntOpenHashSet(first), second)
        && blocks.extend(
            first,
            both,
            Proof.of(step(blocks.graph, first, second)).after(Proof.of(second.groups)));
  }

  /** Of the second block, only the vertices that touch the first matter. */
  private static Step step(Graph graph, int[] first, ProvenBlock second) {
    IntOpenHashSet near = new IntOpenHashSet(first);
    IntPredicate touches =
        v ->
            near.contains(v)
                || Arrays.stream(graph.neighbours(v), 0, graph.degree(v)).anyMatch(near::contains);
    return new Step("map")
        .with("pinned", Arrays.stream(first).distinct().toArray())
        .with("lines", second.members().filter(touches).toArray());
  }

  private boolean determines(IntOpenHashSet first, ProvenBlock second) {
    for (int v : second.members) {
      if (first.contains(v)) {
        share(v);
      } else {
        Arrays.stream(graph.neighbours(v), 0, graph.degree(v))
            .filter(first::contains)
            .forEach(w -> link(w, v));
      }
    }
    while (ways.stream().noneMatch(Conditions::leaveNothing)) {
      ways.forEach(Conditions::drawSolution);
      int[] fixed =
          loose.intStream().filter(v -> ways.stream().anyMatch(way -> way.fixes(v))).toArray();
      if (fixed.length == 0) {
        return false;
      }
      for (int v : fixed) {
        loose.remove(v);
        share(v);
      }
    }
    return true;
  }

  private void link(int inFirst, int inSecond) {
    if (graph.isColumn(inFirst)) {
      ways.get(1).require(point(inSecond), point(inFirst));
    } else {
      ways.get(0).require(point(inFirst), point(inSecond));
    }
    loose.add(inFirst);
    loose.add(inSecond);
  }

  private void share(int vertex) {
    for (Conditions way : ways) {
      for (int k = 0; k < rank; k++) {
        long[] unit = new long[rank];
        unit[k] = 1;
        if (!graph.isColumn(vertex)) {
          way.require(point(vertex), unit);
        }
        if (graph.isColumn(vertex) || !graph.bipartite()) {
          way.require(unit, point(vertex));
        }
      }
    }
  }

  private long[] point(int vertex) {
    return points.computeIfAbsent(vertex, v -> FIELD.random(rank, context.random));
  }

  /** Linear conditions on a d × d matrix. */
  private final class Conditions {
    private final Echelon echelon = new Echelon(FIELD, rank * rank);
    private long[] solution = echelon.randomNullVector(context.random);

    /** Requires that the matrix vanish between two vectors. */
    void require(long[] left, long[] right) {
      context.checkCancelled();
      long[] row = product(left, right);
      if (FIELD.dot(row, 0, solution, 0, row.length) != 0 && !echelon.add(row)) {
        drawSolution();
      }
    }

    boolean leaveNothing() {
      return echelon.rank() == rank * rank;
    }

    void drawSolution() {
      solution = echelon.randomNullVector(context.random);
    }

    /** A uniform solution annihilates a point only if all solutions do. */
    boolean fixes(int vertex) {
      long[] any = FIELD.random(rank, context.random);
      return (!graph.isColumn(vertex) && vanishes(point(vertex), any))
          || ((graph.isColumn(vertex) || !graph.bipartite()) && vanishes(any, point(vertex)));
    }

    private boolean vanishes(long[] left, long[] right) {
      return FIELD.dot(product(left, right), 0, solution, 0, solution.length) == 0;
    }

    private long[] product(long[] left, long[] right) {
      long[] row = new long[rank * rank];
      Arrays.setAll(row, i -> FIELD.multiply(left[i / rank], right[i % rank]));
      return row;
    }
  }
}
