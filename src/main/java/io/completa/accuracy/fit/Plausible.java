package io.completa.accuracy.fit;

import io.completa.pattern.Graph;
import io.completa.rigidity.Draws;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;

/**
 * The range of numbers that a fit uses. One rating of 10¹² would otherwise outweigh all the others.
 * The range reaches a hundred times the span of the middle 80% beyond that span: of all ratings, or
 * of each column's if the columns have scales of their own.
 */
final class Plausible {
  private static final double REACH = 100;
  private static final double LARGEST = 1e100;
  private static final int SAMPLE = 4_000;

  /** Fewer ratings than this say too little about their range. */
  private static final int FEWEST = 4;

  private final boolean byColumn;
  private final double[] lowest;
  private final double[] highest;

  Plausible(Graph graph, Ratings.Numbers numbers, boolean byColumn) {
    this.byColumn = byColumn;
    DoubleArrayList[] samples = new DoubleArrayList[byColumn ? graph.size() : 1];
    Arrays.setAll(samples, group -> new DoubleArrayList(0));
    long stride = byColumn ? 1 : graph.edges() / SAMPLE + 1;
    long seen = 0;
    for (int v = 0; v < graph.size(); v++) {
      for (int i = 0; !graph.isColumn(v) && i < graph.degree(v); i++) {
        int w = graph.neighbours(v)[i];
        double value = graph.keeps(v, w) ? numbers.at(v, i) : Double.NaN;
        if (!Double.isNaN(value) && (seen < 100 || Draws.hash(seen) % stride == 0)) {
          samples[byColumn ? w : 0].add(value);
        }
        seen += Double.isNaN(value) ? 0 : 1;
      }
    }
    lowest = new double[samples.length];
    highest = new double[samples.length];
    for (int group = 0; group < samples.length; group++) {
      bound(group, samples[group].toDoubleArray());
    }
  }

  /** False for NaN. */
  boolean holds(int column, double value) {
    return value >= lowest[byColumn ? column : 0] && value <= highest[byColumn ? column : 0];
  }

  private void bound(int group, double[] sample) {
    lowest[group] = -LARGEST;
    highest[group] = LARGEST;
    if (sample.length >= FEWEST) {
      Arrays.sort(sample);
      int tail = Math.max(1, sample.length / 10);
      double low = sample[tail];
      double high = sample[sample.length - 1 - tail];
      // Where most ratings are equal, or are few, their size stands for their span.
      double span =
          high > low && sample.length >= 20
              ? high - low
              : Math.max(high - low, Math.max(-low, high));
      double reach = REACH * (span > 0 ? span : 10);
      lowest[group] = Math.max(-LARGEST, low - reach);
      highest[group] = Math.min(LARGEST, high + reach);
    }
  }
}
