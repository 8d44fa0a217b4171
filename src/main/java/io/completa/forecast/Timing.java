package io.completa.forecast;

import io.completa.pattern.Graph;
import io.completa.pattern.PatternView;
import io.completa.pattern.TimedLists;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What the entries' times say: their recent pace, and whether the lines come and go. */
public final class Timing {
  private static final int SAMPLE = 20_000;
  private static final int FEWEST = 8;

  private final Graph graph;
  private final long[] first;
  private final long[] last;

  /** The times at which the first quarter of the entries ends, and the last begins. */
  private final long early;

  private final long late;
  private long earlyEntries;
  private long lateEntries;
  private long end = TimedLists.NO_TIME;

  private interface Visitor {
    void accept(int vertex, int other, long time);
  }

  private Timing(PatternView view, long[] sample) {
    graph = view.graph();
    early = sample[sample.length / 4];
    late = sample[sample.length - 1 - sample.length / 4];
    first = new long[graph.size()];
    last = new long[graph.size()];
    Arrays.fill(first, Long.MAX_VALUE);
    Arrays.fill(last, Long.MIN_VALUE);
    forEach(
        view,
        (v, w, time) -> {
          note(v, time);
          note(w, time);
          earlyEntries += time < early ? 1 : 0;
          lateEntries += time > late ? 1 : 0;
          end = Math.max(end, time);
        });
  }

  /** Null unless the latest entries have times, and those differ. */
  public static @Nullable Timing of(PatternView view) {
    long stride = view.graph().edges() / SAMPLE + 1;
    LongArrayList sample = new LongArrayList();
    long[] seen = {0};
    forEach(
        view,
        (v, w, time) -> {
          if (seen[0]++ % stride == 0) {
            sample.add(time);
          }
        });
    long[] sorted = sample.longStream().sorted().toArray();
    Timing timing = sorted.length < FEWEST ? null : new Timing(view, sorted);
    return timing == null || timing.late == TimedLists.NO_TIME || timing.lateEntries == 0
        ? null
        : timing;
  }

  /** The entries in a second, over the latest quarter of them. */
  public double pace() {
    return 1000.0 * (double) lateEntries / (double) (end - late);
  }

  /**
   * Whether far more lines have all their entries in the first quarter, or all in the last, than
   * steady rates would give.
   */
  boolean comeAndGo(boolean columns) {
    double expected = 0;
    int found = 0;
    for (int v = 0; v < graph.size(); v++) {
      if (graph.degree(v) > 0 && graph.isColumn(v) == columns) {
        expected += Math.pow((double) earlyEntries / (double) graph.edges(), graph.degree(v));
        expected += Math.pow((double) lateEntries / (double) graph.edges(), graph.degree(v));
        found += last[v] < early || first[v] > late ? 1 : 0;
      }
    }
    return found > 1.2 * expected + 4 * Math.sqrt(expected) + 2;
  }

  private void note(int vertex, long time) {
    first[vertex] = Math.min(first[vertex], time);
    last[vertex] = Math.max(last[vertex], time);
  }

  private static void forEach(PatternView view, Visitor visitor) {
    Graph graph = view.graph();
    for (int v = 0; v < graph.size(); v++) {
      for (int i = 0; !graph.isColumn(v) && i < graph.degree(v); i++) {
        if (graph.keeps(v, graph.neighbours(v)[i])) {
          visitor.accept(v, graph.neighbours(v)[i], view.time(v, i));
        }
      }
    }
  }
}
