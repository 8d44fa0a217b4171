package io.completa.accuracy.fit;

/** What the ratings say of every cell. */
sealed interface Belief permits Posterior, Sample {
  /**
   * A cell's estimate, and the two parts of a new rating's variance about it, in the ratings' own
   * units.
   */
  record Prediction(double mean, double uncertainty, double noise) {
    double variance() {
      return uncertainty + noise;
    }
  }

  /** A vertex of -1 is one that has no entry. */
  Prediction predict(int row, int column);

  long bytes();
}
