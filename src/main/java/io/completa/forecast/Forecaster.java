package io.completa.forecast;

import io.completa.rigidity.CheckContext;
import io.completa.search.SearchResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Forecasts the further entries until a pattern is unique. Two things must happen: every line must
 * get enough entries, which {@link Lines} draws, and the lines must hold together, which a {@link
 * Rehearsal} tries out. A future takes as long as the later of the two.
 */
public final class Forecaster {
  private static final int FUTURES = 400;
  private static final int FEWEST_FUTURES = 60;
  private static final double DRAWS = 2e7;
  private static final int REHEARSALS = 40;
  private static final int FEWEST_REHEARSALS = 4;
  private static final double REHEARSED_ENTRIES = 2e5;
  private static final double BYTES_A_REHEARSED_ENTRY = 80;

  /** With fewer entries than this for each line, the counts say nothing about the rates. */
  private static final double FEWEST_ENTRIES_A_LINE = 0.25;

  /** What a forecast comes to. */
  public sealed interface Result {}

  /** The median of the further entries, and a 90% interval. */
  public record Estimate(long median, long low, long high) implements Result {}

  /** Why it will never be unique, or nobody can tell when. */
  public record Unknown(String reason) implements Result {}

  private final SearchResult found;
  private final CheckContext context;
  private final Map<Lines, LineRates> sides = new LinkedHashMap<>();
  private final long lines;

  private Forecaster(SearchResult found, List<Lines> given, CheckContext context) {
    this.found = found;
    this.context = context;
    for (int i = 0; i < given.size(); i++) {
      sides.put(given.get(i), given.get(i).rates(given.get(given.size() - 1 - i)));
    }
    lines = given.stream().mapToLong(side -> side.shape.size()).sum();
  }

  /**
   * The forecast for a pattern that is not unique.
   *
   * @param shapes of its rows and then, unless it is a Gram pattern, of its columns
   * @param least the further entries that it needs for certain
   */
  public static Result of(
      SearchResult found,
      List<Lines.Shape> shapes,
      long least,
      @Nullable Timing timing,
      CheckContext context) {
    List<Lines> sides = new ArrayList<>();
    for (Lines.Shape shape : shapes) {
      if (shape.size() <= found.rank) {
        return new Unknown("there are too few rows or columns to tell");
      } else if (found.graph.edges() < FEWEST_ENTRIES_A_LINE * shape.size()) {
        return new Unknown("there are too few entries to tell");
      }
      sides.add(new Lines(found.graph, !sides.isEmpty(), shape, found.rank, timing));
    }
    return new Forecaster(found, sides, context).run(Math.max(1, least));
  }

  private Result run(long least) {
    String obstacles =
        sides.entrySet().stream()
            .map(side -> side.getKey().obstacle(side.getValue()))
            .filter(Objects::nonNull)
            .collect(Collectors.joining(". And "));
    if (!obstacles.isEmpty()) {
      return new Unknown(obstacles);
    }
    if (Groups.keepApart(found)) {
      return new Unknown(
          "the entries keep to separate groups, and more of the same will not join them; ask for entries between the groups");
    }
    double draws = (double) found.rank * sides.keySet().stream().mapToLong(Lines::thin).sum();
    long[] futures = new long[(int) Math.max(FEWEST_FUTURES, Math.min(FUTURES, DRAWS / draws))];
    Arrays.setAll(futures, i -> Math.max(least, untilNoLineIsThin()));
    if (!found.holdsTogether() && !rehearse(futures)) {
      return new Unknown(
          "entries like those so far do not join the rows and columns firmly enough");
    }
    Arrays.sort(futures);
    int tail = futures.length / 20;
    return new Estimate(
        futures[futures.length / 2], futures[tail], futures[futures.length - 1 - tail]);
  }

  private long untilNoLineIsThin() {
    context.checkCancelled();
    List<double[]> spans = new ArrayList<>();
    sides.forEach((side, rates) -> side.drawSpans(rates, context.random, spans));
    spans.sort(Comparator.comparingDouble(span -> span[0]));
    double cells = 0;
    for (double[] span : spans) {
      cells = span[0] <= cells ? Math.max(cells, span[1]) : cells;
    }
    // A Gram entry fills two cells.
    double entries = found.graph.bipartite() ? cells : cells / 2;
    return Math.round(
        Math.min(missing(), entries + Math.sqrt(entries) * context.random.nextGaussian()));
  }

  /** The most entries that can still come. */
  private double missing() {
    double cells = 1;
    for (Lines side : sides.keySet()) {
      cells *= side.shape.closed() ? side.shape.size() : Double.POSITIVE_INFINITY;
    }
    return (found.graph.bipartite() ? cells : cells * (cells + 1) / 2)
        - (double) found.graph.edges();
  }

  /**
   * Lengthens the futures in which the lines hold together late. False if in some they never do.
   */
  private boolean rehearse(long[] futures) {
    long plenty = 3L * found.rank * lines;
    double size = (double) (found.graph.edges() + plenty);
    context.willHold(BYTES_A_REHEARSED_ENTRY * size);
    long[] until =
        new long[(int) Math.max(FEWEST_REHEARSALS, Math.min(REHEARSALS, REHEARSED_ENTRIES / size))];
    for (int i = 0; i < until.length; i++) {
      until[i] =
          new Rehearsal(found, sides, context)
              .play(Math.min(futures[i], plenty), 10 * plenty, i % 2 == 1);
    }
    Arrays.setAll(futures, i -> Math.max(futures[i], until[i % until.length]));
    return Arrays.stream(until).allMatch(entries -> entries >= 0);
  }
}
