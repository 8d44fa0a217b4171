package io.completa.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.completa.testing.LeastSquares;
import io.completa.testing.Patterns.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits of few, thin or awkward ratings, all generated. */
class SmallFitsTest {
  private final Random random = new Random(1);

  /** Observes each cell of a table with this chance. */
  private Monitor observe(Settings settings, double[][] table, double chance) {
    Monitor monitor = new Monitor("m", settings.withValues(true));
    for (int i = 0; i < table.length; i++) {
      for (int j = 0; j < table[i].length; j++) {
        if (random.nextDouble() < chance) {
          monitor.add("" + i, "" + j, table[i][j]);
        }
      }
    }
    return monitor;
  }

  private static Settings offsets(int rank) {
    return Settings.of(Kind.RECTANGULAR, true, rank);
  }

  private static double[][] table(int rows, int columns, ToDoubleBiFunction<Integer, Integer> of) {
    double[][] table = new double[rows][columns];
    for (int i = 0; i < rows; i++) {
      int row = i;
      Arrays.setAll(table[i], j -> of.applyAsDouble(row, j));
    }
    return table;
  }

  private double[][] lowRank(int rows, int columns, int rank, double noise) {
    LeastSquares truth = new LeastSquares(rows, columns, rank, true, random);
    return table(
        rows, columns, (i, j) -> truth.value(new Entry(i, j)) + noise * random.nextGaussian());
  }

  private static Analysis fit(Monitor monitor) {
    int rank = monitor.settings().ranks().get(0);
    return monitor.snapshot().analyze(rank, null, Control.NONE).withFit(null, Control.NONE);
  }

  private static double trueError(Analysis analysis, double[][] table) {
    List<Double> squares = new ArrayList<>();
    analysis
        .completion()
        .forEachMissing(
            0.9,
            Control.NONE,
            (cell, estimate) -> {
              double truth = table[Integer.parseInt(cell.row())][Integer.parseInt(cell.column())];
              squares.add(Math.pow(estimate.value() - truth, 2));
            });
    return Math.sqrt(squares.stream().mapToDouble(x -> x).average().orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void twentyFiveFivesAndAFourStayOnTheirScale(int rank) {
    Monitor monitor = new Monitor("m", offsets(rank));
    IntStream.range(0, 26).forEach(k -> monitor.add("" + k / 6, "" + k % 6, k == 25 ? 4 : 5));
    Analysis analysis = fit(monitor);
    Completion.Estimate estimate = analysis.completion().estimate("4", "5", 0.9);

    assertThat(analysis.report().accuracy().error()).isBetween(0.1, 0.6);
    assertThat(estimate.value()).isBetween(4.5, 5.0);
    assertThat(estimate.low()).isBetween(3.5, 4.9);
    assertThat(estimate.high()).isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource({"60, 1000, 0", "60, 1000, 2", "100, 8000, 0"})
  void labelsThatNearlyAllAgreeAreToldTheErrorOfTheFewThatDoNot(int raters, int items, int rank) {
    int[] labels = random.doubles(items).mapToInt(x -> x < 0.95 ? 1 : x < 0.98 ? 2 : 3).toArray();
    double[][] table =
        table(
            raters,
            items,
            (i, j) ->
                random.nextDouble() < (i % 10 == 0 ? 0.15 : 0.003)
                    ? 1 + random.nextInt(3)
                    : labels[j]);
    Analysis analysis = fit(observe(offsets(rank), table, 6.0 / raters));

    assertThat(analysis.report().accuracy().error())
        .isCloseTo(trueError(analysis, table), withinPercentage(30));
  }

  @Test
  void marksThatAgreeByLuckAreNotTakenForExact() {
    for (int round = 0; round < 10; round++) {
      Monitor monitor = new Monitor("m", offsets(0));
      for (int k = 0; k < 20; k++) {
        monitor.add("" + k, "" + k, 1 + random.nextInt(5));
        monitor.add("" + k, "" + (k + 1), 1 + random.nextInt(5));
      }
      IntStream.range(0, 4).forEach(k -> monitor.add("" + k / 2, "" + k % 2, 4 + k / 2 - k % 2));

      assertThat(fit(monitor).report().accuracy().error()).isGreaterThan(0.8);
    }
  }

  @Test
  void exactRatingsWithNoneToSpareComeBackButTellNoError() {
    double[][] table = lowRank(20, 20, 0, 0);
    Monitor monitor = new Monitor("m", offsets(0));
    for (int k = 0; k < 39; k++) {
      monitor.add("" + k / 2, "" + (k + 1) / 2, table[k / 2][(k + 1) / 2]);
    }
    Analysis analysis = fit(monitor);

    assertThat(trueError(analysis, table)).isLessThan(1e-6);
    assertThat(analysis.report().accuracy()).isNull();
    assertThat(analysis.completion().notes()).singleElement().asString().contains("spare");
  }

  @Test
  void aThinSampleAtTooHighARankTellsItsTrueError() {
    double[][] table = lowRank(100, 40, 2, 0.7);
    Analysis analysis = fit(observe(offsets(6), table, 0.27));

    assertThat(analysis.report().accuracy().error())
        .isCloseTo(trueError(analysis, table), withinPercentage(10));
    assertThat(trueError(analysis, table)).isLessThan(1.15);
  }

  @Test
  void aNewcomerRatesLikeThoseWhoMakeMostOfTheRatings() {
    Monitor monitor = new Monitor("m", offsets(1).withValues(true));
    for (int i = 0; i < 100; i++) {
      for (int j = 0; j < (i < 20 ? 50 : 1); j++) {
        monitor.add("" + i, "" + (i + j) % 50, (i < 20 ? 5 : 9) + random.nextGaussian());
      }
    }
    Completion completion = monitor.snapshot().analyze(1, null, Control.NONE).completion();

    assertThat(completion.estimate("new", "3", 0.9).value()).isCloseTo(5.3, within(0.4));
  }

  @Test
  void scaledColumnsKeepToTheirRangesAndTheirUnitsChangeNoRelativeError() {
    double[][] plain = lowRank(80, 12, 1, 0.4);
    List<Double> relative = new ArrayList<>();
    for (double unit : new double[] {1, 1000}) {
      random.setSeed(2);
      double[][] table = table(80, 12, (i, j) -> plain[i][j] * (j == 0 ? unit : 1));
      Monitor monitor = observe(offsets(2).withScaleColumns(true), table, 0.5);
      Map<String, TreeSet<Double>> seen = new HashMap<>();
      monitor
          .snapshot()
          .forEachRating((i, j, y) -> seen.computeIfAbsent(j, key -> new TreeSet<>()).add(y));
      Analysis analysis = fit(monitor);
      analysis
          .completion()
          .forEachMissing(
              0.9,
              Control.NONE,
              (cell, estimate) ->
                  assertThat(estimate.value())
                      .isBetween(seen.get(cell.column()).first(), seen.get(cell.column()).last()));
      relative.add(analysis.report().accuracy().relativeError());
    }

    assertThat(relative.get(1)).isCloseTo(relative.get(0), withinPercentage(2)).isBetween(.2, .8);
  }

  @Test
  void countsWithHeavyTailsAreAdvisedALogarithmAndTheirLogarithmsAreNot() {
    double[][] logs = lowRank(60, 40, 0, 0.6);
    double[][] counts = table(60, 40, (i, j) -> Math.ceil(Math.exp(5 + logs[i][j])));
    double[][] shifted = table(60, 40, (i, j) -> Math.log(counts[i][j]));

    assertThat(fit(observe(offsets(1), counts, 0.4)).completion().notes())
        .singleElement()
        .asString()
        .contains("logarithms");
    assertThat(fit(observe(offsets(1), shifted, 0.4)).completion().notes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0, 0.5", "3, 0.5", "2, 0"})
  void theSearchFindsTheRankThatMadeTheRatings(int rank, double noise) {
    Snapshot snapshot = observe(offsets(1), lowRank(60, 50, rank, noise), 0.5).snapshot();

    assertThat(RankChoice.search(snapshot, Control.NONE).report().rank()).isEqualTo(rank);
  }
}
