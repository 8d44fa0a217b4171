package io.completa.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.completa.testing.Certified;
import io.completa.testing.TimedCells;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScopeTest {
  private static final int SEEDS = 10 * Integer.getInteger("completa.seeds", 4);
  private static final Settings RANK_TWO = Settings.of(Kind.RECTANGULAR, 2);

  @ParameterizedTest
  @EnumSource
  void anIncrementalScopeEqualsAFilterFromScratch(Kind kind) {
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      int rank = 1 + seed % 3;
      int size = 6 + random.nextInt(14);
      Monitor monitor =
          new Monitor("m", Settings.of(kind, rank).withScope(anyScope(kind, size, random)));
      TimedCells model = new TimedCells(kind);
      Map<Snapshot, Map<Cell, TimedCells.Mark>> postponed = new HashMap<>();
      Analysis last = null;
      for (int now = 0; now < 600; now++) {
        change(monitor, model, size, now - 300, random);
        Scope scope = monitor.settings().scope();
        if (random.nextInt(60) == 0) {
          postponed.put(monitor.snapshot(), model.in(scope));
        } else if (random.nextInt(100) == 0) {
          monitor.configure(monitor.settings().withScope(anyScope(kind, size, random)));
        } else if (random.nextInt(8) == 0) {
          last = Certified.verified(monitor.snapshot().analyze(rank, last, Control.NONE));
          Report report = last.report();
          String where = "seed " + seed + " at " + now + " in " + scope;
          assertThat(model.of(monitor.snapshot())).as(where).isEqualTo(model.cells);
          assertThat(model.of(monitor.snapshot().inScope())).as(where).isEqualTo(model.in(scope));
          assertThat(figures(report)).as(where).isEqualTo(figures(model.check(scope, rank)));
          long leftOut = report.leftOut() == null ? 0 : report.leftOut().entries();
          assertThat(report.entries() + leftOut).as(where).isEqualTo(model.cells.size());
          seen.add(report.status());
        }
      }
      postponed.forEach((old, expected) -> assertThat(model.of(old.inScope())).isEqualTo(expected));
    }
    assertThat(seen)
        .contains(Status.TOO_SMALL, Status.NOT_COMPLETABLE, Status.UNIQUELY_COMPLETABLE);
  }

  private static void change(Monitor monitor, TimedCells model, int size, int now, Random random) {
    String row = "" + random.nextInt(size);
    String column = "" + random.nextInt(size);
    int age = random.nextInt(4) == 0 ? random.nextInt(200) : 0;
    long time = random.nextInt(30) == 0 ? Monitor.NO_TIME : now - age;
    if (random.nextInt(100) == 0) {
      monitor.removeLine(Blockers.Axis.ROW, row);
      model.removeRow(row);
    } else if (random.nextInt(4) == 0) {
      monitor.remove(row, column, time);
      model.remove(row, column, time);
    } else {
      monitor.add(row, column, now, time);
      model.add(row, column, now, time);
    }
  }

  private static Scope anyScope(Kind kind, int size, Random random) {
    Supplier<Set<String>> ids =
        () ->
            random.nextInt(3) > 0
                ? null
                : random.ints(size, 0, size + 1).mapToObj(i -> "" + i).collect(Collectors.toSet());
    Duration window = random.nextInt(3) == 0 ? null : Duration.ofMillis(1 + random.nextInt(300));
    Set<String> rows = ids.get();
    int least = random.nextInt(5);
    return kind == Kind.GRAM
        ? new Scope(window, rows, rows, least, least)
        : new Scope(window, rows, ids.get(), least, random.nextInt(5));
  }

  /** Of equally large cores, either may be found. */
  private static List<Object> figures(Report report) {
    return List.of(
        report.status(),
        report.rows(),
        report.columns(),
        report.entries(),
        report.core().coverage());
  }

  @Test
  void namesAListedLineWithNoEntryAmongTheBlockers() {
    Monitor monitor =
        block(RANK_TWO.withScope(Scope.ALL.withColumnIds(Set.of("0", "1", "2", "typo"))));
    monitor.add("newcomer", "0");
    Analysis analysis = monitor.snapshot().analyze(2, null, Control.NONE);

    assertThat(analysis.report().status()).isEqualTo(Status.NOT_COMPLETABLE);
    assertThat(analysis.report().leftOut()).isEqualTo(new Report.LeftOut(0, 1, 4));
    assertThat(analysis.report().core().entries()).isEqualTo(12);
    assertThat(analysis.blockers(0, 1).items())
        .containsExactly(new Blockers.Item(Blockers.Axis.COLUMN, "typo", 0, 0, 2));
    assertThat(analysis.blockers(1, 9).items())
        .extracting(Blockers.Item::id)
        .containsExactly("newcomer");
    assertThat(analysis.scopeWithoutNewcomers())
        .as("no least count leaves out a listed line")
        .isNull();
  }

  @Test
  void theScopeThatItOffersAgainstNewcomersIsUnique() {
    Monitor monitor = block(RANK_TWO.withShape(9, 9));
    monitor.add("newcomer", "0");
    monitor.add("newcomer", "new film");

    Scope offered = monitor.snapshot().analyze(2, null, Control.NONE).scopeWithoutNewcomers();
    monitor.configure(monitor.settings().withScope(offered));

    assertThat(offered).isEqualTo(Scope.ALL.withMinEntries(2, 2));
    assertThat(monitor.check().get(0).status()).isEqualTo(Status.UNIQUELY_COMPLETABLE);
    assertThat(monitor.check().get(0).leftOut()).isEqualTo(new Report.LeftOut(1, 1, 2));
  }

  /** In shorter rows, the JVM's alignment of arrays takes more. */
  @ParameterizedTest
  @ValueSource(ints = {3, 7, 20, 1000})
  void aTimeTakesAtMostSixBytes(int inRow) {
    Monitor plain = new Monitor("m", RANK_TWO);
    Monitor timed = new Monitor("m", RANK_TWO);
    Random random = new Random(1);
    for (int row = 0; plain.entries() < 50_000; row++) {
      for (int column = random.nextInt(2 * inRow); column >= 0; column--) {
        plain.add("" + row, "" + column);
        timed.add("" + row, "" + column, Double.NaN, 1_700_000_000_000L + row);
      }
    }
    assertThat(timed.bytes() - plain.bytes()).isBetween(1L, 6 * plain.entries());
  }

  @Test
  void keepsEveryTimeInItsRangeExactly() {
    Monitor monitor = new Monitor("m", RANK_TWO);
    long reach = 1L << 43;
    long[] times = new Random(1).longs(99, 1 - reach, reach).toArray();
    times[0] = 1 - reach;
    times[1] = reach - 1;
    IntStream.range(0, times.length).forEach(i -> monitor.add("r", "" + i, Double.NaN, times[i]));

    long[] found = new long[times.length];
    monitor
        .snapshot()
        .forEachTimed((row, column, rating, time) -> found[Integer.parseInt(column)] = time);

    assertThat(found).isEqualTo(times);
    assertThatThrownBy(() -> monitor.add("r", "c", 1, reach))
        .isInstanceOf(IllegalArgumentException.class);
  }

  private static Monitor block(Settings settings) {
    Monitor monitor = new Monitor("m", settings);
    IntStream.range(0, 16).forEach(i -> monitor.add("" + i / 4, "" + i % 4));
    return monitor;
  }
}
