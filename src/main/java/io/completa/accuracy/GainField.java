package io.completa.accuracy;

import io.completa.linalg.Cores;
import io.completa.pattern.Graph;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.rigidity.Regions;
import io.completa.search.SearchResult;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The noise gains of a core's cells: the factors by which least squares turns independent noise in
 * the entries into error, to first order. Immutable once measured.
 *
 * <p>A gain depends on the points, and has a heavy tail where a vertex has few edges. So every
 * figure is a median over several {@link GainDraw}s. Vertices are numbered as in {@link #core}.
 */
public final class GainField {
  private static final int CELLS = 3_000;
  private static final int PARTNERS = 9;

  /** The draws and the probes of each, for cores of up to so many edges times the rank. */
  private static final double[][] SAMPLING = {
    {1e5, 7, 20}, {5e7, 4, 8}, {Double.POSITIVE_INFINITY, 3, 4}
  };

  /**
   * Percentiles over the core's cells.
   *
   * @param samplingError the standard error of the less certain of the two, as a share of it
   */
  public record Percentiles(double median, double p95, double samplingError) {}

  public final Framework core;
  public final boolean offsets;
  final Graph graph;
  final List<GainDraw> draws;
  private final long seed;
  private final Precision precision;

  /** For each vertex of the pattern, its number in the core plus one. */
  private final int[] numbers;

  private volatile double @Nullable [] lineGains;

  private GainField(
      Graph graph,
      Framework core,
      boolean offsets,
      List<GainDraw> draws,
      Precision precision,
      long seed) {
    this.graph = graph;
    this.core = core;
    this.offsets = offsets;
    this.draws = draws;
    this.precision = precision;
    this.seed = seed;
    this.numbers = new int[graph.size()];
    for (int v = 0; v < core.free; v++) {
      numbers[core.name(v)] = v + 1;
    }
  }

  /**
   * Measures a core that is not empty.
   *
   * @param earlier a field to start from, whose graph numbered the vertices alike
   * @param onlyGrown whether no edge was retracted since
   */
  public static GainField measure(
      SearchResult found,
      boolean offsets,
      @Nullable GainField earlier,
      boolean onlyGrown,
      CheckContext context) {
    int rank = found.rank;
    long seed = context.effort.seed();
    double size = (double) found.core.edges() * rank;
    double[] sampling =
        Arrays.stream(SAMPLING).filter(row -> size <= row[0]).findFirst().orElseThrow();
    GainDraw[] draws = new GainDraw[(int) sampling[1]];
    int probes = (int) sampling[2];
    context.willHold(
        draws.length * GainDraw.bytes(found.core.size(), rank, probes + 2 * rank)
            + 40.0 * found.core.edges()
            + Cores.COUNT * (96.0 * found.core.edges() + 240.0 * found.core.size() * rank));
    Framework core =
        new Regions(found.graph, rank)
            .extract(found.core.members().sorted().toArray(), Regions::noPins);
    GainField start =
        earlier != null
                && earlier.core.rank == rank
                && earlier.offsets == offsets
                && earlier.seed == seed
            ? earlier
            : null;
    int[] places =
        Arrays.stream(core.names()).map(v -> start == null ? -1 : start.number(v)).toArray();
    BareVertices bare = new BareVertices(core);
    ProbeSolver[] solvers = new ProbeSolver[draws.length];
    Cores.forEach(
        draws.length,
        size * rank,
        d -> {
          draws[d] = new GainDraw(core, offsets, d, probes, seed);
          if (start != null && d < start.draws.size()) {
            draws[d].startFrom(start.draws.get(d), places);
          }
          solvers[d] = new ProbeSolver(draws[d], bare);
        });
    Precision known =
        start != null
                && onlyGrown
                && Arrays.stream(places).filter(place -> place >= 0).count() == start.core.free
            ? start.precision.after(core, places)
            : null;
    Precision precision = known != null ? known : Precision.find(solvers[0], context);
    int pairs = draws.length * probes / 2;
    int iterations = Math.max(1, context.effort.iterations() / (precision.reached() ? 1 : pairs));
    DoubleConsumer progress = context.progress("measuring the noise gain");
    AtomicBoolean reached = new AtomicBoolean(precision.reached());
    Cores.forEach(
        pairs,
        20 * size * pairs,
        task -> {
          if (!solvers[task % draws.length].new Pair(task / draws.length, true)
              .reach(precision.share(), iterations, context)) {
            reached.set(false);
          }
          progress.accept((task + 1.0) / pairs);
        });
    Precision attained =
        new Precision(precision.share(), reached.get(), precision.edges(), precision.loose());
    return new GainField(found.graph, core, offsets, List.of(draws), attained, seed);
  }

  /** False if a solve ran out of iterations, so that the gains are too low. */
  public boolean converged() {
    return precision.reached();
  }

  public long bytes() {
    return (long) (draws.size() * GainDraw.bytes(core.free, core.rank, draws.get(0).probes))
        + 16L * core.edges()
        + 4L * numbers.length;
  }

  /** The number in the core of a vertex of the pattern, or -1. */
  public int number(int name) {
    return name >= 0 && name < numbers.length ? numbers[name] - 1 : -1;
  }

  public boolean observed(int a, int b) {
    return graph.adjacent(core.name(a), core.name(b));
  }

  public double cell(int a, int b) {
    boolean observed = observed(a, b);
    double[] variances = new double[draws.size()];
    Arrays.setAll(variances, d -> draws.get(d).variance(a, b, observed));
    return Math.sqrt(CellSample.quantile(variances, 0.5));
  }

  /** The median gain of a row's or a column's cells. */
  public double line(int vertex) {
    double[] gains = lineGains;
    if (gains == null) {
      gains = measureLines();
      lineGains = gains;
    }
    return gains[vertex];
  }

  public Percentiles percentiles() {
    int[] cells = CellSample.of(core, CELLS, seed);
    boolean[] observed = new boolean[CELLS];
    for (int i = 0; i < CELLS; i++) {
      observed[i] = observed(cells[2 * i], cells[2 * i + 1]);
    }
    double[] medians = new double[draws.size()];
    double[] tails = new double[draws.size()];
    for (int d = 0; d < medians.length; d++) {
      GainDraw draw = draws.get(d);
      double[] gains = new double[CELLS];
      Arrays.setAll(
          gains, i -> Math.sqrt(draw.variance(cells[2 * i], cells[2 * i + 1], observed[i])));
      medians[d] = CellSample.quantile(gains, 0.5);
      tails[d] = CellSample.quantile(gains, 0.95);
    }
    return new Percentiles(
        CellSample.quantile(medians, 0.5),
        CellSample.quantile(tails, 0.5),
        Math.max(errorOfMedian(medians), errorOfMedian(tails)));
  }

  static long[] edgeKeys(Framework core) {
    return IntStream.range(0, core.edges()).mapToLong(core::edgeKey).toArray();
  }

  private double[] measureLines() {
    int[][] sides = {core.side(false), core.side(core.bipartite)};
    double[] gains = new double[core.free];
    Cores.forEach(
        gains.length,
        200.0 * gains.length * core.rank * PARTNERS,
        v -> {
          SplittableRandom random = new SplittableRandom(seed + core.name(v));
          int[] partners = sides[core.isColumn(v) ? 0 : 1];
          double[] variances = new double[PARTNERS * draws.size()];
          for (int i = 0; i < variances.length; i++) {
            int other = partners[random.nextInt(partners.length)];
            variances[i] = draws.get(i % draws.size()).variance(v, other, observed(v, other));
          }
          gains[v] = Math.sqrt(CellSample.quantile(variances, 0.5));
        });
    return gains;
  }

  /** A median of n normal values has √(π / 2n) of their deviation; this takes their logarithms. */
  private static double errorOfMedian(double[] values) {
    double mean = Arrays.stream(values).map(Math::log).average().orElseThrow();
    double squares = Arrays.stream(values).map(value -> Math.pow(Math.log(value) - mean, 2)).sum();
    return Math.sqrt(squares / (values.length - 1) * Math.PI / (2 * values.length));
  }
}
