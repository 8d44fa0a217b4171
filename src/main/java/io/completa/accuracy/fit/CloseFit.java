package io.completa.accuracy.fit;

import io.completa.linalg.Dense;
import io.completa.linalg.Packed;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.rigidity.GreedyOrder;
import io.completa.rigidity.Regions;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;

/**
 * Looks for points that fit the core's ratings far more closely than sweeps did. Sweeps crawl when
 * there is almost no noise and few spare entries, and take what they have not yet explained for
 * noise.
 *
 * <p>It first follows the order of growth, placing each vertex from the earlier ones. That recovers
 * chains and bands, and shows noise after a few vertices. Then it tries all vertices at once.
 */
final class CloseFit {
  /** Under this noise, in the fit's units, the ratings count as exact. */
  static final double NO_NOISE = 1e-9;

  /**
   * The most ratings times the size of a point, for a try on all vertices that nothing speaks for.
   */
  private static final double ON_A_GUESS = 1e6;

  /** The same for more than one such try. */
  private static final double SEVERAL_STARTS = 2e5;

  /** An exact fit proves that there is no noise once luck would give it this rarely. */
  private static final double RARE = 1e-6;

  /** So few ratings are a worked example, whose one completion is wanted whatever it is. */
  private static final int TOY = 20;

  private static final int SAMPLE = 4_000;
  private static final int STEPS = 200;
  private static final int PATIENCE = 50;
  static final int DESCENT = 20;
  private static final int INNER = 30;

  /** The most vertices, for each number in a point, of a first piece from which to grow. */
  private static final int SMALL_PIECE = 20;

  private static final int STARTS = 4;

  /** Those of the core that have enough ratings. */
  final int[] vertices;

  final double[][] points;
  double noise = Double.POSITIVE_INFINITY;
  int spare;

  private final Ratings ratings;
  private final double[] values;
  private final Model model;
  private final int[] ends;
  private final CheckContext context;
  private final BitSet members = new BitSet();

  /** The {@link Spread#luck} of the core's ratings. */
  private final double luck;

  /** {@code values} are all the ratings in the fit's units. */
  CloseFit(Ratings ratings, double[] values, Model model, int[] core, CheckContext context) {
    this.ratings = ratings;
    this.values = values;
    this.model = model;
    this.context = context;
    this.ends = ratings.ends;
    this.vertices = wellRated(core);
    this.points = new double[ratings.size()][];
    Arrays.stream(vertices).forEach(members::set);
    this.luck = Spread.luck(ratings.sample(members::get, SAMPLE, (v, e) -> ratings.values[e]));
  }

  BitSet members() {
    return members;
  }

  /** Whether it is exact with so many ratings to spare that they cannot have agreed by luck. */
  boolean provesExact() {
    return isExact() && Math.pow(luck, spare) < RARE && (luck < Spread.MARKS || share() > 0.5);
  }

  /**
   * Whether it is exact, and is the best guess though it proves nothing. Forcing a fit through
   * noise throws the other cells far off, so a completion that looks like the ratings speaks for
   * itself.
   */
  boolean seemsExact() {
    if (!isExact() || share() < 0.9) {
      return false;
    }
    if (ratings.count() < TOY) {
      return true;
    }
    IntPredicate isColumn = v -> ratings.graph.isColumn(v) == ratings.graph.bipartite();
    int[] rows = Arrays.stream(vertices).filter(v -> !ratings.graph.isColumn(v)).toArray();
    int[] columns = Arrays.stream(vertices).filter(isColumn).toArray();
    double[] cells = new double[SAMPLE];
    Arrays.setAll(
        cells,
        i ->
            model.value(
                points[rows[context.random.nextInt(rows.length)]],
                points[columns[context.random.nextInt(columns.length)]]));
    return luck < Spread.MARKS && Spread.deviation(cells) < 2 * Spread.deviation(values);
  }

  /** Whether its noise is so much lower that luck with a few spare entries cannot explain it. */
  boolean beats(double otherNoise) {
    return luck < Spread.MARKS && spare > 1 && noise < 0.25 * Math.exp(-8.0 / spare) * otherNoise;
  }

  private boolean isExact() {
    return noise < NO_NOISE;
  }

  /** The share of all ratings that it fits. */
  private double share() {
    double[] inside =
        ratings.sample(
            v -> true, SAMPLE, (v, e) -> members.get(v) && members.get(ratings.others[e]) ? 1 : 0);
    return Arrays.stream(inside).average().orElse(0);
  }

  /**
   * Whether a typical residual of the sweeps among these vertices is small beside their ratings.
   */
  private boolean isNear(Posterior swept, IntPredicate among) {
    IntPredicate known = v -> swept.means[v] != null && among.test(v);
    double[] residuals =
        ratings.sample(
            known,
            SAMPLE,
            (v, e) ->
                Math.abs(values[e] - model.value(swept.means[v], swept.means[ratings.others[e]])));
    if (residuals.length == 0) {
      return true;
    }
    double typical = Spread.typicalDistance(ratings.sample(known, SAMPLE, (v, e) -> values[e]));
    return typical == 0 || residuals[residuals.length / 2] < 0.3 * typical;
  }

  /** Goes on from the close fit of much the same ratings, in the given points. */
  void resume(double[][] earlier) {
    for (int v : vertices) {
      points[v] = v < earlier.length ? earlier[v] : null;
    }
    Arrays.stream(vertices).filter(v -> points[v] == null).forEach(this::place);
    polish(vertices.length, 0, 0);
  }

  /** Searches afresh, helped by what the sweeps found. */
  void search(Posterior swept) {
    // With heavy tails any noise is small beside the few huge ratings.
    boolean promising = swept.noise < 0.05 && isNear(swept, v -> true);
    boolean small = (double) ratings.count() * model.size() <= ON_A_GUESS;
    // Marks on a short scale are rounded, so they are exact only in a toy.
    boolean marks = ratings.count() > 1_000 && ratings.marks;
    if (vertices.length == 0 || (!promising && (marks || !small)) || (small && followGrowth())) {
      return;
    }
    noise = Double.POSITIVE_INFINITY;
    int starts = severalStarts() ? STARTS : 1;
    if (promising) {
      tryStarts(swept.means, small ? STARTS : 1, Double.POSITIVE_INFINITY);
    } else if (mayHide(swept)) {
      tryStarts(SpectralStart.of(ratings, ends, values, model, context), starts, swept.noise);
    }
  }

  private boolean severalStarts() {
    return (double) ratings.count() * model.size() <= SEVERAL_STARTS;
  }

  /** Where there are many entries for each unknown, sweeps come close if anything does. */
  private boolean mayHide(Posterior swept) {
    int[] dense =
        new Regions(ratings.graph, model.size()).core(vertices, Regions::noPins, 4 * model.size());
    return Arrays.stream(vertices).mapToLong(ratings::degree).sum()
            <= 8L * vertices.length * model.size()
        && isNear(swept, new IntOpenHashSet(dense)::contains);
  }

  /** A start is only worth its descent if it has roamed to a noise under {@code worthwhile}. */
  private void tryStarts(double[][] first, int starts, double worthwhile) {
    double[][] best = points.clone();
    double least = Double.POSITIVE_INFINITY;
    for (int start = 0; start < starts && least >= NO_NOISE; start++) {
      for (int v : vertices) {
        points[v] = start == 0 && first[v] != null ? first[v] : randomPoint();
      }
      polish(vertices.length, STEPS, INNER << start, worthwhile);
      // Two starts that end alike have found the noise.
      boolean alike = Math.abs(noise / least - 1) < 0.15;
      if (noise < least) {
        least = noise;
        best = points.clone();
      }
      if (alike) {
        break;
      }
    }
    noise = least;
    System.arraycopy(best, 0, points, 0, best.length);
  }

  /** Says whether all vertices could be fitted exactly. */
  private boolean followGrowth() {
    orderByGrowth();
    int[] spares = sparesOfPrefixes();
    int small = Math.min(vertices.length, SMALL_PIECE * model.size());
    int first = Math.min(vertices.length, 2 * model.size() + 2);
    while (first < vertices.length && spares[first] < 1) {
      first++;
    }
    // Growth alone leaves nothing spare, and can start at once. After a large piece it is no help.
    first = first > small && spares[small] == 0 ? small : first;
    if (first > small) {
      return false;
    }
    for (int start = 0; start < STARTS && !isExact(); start++) {
      Arrays.stream(vertices, 0, first).forEach(v -> points[v] = randomPoint());
      polish(first, STEPS, INNER << start);
    }
    for (int placed = first; placed < vertices.length && isExact(); ) {
      int next = Math.min(vertices.length, placed + Math.max(4, placed / 8));
      Arrays.stream(vertices, placed, next).forEach(this::place);
      polish(next, 0, 0);
      placed = next;
    }
    return isExact() && spare >= 0;
  }

  /** Starts from the neighbours of a busy vertex, which keeps the first piece compact. */
  private void orderByGrowth() {
    int busiest = GreedyOrder.busiest(ratings.graph, vertices);
    IntLinkedOpenHashSet rest = new IntLinkedOpenHashSet(vertices);
    int[] first =
        Arrays.stream(ratings.others, ratings.starts[busiest], ends[busiest])
            .filter(rest::contains)
            .limit(2L * model.size() + 1)
            .toArray();
    Arrays.stream(first).forEach(rest::remove);
    Framework framework =
        new Regions(ratings.graph, model.size())
            .extract(rest.toIntArray(), new IntOpenHashSet(first)::contains);
    Arrays.setAll(
        vertices,
        i -> i < first.length ? first[i] : framework.name(framework.order()[i - first.length]));
  }

  /** For each count of the first vertices, their ratings beyond their unknowns. */
  private int[] sparesOfPrefixes() {
    int[] spares = new int[vertices.length + 1];
    spares[0] = Framework.trivialMotions(ratings.graph.bipartite(), model.size());
    BitSet earlier = new BitSet();
    for (int i = 0; i < vertices.length; i++) {
      earlier.set(vertices[i]);
      long edges =
          Arrays.stream(ratings.others, ratings.starts[vertices[i]], ends[vertices[i]])
              .filter(earlier::get)
              .count();
      spares[i + 1] = spares[i] + (int) edges - model.size();
    }
    return spares;
  }

  private void polish(int count, int roaming, int iterations) {
    polish(count, roaming, iterations, Double.POSITIVE_INFINITY);
  }

  private void polish(int count, int roaming, int iterations, double worthwhile) {
    GaussNewton solver =
        new GaussNewton(ratings, ends, values, model, Arrays.copyOf(vertices, count), points);
    boolean costlyGuess = Double.isFinite(worthwhile) && !severalStarts();
    solver.roam(roaming, costlyGuess ? PATIENCE / 5 : PATIENCE, iterations, context);
    if (!(solver.noise() >= worthwhile)) {
      solver.descend(DESCENT, context);
    }
    noise = solver.noise();
    spare = solver.spare();
  }

  /** Fits a vertex to the neighbours that have points. */
  private void place(int vertex) {
    double[] gram = Packed.diagonal(model.size(), 1e-13);
    double[] target = new double[model.size()];
    for (int e = ratings.starts[vertex]; e < ends[vertex]; e++) {
      double[] other = points[ratings.others[e]];
      if (other != null) {
        double[] slope = model.slope(other);
        Packed.addSquare(1, slope, gram);
        Dense.addMultiple(values[e] - (model.offsets() ? other[model.rank()] : 0), slope, target);
      }
    }
    Packed.invert(gram, model.size());
    points[vertex] = new double[model.size()];
    Packed.addProduct(gram, target, points[vertex]);
  }

  private double[] randomPoint() {
    return DoubleStream.generate(() -> 0.5 * context.random.nextGaussian())
        .limit(model.size())
        .toArray();
  }

  /**
   * The core's vertices that keep enough ratings among themselves, where some entries have no
   * number.
   */
  private int[] wellRated(int[] core) {
    if (ratings.count() == ratings.graph.edges()) {
      return core;
    }
    IntArrayList rated = new IntArrayList();
    for (int v : core) {
      for (int e = ratings.starts[v]; e < ends[v]; e++) {
        if (ratings.graph.keeps(v, ratings.others[e])) {
          rated.addAll(IntArrayList.of(v, ratings.others[e]));
        }
      }
    }
    return new Regions(ratings.graph.onSameVertices(rated), model.size())
        .core(core, Regions::noPins, model.size());
  }
}
