package io.completa.accuracy.fit;

import io.completa.pattern.Graph;
import io.completa.rigidity.Draws;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * The entries that have a usable number, listed at both their ends; a loop is listed once. At each
 * vertex the training entries come first, and then those that are held out, if any are.
 */
public final class Ratings {
  static final int HOLD_ONE_IN = 10;

  /** Of fewer ratings none is held out: they would be too few to calibrate a fit. */
  static final int ENOUGH_TO_HOLD_OUT = 40_000;

  /**
   * The number of the entry from a row, or in a Gram pattern a lower vertex, to its i-th neighbour.
   */
  public interface Numbers {
    /** NaN if it has none. */
    double at(int vertex, int i);
  }

  final Graph graph;

  /**
   * A hash of each vertex's id, so that a file and a stream hold out the same cells and start
   * alike.
   */
  final long[] hashes;

  final int[] starts;
  final int[] heldOutFrom;
  final int[] ends;
  final int[] others;
  final double[] values;

  /** Whether they are marks on a short scale, which often agree by luck. */
  final boolean marks;

  private long count;
  private long unnumbered;
  private long ignored;

  /** Lists the entries. {@code ids} gives each vertex's id. */
  public Ratings(Graph graph, Numbers numbers, IntFunction<String> ids, boolean scaleColumns) {
    this.graph = graph;
    int size = graph.size();
    hashes = new long[size];
    Arrays.setAll(hashes, v -> graph.degree(v) == 0 ? 0 : hash(ids.apply(v), graph.isColumn(v)));
    Plausible plausible = new Plausible(graph, numbers, scaleColumns);
    starts = new int[size + 1];
    for (int v = 0; v < size; v++) {
      int[] list = graph.neighbours(v);
      for (int i = 0; i < graph.degree(v); i++) {
        if (graph.keeps(v, list[i])) {
          double value = numbers.at(v, i);
          if (Double.isNaN(value)) {
            unnumbered++;
          } else if (plausible.holds(list[i], value)) {
            count++;
            starts[v + 1]++;
            starts[list[i] + 1] += v == list[i] ? 0 : 1;
          } else {
            ignored++;
          }
        }
      }
    }
    for (int v = 0; v < size; v++) {
      starts[v + 1] = Math.addExact(starts[v + 1], starts[v]);
    }
    others = new int[starts[size]];
    values = new double[others.length];
    heldOutFrom = Arrays.copyOf(starts, size);
    ends = Arrays.copyOfRange(starts, 1, size + 1);
    int[] last = ends.clone();
    for (int v = 0; v < size; v++) {
      int[] list = graph.neighbours(v);
      for (int i = 0; i < graph.degree(v); i++) {
        int w = list[i];
        if (graph.keeps(v, w) && plausible.holds(w, numbers.at(v, i))) {
          boolean held =
              holdsOut() && Math.floorMod(Draws.hash(hashes[v] + hashes[w]), HOLD_ONE_IN) == 0;
          put(held ? --last[v] : heldOutFrom[v]++, w, numbers.at(v, i));
          if (v != w) {
            put(held ? --last[w] : heldOutFrom[w]++, v, numbers.at(v, i));
          }
        }
      }
    }
    marks = Spread.luck(sample(v -> true, 4_000, (v, e) -> values[e])) > Spread.MARKS;
  }

  /** The entries that are used. */
  public long count() {
    return count;
  }

  /** The entries that have no number. */
  public long unnumbered() {
    return unnumbered;
  }

  /** The entries whose number is not {@link Plausible}. */
  public long ignored() {
    return ignored;
  }

  int size() {
    return graph.size();
  }

  int degree(int vertex) {
    return starts[vertex + 1] - starts[vertex];
  }

  boolean holdsOut() {
    return count >= ENOUGH_TO_HOLD_OUT;
  }

  /** The ratings whose row and column both have another, with which they can be compared. */
  long comparable() {
    long comparable = 0;
    for (int v = 0; v < size(); v++) {
      for (int e = starts[v]; degree(v) > 1 && e < ends[v]; e++) {
        comparable += graph.keeps(v, others[e]) && degree(others[e]) > 1 ? 1 : 0;
      }
    }
    return comparable;
  }

  /**
   * A figure for each of about so many of the ratings among some vertices, in ascending order.
   *
   * @param figure of a vertex and the place of one of its ratings
   */
  double[] sample(IntPredicate among, int most, Figure figure) {
    DoubleArrayList sample = new DoubleArrayList();
    long stride = count / most + 1;
    long seen = 0;
    for (int v = 0; v < size(); v++) {
      for (int e = starts[v]; !graph.isColumn(v) && e < ends[v]; e++) {
        if (seen++ % stride == 0
            && graph.keeps(v, others[e])
            && among.test(v)
            && among.test(others[e])) {
          sample.add(figure.of(v, e));
        }
      }
    }
    sample.unstableSort(null);
    return sample.toDoubleArray();
  }

  interface Figure {
    double of(int vertex, int place);
  }

  private void put(int at, int other, double value) {
    others[at] = other;
    values[at] = value;
  }

  private static long hash(String id, boolean column) {
    long hash = column ? 1 : 2;
    for (int i = 0; i < id.length(); i++) {
      hash = Draws.hash(hash ^ id.charAt(i));
    }
    return hash;
  }
}
