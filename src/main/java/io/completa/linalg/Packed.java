package io.completa.linalg;

/**
 * Small symmetric matrices, stored as their lower triangles, row after row. A fit inverts hundreds
 * of thousands of them a second, which leaves no room for a library's objects.
 */
public final class Packed {
  private Packed() {}

  /** The length of a matrix of this size, which is also where its next row would start. */
  public static int length(int size) {
    return size * (size + 1) / 2;
  }

  public static double[] diagonal(int size, double value) {
    double[] matrix = new double[length(size)];
    for (int i = 0; i < size; i++) {
      matrix[length(i) + i] = value;
    }
    return matrix;
  }

  /**
   * Replaces a positive definite matrix by the inverse of its Cholesky factor. A pivot that
   * rounding has cancelled is kept just above zero.
   */
  public static void invertFactor(double[] a, int size) {
    for (int i = 0, row = 0; i < size; row += ++i) {
      double diagonal = a[row + i];
      double left = diagonal;
      for (int j = 0, other = 0; j < i; other += ++j) {
        double sum = a[row + j];
        for (int k = 0; k < j; k++) {
          sum -= a[row + k] * a[other + k];
        }
        sum *= a[other + j];
        a[row + j] = sum;
        left -= sum * sum;
      }
      a[row + i] = 1 / Math.sqrt(Math.max(left, 1e-15 * diagonal));
    }
    for (int i = 1, row = 1; i < size; row += ++i) {
      for (int k = 0, other = 0; k < i; other += ++k) {
        double factor = -a[row + k] * a[row + i];
        for (int j = 0; j < k; j++) {
          a[row + j] += factor * a[other + j];
        }
        a[row + k] = factor * a[other + k];
      }
    }
  }

  /** Replaces a positive definite matrix by its inverse. */
  public static void invert(double[] a, int size) {
    invertFactor(a, size);
    for (int k = 0, row = 0; k < size; row += ++k) {
      for (int i = 0, other = 0; i < k; other += ++i) {
        double factor = a[row + i];
        for (int j = 0; j <= i; j++) {
          a[other + j] += factor * a[row + j];
        }
      }
      double last = a[row + k];
      for (int j = 0; j <= k; j++) {
        a[row + j] *= last;
      }
    }
  }

  /** Replaces {@code x} by a lower triangular matrix times it. */
  public static void timesLower(double[] lower, double[] x) {
    for (int i = x.length - 1; i >= 0; i--) {
      double sum = 0;
      for (int j = 0, row = length(i); j <= i; j++) {
        sum += lower[row + j] * x[j];
      }
      x[i] = sum;
    }
  }

  /** Adds the transpose of a lower triangular matrix times {@code x} to {@code y}. */
  public static void addUpperProduct(double[] lower, double[] x, double[] y) {
    for (int i = 0, row = 0; i < x.length; row += ++i) {
      for (int j = 0; j <= i; j++) {
        y[j] += lower[row + j] * x[i];
      }
    }
  }

  /** Adds the matrix times {@code x} to {@code y}. */
  public static void addProduct(double[] a, double[] x, double[] y) {
    for (int i = 0, row = 0; i < x.length; row += ++i) {
      double sum = a[row + i] * x[i];
      for (int j = 0; j < i; j++) {
        sum += a[row + j] * x[j];
        y[j] += a[row + j] * x[i];
      }
      y[i] += sum;
    }
  }

  /** Adds a multiple of x xᵀ. */
  public static void addSquare(double factor, double[] x, double[] a) {
    for (int i = 0, row = 0; i < x.length; row += ++i) {
      double scale = factor * x[i];
      for (int j = 0; j <= i; j++) {
        a[row + j] += scale * x[j];
      }
    }
  }

  /** xᵀ A x. */
  public static double form(double[] a, double[] x) {
    double total = 0;
    for (int i = 0, row = 0; i < x.length; row += ++i) {
      double sum = a[row + i] * x[i] / 2;
      for (int j = 0; j < i; j++) {
        sum += a[row + j] * x[j];
      }
      total += sum * x[i];
    }
    return 2 * total;
  }

  /** The trace of the product of the leading parts of two matrices. */
  public static double trace(double[] a, double[] b, int size) {
    double total = 0;
    for (int i = 0, row = 0; i < size; row += ++i) {
      double sum = a[row + i] * b[row + i] / 2;
      for (int j = 0; j < i; j++) {
        sum += a[row + j] * b[row + j];
      }
      total += sum;
    }
    return 2 * total;
  }
}
