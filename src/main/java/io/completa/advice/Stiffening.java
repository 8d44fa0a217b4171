package io.completa.advice;

import io.completa.accuracy.GainField;
import io.completa.accuracy.InformativeCells;
import io.completa.pattern.Graph;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.search.SearchResult;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses missing cells of the core whose observation lowers its noise gain. It picks a batch,
 * measures the gain again as if that were observed, and goes on with a larger batch.
 */
final class Stiffening {
  private static final int FIRST_BATCH = 4;
  private static final int LARGEST_BATCH = 1_000;
  private static final int MOST_ROUNDS = 30;
  private static final int POOL = 2_500;

  private Stiffening() {}

  /**
   * At least {@code count} edges, two places each, if there are so many.
   *
   * @param start a field from which to start the solves
   * @param allowed the edges that may be chosen; null for all
   */
  static IntArrayList of(
      SearchResult found,
      boolean offsets,
      @Nullable GainField start,
      @Nullable Graph allowed,
      int count,
      CheckContext context) {
    IntArrayList chosen = new IntArrayList();
    IntArrayList batch = new IntArrayList();
    SearchResult current = found;
    GainField field = start;
    for (int round = 0; round < MOST_ROUNDS && chosen.size() / 2 < count; round++) {
      current = current.with(batch, context);
      field = GainField.measure(current, offsets, field, true, context);
      int size = Math.min(LARGEST_BATCH, Math.max(FIRST_BATCH, chosen.size() / 4));
      IntArrayList pool =
          allowed == null
              ? pool(field, POOL + 2 * size, context)
              : pool(field, allowed, POOL + 2 * size);
      int[] names = field.core.names();
      batch =
          IntArrayList.toList(
              InformativeCells.pick(field, pool, size, context).intStream().map(v -> names[v]));
      if (batch.isEmpty()) {
        break;
      }
      chosen.addAll(batch);
    }
    return chosen;
  }

  /** Missing cells, more of them in the least stable rows and columns. */
  private static IntArrayList pool(GainField field, int size, CheckContext context) {
    Framework core = field.core;
    int[] rows = leastStableFirst(field, core.side(false));
    int[] columns = leastStableFirst(field, core.side(core.bipartite));
    IntArrayList pool = new IntArrayList();
    LongOpenHashSet seen = new LongOpenHashSet();
    long cells = (long) rows.length * columns.length;
    boolean all = cells <= 2L * core.edges() + 2L * size;
    for (long i = 0; i < (all ? cells : 4L * size) && pool.size() < (all ? 4 : 2) * size; i++) {
      int a = rows[all ? (int) (i / columns.length) : leaning(rows.length, context)];
      int b = columns[all ? (int) (i % columns.length) : leaning(columns.length, context)];
      if (!field.observed(a, b) && seen.add(Framework.edgeKey(a, b))) {
        pool.addAll(IntArrayList.of(a, b));
      }
    }
    return pool;
  }

  /**
   * The allowed missing cells, as far as there is room, in the least stable rows and columns first.
   */
  private static IntArrayList pool(GainField field, Graph allowed, int size) {
    IntArrayList pool = new IntArrayList();
    LongOpenHashSet seen = new LongOpenHashSet();
    int[] order = leastStableFirst(field, IntStream.range(0, field.core.free).toArray());
    for (int each = 16; pool.size() < 2 * size && each < 16 * size; each *= 16) {
      for (int i = 0; i < order.length && pool.size() < 2 * size; i++) {
        int a = order[i];
        int[] partners = allowed.neighbours(field.core.name(a));
        for (int k = 0, taken = 0; k < partners.length && taken < each; k++) {
          int b = field.number(partners[k]);
          if (b >= 0 && !field.observed(a, b) && seen.add(Framework.edgeKey(a, b))) {
            pool.addAll(IntArrayList.of(a, b));
            taken++;
          }
        }
      }
    }
    return pool;
  }

  private static int[] leastStableFirst(GainField field, int[] vertices) {
    IntArrays.stableSort(vertices, (v, w) -> Double.compare(field.line(w), field.line(v)));
    return vertices;
  }

  private static int leaning(int length, CheckContext context) {
    return (int) (length * Math.pow(context.random.nextDouble(), 3));
  }
}
