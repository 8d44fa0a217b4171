package io.completa.checker;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Proposes weights under which equations A sum to given ones: y = DAx, where AᵀDAx = b for a random
 * diagonal D. Modulo a large prime, conjugate gradients end after as many steps as A has rank.
 * Nothing here is trusted.
 */
final class Lanczos {
  private final int[] equations;
  private final int[] unknowns;
  private final int[] starts;
  private final int[] places;
  private final long[] factors;
  private final long[] scales;

  /** A connected part of the equations, with its unknowns numbered afresh. */
  private Lanczos(Equations all, int[] equations, Field field) {
    this.equations = equations;
    int[] terms =
        Arrays.stream(equations)
            .flatMap(e -> IntStream.range(all.starts.getInt(e), all.starts.getInt(e + 1)))
            .toArray();
    unknowns = Arrays.stream(terms).map(all.places::getInt).sorted().distinct().toArray();
    places =
        Arrays.stream(terms)
            .map(at -> Arrays.binarySearch(unknowns, all.places.getInt(at)))
            .toArray();
    factors = Arrays.stream(terms).mapToLong(all.factors::getLong).toArray();
    starts = new int[equations.length + 1];
    for (int i = 0; i < equations.length; i++) {
      starts[i + 1] =
          starts[i] + all.starts.getInt(equations[i] + 1) - all.starts.getInt(equations[i]);
    }
    scales = field.random(equations.length);
  }

  /** The weights for each target. They are arbitrary where there are none. */
  static List<long[]> weights(Equations all, List<long[]> targets, Field field) {
    List<Lanczos> parts =
        parts(all).stream().map(part -> new Lanczos(all, part.toIntArray(), field)).toList();
    field.spend(
        parts.stream()
            .mapToDouble(
                part ->
                    part.steps()
                        * (2.0 * part.places.length
                            + (3.0 + 2 * targets.size()) * part.unknowns.length
                            + 500))
            .sum());
    List<long[]> weights =
        Stream.generate(() -> new long[all.size()]).limit(targets.size()).toList();
    parts.parallelStream().forEach(part -> part.solve(targets, weights));
    return weights;
  }

  private static Collection<IntList> parts(Equations all) {
    int[] parents = IntStream.range(0, all.unknowns).toArray();
    IntUnaryOperator root =
        at -> {
          int k = all.places.getInt(at);
          while (parents[k] != k) {
            parents[k] = parents[parents[k]];
            k = parents[k];
          }
          return k;
        };
    for (int e = 0; e < all.size(); e++) {
      for (int at = all.starts.getInt(e) + 1; at < all.starts.getInt(e + 1); at++) {
        parents[root.applyAsInt(at)] = root.applyAsInt(at - 1);
      }
    }
    Map<Integer, IntList> parts = new HashMap<>();
    for (int e = 0; e < all.size(); e++) {
      if (all.starts.getInt(e) < all.starts.getInt(e + 1)) {
        parts
            .computeIfAbsent(root.applyAsInt(all.starts.getInt(e)), unused -> new IntArrayList())
            .add(e);
      }
    }
    return parts.values();
  }

  private int steps() {
    return Math.min(unknowns.length, equations.length);
  }

  /** The directions come from the first target, and serve the others too. */
  private void solve(List<long[]> targets, List<long[]> weights) {
    List<long[]> wanted =
        targets.stream()
            .map(target -> Arrays.stream(unknowns).mapToLong(k -> target[k]).toArray())
            .toList();
    long[][] solutions = new long[wanted.size()][unknowns.length];
    long[] residual = wanted.get(0).clone();
    long[] direction = residual.clone();
    long[] image = new long[unknowns.length];
    long norm = dot(residual, residual);
    for (int step = 0; step < steps() && norm != 0; step++) {
      apply(direction, image);
      long inverse = Field.inverse(dot(direction, image));
      for (int i = 0; i < solutions.length; i++) {
        addMultiple(
            solutions[i],
            Field.times(inverse, i == 0 ? norm : dot(direction, wanted.get(i))),
            direction,
            solutions[i]);
      }
      addMultiple(residual, Field.minus(0, Field.times(inverse, norm)), image, residual);
      long next = dot(residual, residual);
      addMultiple(residual, Field.times(next, Field.inverse(norm)), direction, direction);
      norm = next;
    }
    for (int i = 0; i < solutions.length; i++) {
      for (int e = 0; e < equations.length; e++) {
        weights.get(i)[equations[e]] = weight(e, solutions[i]);
      }
    }
  }

  private void apply(long[] x, long[] image) {
    Arrays.fill(image, 0);
    for (int e = 0; e < equations.length; e++) {
      long weight = weight(e, x);
      for (int at = starts[e]; at < starts[e + 1]; at++) {
        image[places[at]] = Field.plus(image[places[at]], Field.times(weight, factors[at]));
      }
    }
  }

  private long weight(int equation, long[] x) {
    long sum = 0;
    for (int at = starts[equation]; at < starts[equation + 1]; at++) {
      sum = Field.plus(sum, Field.times(factors[at], x[places[at]]));
    }
    return Field.times(sum, scales[equation]);
  }

  private static void addMultiple(long[] base, long factor, long[] x, long[] result) {
    for (int k = 0; k < x.length; k++) {
      result[k] = Field.plus(base[k], Field.times(factor, x[k]));
    }
  }

  private static long dot(long[] a, long[] b) {
    long sum = 0;
    for (int k = 0; k < a.length; k++) {
      sum = Field.plus(sum, Field.times(a[k], b[k]));
    }
    return sum;
  }
}
