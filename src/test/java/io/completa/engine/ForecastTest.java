package io.completa.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds forecasts to what generated streams then really do. */
class ForecastTest {
  private static final int STREAMS = 20;

  /** In the last two, every line soon has enough entries, and the count of all entries decides. */
  @ParameterizedTest
  @CsvSource({
    "RECTANGULAR, 60, 40, 2, 0.5, 150, true",
    "RECTANGULAR, 60, 40, 2, 0, 240, false",
    "GRAM, 50, 50, 2, 0.3, 80, true",
    "RECTANGULAR, 30, 30, 1, 0, 30, true",
    "RECTANGULAR, 16, 16, 6, 0, 90, true",
    "GRAM, 16, 16, 6, 0, 50, true"
  })
  void theIntervalHoldsWhatThenHappens(
      Kind kind, int rows, int columns, int rank, double spread, int now, boolean declared) {
    int covered = 0;
    int told = 0;
    for (int seed = 0; told < STREAMS; seed++) {
      List<Cell> stream = stream(kind, rows, columns, spread, new Random(seed));
      Settings settings = Settings.of(kind, rank);
      Monitor monitor = new Monitor("m", declared ? settings.withShape(rows, columns) : settings);
      stream.subList(0, now).forEach(cell -> monitor.add(cell.row(), cell.column()));
      Report.Forecast forecast = forecast(monitor);
      assertThat(seed).as("%s", forecast).isLessThan(STREAMS * 3 / 2);
      if (forecast.entries() != null) {
        int more = 0;
        for (; monitor.check().get(0).status() != Status.UNIQUELY_COMPLETABLE; more++) {
          monitor.add(stream.get(now + more).row(), stream.get(now + more).column());
        }
        told++;
        covered += forecast.low() <= more && more <= forecast.high() ? 1 : 0;
        assertThat(now + forecast.high()).isLessThan(10 * (now + forecast.low()));
      }
    }
    assertThat(covered).isGreaterThanOrEqualTo(STREAMS * 3 / 4);
  }

  @Test
  void givesTheSecondsAtTheRecentPaceUnlessTheWindowIsTooShort() {
    Monitor monitor = new Monitor("m", Settings.of(Kind.RECTANGULAR, 3).withShape(60, 40));
    List<Cell> stream = stream(Kind.RECTANGULAR, 60, 40, 0, new Random(1));
    for (int i = 0; i < 200; i++) {
      monitor.add(stream.get(i).row(), stream.get(i).column(), Double.NaN, 10_000L * i);
    }
    Report.Forecast forecast = forecast(monitor);
    assertThat(forecast.seconds()).isEqualTo(10 * forecast.entries());

    monitor.configure(monitor.settings().withScope(Scope.ALL.withWindow(Duration.ofSeconds(2000))));
    assertThat(forecast(monitor).reason()).contains("the window holds about 200");
  }

  @Test
  void saysWhyThereIsNoForecast() {
    Monitor empty = new Monitor("m", Settings.of(Kind.RECTANGULAR, 2).withShape(40, 41));
    assertThat(forecast(empty).reason()).contains("too few entries");

    stream(Kind.RECTANGULAR, 40, 40, 0, new Random(1)).stream()
        .limit(1200)
        .forEach(cell -> empty.add(cell.row(), cell.column()));
    assertThat(forecast(empty).reason()).contains("columns get next to no entries");

    Monitor visitors = new Monitor("m", Settings.of(Kind.RECTANGULAR, 3));
    Random random = new Random(1);
    for (int user = 0; user < 200; user++) {
      for (int column : random.ints(0, 20).distinct().limit(user % 10 == 0 ? 2 : 8).toArray()) {
        visitors.add("" + user, "" + column, Double.NaN, user);
      }
    }
    assertThat(forecast(visitors).reason())
        .contains("new rows keep coming", "min-row-entries to 3");

    visitors.configure(visitors.settings().withScope(Scope.ALL.withMinEntries(3, 0)));
    assertThat(forecast(visitors)).isEqualTo(new Report.Forecast(0L, 0L, 0L, 0L, null));
  }

  private static Report.Forecast forecast(Monitor monitor) {
    int rank = monitor.settings().ranks().get(0);
    return monitor
        .snapshot()
        .analyze(rank, null, Control.NONE)
        .withForecast(Control.NONE)
        .report()
        .forecast();
  }

  /** Every cell, in the order in which lines with lognormal rates fill them. */
  private static List<Cell> stream(Kind kind, int rows, int columns, double spread, Random random) {
    double[] rates =
        DoubleStream.generate(() -> Math.exp(spread * random.nextGaussian()))
            .limit(rows + columns)
            .toArray();
    TreeMap<Double, Cell> byTime = new TreeMap<>();
    for (int row = 0; row < rows; row++) {
      for (int column = kind == Kind.GRAM ? row : 0; column < columns; column++) {
        double rate = rates[row] * rates[kind == Kind.GRAM ? column : rows + column];
        byTime.put(-Math.log(random.nextDouble()) / rate, new Cell("" + row, "" + column));
      }
    }
    return List.copyOf(byTime.values());
  }
}
