package io.completa.accuracy.fit;

import io.completa.linalg.Packed;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Draws;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * First points for a fit: shrunken means for the offsets, and for the factors the leading singular
 * vectors of what those leave, by subspace iteration. Each rating is divided by the root of its
 * ends' counts, or the vectors would only mark the busiest vertices.
 */
final class SpectralStart {
  private static final int ROUNDS = 6;

  /** A mean is shrunk as if so many further ratings were zero. */
  private static final double SHRINKING = 3;

  private SpectralStart() {}

  static double[][] of(
      Ratings ratings, int[] ends, double[] values, Model model, CheckContext context) {
    int vertices = ratings.size();
    int rank = model.rank();
    double[] offsets = model.offsets() ? offsets(ratings, ends, values) : new double[vertices];
    double usual = 3.0 * values.length / vertices;
    double[] weights = new double[vertices];
    Arrays.setAll(weights, v -> 1 / Math.sqrt(ends[v] - ratings.starts[v] + usual));
    double[] vectors = Draws.normal(context.effort.seed(), -2, ratings.hashes, rank);
    boolean bipartite = ratings.graph.bipartite();
    int[] rows =
        IntStream.range(0, vertices)
            .filter(v -> !ratings.graph.isColumn(v) && ratings.degree(v) > 0)
            .toArray();
    int[] columns =
        IntStream.range(0, vertices)
            .filter(v -> ratings.graph.isColumn(v) && ratings.degree(v) > 0)
            .toArray();
    double shift = 0;
    for (int step = 0; rank > 0 && step < 2 * ROUNDS; step++) {
      context.checkCancelled();
      double[] before = bipartite ? vectors : vectors.clone();
      int[] side = bipartite && step % 2 == 1 ? columns : rows;
      for (int v : side) {
        for (int k = 0; k < rank; k++) {
          vectors[v * rank + k] = shift * before[v * rank + k];
        }
        for (int e = ratings.starts[v]; e < ends[v]; e++) {
          int w = ratings.others[e];
          double value = (values[e] - offsets[v] - offsets[w]) * weights[v] * weights[w];
          for (int k = 0; k < rank; k++) {
            vectors[v * rank + k] += value * before[w * rank + k];
          }
        }
      }
      double growth = orthonormalise(vectors, side, rank);
      // A Gram matrix's factors belong to positive eigenvalues, which a shift favours.
      shift = !bipartite && step == 1 ? growth : shift;
    }
    double[][] points = new double[vertices][model.size()];
    for (int[] side : List.of(rows, columns)) {
      for (int v : side) {
        for (int k = 0; k < rank; k++) {
          points[v][k] = 0.3 * Math.sqrt(side.length) * vectors[v * rank + k];
        }
        Arrays.fill(points[v], rank, model.size(), offsets[v]);
      }
    }
    return points;
  }

  /** The columns' means, and then the rows' means of what is left. */
  private static double[] offsets(Ratings ratings, int[] ends, double[] values) {
    double[] offsets = new double[ratings.size()];
    for (boolean column : new boolean[] {true, false}) {
      for (int v = 0; v < offsets.length; v++) {
        for (int e = ratings.starts[v]; ratings.graph.isColumn(v) == column && e < ends[v]; e++) {
          offsets[v] +=
              (values[e] - offsets[ratings.others[e]]) / (ends[v] - ratings.starts[v] + SHRINKING);
        }
      }
    }
    return offsets;
  }

  /** Cholesky QR of the vectors on one side. Returns the length that the first had. */
  private static double orthonormalise(double[] vectors, int[] side, int rank) {
    double[] factor = Packed.diagonal(rank, 1e-30);
    double[] point = new double[rank];
    for (int v : side) {
      System.arraycopy(vectors, v * rank, point, 0, rank);
      Packed.addSquare(1, point, factor);
    }
    for (int k = 0; k < rank; k++) {
      factor[Packed.length(k) + k] += 1e-10 * factor[0];
    }
    Packed.invertFactor(factor, rank);
    for (int v : side) {
      System.arraycopy(vectors, v * rank, point, 0, rank);
      Packed.timesLower(factor, point);
      System.arraycopy(point, 0, vectors, v * rank, rank);
    }
    return 1 / factor[0];
  }
}
