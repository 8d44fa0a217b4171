package io.completa.accuracy.fit;

import io.completa.linalg.Packed;
import io.completa.pattern.Graph;
import io.completa.rigidity.CheckContext;
import java.util.BitSet;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One run of fitting. Sweeps settle the points, and a {@link CloseFit} takes over if there is
 * hardly any noise. How far off the estimates may be is then learnt from ratings that were held
 * out, where there are enough, and otherwise from a {@link Sample} that goes on from the sweeps.
 */
public final class Fitter {
  private static final int COLD_SWEEPS = 26;
  private static final int SWEEPS_WITH_ALL = 5;

  /** Sweeps before the noise is learnt. */
  private static final int SETTLING = 2;

  /**
   * A factor that thin data could not support stays lost, so a fit starts afresh after such a
   * change.
   */
  private static final double AFRESH = 0.2;

  /** The least share of the ratings' variance that is taken for noise while nothing can test it. */
  private static final double UNTESTED_NOISE = 0.25;

  /**
   * What the next fit goes on from.
   *
   * @param trained the fit of the ratings that are not held out
   * @param drift the share of the ratings that has changed since the last fit from scratch
   */
  record Start(
      Posterior trained,
      Posterior all,
      boolean heldOut,
      Fit.Agreement agreement,
      double drift,
      Fingerprint ratings) {
    long bytes() {
      return (heldOut ? 2 : 1) * all.bytes() + ratings.bytes();
    }
  }

  private final Ratings ratings;
  private final Model model;
  private final int[] core;
  private final CheckContext context;
  private final Fingerprint fingerprint;

  /** {@code core} lists the core's vertices. */
  public Fitter(Ratings ratings, Model model, int[] core, CheckContext context) {
    this.ratings = ratings;
    this.model = model;
    this.core = core;
    this.context = context;
    this.fingerprint = new Fingerprint(ratings);
  }

  /** About the most memory that listing and fitting take. */
  public static double bytes(Graph graph, Model model) {
    int draws = graph.edges() < Ratings.ENOUGH_TO_HOLD_OUT ? Sample.draws(graph.size(), model) : 0;
    return 80.0 * graph.edges()
        + graph.size() * (300 + 32.0 * Packed.length(model.size()))
        + graph.size() * (64 + 4.0 * draws) * model.size();
  }

  /**
   * Fits at least one rating.
   *
   * @param earlier a fit to start from, whose graph numbered the vertices alike
   */
  public Fit fit(@Nullable Fit earlier) {
    if (earlier == null || !earlier.start.all.model.equals(model)) {
      return afresh();
    }
    Start start = earlier.start;
    double changed = fingerprint.changedSince(start.ratings);
    if (start.agreement != Fit.Agreement.NOISY && changed < 1) {
      Units units = new Units(ratings, ratings.ends, model);
      CloseFit close = new CloseFit(ratings, units.apply(ratings), model, core, context);
      close.resume(start.all.means);
      if (close.provesExact()) {
        return exact(close, units, close.noise, Fit.Agreement.EXACT);
      }
    } else if (start.drift + changed < AFRESH && start.heldOut == ratings.holdsOut()) {
      int sweeps = 1 + (int) Math.ceil(50 * changed);
      Posterior trained = swept(start.trained, ratings.heldOutFrom, sweeps).posterior;
      return noisy(
          trained, () -> swept(start.all, ratings.ends, sweeps).posterior, start.drift + changed);
    }
    return afresh();
  }

  private Fit afresh() {
    Sweeps training = cold();
    Posterior trained = training.posterior;
    CloseFit close = new CloseFit(ratings, training.values(), model, core, context);
    close.search(trained);
    Units units = trained.units;
    if (close.provesExact()) {
      return exact(close, units, close.noise, Fit.Agreement.EXACT);
    } else if (close.seemsExact()) {
      // The intervals are those of ratings that have noise, since they may.
      return exact(close, units, Math.max(trained.noise, UNTESTED_NOISE), Fit.Agreement.UNTESTED);
    } else if (close.beats(trained.noise)) {
      // Sweeps would crawl after a change, so the next fit starts afresh.
      return noisy(
          refitted(close, ratings.heldOutFrom, units),
          () -> refitted(close, ratings.ends, units),
          AFRESH);
    }
    return noisy(trained, () -> swept(trained, ratings.ends, SWEEPS_WITH_ALL).posterior, 0);
  }

  /** Fits the training ratings from scratch. */
  private Sweeps cold() {
    int[] ends = ratings.heldOutFrom;
    Sweeps training = new Sweeps(ratings, ends, blank(new Units(ratings, ends, model)), context);
    training.startFrom(SpectralStart.of(ratings, ends, training.values(), model, context));
    training.placeNewVertices();
    DoubleConsumer progress = context.progress("fitting the ratings");
    for (int sweep = 0; sweep < COLD_SWEEPS; sweep++) {
      training.run(sweep >= SETTLING);
      progress.accept((sweep + 1.0) / COLD_SWEEPS);
    }
    return training;
  }

  private Fit exact(CloseFit close, Units units, double noise, Fit.Agreement agreement) {
    Posterior all = around(close, close.points, ratings.ends, units, noise).posterior;
    return new Fit(ratings, all, new Start(all, all, false, agreement, 0, fingerprint));
  }

  /** {@code withAll} fits the held-out ratings too, and is called only if there are any. */
  private Fit noisy(Posterior trained, Supplier<Posterior> withAll, double drift) {
    boolean heldOut = ratings.holdsOut();
    Posterior all = heldOut ? withAll.get() : trained;
    Start start = new Start(trained, all, heldOut, Fit.Agreement.NOISY, drift, fingerprint);
    return new Fit(ratings, heldOut ? all : sampled(all), start);
  }

  private Sample sampled(Posterior settled) {
    // Marks agree by luck, so a low noise of the sweeps says nothing of theirs.
    double guess = ratings.marks ? 1 : Math.min(1, 20 * settled.noise);
    return new Sample(
        swept(settled, ratings.ends, 0),
        ratings,
        guess,
        new Chance(context.effort.seed()),
        context.progress("sampling the fit"));
  }

  private Sweeps swept(Posterior start, int[] ends, int count) {
    Posterior copy = start.copy(new Units(ratings, ends, model), ratings.graph);
    Sweeps sweeps = new Sweeps(ratings, ends, copy, context);
    sweeps.placeNewVertices();
    for (int sweep = 0; sweep < count; sweep++) {
      sweeps.run(true);
    }
    return sweeps;
  }

  /**
   * Goes on from a close fit with the ratings before the ends, once it has forgotten the others.
   */
  private Posterior refitted(CloseFit close, int[] ends, Units units) {
    double[][] points = close.points.clone();
    new GaussNewton(ratings, ends, units.apply(ratings), model, close.vertices, points)
        .descend(CloseFit.DESCENT, context);
    Sweeps sweeps = around(close, points, ends, units, close.noise);
    sweeps.hold(new BitSet());
    for (int sweep = 0; sweep < 2 * SWEEPS_WITH_ALL; sweep++) {
      sweeps.run(true);
    }
    return sweeps.posterior;
  }

  /** Holds the points of a close fit, and fits the other vertices to them. */
  private Sweeps around(CloseFit close, double[][] points, int[] ends, Units units, double noise) {
    Sweeps sweeps = new Sweeps(ratings, ends, blank(units), context);
    sweeps.posterior.noise = Math.max(Sweeps.LEAST_NOISE, noise);
    sweeps.startFrom(points);
    sweeps.hold(close.members());
    sweeps.placeNewVertices();
    for (int sweep = 0; sweep < SWEEPS_WITH_ALL; sweep++) {
      sweeps.run(false);
    }
    return sweeps;
  }

  private Posterior blank(Units units) {
    return new Posterior(model, units, ratings.graph);
  }
}
