package io.completa.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.completa.testing.Certified;
import io.completa.testing.DenseOracle;
import io.completa.testing.Patterns;
import io.completa.testing.Patterns.Entry;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random histories of additions and retractions, which hover about the threshold. */
class HistoryTest {
  private static final int SEEDS = Integer.getInteger("completa.seeds", 4);
  private static final int STEPS = 150;

  @ParameterizedTest
  @CsvSource({
    "RECTANGULAR, 1, 8, 15, 1",
    "RECTANGULAR, 2, 7, 26, 1",
    "RECTANGULAR, 2, 14, 54, 1",
    "RECTANGULAR, 2, 10, 40, 2",
    "RECTANGULAR, 3, 9, 50, 1",
    "GRAM, 1, 10, 11, 1",
    "GRAM, 2, 9, 20, 1",
    "GRAM, 2, 14, 32, 2",
    "GRAM, 3, 11, 34, 1"
  })
  void theRunningMonitorAgreesWithAFreshCheckAndWithExactElimination(
      Kind kind, int rank, int size, int target, int communities) {
    Set<Status> seen = EnumSet.noneOf(Status.class);
    Settings settings = Settings.of(kind, rank);
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      Monitor monitor = new Monitor("m", settings);
      List<Entry> entries = new ArrayList<>();
      Analysis running = null;
      for (int step = 0; step < STEPS; step++) {
        for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
          if (entries.size() > target * (0.85 + 0.5 * random.nextDouble())) {
            assertThat(entries.remove(random.nextInt(entries.size())).removeFrom(monitor)).isTrue();
          } else {
            Entry entry = draw(kind, size, communities, random);
            assertThat(entry.addTo(monitor)).isEqualTo(!entries.contains(entry));
            entries.remove(entry);
            entries.add(entry);
          }
        }
        running = monitor.snapshot().analyze(rank, running, Control.NONE);
        verify(running, entries, "seed " + seed + ", step " + step + ": " + entries);
        seen.add(running.report().status());
      }
    }
    assertThat(seen).contains(Status.NOT_COMPLETABLE, Status.UNIQUELY_COMPLETABLE);
  }

  @Test
  void aSkewedStreamGivesTheReportsOfFreshChecks() {
    Random random = new Random(1);
    Monitor monitor = new Monitor("m", Settings.of(Kind.RECTANGULAR, 3));
    Report running = null;
    for (int entry = 1; entry <= 4000; entry++) {
      int row = (int) (900 * Math.pow(random.nextDouble(), 2));
      new Entry(row, (int) (700 * Math.pow(random.nextDouble(), 3))).addTo(monitor);
      if (entry % 20 == 0) {
        running = monitor.check().get(0);
        assertThat(running)
            .usingRecursiveComparison()
            .ignoringFields("solver")
            .isEqualTo(monitor.snapshot().analyze(3, null, Control.NONE).report());
      }
    }
    assertThat(running.core().rows()).isBetween(100, running.rows() - 100);
  }

  @ParameterizedTest
  @CsvSource({
    "0-0 0-2 2-2 2-10 0-10, 7-11 3-7 9-10 0-4 4-4 8-11 6-8 6-6 6-7 9-11 0-6 8-10 4-7 4-5 5-6 5-5 0-3, 6",
    "5-7 1-2 5-6 0-2 0-1 2-2 7-7 1-1 0-6 6-7 4-5 4-4 0-4 0-3 4-6 2-3, 0-0, 5"
  })
  void aRivalThatRunsThroughTheCoreIsFound(String first, String then, int coreRows) {
    Monitor monitor = new Monitor("m", Settings.of(Kind.GRAM, 2));
    for (String batch : List.of(first, then)) {
      for (String entry : batch.split(" ", -1)) {
        monitor.add(entry.split("-", -1)[0], entry.split("-", -1)[1]);
      }
      monitor.check();
    }
    assertThat(monitor.check().get(0).core().rows()).isEqualTo(coreRows);
  }

  private static Entry draw(Kind kind, int size, int communities, Random random) {
    int width = random.nextInt(8) == 0 ? size : size / communities;
    int from = width * random.nextInt(size / width);
    return Entry.of(kind, from + random.nextInt(width), from + random.nextInt(width));
  }

  private static void verify(Analysis running, List<Entry> entries, String where) {
    Report report = Certified.verified(running).report();
    Settings settings = running.snapshot().settings();
    Report fresh = Patterns.monitor(settings, entries).check().get(0);
    assertThat(report.status()).as(where).isEqualTo(fresh.status());
    assertThat(report.core()).as(where).isEqualTo(fresh.core());
    assertThat(report.entries()).as(where).isEqualTo(entries.size());
    if (report.status() == Status.TOO_SMALL) {
      return;
    }
    DenseOracle oracle = new DenseOracle(report.kind(), report.rank(), entries);
    assertThat(report.degreesOfFreedom()).as(where).isEqualTo(oracle.degreesOfFreedom());
    assertThat(report.status() == Status.NOT_COMPLETABLE)
        .as(where)
        .isEqualTo(report.degreesOfFreedom() > 0);
    if (oracle.provesUnique()) {
      assertThat(report.status()).as(where).isEqualTo(Status.UNIQUELY_COMPLETABLE);
    }
    if (report.core().rows() > 0) {
      Monitor core = new Monitor("core", settings);
      running.forEachCoreEntry(core::add);
      Report alone = core.check().get(0);
      assertThat(alone.status()).as(where).isEqualTo(Status.UNIQUELY_COMPLETABLE);
      assertThat(alone.rows()).as(where).isEqualTo(report.core().rows());
    }
  }
}
