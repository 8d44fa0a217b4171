package io.completa.pattern;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The numbers and times of a part of a pattern, looked up in the whole. Most checks read none, so
 * their places are found at the first use.
 */
final class PartMarks implements PatternView.Marks {
  private final PatternView whole;
  private final Graph part;
  private volatile int @Nullable [][] places;

  PartMarks(PatternView whole, Graph part) {
    this.whole = whole;
    this.part = part;
  }

  @Override
  public double rating(int vertex, int i) {
    return whole.rating(vertex, place(vertex, i));
  }

  @Override
  public long time(int vertex, int i) {
    return whole.time(vertex, place(vertex, i));
  }

  private int place(int vertex, int i) {
    if (part.neighbours(vertex) == whole.graph().neighbours(vertex)) {
      return i;
    }
    int[][] found = places;
    if (found == null) {
      found = findPlaces(whole.graph());
      places = found;
    }
    return found[vertex][i];
  }

  private int[][] findPlaces(Graph all) {
    int[][] found = new int[part.size()][];
    int[] placeOf = new int[part.size()];
    for (int v = 0; v < part.size(); v++) {
      int[] list = part.neighbours(v);
      if (part.degree(v) > 0 && !part.isColumn(v) && list != all.neighbours(v)) {
        for (int i = 0; i < all.degree(v); i++) {
          placeOf[all.neighbours(v)[i]] = i;
        }
        found[v] = Arrays.stream(list, 0, part.degree(v)).map(w -> placeOf[w]).toArray();
      }
    }
    return found;
  }
}
