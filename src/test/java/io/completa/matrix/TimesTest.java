package io.completa.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import io.completa.engine.Cell;
import io.completa.engine.Kind;
import io.completa.store.Command;
import io.completa.store.Definition;
import io.completa.store.EntryWriter;
import io.completa.store.Setting;
import io.completa.tables.RowChange;
import io.completa.tables.RowKey;
import io.completa.testing.TimedCells;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Times and erasures in the stored state, of matrices that have their times in memory or not. */
class TimesTest {
  private static final Policy PLAIN = FakeTopics.policy("defaults { ranks = [1], values = true }");
  private static final Instant LATER = FakeTopics.NOON.plusSeconds(7200);
  private static final int LARGE = 60_000;

  private final FakeTopics store = new FakeTopics();
  private final TimedCells model = new TimedCells(Kind.RECTANGULAR);

  @Test
  void onlyAGivenTimeHoldsBackAnOlderRecord() {
    Matrix matrix = FakeTopics.create("m", PLAIN);
    send(matrix, "a", "x", 1, 2000, true);
    send(matrix, "a", "x", 2, 1999, true);
    send(matrix, "b", "x", 1, 2000, false);
    send(matrix, "b", "x", 2, 1999, false);
    write(matrix, writer -> writer.time(1999, true).append("a", "x", true, "in", 0, 0));

    assertThat(model.of(store.restore("m", PLAIN).snapshot().orElseThrow()))
        .isEqualTo(
            Map.of(
                new Cell("a", "x"),
                new TimedCells.Mark(1, 2000),
                new Cell("b", "x"),
                new TimedCells.Mark(2, 2000)));

    write(matrix, writer -> writer.time(2000, true).append("a", "x", true, "in", 0, 0));
    assertThat(FakeTopics.pattern(store.restore("m", PLAIN))).containsExactly("b x");
  }

  @ParameterizedTest
  @CsvSource({"1000, 1", "5, 64"})
  void aLargeMatrixIsRewrittenFromItsChunksAndTakesAWindowLater(int heapMegabytes, int mostShares) {
    Matrix matrix = store.restore("m", PLAIN, new HeapBudget(heapMegabytes << 20, 0));
    for (int round = 0; round < 3; round++) {
      fill(matrix, round);
    }
    assertThat(matrix.snapshot().orElseThrow().entriesWithoutTime())
        .as("in memory")
        .isEqualTo(LARGE);
    long before = store.bytes();

    assertThat(store.rewrite(matrix, LATER)).isBetween(Math.min(2, mostShares), mostShares);
    assertThat(store.bytes()).isLessThan(before * 2 / 3);

    store.commit(
        matrix.define(
            Definition.NONE.with(Setting.WINDOW, Optional.of(Duration.ofMillis(999))), LATER));
    assertThat(matrix.awaitsTimes()).isTrue();
    Matrix back = store.restore("m", PLAIN);
    store.check(back, LATER);
    assertThat(model.of(back.snapshot().orElseThrow())).isEqualTo(model.cells);
    assertThat(back.view().reports().get(0).entries()).isEqualTo(1000);
  }

  @Test
  void theFirstGivenTimeBringsTheOthersBack() {
    Matrix matrix = FakeTopics.create("m", PLAIN);
    fill(matrix, 1);
    send(matrix, "r0", "c0", 9, LARGE - 1, true);
    PatternLoad load = matrix.newLoad(true);
    store.run(load);
    matrix.loaded(load, LATER);

    assertThat(model.of(matrix.snapshot().orElseThrow())).isEqualTo(model.cells);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anErasedRowLeavesTheChunksEvenAfterACrash(boolean large) {
    Matrix matrix = FakeTopics.create("m", PLAIN);
    if (large) {
      fill(matrix, 0);
    } else {
      RowChange row = new RowChange("t", RowChange.Action.SET, new RowKey(0, 7));
      write(
          matrix,
          writer -> writer.key("t", row.toBytes()).append("forget-me", "keyed", false, "in", 0, 0));
    }
    send(matrix, "forget-me", "c0", 5, 1, false);
    store.commit(matrix.apply(Command.Entries.erasing("forget-me", ""), LATER));
    assertThat(stored()).contains("forget-me");

    matrix = store.restore("m", PLAIN);
    assertThat(store.rewrite(matrix)).isTrue();

    assertThat(stored()).doesNotContain("forget-me");
    assertThat(store.restore("m", PLAIN).entries()).isEqualTo(large ? LARGE : 0);
    assertThat(store.rewrite(matrix, LATER)).isZero();
  }

  @Test
  void aStreamOfErasuresDoesNotRewriteALargeMatrixForEach() {
    Matrix matrix = FakeTopics.create("m", PLAIN);
    fill(matrix, 0);
    store.commit(matrix.apply(Command.Entries.erasing("r1", ""), FakeTopics.NOON));
    assertThat(store.rewrite(matrix)).isTrue();
    store.commit(matrix.apply(Command.Entries.erasing("", "c1"), FakeTopics.NOON));

    assertThat(store.rewrite(matrix)).isFalse();
    assertThat(store.rewrite(matrix, matrix.plan(FakeTopics.NOON).deadline().orElseThrow()))
        .isOne();
    assertThat(store.restore("m", PLAIN).entries()).isEqualTo(299 * 199);
  }

  @Test
  void ratingsThatWereDroppedWhileItWasSetAsideStayDropped() {
    Matrix matrix = FakeTopics.create("m", PLAIN);
    send(matrix, "a", "x", 4, 1, false);
    matrix.fail("a fault", LATER);
    for (boolean values : new boolean[] {false, true}) {
      store.commit(matrix.define(Definition.NONE.with(Setting.VALUES, values), LATER));
    }

    assertThat(model.of(store.restore("m", PLAIN).snapshot().orElseThrow()).values())
        .containsExactly(new TimedCells.Mark(Double.NaN, 1));
  }

  /** Rates a block of 300 by 200, each cell at a time of its own. */
  private void fill(Matrix matrix, int round) {
    for (int first = 0; first < LARGE; first += 1000) {
      int from = first;
      write(
          matrix,
          writer ->
              IntStream.range(from, from + 1000)
                  .forEach(
                      i -> {
                        model.add("r" + i / 200, "c" + i % 200, round, round * LARGE + i);
                        writer
                            .rating(round)
                            .time(round * LARGE + i, false)
                            .append("r" + i / 200, "c" + i % 200);
                      }));
    }
  }

  private void send(
      Matrix matrix, String row, String column, double rating, long time, boolean given) {
    write(matrix, writer -> writer.rating(rating).time(time, given).append(row, column));
  }

  private void write(Matrix matrix, Consumer<EntryWriter> changes) {
    EntryWriter writer = new EntryWriter();
    changes.accept(writer);
    store.commit(matrix.apply((Command.Entries) Command.parse(writer.toBytes()), FakeTopics.NOON));
    matrix.settleAccount(FakeTopics.NOON);
  }

  private String stored() {
    return store.state.values().stream()
        .map(value -> new String(value, StandardCharsets.ISO_8859_1))
        .collect(Collectors.joining());
  }
}
