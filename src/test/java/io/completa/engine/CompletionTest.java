package io.completa.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.completa.testing.LeastSquares;
import io.completa.testing.Patterns;
import io.completa.testing.Patterns.Entry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits of generated ratings. */
class CompletionTest {
  private final Random random = new Random(1);

  private static Monitor rated(
      Settings settings, Collection<Entry> entries, ToDoubleFunction<Entry> rating) {
    Monitor monitor = new Monitor("m", settings.withValues(true));
    entries.forEach(e -> monitor.add("" + e.row(), "" + e.column(), rating.applyAsDouble(e)));
    return monitor;
  }

  private static Analysis fit(Monitor monitor) {
    return monitor
        .snapshot()
        .analyze(monitor.settings().ranks().get(0), null, Control.NONE)
        .withFit(null, Control.NONE);
  }

  private static Completion.Estimate estimate(Analysis analysis, Entry cell) {
    return analysis.completion().estimate("" + cell.row(), "" + cell.column(), 0.9);
  }

  private static double error(
      Analysis analysis, Collection<Entry> cells, ToDoubleFunction<Entry> truth) {
    return Math.sqrt(
        cells.stream()
            .mapToDouble(e -> Math.pow(estimate(analysis, e).value() - truth.applyAsDouble(e), 2))
            .average()
            .orElseThrow());
  }

  /** The truth of a rectangular or a Gram matrix. */
  private ToDoubleFunction<Entry> truth(Kind kind, int size, int rank, boolean offsets) {
    if (kind == Kind.RECTANGULAR) {
      return new LeastSquares(size, size, rank, offsets, random)::value;
    }
    double[] points =
        DoubleStream.generate(random::nextGaussian).limit((long) size * rank).toArray();
    return e ->
        IntStream.range(0, rank)
            .mapToDouble(k -> points[e.row() * rank + k] * points[e.column() * rank + k])
            .sum();
  }

  @ParameterizedTest
  @CsvSource({
    "RECTANGULAR, false, 2, 150, 800, uniform",
    "RECTANGULAR, false, 3, 60, 2500, uniform",
    "RECTANGULAR, true, 2, 100, 850, uniform",
    "RECTANGULAR, true, 0, 100, 220, uniform",
    "RECTANGULAR, false, 2, 80, 0, band",
    "GRAM, false, 2, 120, 350, uniform",
    "GRAM, false, 3, 40, 700, uniform"
  })
  void exactRatingsComeBackExactlyWithFewSpareEntries(
      Kind kind, boolean offsets, int rank, int size, int count, String design) {
    ToDoubleFunction<Entry> truth = truth(kind, size + 2, rank, offsets);
    Set<Entry> entries =
        new LinkedHashSet<>(
            design.equals("band")
                ? Patterns.full(size, size).stream()
                    .filter(e -> Math.abs(e.row() - e.column()) <= 2)
                    .toList()
                : Patterns.uniform(kind, size, size, count, rank + (offsets ? 2 : 1), random));
    entries.addAll(List.of(Entry.of(kind, size, 0), Entry.of(kind, size, size + 1)));
    Monitor monitor = rated(Settings.of(kind, offsets, rank), entries, truth);
    Analysis analysis = fit(monitor);
    assertThat(error(analysis, Patterns.full(size, size), truth)).isLessThan(1e-6);
    assertThat(analysis.report().accuracy().noise()).isLessThan(1e-4);

    for (int column = 1; column <= rank; column++) {
      monitor.add("" + size, "" + column, truth.applyAsDouble(new Entry(size, column)));
    }
    Analysis warm =
        monitor.snapshot().analyze(rank, analysis, Control.NONE).withFit(analysis, Control.NONE);
    assertThat(error(warm, Patterns.full(size + 1, size), truth)).isLessThan(1e-6);
  }

  @Test
  void aRatingTakesAtMostTwelveBytes() {
    Settings settings = Settings.of(Kind.RECTANGULAR, 2);
    Set<Entry> entries = Patterns.uniform(Kind.RECTANGULAR, 1000, 500, 50_000, 0, random);
    long without = Patterns.monitor(settings, entries).bytes();

    assertThat(rated(settings, entries, e -> random.nextGaussian()).bytes() - without)
        .isBetween(8L * entries.size(), 12L * entries.size());
    assertThat(rated(settings, entries, e -> random.nextInt(10) / 2.0).bytes() - without)
        .isBetween(4L * entries.size(), 6L * entries.size());
  }

  @Test
  void theOneMissingCellOfASmallTableIsTheOneThatFits() {
    Set<Entry> entries = Patterns.full(3, 3);
    entries.remove(new Entry(2, 2));
    Analysis analysis =
        fit(rated(Settings.of(Kind.RECTANGULAR, 2), entries, e -> 3 * e.row() + e.column() + 1));

    assertThat(estimate(analysis, new Entry(2, 2)).value()).isCloseTo(9, within(1e-6));
    assertThat(estimate(analysis, new Entry(2, 2)).inCore()).isTrue();
    assertThat(estimate(analysis, new Entry(7, 2)).inCore()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "RECTANGULAR, true, 2, 9000, 0.5, 8",
    "RECTANGULAR, false, 3, 9000, 0.3, 8",
    "RECTANGULAR, true, 0, 5000, 1, 8",
    "RECTANGULAR, true, 2, 42000, 0.5, 8",
    "GRAM, false, 2, 6000, 0.4, 8",
    "RECTANGULAR, false, 2, 2200, 0.01, 35"
  })
  void theErrorAndTheIntervalsAreThoseOfNewRatings(
      Kind kind, boolean offsets, int rank, int count, double noise, int percent) {
    ToDoubleFunction<Entry> truth = truth(kind, 300, rank, offsets);
    ToDoubleFunction<Entry> rating = e -> truth.applyAsDouble(e) + noise * random.nextGaussian();
    Set<Entry> entries = Patterns.uniform(kind, 300, 300, count, 4, random);
    Analysis analysis = fit(rated(Settings.of(kind, offsets, rank), entries, rating));
    Set<Entry> missing = Patterns.uniform(kind, 300, 300, 6000, 0, random);
    missing.removeAll(entries);
    long covered = 0;
    for (Entry cell : missing) {
      double fresh = rating.applyAsDouble(cell);
      covered +=
          estimate(analysis, cell).low() <= fresh && fresh <= estimate(analysis, cell).high()
              ? 1
              : 0;
    }
    Report.Accuracy accuracy = analysis.report().accuracy();

    assertThat(accuracy.error())
        .isCloseTo(error(analysis, missing, rating), withinPercentage(percent));
    assertThat(accuracy.noise())
        .isCloseTo(noise, withinPercentage(percent))
        .isLessThan(accuracy.error());
    assertThat((double) covered / missing.size()).isCloseTo(0.9, within(percent / 250.0));
  }

  @Test
  void absurdRatingsAndEntriesWithoutOneAreCountedAndDoNoHarm() {
    ToDoubleFunction<Entry> truth = truth(Kind.RECTANGULAR, 100, 1, true);
    Set<Entry> entries = Patterns.uniform(Kind.RECTANGULAR, 100, 100, 2500, 4, random);
    Monitor monitor =
        rated(
            Settings.of(Kind.RECTANGULAR, true, 1),
            entries,
            e -> truth.applyAsDouble(e) + 0.3 * random.nextGaussian());
    double clean = error(fit(monitor), Patterns.full(100, 100), truth);
    List<Entry> missing = Patterns.full(1, 100).stream().filter(e -> !entries.contains(e)).toList();
    double[] bad = {1e12, -Double.MAX_VALUE, 99_999, Double.NaN, Double.POSITIVE_INFINITY};
    for (int i = 0; i < bad.length; i++) {
      monitor.add("0", "" + missing.get(i).column(), bad[i]);
    }
    Analysis analysis = fit(monitor);

    assertThat(error(analysis, Patterns.full(100, 100), truth))
        .isCloseTo(clean, withinPercentage(1));
    assertThat(analysis.report().accuracy())
        .extracting(
            Report.Accuracy::ratings, Report.Accuracy::ignored, Report.Accuracy::withoutRating)
        .containsExactly((long) entries.size(), 3L, 2L);
  }

  @Test
  void columnsOnScalesOfTheirOwnAreFittedBetterOnceStandardised() {
    ToDoubleFunction<Entry> truth = truth(Kind.RECTANGULAR, 200, 1, true);
    ToDoubleFunction<Entry> scaled =
        e ->
            Math.pow(30, e.column() % 3)
                * (5
                    + truth.applyAsDouble(e)
                    + 0.1 * new Random(e.hashCode() * 7919L).nextGaussian());
    Set<Entry> entries = Patterns.uniform(Kind.RECTANGULAR, 200, 30, 2000, 3, random);
    List<Entry> small = Patterns.full(200, 30).stream().filter(e -> e.column() % 3 == 0).toList();
    Settings settings = Settings.of(Kind.RECTANGULAR, true, 2);

    assertThat(error(fit(rated(settings.withScaleColumns(true), entries, scaled)), small, scaled))
        .isLessThan(0.5)
        .isLessThan(0.5 * error(fit(rated(settings, entries, scaled)), small, scaled));
  }

  @ParameterizedTest
  @CsvSource({"200, 7000", "400, 56000"})
  void aStreamWithChangesAndRetractionsEndsWhereAFileDoes(int size, int count) {
    ToDoubleFunction<Entry> truth = truth(Kind.RECTANGULAR, size, 2, true);
    List<Entry> entries =
        new ArrayList<>(Patterns.uniform(Kind.RECTANGULAR, size, size, count, 0, random));
    Map<Entry, Double> ratings = new HashMap<>();
    Monitor monitor = new Monitor("m", Settings.of(Kind.RECTANGULAR, true, 2).withValues(true));
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i % 9 == 8 ? random.nextInt(i) : i);
      ratings.put(entry, truth.applyAsDouble(entry) + 0.5 * random.nextGaussian());
      monitor.add("" + entry.row(), "" + entry.column(), ratings.get(entry));
      if (i % 50 == 49) {
        Entry gone = entries.get(random.nextInt(i));
        gone.removeFrom(monitor);
        ratings.remove(gone);
      }
      if (i > 0.75 * count && i % (count / 25) == 0) {
        monitor.check();
      }
    }
    Report.Accuracy file =
        fit(rated(monitor.settings(), ratings.keySet(), ratings::get)).report().accuracy();
    Report.Accuracy stream = monitor.check().get(0).accuracy();

    assertThat(stream.heldOut()).isEqualTo(file.heldOut());
    assertThat(file.heldOut() > 0).isEqualTo(count > 40_000);
    assertThat(stream.error()).isCloseTo(file.error(), withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 3", "1, 5, 0", "2, 2, 7", "6, 6, 4", "6, 1, -1e-200"})
  void aTinyOrConstantMatrixGetsEstimatesAndNoError(int rows, int columns, double value) {
    for (boolean offsets : new boolean[] {false, true}) {
      Analysis analysis =
          fit(
              rated(
                  Settings.of(Kind.RECTANGULAR, offsets, 2).withScaleColumns(rows == 2),
                  Patterns.full(rows, columns),
                  e -> value));
      Completion.Estimate estimate = estimate(analysis, new Entry(0, 0));

      assertThat(analysis.report().accuracy()).isNull();
      assertThat(analysis.completion().notes()).singleElement().asString().contains("told yet");
      assertThat(value).isBetween(estimate.low() - 1e-6, estimate.high() + 1e-6);
    }
  }

  @Test
  void snapshotsKeepTheRatingsOfTheirMomentAndTheLatestWins() {
    for (Kind kind : Kind.values()) {
      Monitor monitor = new Monitor("m", Settings.of(kind, 1));
      Map<Entry, Double> model = new HashMap<>();
      Map<Snapshot, Map<Entry, Double>> moments = new HashMap<>();
      for (int step = 0; step < 4000; step++) {
        Entry entry = Entry.of(kind, random.nextInt(6), random.nextInt(12));
        double rating = new double[] {4.5, 0.1, Double.NaN, random.nextInt(3)}[random.nextInt(4)];
        if (random.nextInt(3) == 0) {
          entry.removeFrom(monitor);
          model.remove(entry);
        } else {
          Double before = model.get(entry);
          model.merge(entry, rating, (old, latest) -> latest.isNaN() ? old : latest);
          assertThat(monitor.add("" + entry.row(), "" + entry.column(), rating))
              .isEqualTo(!model.get(entry).equals(before));
        }
        if (random.nextInt(20) == 0) {
          moments.put(monitor.snapshot(), Map.copyOf(model));
        }
      }
      moments.forEach(
          (snapshot, expected) -> {
            Map<Entry, Double> held = new HashMap<>();
            snapshot.forEachRating(
                (row, column, rating) ->
                    held.put(
                        Entry.of(kind, Integer.parseInt(row), Integer.parseInt(column)), rating));
            assertThat(held).isEqualTo(expected);
          });
    }
  }
}
