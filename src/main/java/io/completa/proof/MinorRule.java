package io.completa.proof;

import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * <b>Lemma.</b> The only gap in a (d + 1) × (d + 1) submatrix is determined.
 *
 * <p><b>Proof.</b> The submatrix's determinant vanishes. It is linear in the gap, whose coefficient
 * is a generic d × d minor, and so not zero.
 *
 * <p>A pattern is one bit mask of neighbours for each vertex.
 */
final class MinorRule {
  /** The search is exponential in the rank. */
  private static final int STEPS_PER_CELL = 2_000;

  private final long[] known;
  private final int rank;
  private int steps;

  /** The rows and the columns of the last full block. */
  private long foundRows;

  private long foundColumns;

  private MinorRule(long[] known, int rank) {
    this.known = known;
    this.rank = rank;
  }

  /** Fills cells between the rows and the columns until none is left, and notes each step. */
  static void fill(long[] known, long rows, long columns, int rank, Consumer<Step> steps) {
    MinorRule minors = new MinorRule(known, rank);
    for (boolean filled = true; filled; ) {
      filled = false;
      for (long left = rows; left != 0; left &= left - 1) {
        int row = Long.numberOfTrailingZeros(left);
        for (long gaps = columns & ~known[row]; gaps != 0; gaps &= gaps - 1) {
          int column = Long.numberOfTrailingZeros(gaps);
          minors.steps = 0;
          minors.foundRows = 0;
          if (minors.hasFullBlock(known[column], known[row], rank)) {
            known[row] |= 1L << column;
            known[column] |= 1L << row;
            filled = true;
            steps.accept(
                new Step("minor")
                    .with("rows", minors.side(row, minors.foundRows))
                    .with("columns", minors.side(column, minors.foundColumns)));
          }
        }
      }
    }
  }

  private int[] side(int gap, long others) {
    return IntStream.concat(IntStream.of(gap), FillingRule.vertices(others).limit(rank)).toArray();
  }

  /** Whether {@code needed} of the rows have {@code rank} of the columns in common. */
  private boolean hasFullBlock(long rows, long columns, int needed) {
    if (Long.bitCount(columns) < rank) {
      return false;
    }
    if (needed == 0) {
      foundColumns = columns;
      return true;
    }
    for (long left = rows; Long.bitCount(left) >= needed && steps++ < STEPS_PER_CELL; ) {
      int row = Long.numberOfTrailingZeros(left);
      left &= left - 1;
      if (hasFullBlock(left, columns & known[row], needed - 1)) {
        foundRows |= 1L << row;
        return true;
      }
    }
    return false;
  }
}
