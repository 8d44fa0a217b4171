package io.completa.pattern;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Follows the entries of a pattern whose times are at least its latest time less a length. An
 * update reads only the rows that have changed, or whose oldest entry inside has expired.
 */
final class Window {
  private final long length;
  private Graph source;
  private Graph inside;
  private long start = Long.MIN_VALUE;

  /** For each vertex, the latest time that it keeps, and the oldest of those inside. */
  private long[] latest = {};

  private long[] oldest = {};

  private interface End {
    void accept(int vertex, int edit);
  }

  /** The length is in milliseconds. */
  Window(long length, Graph empty) {
    this.length = length;
    source = empty;
    inside = empty;
  }

  /** The entries inside, in a view that follows the last one. */
  Graph update(PatternView view) {
    Graph graph = view.graph();
    int size = graph.size();
    if (latest.length < size) {
      latest = Arrays.copyOf(latest, size + size / 8);
      oldest = Arrays.copyOf(oldest, latest.length);
    }
    BitSet due = graph.touchedSince(source);
    due.stream().forEach(v -> latest[v] = latestOf(view, v));
    long end = TimedLists.NO_TIME;
    for (int v = 0; v < size; v++) {
      end = Math.max(end, latest[v]);
    }
    // An entry without a time is in no window.
    long from = end == TimedLists.NO_TIME ? Long.MAX_VALUE : end - length;
    boolean back = from < start;
    for (int v = 0; v < size; v++) {
      if (oldest[v] < from || (back && latest[v] >= from)) {
        due.set(v);
      }
    }
    start = from;
    source = graph;

    IntArrayList changes = new IntArrayList();
    Flags scratch = new Flags(size);
    due.stream().forEach(v -> compare(view, v, changes, scratch));
    apply(changes, scratch);
    return inside;
  }

  /** Sorts the changes by counting, at both their ends, and edits each list once. */
  private void apply(IntArrayList changes, Flags scratch) {
    int[] starts = new int[source.size() + 1];
    BitSet edited = new BitSet(source.size());
    forEachEnd(changes, (v, edit) -> starts[v]++);
    for (int v = 0; v < source.size(); v++) {
      if (starts[v] > 0) {
        edited.set(v);
      }
    }
    for (int v = 0; v < source.size(); v++) {
      starts[v + 1] += starts[v];
    }
    int[] edits = new int[starts[source.size()]];
    forEachEnd(changes, (v, edit) -> edits[--starts[v]] = edit);
    inside = inside.within(source, edited, v -> edit(v, edits, starts[v], starts[v + 1], scratch));
  }

  private static void forEachEnd(IntArrayList changes, End action) {
    for (int i = changes.size() - 2; i >= 0; i -= 2) {
      int v = changes.getInt(i);
      int edit = changes.getInt(i + 1);
      int w = edit < 0 ? ~edit : edit;
      action.accept(v, edit);
      if (v != w) {
        action.accept(w, edit < 0 ? ~v : v);
      }
    }
  }

  long bytes() {
    return 16L * latest.length;
  }

  private static long latestOf(PatternView view, int v) {
    long last = TimedLists.NO_TIME;
    for (int i = 0; !view.graph().isColumn(v) && i < view.graph().degree(v); i++) {
      last = Math.max(last, view.time(v, i));
    }
    return last;
  }

  /**
   * Notes the edges that a vertex keeps: as v, w those that come in, and as v, ~w those that leave.
   */
  private void compare(PatternView view, int v, IntArrayList changes, Flags was) {
    oldest[v] = Long.MAX_VALUE;
    if (source.isColumn(v)) {
      return;
    }
    int had = v < inside.size() ? inside.degree(v) : 0;
    for (int i = 0; i < had; i++) {
      was.set(inside.neighbours(v)[i]);
    }
    for (int i = 0; i < source.degree(v); i++) {
      int w = source.neighbours(v)[i];
      long time = view.time(v, i);
      if (time >= start) {
        oldest[v] = Math.min(oldest[v], time);
        if (!was.get(w)) {
          changes.add(v);
          changes.add(w);
        }
        was.clear(w);
      }
    }
    for (int i = 0; i < had; i++) {
      int w = inside.neighbours(v)[i];
      if (was.get(w) && source.keeps(v, w)) {
        changes.add(v);
        changes.add(~w);
      }
      was.clear(w);
    }
  }

  private int[] edit(int v, int[] edits, int from, int to, Flags leaving) {
    int had = v < inside.size() ? inside.degree(v) : 0;
    int left = 0;
    for (int i = from; i < to; i++) {
      if (edits[i] < 0) {
        leaving.set(~edits[i]);
        left++;
      }
    }
    int[] list = new int[had + to - from - 2 * left];
    int size = 0;
    for (int i = 0; i < had; i++) {
      int w = inside.neighbours(v)[i];
      if (leaving.get(w)) {
        leaving.clear(w);
      } else {
        list[size++] = w;
      }
    }
    for (int i = from; i < to; i++) {
      if (edits[i] >= 0) {
        list[size++] = edits[i];
      }
    }
    return list;
  }
}
