package io.completa.pattern;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.BitSet;

/**
 * Follows the edges of a graph that have neither end in a set of vertices, while both change. An
 * update reads only the lists that are touched.
 */
final class Induced {
  private Graph source;
  private Graph rest;
  private BitSet excluded = new BitSet();

  Induced(Graph empty) {
    source = empty;
    rest = empty;
  }

  /** It keeps the set. */
  Graph update(Graph graph, BitSet outside) {
    BitSet due = graph.touchedSince(source);
    excluded.xor(outside);
    for (int v = excluded.nextSetBit(0); v >= 0; v = excluded.nextSetBit(v + 1)) {
      due.set(v);
      for (int i = 0; i < graph.degree(v); i++) {
        due.set(graph.neighbours(v)[i]);
      }
    }
    source = graph;
    excluded = outside;
    rest = rest.within(graph, due, this::list);
    return rest;
  }

  private int[] list(int v) {
    if (excluded.get(v)) {
      return IntArrays.EMPTY_ARRAY;
    }
    int[] list = new int[source.degree(v)];
    int size = 0;
    for (int i = 0; i < list.length; i++) {
      list[size] = source.neighbours(v)[i];
      size += excluded.get(list[size]) ? 0 : 1;
    }
    return IntArrays.trim(list, size);
  }
}
