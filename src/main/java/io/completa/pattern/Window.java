package io.completa.pattern;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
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

    Int2ObjectOpenHashMap<IntArrayList> edits = new Int2ObjectOpenHashMap<>();
    Flags scratch = new Flags(size);
    due.stream().forEach(v -> compare(view, v, edits, scratch));
    BitSet edited = new BitSet(size);
    edits.keySet().forEach((int v) -> edited.set(v));
    inside = inside.within(graph, edited, v -> edit(v, edits.remove(v), scratch));
    return inside;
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

  /** Notes at both ends which of the edges that a vertex keeps come in, and as ~w which leave. */
  private void compare(
      PatternView view, int v, Int2ObjectOpenHashMap<IntArrayList> edits, Flags was) {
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
          note(edits, v, w, true);
        }
        was.clear(w);
      }
    }
    for (int i = 0; i < had; i++) {
      int w = inside.neighbours(v)[i];
      if (was.get(w) && source.keeps(v, w)) {
        note(edits, v, w, false);
      }
      was.clear(w);
    }
  }

  private static void note(Int2ObjectOpenHashMap<IntArrayList> edits, int v, int w, boolean comes) {
    edits.computeIfAbsent(v, unused -> new IntArrayList(2)).add(comes ? w : ~w);
    if (v != w) {
      edits.computeIfAbsent(w, unused -> new IntArrayList(2)).add(comes ? v : ~v);
    }
  }

  private int[] edit(int v, IntArrayList edits, Flags leaving) {
    int had = v < inside.size() ? inside.degree(v) : 0;
    int left = 0;
    for (int i = 0; i < edits.size(); i++) {
      if (edits.getInt(i) < 0) {
        leaving.set(~edits.getInt(i));
        left++;
      }
    }
    int[] list = new int[had + edits.size() - 2 * left];
    int size = 0;
    for (int i = 0; i < had; i++) {
      int w = inside.neighbours(v)[i];
      if (leaving.get(w)) {
        leaving.clear(w);
      } else {
        list[size++] = w;
      }
    }
    for (int i = 0; i < edits.size(); i++) {
      if (edits.getInt(i) >= 0) {
        list[size++] = edits.getInt(i);
      }
    }
    return list;
  }
}
