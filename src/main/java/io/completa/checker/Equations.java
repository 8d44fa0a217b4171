package io.completa.checker;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sparse homogeneous linear equations. {@link Lanczos} only proposes weights for them: what the
 * weights sum to is worked out here.
 */
final class Equations {
  final int unknowns;

  /** The terms of equation i are those from {@code starts[i]} to {@code starts[i + 1]}. */
  final IntArrayList starts = IntArrayList.of(0);

  final IntArrayList places = new IntArrayList();
  final LongArrayList factors = new LongArrayList();
  private final Field field;

  Equations(Field field, long unknowns) {
    field.reserve((double) unknowns);
    this.field = field;
    this.unknowns = (int) unknowns;
  }

  void term(int unknown, long factor) {
    if (factor != 0) {
      places.add(unknown);
      factors.add(factor);
    }
  }

  /** Ends an equation. */
  void end() {
    field.reserve(places.size() + starts.size());
    field.spend(10.0 * (places.size() - starts.topInt() + 1));
    starts.add(places.size());
  }

  void add(long[] equation) {
    IntStream.range(0, unknowns).forEach(k -> term(k, equation[k]));
    end();
  }

  int size() {
    return starts.size() - 1;
  }

  /** Whether the equation is a weighted sum of these. */
  boolean imply(long[] equation) {
    return Arrays.equals(sum(Lanczos.weights(this, List.of(equation), field).get(0)), equation);
  }

  /**
   * Whether every solution is zero at these unknowns: then a random equation on them is implied.
   */
  boolean forceZero(IntStream some) {
    long[] equation = new long[unknowns];
    some.forEach(k -> equation[k] = field.random(1)[0]);
    return imply(equation);
  }

  /** So many weightings under which the equations sum to zero. */
  List<long[]> dependencies(int count) {
    field.reserve((double) count * (size() + unknowns));
    List<long[]> drawn = Stream.generate(() -> field.random(size())).limit(count).toList();
    List<long[]> found = Lanczos.weights(this, drawn.stream().map(this::sum).toList(), field);
    for (int i = 0; i < count; i++) {
      long[] weights = found.get(i);
      long[] other = drawn.get(i);
      Arrays.setAll(weights, e -> Field.minus(weights[e], other[e]));
      Refusal.unless(
          Arrays.equals(sum(weights), new long[unknowns]), "a solve broke down; try again");
    }
    return found;
  }

  private long[] sum(long[] weights) {
    long[] sum = new long[unknowns];
    for (int e = 0; e < size(); e++) {
      for (int at = starts.getInt(e); at < starts.getInt(e + 1); at++) {
        sum[places.getInt(at)] =
            Field.plus(sum[places.getInt(at)], Field.times(weights[e], factors.getLong(at)));
      }
    }
    return sum;
  }
}
