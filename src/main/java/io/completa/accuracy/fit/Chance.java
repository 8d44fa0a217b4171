package io.completa.accuracy.fit;

import io.completa.linalg.Packed;
import java.util.Arrays;
import java.util.SplittableRandom;

/** The random numbers of a sampler. One thread uses one at a time. */
final class Chance {
  private final SplittableRandom random;

  Chance(long seed) {
    random = new SplittableRandom(seed);
  }

  /** An independent stream, for another thread. */
  Chance split() {
    return new Chance(random.nextLong());
  }

  double normal() {
    return random.nextGaussian();
  }

  double[] normals(int count) {
    double[] normals = new double[count];
    Arrays.setAll(normals, i -> normal());
    return normals;
  }

  /** For at least two degrees of freedom, by Marsaglia and Tsang's rejection. */
  double chiSquare(double degrees) {
    double shape = degrees / 2 - 1.0 / 3;
    while (true) {
      double x = normal();
      double root = 1 + x / Math.sqrt(9 * shape);
      double cube = root * root * root;
      double chance = random.nextDouble();
      if (root > 0
          && (chance < 1 - 0.0331 * x * x * x * x
              || Math.log(chance) < x * x / 2 + shape * (1 - cube + Math.log(cube)))) {
        return 2 * shape * cube;
      }
    }
  }

  /** A Gaussian vector with mean zero and this packed precision matrix. */
  static double[] spread(double[] precision, double[] normals) {
    double[] factor = precision.clone();
    Packed.invertFactor(factor, normals.length);
    double[] vector = new double[normals.length];
    Packed.addUpperProduct(factor, normals, vector);
    return vector;
  }

  /** A Wishart matrix whose scale is the inverse of {@code scatter}, by Bartlett's factors. */
  double[] precision(double[] scatter, int size, double degrees) {
    double[] precision = new double[scatter.length];
    for (int j = 0; j < size; j++) {
      double[] column = normals(size);
      Arrays.fill(column, 0, j, 0);
      column[j] = Math.sqrt(chiSquare(degrees - j));
      Packed.addSquare(1, spread(scatter, column), precision);
    }
    return precision;
  }
}
