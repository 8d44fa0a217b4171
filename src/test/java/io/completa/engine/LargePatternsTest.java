package io.completa.engine;

import static io.completa.engine.Kind.GRAM;
import static io.completa.engine.Kind.RECTANGULAR;
import static io.completa.engine.Status.FINITELY_COMPLETABLE;
import static io.completa.engine.Status.NOT_COMPLETABLE;
import static io.completa.engine.Status.UNIQUELY_COMPLETABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.completa.testing.Certified;
import io.completa.testing.Patterns;
import io.completa.testing.Patterns.Entry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LargePatternsTest {
  private final Random random = new Random(11);

  private Monitor shuffled(Kind kind, int rank, Collection<Entry> entries) {
    List<Entry> order = new ArrayList<>(entries);
    Collections.shuffle(order, random);
    return Patterns.monitor(Settings.of(kind, rank), order);
  }

  private Report check(Kind kind, int rank, Collection<Entry> entries) {
    return Certified.verified(
            shuffled(kind, rank, entries).snapshot().analyze(rank, null, Control.NONE))
        .report();
  }

  @ParameterizedTest
  @CsvSource({
    "RECTANGULAR, 2, 1002, 1002, 12821",
    "RECTANGULAR, 5, 4000, 200, 40000",
    "RECTANGULAR, 2, 3000, 3000, 13500",
    "RECTANGULAR, 10, 600, 800, 22000",
    "GRAM, 2, 3000, 3000, 9000",
    "GRAM, 6, 1500, 1500, 15000"
  })
  void provesUniformPatterns(Kind kind, int rank, int rows, int columns, int count) {
    Report report =
        check(kind, rank, Patterns.uniform(kind, rows, columns, count, rank + 1, random));
    assertThat(report.status()).isEqualTo(UNIQUELY_COMPLETABLE);
    assertThat(report.core()).isEqualTo(new Report.Core(rows, columns, 1));
  }

  @ParameterizedTest
  @CsvSource({
    "2, 2, 3, NOT_COMPLETABLE, 1, 300",
    "2, 2, 4, FINITELY_COMPLETABLE, 0, 300",
    "2, 2, 6, UNIQUELY_COMPLETABLE, 0, 600",
    "2, 3, 8, NOT_COMPLETABLE, 1, 300",
    "2, 3, 9, FINITELY_COMPLETABLE, 0, 300",
    "2, 3, 11, UNIQUELY_COMPLETABLE, 0, 600",
    "12, 2, 3, NOT_COMPLETABLE, 11, 300",
    "12, 2, 4, FINITELY_COMPLETABLE, 0, 300",
    "12, 2, 6, UNIQUELY_COMPLETABLE, 0, 3600"
  })
  void countsTheLinksBetweenBlocks(
      int blocks, int rank, int links, Status status, long freedom, int coreRows) {
    Report report =
        check(RECTANGULAR, rank, Patterns.linkedBlocks(blocks, 300, 12, rank, links, random));
    assertThat(report.status()).isEqualTo(status);
    assertThat(report.degreesOfFreedom()).isEqualTo(freedom);
    assertThat(report.core().rows()).isEqualTo(coreRows);
  }

  @Test
  void retractingOneLinkAtATimeUndoesAJoint() {
    List<Entry> entries = Patterns.linkedBlocks(2, 300, 12, 2, 6, random);
    Monitor monitor = shuffled(RECTANGULAR, 2, entries);
    assertThat(monitor.check().get(0).status()).isEqualTo(UNIQUELY_COMPLETABLE);
    entries.get(entries.size() - 1).removeFrom(monitor);
    entries.get(entries.size() - 2).removeFrom(monitor);
    assertThat(monitor.check().get(0).status()).isEqualTo(FINITELY_COMPLETABLE);
    entries.get(entries.size() - 3).removeFrom(monitor);
    assertThat(monitor.check().get(0).status()).isEqualTo(NOT_COMPLETABLE);
  }

  @Test
  void growthSettlesAChainThatCarriesNoStress() {
    Report report = check(RECTANGULAR, 3, Patterns.chain(3000, 3));
    assertThat(report.status()).isEqualTo(UNIQUELY_COMPLETABLE);
    assertThat(report.solver().iterations()).isZero();
  }

  @Test
  void gluesBlocksThatShareRankRows() {
    List<Entry> entries = new ArrayList<>();
    for (int b = 0; b < 30; b++) {
      entries.addAll(
          Patterns.shifted(
              Patterns.uniform(RECTANGULAR, 102, 100, 900, 3, random), 100 * b, 100 * b));
    }
    assertThat(check(RECTANGULAR, 2, entries).status()).isEqualTo(UNIQUELY_COMPLETABLE);
  }

  @Test
  void theCoreIsTheLargestCommunityNotTheDensest() {
    List<Entry> entries = new ArrayList<>(Patterns.full(60, 60));
    entries.addAll(
        Patterns.shifted(Patterns.uniform(RECTANGULAR, 500, 400, 3000, 3, random), 60, 60));
    entries.add(new Entry(0, 60));
    Report report = check(RECTANGULAR, 2, entries);
    assertThat(List.of(report.core().rows(), report.core().columns())).containsExactly(500, 400);
    assertThat(report.degreesOfFreedom()).isEqualTo(3);
    assertThat(report.reason()).contains("2 blocks", "too loosely");
  }

  @Test
  void aBipartiteGramPatternIsFreeUntilOneSideHasEnoughEntriesOfItsOwn() {
    Monitor monitor =
        shuffled(
            GRAM,
            2,
            Patterns.shifted(Patterns.uniform(RECTANGULAR, 200, 200, 2400, 3, random), 0, 200));
    assertThat(monitor.check().get(0).degreesOfFreedom()).isEqualTo(3);
    monitor.add("0", "1");
    monitor.add("2", "3");
    assertThat(monitor.check().get(0).status()).isEqualTo(NOT_COMPLETABLE);
    monitor.add("4", "205");
    monitor.add("206", "207");
    assertThat(monitor.check().get(0).status()).isEqualTo(FINITELY_COMPLETABLE);
  }

  @Test
  void entriesInsideTheCoreAndNewRowsNeedNoSolve() {
    Monitor monitor =
        shuffled(RECTANGULAR, 10, Patterns.uniform(RECTANGULAR, 1200, 1200, 36000, 11, random));
    assertThat(monitor.check().get(0).solver().iterations()).isPositive();
    for (int column = 0; column < 10; column++) {
      monitor.add("new", "" + column);
      monitor.add("5", "" + column);
    }
    Report report = monitor.check().get(0);
    assertThat(report.status()).isEqualTo(UNIQUELY_COMPLETABLE);
    assertThat(report.rows()).isEqualTo(1201);
    assertThat(report.solver().iterations()).isZero();
  }

  @Test
  void runningOutOfBudgetIsInconclusiveAndNamesTheSetting() {
    Monitor monitor =
        shuffled(RECTANGULAR, 12, Patterns.uniform(RECTANGULAR, 4000, 4000, 128000, 13, random));
    monitor.configure(monitor.settings().withMaxIterations(3));
    Report report = monitor.check().get(0);
    assertThat(report.status()).isEqualTo(Status.INCONCLUSIVE);
    assertThat(report.reason()).contains("max-iterations");
    assertThat(report.degreesOfFreedom()).isNull();
    assertThat(report.settled()).isFalse();

    monitor.configure(monitor.settings().withMaxIterations(5000));
    assertThat(monitor.check().get(0).status()).isEqualTo(UNIQUELY_COMPLETABLE);
  }

  @Test
  void aSolveCanBeCancelled() {
    Snapshot snapshot =
        shuffled(RECTANGULAR, 10, Patterns.uniform(RECTANGULAR, 1200, 1200, 36000, 11, random))
            .snapshot();
    AtomicBoolean solving = new AtomicBoolean();
    Control control =
        new Control() {
          @Override
          public boolean cancelled() {
            return solving.get();
          }

          @Override
          public void progress(String stage, double fraction) {
            solving.set(fraction > 0);
          }
        };
    assertThatThrownBy(() -> snapshot.analyze(10, null, control))
        .isInstanceOf(CancellationException.class);
  }

  @ParameterizedTest
  @CsvSource({"11, 110", "24, 240"})
  void findsTheSeedOfWhatGrewFromOneInAnyOrder(int rank, int size) {
    Report report =
        check(
            RECTANGULAR, rank, Patterns.grown(Patterns.full(rank, rank), rank, rank, size, random));

    assertThat(report.status()).isEqualTo(UNIQUELY_COMPLETABLE);
  }

  @Test
  void findsAFullBlockThatNoCountSetsApart() {
    Set<Entry> entries = Patterns.uniform(RECTANGULAR, 600, 600, 0, 13, random);
    entries.addAll(Patterns.shifted(Patterns.full(10, 10), 590, 590));

    assertThat(check(RECTANGULAR, 9, entries).core().rows()).isEqualTo(10);
  }
}
