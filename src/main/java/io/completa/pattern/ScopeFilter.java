package io.completa.pattern;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.time.Duration;
import java.util.BitSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the entries of a pattern that are in scope: by a window, then by lists of ids, then by
 * least counts. Each view is worked out from the one before, and the results follow each other as a
 * pattern's views do. Thread-safe.
 *
 * <p>Beyond the lines that have changed, a view costs O(k (rows + columns)) for a least count of k.
 */
public final class ScopeFilter {
  /**
   * What a row, or a column, must meet.
   *
   * @param ids those that count; null for all
   * @param least the entries that it needs, unless there is a list
   */
  public record Side(@Nullable Set<String> ids, int least) {
    boolean admits(String id) {
      return ids == null || ids.contains(id);
    }

    /** The least count that is in force. */
    public int needs() {
      return ids == null ? least : 0;
    }
  }

  private final @Nullable Duration window;
  private final Side rows;
  private final Side columns;
  private @Nullable Steps steps;
  private volatile long bytes;

  /** The vertices of a Gram pattern are all rows. */
  public ScopeFilter(@Nullable Duration window, Side rows, Side columns) {
    this.window = window;
    this.rows = rows;
    this.columns = columns;
  }

  /** The entries in scope, in a view of one pattern. */
  public synchronized PatternView select(PatternView stored) {
    Steps kept = steps;
    boolean late = kept != null && !stored.follows(kept.last);
    Steps used = kept == null || late ? new Steps(stored) : kept;
    // A failure half way must not leave steps that disagree.
    steps = late ? kept : null;
    Graph chosen = used.update(stored);
    steps = late ? kept : used;
    bytes = used.bytes;
    return stored.part(chosen, this);
  }

  /** Roughly the heap that the last selection takes. It does not block. */
  public long bytes() {
    return bytes;
  }

  private Side side(Graph graph, int vertex) {
    return graph.isColumn(vertex) ? columns : rows;
  }

  /** The lines that lack their least count once the others that lack it are gone. */
  private BitSet peel(Graph graph) {
    int rowsNeed = rows.needs();
    int columnsNeed = columns.needs();
    int[] spare = new int[graph.size()];
    IntArrayList gone = new IntArrayList();
    for (int v = 0; v < spare.length; v++) {
      spare[v] = graph.degree(v) - (graph.isColumn(v) ? columnsNeed : rowsNeed);
      if (spare[v] < 0 && graph.degree(v) > 0) {
        gone.add(v);
      }
    }
    BitSet outside = new BitSet(spare.length);
    for (int next = 0; next < gone.size(); next++) {
      int v = gone.getInt(next);
      outside.set(v);
      int[] list = graph.neighbours(v);
      for (int i = 0; i < graph.degree(v); i++) {
        if (--spare[list[i]] == -1) {
          gone.add(list[i]);
        }
      }
    }
    return outside;
  }

  /** What each step has made of the last view. */
  private final class Steps {
    private final @Nullable Window recent;
    private final Induced listed;
    private final Induced active;
    private final BitSet unlisted = new BitSet();
    private int named;
    private PatternView last;
    private long bytes;

    Steps(PatternView first) {
      Graph empty = Graph.of(first.graph().bipartite(), new boolean[0], new int[0], new int[0]);
      recent = window == null ? null : new Window(window.toMillis(), empty);
      listed = new Induced(empty);
      active = new Induced(empty);
      last = first;
    }

    Graph update(PatternView stored) {
      last = stored;
      Graph graph = stored.graph();
      bytes = 8L * graph.size();
      if (recent != null) {
        graph = counted(recent.update(stored), graph);
        bytes += recent.bytes();
      }
      if (rows.ids() != null || columns.ids() != null) {
        for (; named < graph.size(); named++) {
          unlisted.set(named, !side(graph, named).admits(stored.id(named)));
        }
        graph = counted(listed.update(graph, (BitSet) unlisted.clone()), graph);
      }
      if (rows.needs() > 1 || columns.needs() > 1) {
        graph = counted(active.update(graph, peel(graph)), graph);
      }
      return graph;
    }

    /** A part has lists of its own only where it lacks some edge of the whole. */
    private Graph counted(Graph part, Graph whole) {
      long lists =
          2 * Math.min(part.size() / 2, Math.min(part.edges(), whole.edges() - part.edges()));
      bytes +=
          8L * part.size() + 16 * lists + (part.edges() < whole.edges() ? 10 * part.edges() : 0);
      return part;
    }
  }
}
