package io.completa.accuracy;

import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How far the probes of a core must be solved.
 *
 * <p>Two digits are enough for most patterns, but LSQR finds a soft motion last, long after its
 * gradient has become small, and such a motion may be most of the gain. So one pair of probes is
 * solved far beyond that, and the others only as far as that pair shows to be needed.
 *
 * @param share the gradient at which a solve may stop, as a share of a cold start's
 * @param reached whether that pair was solved within its budget; if not, all gains are too low
 * @param edges those of the core when this was found
 * @param loose the vertices that have come since with few edges to the core as it was
 */
record Precision(double share, boolean reached, int edges, int loose) {
  private static final double[] SHARES = {1e-1, 3e-2, 3e-3, 3e-4, 3e-5};

  /** The levels that are reached before any soft motion shows. */
  private static final int STIFF_LEVELS = 2;

  /**
   * The mean square of the error in a cell's sample that is let pass, as a share of its squared
   * gain.
   */
  private static final double TOLERATED = 0.01;

  private static final int CELLS = 500;

  /** Solves the first pair of a draw from a cold start. */
  static Precision find(ProbeSolver solver, CheckContext context) {
    GainDraw draw = solver.draw;
    Framework core = draw.core;
    int[] cells = CellSample.of(core, CELLS, context.effort.seed());
    // A motion that this still hides would give the cells that it moves a gain in the thousands.
    double finest = Math.min(1e-6, 1e-3 / Math.sqrt((double) core.edges() * core.free * core.rank));
    ProbeSolver.Pair solve = solver.new Pair(0, false);
    double[][] samples = new double[SHARES.length + 1][2 * CELLS];
    boolean reached = true;
    for (int level = 0; level < samples.length && reached; level++) {
      reached =
          solve.reach(
              level < SHARES.length ? SHARES[level] : finest, context.effort.iterations(), context);
      Arrays.setAll(samples[level], i -> draw.rest(cells[i & ~1], cells[i | 1], i % 2));
    }
    int level = 0;
    while (level < SHARES.length
        && error(draw, cells, samples[level], samples[SHARES.length]) > TOLERATED) {
      level++;
    }
    // Where a motion is soft, it is far softer at some other draw of the points.
    double share =
        level < STIFF_LEVELS
            ? SHARES[level]
            : level + 1 < SHARES.length ? SHARES[level + 1] : finest;
    return new Precision(reached ? share : finest, reached, core.edges(), 0);
  }

  /**
   * This precision for a core that has only grown, or null if it must be found again. Old vertices
   * have only become stiffer, and a new one with d edges to them is fixed by those alone. A few
   * others hardly move a percentile.
   *
   * @param places for each vertex, its place in the earlier core or -1
   */
  @Nullable Precision after(Framework core, int[] places) {
    int[] held = new int[core.free];
    for (int e = 0; e < core.edges(); e++) {
      held[core.from(e)] += places[core.to(e)] >= 0 ? 1 : 0;
      held[core.to(e)] += places[core.from(e)] >= 0 ? 1 : 0;
    }
    int now =
        loose
            + (int)
                IntStream.range(0, core.free)
                    .filter(v -> places[v] < 0 && held[v] < core.rank)
                    .count();
    boolean mayLoosen = share < SHARES[0] && core.edges() > 1.2 * edges;
    return reached && !mayLoosen && now <= 0.04 * core.free
        ? new Precision(share, true, edges, now)
        : null;
  }

  private static double error(GainDraw draw, int[] cells, double[] rough, double[] exact) {
    double sum = 0;
    for (int i = 0; i < cells.length; i += 2) {
      double error = Math.pow(rough[i] - exact[i], 2) + Math.pow(rough[i + 1] - exact[i + 1], 2);
      double own = draw.own(cells[i], cells[i + 1]) + draw.own(cells[i + 1], cells[i]);
      sum += error / (error + 2 * own + exact[i] * exact[i] + exact[i + 1] * exact[i + 1]);
    }
    return sum / CELLS;
  }
}
