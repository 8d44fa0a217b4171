package io.completa.engine;

import io.completa.forecast.Forecaster;
import io.completa.forecast.Lines;
import io.completa.forecast.Timing;
import io.completa.rigidity.CheckContext;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/**
 * Turns a verdict into the question that the forecaster answers, and its answer into a report's.
 */
final class Forecasts {
  private Forecasts() {}

  static Report.Forecast of(Verdict verdict, Snapshot snapshot, CheckContext context) {
    Timing timing = Timing.of(snapshot.view());
    if (verdict.status() == Status.UNIQUELY_COMPLETABLE) {
      return new Report.Forecast(0L, 0L, 0L, timing == null ? null : 0L, null);
    } else if (verdict.status() == Status.INCONCLUSIVE) {
      return none("the check is not finished");
    }
    List<Lines.Shape> shapes = verdict.sides().stream().map(side -> shape(side, snapshot)).toList();
    Forecaster.Result result =
        Forecaster.of(verdict.found, shapes, verdict.leastFreedom(), timing, context);
    if (!(result instanceof Forecaster.Estimate more)) {
      return none(((Forecaster.Unknown) result).reason());
    }
    Duration window = snapshot.settings().scope().window();
    if (window != null && timing != null) {
      long room = Math.round(timing.pace() * (double) window.toMillis() / 1000);
      long needed = verdict.graph.edges() + more.high();
      if (needed > room) {
        return none(
            String.format(
                Locale.ROOT,
                "it may take %,d entries, and at the recent pace the window holds about %,d; widen it",
                needed,
                room));
      }
    }
    Long seconds = timing == null ? null : Math.round((double) more.median() / timing.pace());
    return new Report.Forecast(more.median(), more.low(), more.high(), seconds, null);
  }

  private static Lines.Shape shape(Side side, Snapshot snapshot) {
    boolean closed = side.rule().ids() != null || side.declared() >= Math.max(1, side.live());
    return new Lines.Shape(
        side.size(), closed, Math.max(1, side.rule().needs()), side.leftOut(snapshot.stored()));
  }

  private static Report.Forecast none(String reason) {
    return new Report.Forecast(null, null, null, null, reason);
  }
}
