package io.completa.accuracy.fit;

import io.completa.linalg.Packed;
import io.completa.pattern.Graph;
import java.util.Arrays;

/**
 * What the ratings say of the points: an independent Gaussian for each. The noise of a cell has the
 * variance {@link #noise} times its row's and its column's level. Only {@link Sweeps} changes one,
 * and it replaces the arrays of a vertex instead of writing to them, so a copy shares them.
 */
final class Posterior implements Belief {
  final Model model;
  final Units units;

  /** Null for a vertex without a rating. */
  final double[][] means;

  final double[][] covariances;
  final double[] levels;

  /** Of the rows, and of the columns. */
  final Prior[] priors;

  /** The index of the columns' prior: 0 in a Gram pattern, and otherwise 1. */
  final int columnSide;

  double noise = 0.5;

  Posterior(Model model, Units units, Graph graph) {
    int vertices = graph.size();
    this.columnSide = graph.bipartite() ? 1 : 0;
    this.model = model;
    this.units = units;
    this.means = new double[vertices][];
    this.covariances = new double[vertices][];
    this.levels = new double[vertices];
    this.priors = new Prior[] {Prior.first(model.size()), Prior.first(model.size())};
    Arrays.fill(levels, 1);
  }

  /** A start for ratings that are much the same. */
  Posterior copy(Units newUnits, Graph graph) {
    Posterior copy = new Posterior(model, newUnits, graph);
    System.arraycopy(means, 0, copy.means, 0, means.length);
    System.arraycopy(covariances, 0, copy.covariances, 0, means.length);
    System.arraycopy(levels, 0, copy.levels, 0, means.length);
    System.arraycopy(priors, 0, copy.priors, 0, 2);
    copy.noise = noise;
    return copy;
  }

  @Override
  public Prediction predict(int row, int column) {
    double[] a = knows(row) ? means[row] : priors[0].newcomer;
    double[] b = knows(column) ? means[column] : priors[columnSide].newcomer;
    double[] s = knows(row) ? covariances[row] : priors[0].covariance;
    double[] t = knows(column) ? covariances[column] : priors[columnSide].covariance;
    double variance =
        Packed.form(s, model.slope(b))
            + Packed.form(t, model.slope(a))
            + Packed.trace(s, t, model.rank());
    return units.restore(
        column,
        model.value(a, b),
        Math.max(0, variance) * (row == column && row >= 0 ? 2 : 1),
        noise * (knows(row) ? levels[row] : 1) * (knows(column) ? levels[column] : 1));
  }

  @Override
  public long bytes() {
    return (long) means.length * (48 + 8L * (model.size() + Packed.length(model.size())));
  }

  private boolean knows(int vertex) {
    return vertex >= 0 && means[vertex] != null;
  }
}
