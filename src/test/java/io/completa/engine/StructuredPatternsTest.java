package io.completa.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.completa.testing.Certified;
import io.completa.testing.Patterns;
import io.completa.testing.Patterns.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Generated tracks, glued blocks, rings and panels. */
class StructuredPatternsTest {
  private static final int SEEDS = 2 * Integer.getInteger("completa.seeds", 4);

  private static Analysis analyze(int rank, Collection<Entry> entries) {
    Settings settings = Settings.of(Kind.RECTANGULAR, rank);
    return Certified.verified(
        Patterns.monitor(settings, entries).snapshot().analyze(rank, null, Control.NONE));
  }

  private static List<Object> verdict(Report report) {
    return Arrays.asList(
        report.status(), report.core(), report.core().bound(), report.degreesOfFreedom());
  }

  @ParameterizedTest
  @CsvSource({"tracks, 2", "tracks, 3", "tracks, 4", "glued, 2", "glued, 3", "glued, 4"})
  void theResultIsTheSameInAnyOrderAndAlongAnyHistory(String design, int rank) {
    List<String> faults = new ArrayList<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      List<Entry> entries =
          new ArrayList<>(
              design.equals("tracks")
                  ? Patterns.tracks(170, 150, rank, random)
                  : Patterns.glued(9, rank, random));
      Analysis inOrder = analyze(rank, entries);
      Report report = inOrder.report();
      Report running = afterAHistory(rank, entries, random);
      Collections.shuffle(entries, random);
      for (Report other :
          List.of(running, analyze(rank, entries).report(), afterAHistory(rank, entries, random))) {
        if (!verdict(other).equals(verdict(report))) {
          faults.add("seed " + seed + ": " + verdict(other) + " against " + verdict(report));
        }
      }
      Monitor core = new Monitor("core", Settings.of(Kind.RECTANGULAR, rank));
      inOrder.forEachCoreEntry(core::add);
      Report alone = core.check().get(0);
      if (alone.status() != Status.UNIQUELY_COMPLETABLE || alone.rows() != report.core().rows()) {
        faults.add("seed " + seed + ": the core alone is " + verdict(alone));
      }
    }
    assertThat(faults).isEmpty();
  }

  /** Checks as the entries come, with some others among them that are retracted at the end. */
  private static Report afterAHistory(int rank, List<Entry> entries, Random random) {
    Monitor monitor = new Monitor("m", Settings.of(Kind.RECTANGULAR, rank));
    Set<Entry> passing = new LinkedHashSet<>();
    Analysis last = null;
    for (int i = 0; i < entries.size(); i++) {
      entries.get(i).addTo(monitor);
      if (i % 150 == 149) {
        Entry extra =
            new Entry(
                entries.get(random.nextInt(i)).row(), entries.get(random.nextInt(i)).column());
        extra.addTo(monitor);
        passing.add(extra);
        last = monitor.snapshot().analyze(rank, last, Control.NONE);
      }
    }
    last = Certified.verified(monitor.snapshot().analyze(rank, last, Control.NONE));
    entries.forEach(passing::remove);
    passing.forEach(entry -> entry.removeFrom(monitor));
    return Certified.verified(monitor.snapshot().analyze(rank, last, Control.NONE)).report();
  }

  @ParameterizedTest
  @CsvSource({
    "0-4 1-5 2-6 3-7, UNIQUELY_COMPLETABLE",
    "4-0 5-1 6-2 7-3, UNIQUELY_COMPLETABLE",
    "0-4 1-5 6-2 7-3, FINITELY_COMPLETABLE",
    "0-4 1-4 5-2 2-5, UNIQUELY_COMPLETABLE",
    "0-4 0-5 0-6 1-7, NOT_COMPLETABLE"
  })
  void linksThatAllRunOneWayAreLinearInTheMapBetweenTwoBlocks(String links, Status status) {
    List<Entry> entries = new ArrayList<>(Patterns.full(4, 4));
    entries.addAll(Patterns.shifted(Patterns.full(4, 4), 4, 4));
    for (String link : links.split(" ", -1)) {
      entries.add(new Entry(link.charAt(0) - '0', link.charAt(2) - '0'));
    }
    assertThat(analyze(2, entries).report().status()).isEqualTo(status);
  }

  @Test
  void aThinPieceThatSharesRankRowsWithALargerCoreJoinsIt() {
    List<Entry> entries = new ArrayList<>(Patterns.full(120, 90));
    Random random = new Random(1);
    for (int row = 118; row < 220; row++) {
      for (int column : random.ints(90, 130).distinct().limit(3).toArray()) {
        entries.add(new Entry(row, column));
      }
    }
    assertThat(analyze(2, entries).report().status()).isEqualTo(Status.UNIQUELY_COMPLETABLE);
  }

  @Test
  void ringsBandsAndPanelsAreDecidedByElimination() {
    Report ring = analyze(2, Patterns.shifts(4000, 1, true, 0, 1, 3, 7)).report();
    Report band = analyze(3, Patterns.shifts(2000, 1, false, 0, 1, 2, 4, 5, 7, 8)).report();
    Report panel = analyze(3, Patterns.shifts(100, 20, false, 0, 1, 4, 5)).report();

    assertThat(ring.status()).isEqualTo(Status.UNIQUELY_COMPLETABLE);
    assertThat(band.core().columns()).isEqualTo(2003);
    assertThat(band.degreesOfFreedom()).isEqualTo(7);
    assertThat(panel.degreesOfFreedom()).isEqualTo(6);
    assertThat(List.of(ring, band, panel))
        .allMatch(r -> r.settled() && r.solver().iterations() == 0);
  }

  @ParameterizedTest
  @CsvSource({"three, 2", "booklets, 4", "uniform, 3"})
  void suggestionsAreLittleMoreThanTheDegreesOfFreedom(String design, int rank) {
    for (int seed = 0; seed < 3; seed++) {
      Random random = new Random(seed);
      List<Entry> entries = new ArrayList<>();
      switch (design) {
        case "three" -> {
          for (int row = 0; row < 396; row++) {
            for (int column : random.ints(0, 200).distinct().limit(3).toArray()) {
              entries.add(new Entry(row, column));
            }
          }
        }
        case "booklets" ->
            Patterns.shifts(12, 10, false, 0, 1, 2, 3, 4, 5, 6, 7)
                .forEach(
                    e -> entries.add(new Entry(e.row(), (e.row() / 10 * 5 + e.column()) % 72)));
        default -> entries.addAll(Patterns.uniform(Kind.RECTANGULAR, 200, 200, 1100, 3, random));
      }
      Analysis analysis = analyze(rank, entries);
      List<Cell> cells = analysis.suggest(Integer.MAX_VALUE, Control.NONE);
      Monitor monitor = Patterns.monitor(Settings.of(Kind.RECTANGULAR, rank), entries);

      assertThat(cells).allMatch(cell -> monitor.add(cell.row(), cell.column()));
      assertThat(monitor.check().get(0).status()).isEqualTo(Status.UNIQUELY_COMPLETABLE);
      assertThat((double) cells.size())
          .isLessThanOrEqualTo(1.1 * analysis.report().degreesOfFreedom() + 3);
    }
  }
}
