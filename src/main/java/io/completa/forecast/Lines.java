package io.completa.forecast;

import io.completa.pattern.Graph;
import java.util.List;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** The rows, or the columns, of a pattern: which of them can hold it back, and for how long. */
public final class Lines {
  /** The share of lines yet to appear from which a side counts as open. */
  private static final double MOST_UNSEEN = 0.05;

  /** Stands for the cells of a line whose other side never runs out. */
  private static final double ENDLESS = 1e9;

  /**
   * What the settings say of a side.
   *
   * @param size its lines in scope, with those that have no entry
   * @param closed whether they are listed or declared, so that no more will come
   * @param least the entries that a line has when it comes into scope
   * @param waiting the stored lines outside the scope
   */
  public record Shape(int size, boolean closed, int least, int waiting) {}

  final boolean columns;
  final Shape shape;

  /** Those that have no entry, and count. */
  final int empty;

  final boolean comeAndGo;

  /** Whether further lines may come, and none of them holds the pattern back. */
  final boolean endless;

  private final int needed;
  private final int thin;

  /** An estimate of those that have yet to appear. */
  private final int unseen;

  private final SortedMap<Integer, Integer> counts = new TreeMap<>();

  Lines(Graph graph, boolean columns, Shape shape, int needed, @Nullable Timing timing) {
    this.columns = columns;
    this.shape = shape;
    this.needed = needed;
    int live = 0;
    for (int v = 0; v < graph.size(); v++) {
      if (graph.degree(v) > 0 && graph.isColumn(v) == columns) {
        counts.merge(graph.degree(v), 1, Integer::sum);
        live++;
      }
    }
    empty = shape.size() - live;
    thin = empty + counts.headMap(needed).values().stream().mapToInt(n -> n).sum();
    comeAndGo = timing != null && timing.comeAndGo(columns);
    endless = !shape.closed() && (shape.least() >= needed || (comeAndGo && thin == 0));
    // Chao's estimate, from the lines that were seen once and twice.
    double once = counts.getOrDefault(1, 0);
    double chao = once * (once - 1) / (2 * (counts.getOrDefault(2, 0) + 1));
    unseen =
        shape.closed() || endless
            ? 0
            : shape.least() > 1 ? shape.waiting() : (int) Math.min(1e8, Math.rint(chao));
    if (empty + unseen > 0) {
      counts.put(0, empty + unseen);
    }
  }

  String noun() {
    return columns ? "column" : "row";
  }

  int thin() {
    return thin + unseen;
  }

  LineRates rates(Lines other) {
    return new LineRates(counts, other.endless ? ENDLESS : other.shape.size() + other.unseen);
  }

  /** Why the thin lines will never all have enough entries, or nobody can tell when; else null. */
  @Nullable String obstacle(LineRates rates) {
    if (!shape.closed() && !endless && (comeAndGo || unseen > MOST_UNSEEN * shape.size() + 1)) {
      return "new %ss keep coming, and each starts with too few entries; set %s-ids, or min-%s-entries to %d"
          .formatted(noun(), noun(), noun(), needed);
    }
    if (comeAndGo && thin > 0) {
      return "the %ss take turns, so the past does not tell when those that lack entries will get them"
          .formatted(noun());
    }
    boolean behind = thin > 0 && rates.isLeftBehind(empty > 0 ? 0 : counts.tailMap(1).firstKey());
    return behind
        ? "some %ss get next to no entries while the others get many; ask for theirs"
            .formatted(noun())
        : null;
  }

  /**
   * Draws one future, and adds the spans during which a line is in scope with too few entries. They
   * are measured in cells filled.
   */
  void drawSpans(LineRates rates, SplittableRandom random, List<double[]> spans) {
    int spread = rates.drawSpread(random);
    double latest = 0;
    for (var each : counts.headMap(needed).entrySet()) {
      int count = each.getKey();
      DoubleSupplier drawn = rates.rates(spread, count, random);
      for (int line = 0; line < each.getValue(); line++) {
        double rate = drawn.getAsDouble();
        boolean toAppear = count == 0 && line >= empty;
        double appears = 0;
        double time = 0;
        for (int has = count; has < needed; has++) {
          time += rates.drawWait(rate, has, random);
          appears = has < shape.least() ? time : appears;
        }
        if (toAppear) {
          spans.add(new double[] {rates.filledBy(appears), rates.filledBy(time)});
        } else {
          latest = Math.max(latest, time);
        }
      }
    }
    spans.add(new double[] {0, rates.filledBy(latest)});
  }
}
