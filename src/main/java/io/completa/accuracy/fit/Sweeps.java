package io.completa.accuracy.fit;

import io.completa.linalg.Cores;
import io.completa.linalg.Dense;
import io.completa.linalg.Packed;
import io.completa.rigidity.CheckContext;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Learns the points, their priors and the noise together, so that there is nothing to tune. A sweep
 * updates every row given the columns, and then every column. It costs one vectorised pass over a
 * vertex's moments for each end of an entry, and one small inversion for each vertex.
 *
 * <p>An update works out a vertex's Gaussian. Keeping that is mean-field variational Bayes (Lim and
 * Teh, KDD Cup 2007); {@linkplain #drawFromNowOn drawing} from it is Gibbs sampling (Salakhutdinov
 * and Mnih, ICML 2008).
 */
final class Sweeps {
  /**
   * A vertex's own level of noise counts once it has about this many ratings. Columns that measure
   * different things differ far more in how well they can be foretold.
   */
  private static final double LEVEL_PRIOR = 25;

  private static final double LEVEL_PRIOR_IF_SCALED = 4;

  /** Draws carry the doubt about a level, and can trust it sooner. Marks differ less in noise. */
  private static final double LEVEL_PRIOR_IF_DRAWN = 8;

  /**
   * On a short scale no line is more than so many times as noisy as is usual. Where nearly all
   * marks agree, the levels of the few others would take all the noise, and leave none for the
   * rest.
   */
  private static final double HIGHEST_LEVEL = 12;

  /** A draw tends to the far side of the mean from the last, which makes a chain mix faster. */
  private static final double OVERSHOOT = 0.5;

  /** Keeps the precision matrices within the reach of floating point. */
  static final double LEAST_NOISE = 1e-12;

  /** The noise that is taken for an entry between two loose vertices, while others are held. */
  private static final double LOOSE_NOISE = 0.02;

  private static final int CHUNKS = 16;

  final Posterior posterior;
  private final Ratings ratings;
  private final int[] ends;
  private final double[] values;
  private final CheckContext context;
  private final Model model;
  private final int size;
  private final int triangle;
  private final int[][] sides;

  /**
   * For each vertex, the expectations of x xᵀ, of x b and of b², for its slope x and its offset b.
   */
  private final double[][] moments;

  /** Whether a vertex's mean and covariance are shared with nothing, and so can be overwritten. */
  private final boolean[] owned;

  /** Vertices whose means stay as they are, and that heed only each other. */
  private BitSet held = new BitSet();

  private @Nullable Chance chance;

  /** The squares that the prior of the noise adds to those of the ratings, in draws. */
  private double guessedSquares;

  /** Fits the entries that each vertex lists before its end. */
  Sweeps(Ratings ratings, int[] ends, Posterior posterior, CheckContext context) {
    this.ratings = ratings;
    this.ends = ends;
    this.posterior = posterior;
    this.context = context;
    this.values = posterior.units.apply(ratings);
    this.model = posterior.model;
    this.size = model.size();
    this.triangle = Packed.length(size);
    this.moments = new double[ratings.size()][];
    this.owned = new boolean[ratings.size()];
    IntArrayList[] lists = {new IntArrayList(), new IntArrayList()};
    for (int v = 0; v < ratings.size(); v++) {
      if (ends[v] > ratings.starts[v]) {
        lists[ratings.graph.isColumn(v) ? 1 : 0].add(v);
      } else {
        posterior.means[v] = null;
      }
    }
    this.sides = new int[][] {lists[0].toIntArray(), lists[1].toIntArray()};
  }

  /** The ratings in the posterior's units. */
  double[] values() {
    return values;
  }

  /** Starts from certain points where they are given, and from the priors elsewhere. */
  void startFrom(double[][] points) {
    double[] certain = new double[triangle];
    for (int[] side : sides) {
      for (int v : side) {
        posterior.means[v] = points[v];
        posterior.covariances[v] = certain;
        owned[v] = false;
      }
    }
  }

  /**
   * Makes each further sweep a draw of all the points, whose covariances are then zero.
   *
   * @param guessedNoise the noise to expect before any rating is seen
   */
  void drawFromNowOn(Chance from, double guessedNoise) {
    chance = from;
    guessedSquares = guessedNoise;
    for (int side = 0; side < 2; side++) {
      // Mean-field sweeps shrink a weak factor to nothing, from where draws would only creep back.
      posterior.priors[side] = posterior.priors[side].widened(0.1 * posterior.noise);
    }
    startFrom(posterior.means);
    Arrays.stream(sides).flatMapToInt(Arrays::stream).forEach(this::refresh);
  }

  /** Holds the means of some vertices, or of none. */
  void hold(BitSet vertices) {
    held = vertices;
  }

  /**
   * Gives each vertex without a point one, from those of its neighbours. Call it before {@link
   * #run}.
   */
  void placeNewVertices() {
    IntArrayList[] fresh = {new IntArrayList(), new IntArrayList()};
    for (int side = 0; side < 2; side++) {
      for (int v : sides[side]) {
        if (posterior.means[v] == null) {
          posterior.means[v] = posterior.priors[side].mean(ratings.degree(v));
          posterior.covariances[v] = posterior.priors[side].covariance;
          fresh[side].add(v);
        }
        refresh(v);
      }
    }
    for (int side = 0; side < 2; side++) {
      update(side, fresh[side].toIntArray(), false);
    }
  }

  /**
   * One sweep.
   *
   * @param learnNoise whether to learn the noise too, which a rough start would mislead
   */
  void run(boolean learnNoise) {
    for (int side = 0; side < 2; side++) {
      if (sides[side].length > 0) {
        Worker total = update(side, sides[side], learnNoise);
        posterior.priors[side] = total.sums.prior(chance);
        if (learnNoise) {
          double degrees = chance == null ? total.count : chance.chiSquare(total.count + 2);
          posterior.noise = Math.max(LEAST_NOISE, (total.squares + guessedSquares) / degrees);
        }
      }
    }
  }

  private Worker update(int side, int[] vertices, boolean learnNoise) {
    // The vertices of a Gram pattern depend on each other, so they go one by one.
    int chunks = ratings.graph.bipartite() ? Math.min(CHUNKS, 1 + vertices.length / 16) : 1;
    Worker[] workers = new Worker[chunks];
    Chance[] chances = new Chance[chunks];
    Arrays.setAll(chances, chunk -> chance == null ? null : chance.split());
    Cores.forEach(
        workers.length,
        (double) vertices.length * size * triangle
            + (double) ratings.count()
                * triangle
                * vertices.length
                / Math.max(1, sides[side].length),
        chunk -> {
          workers[chunk] = new Worker(posterior.priors[side], learnNoise, chances[chunk]);
          for (int i = chunk, done = 0; i < vertices.length; i += workers.length, done++) {
            if (done % 256 == 0) {
              context.checkCancelled();
            }
            workers[chunk].update(vertices[i]);
          }
        });
    for (int chunk = 1; chunk < workers.length; chunk++) {
      workers[0].sums.add(workers[chunk].sums);
      workers[0].squares += workers[chunk].squares;
      workers[0].count += workers[chunk].count;
    }
    return workers[0];
  }

  private void refresh(int vertex) {
    double[] mean = posterior.means[vertex];
    double[] covariance = posterior.covariances[vertex];
    int rank = model.rank();
    if (moments[vertex] == null) {
      moments[vertex] = new double[model.offsets() ? triangle + size + 1 : triangle];
    }
    double[] own = moments[vertex];
    System.arraycopy(covariance, 0, own, 0, triangle);
    Packed.addSquare(1, mean, own);
    if (model.offsets()) {
      int last = Packed.length(rank);
      own[triangle + size] = own[last + rank];
      System.arraycopy(own, last, own, triangle, rank);
      System.arraycopy(mean, 0, own, last, rank);
      own[triangle + rank] = mean[rank];
      own[last + rank] = 1;
    }
  }

  /** Updates vertices of one side, and sums what the prior and the noise are learnt from. */
  private final class Worker {
    final Prior.Sums sums = new Prior.Sums(size);
    double squares;
    double count;
    private final Prior prior;
    private final boolean learnNoise;
    private final double[] gram = new double[model.offsets() ? triangle + size + 1 : triangle];
    private final double[] target = new double[size];
    private final double[] pull = new double[size];

    private final double[] precision = new double[triangle];
    private final @Nullable Chance draws;

    Worker(Prior prior, boolean learnNoise, @Nullable Chance draws) {
      this.prior = prior;
      this.learnNoise = learnNoise;
      this.draws = draws;
    }

    void update(int v) {
      double constant = gather(v);
      double weight = 1 / (posterior.noise * posterior.levels[v]);
      if (!owned[v]) {
        posterior.means[v] = posterior.means[v].clone();
        posterior.covariances[v] = new double[triangle];
        owned[v] = true;
      }
      double[] mean = posterior.means[v];
      double[] covariance = posterior.covariances[v];
      for (int i = 0; i < triangle; i++) {
        precision[i] = prior.precision[i] + weight * gram[i];
      }
      for (int k = 0; k < size; k++) {
        pull[k] = weight * target[k];
      }
      Packed.addProduct(prior.precision, prior.mean(ratings.degree(v)), pull);
      if (draws != null) {
        draw(mean, draws);
      } else {
        Packed.invert(precision, size);
        System.arraycopy(precision, 0, covariance, 0, triangle);
        if (!held.get(v)) {
          Arrays.fill(mean, 0);
          Packed.addProduct(covariance, pull, mean);
        }
      }
      refresh(v);
      sums.add(ratings.degree(v), mean, covariance);
      if (learnNoise) {
        double residual = constant + Packed.form(gram, mean) + Packed.trace(gram, covariance, size);
        for (int k = 0; k < size; k++) {
          residual -= 2 * mean[k] * target[k];
        }
        int own = ends[v] - ratings.starts[v];
        double guessed =
            model.scaleColumns()
                ? LEVEL_PRIOR_IF_SCALED
                : draws == null || ratings.marks ? LEVEL_PRIOR : LEVEL_PRIOR_IF_DRAWN;
        double degrees = draws == null ? own + guessed : draws.chiSquare(own + guessed);
        double level = (Math.max(0, residual) / posterior.noise + guessed) / degrees;
        posterior.levels[v] = ratings.marks ? Math.min(HIGHEST_LEVEL, level) : level;
        squares += residual / posterior.levels[v];
        count += own;
      }
    }

    /** Adler's over-relaxation, which leaves the Gaussian of {@link #precision} as it is. */
    private void draw(double[] point, Chance from) {
      Packed.invertFactor(precision, size);
      Packed.timesLower(precision, pull);
      for (int k = 0; k < size; k++) {
        pull[k] = (1 + OVERSHOOT) * pull[k] + Math.sqrt(1 - OVERSHOOT * OVERSHOOT) * from.normal();
        point[k] *= -OVERSHOOT;
      }
      Packed.addUpperProduct(precision, pull, point);
    }

    /**
     * Sums a vertex's normal equations, and returns the expected squares of what its point must
     * explain.
     */
    private double gather(int v) {
      Arrays.fill(gram, 0);
      Arrays.fill(target, 0);
      int rank = model.rank();
      boolean holding = !held.isEmpty();
      double constant = 0;
      double offset = 0;
      for (int e = ratings.starts[v]; e < ends[v]; e++) {
        int other = ratings.others[e];
        double weight = 1 / posterior.levels[other];
        if (holding && !held.get(other)) {
          weight *= held.get(v) ? 0 : posterior.noise / (posterior.noise + LOOSE_NOISE);
        }
        double[] mean = posterior.means[other];
        double value = values[e];
        if (other == v) {
          // About its last mean m, a diagonal entry is 2 m · p − m · m.
          weight *= 4;
          value = (value + model.value(mean, mean)) / 2;
        }
        Dense.addMultiple(weight, moments[other], gram);
        double weighted = weight * value;
        for (int k = 0; k < rank; k++) {
          target[k] += weighted * mean[k];
        }
        offset += weighted;
        constant += weighted * (rank < size ? value - 2 * mean[rank] : value);
      }
      if (rank < size) {
        target[rank] = offset;
        for (int k = 0; k < size; k++) {
          target[k] -= gram[triangle + k];
        }
        constant += gram[triangle + size];
      }
      return constant;
    }
  }
}
