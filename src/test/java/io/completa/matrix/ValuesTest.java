package io.completa.matrix;

import static io.completa.matrix.FakeTopics.NOON;
import static io.completa.matrix.FakeTopics.policy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.completa.engine.Kind;
import io.completa.engine.Settings;
import io.completa.store.Command;
import io.completa.store.Definition;
import io.completa.store.EntryReader;
import io.completa.store.EntryWriter;
import io.completa.store.Setting;
import io.completa.store.Write.Topic;
import io.completa.tables.RowChange;
import io.completa.tables.RowKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Ratings, and the measurements that follow a status. */
class ValuesTest {
  private static final Policy OFF = policy("defaults.ranks = [1]");
  private static final Policy ON =
      policy(
          """
          defaults { ranks = [1], values = true, noise-gain = true }
          alerts.rules { uniquely-completable.enabled = false, good.max-error = 0.5 }""");

  private final FakeTopics store = new FakeTopics();

  @Test
  void withValuesOffNoRatingIsStoredEvenWhileSetAside() {
    Matrix matrix = FakeTopics.create("m", OFF);
    rate(matrix, "a", "x", 4);
    matrix.fail("a fault", NOON);
    rate(matrix, "b", "x", 5);
    assertThat(storedRatings()).isEmpty();
    assertThat(store.restore("m", ON).entries()).isEqualTo(2);
  }

  @Test
  void theLatestRatingLastsThroughRestartsAndOnlyAPutDropsIt() {
    Matrix matrix = FakeTopics.create("m", ON);
    rate(matrix, "a", "x", 4);
    rate(matrix, "a", "x", 3.7);
    rate(matrix, "a", "x", 3.7);
    store.apply(matrix, "a x", "b x");
    store.check(matrix, NOON);
    assertThat(storedRatings()).containsExactlyInAnyOrder(4.0, 3.7);

    matrix = store.restore("m", OFF);
    assertThat(matrix.keptSetting()).get().asString().contains("keeps its ratings");
    store.commit(matrix.define(Definition.NONE, NOON));
    for (int i = 0; i < 100; i++) {
      rate(matrix, "c", "x", i);
    }
    assertThat(store.rewrite(matrix)).isTrue();
    assertThat(ratings(store.restore("m", OFF)))
        .isEqualTo(Map.of("a", 3.7, "b", Double.NaN, "c", 99.0));

    store.commit(matrix.define(Definition.NONE.with(Setting.VALUES, false), NOON));
    matrix = store.restore("m", ON);
    assertThat(store.rewrite(matrix)).isTrue();
    assertThat(storedRatings()).isEmpty();
    assertThat(matrix.entries()).isEqualTo(3);
  }

  @Test
  void theRowsOfATableKeepTheirRatingsThroughARewrite() {
    Matrix matrix = FakeTopics.create("m", ON);
    for (int i = 0; i < 100; i++) {
      change(
          matrix,
          new RowChange("t", RowChange.Action.SET, new RowKey(0, 1 + (i % 2))),
          "r" + i % 2,
          i);
    }
    change(matrix, new RowChange("t", RowChange.Action.KEEP, new RowKey(0, 1 + 0)), "", 0.5);
    assertThat(ratings(store.restore("m", ON))).isEqualTo(Map.of("r0", 0.5, "r1", 99.0));
    assertThat(store.rewrite(matrix)).isTrue();
    assertThat(ratings(store.restore("m", ON))).isEqualTo(Map.of("r0", 0.5, "r1", 99.0));
  }

  @Test
  void theStatusComesFirstAndKeepsTheLastMeasurementUntilTheNext() {
    Matrix matrix = FakeTopics.create("m", ON);
    for (int i = 0; i < 63; i++) {
      rate(matrix, "r" + i / 8, "c" + i % 8, (1 + i / 8) * (1 + i % 8));
    }
    store.check(matrix, NOON);
    assertThat(store.events(Topic.STATUS)).hasSize(1);
    assertThat(store.events(Topic.ALERTS)).isEmpty();
    assertThat(matrix.view().upToDate()).isFalse();

    Check first = FakeTopics.start(matrix, Job.Work.FIT, 1, NOON);
    store.apply(matrix, "apart apart");
    store.check(matrix, NOON.plusSeconds(1));
    store.finish(matrix, first, NOON.plusSeconds(2));
    assertThat(store.events(Topic.STATUS)).as("no status of the older pattern").hasSize(2);
    assertThat(store.events(Topic.ALERTS)).hasSize(1);
    assertThat(matrix.view().reports().get(0).entries()).isEqualTo(64);
    assertThat(matrix.view().reports().get(0).accuracy().withoutRating()).isZero();
    assertThat(matrix.view().upToDate()).isFalse();

    Check second = FakeTopics.start(matrix, Job.Work.FIT, 1, NOON);
    store.finish(matrix, second, NOON.plusSeconds(60));
    assertThat(matrix.view().reports().get(0).accuracy().withoutRating()).isEqualTo(1);
    assertThat(matrix.view().upToDate()).as("the gain is still to come").isFalse();
    store.finish(
        matrix, FakeTopics.start(matrix, Job.Work.NOISE_GAIN, 1, NOON), NOON.plusSeconds(120));
    assertThat(matrix.view().upToDate()).isTrue();
    assertThat(store.restore("m", ON).view().history().samples())
        .anyMatch(s -> s.noiseGain() != null);
  }

  @Test
  void aGramMatrixInheritsNoOffsetsAndCannotBeGivenThem() {
    Policy offsets = policy("defaults { ranks = [0, 2], offsets = true }");
    assertThat(offsets.settings("m", Definition.NONE))
        .isEqualTo(Settings.of(Kind.RECTANGULAR, true, 0, 2));
    Definition gram = Definition.NONE.withKind(Kind.GRAM);
    assertThat(offsets.settings("m", gram)).isEqualTo(Settings.of(Kind.GRAM, 1, 2));
    assertThatThrownBy(() -> offsets.settings("m", gram.with(Setting.OFFSETS, true)))
        .isInstanceOf(Matrices.Refused.class);
    assertThatThrownBy(() -> policy("defaults.ranks = [0]"))
        .hasMessageContaining("rank 0 needs offsets");
  }

  private void rate(Matrix matrix, String row, String column, double rating) {
    EntryWriter writer = new EntryWriter();
    writer.rating(rating).append(row, column);
    store.commit(matrix.apply((Command.Entries) Command.parse(writer.toBytes()), NOON));
  }

  private void change(Matrix matrix, RowChange change, String row, double rating) {
    EntryWriter writer = new EntryWriter().key(change.table(), change.toBytes()).rating(rating);
    writer.append(row, row.isEmpty() ? "" : "x", row.isEmpty(), "in", 0, 0);
    store.commit(matrix.apply((Command.Entries) Command.parse(writer.toBytes()), NOON));
  }

  private static Map<String, Double> ratings(Matrix matrix) {
    Map<String, Double> byRow = new HashMap<>();
    matrix.snapshot().orElseThrow().forEachRating((row, column, rating) -> byRow.put(row, rating));
    return byRow;
  }

  private List<Double> storedRatings() {
    List<Double> ratings = new ArrayList<>();
    for (long offset : store.index().matrix("m").offsetsBefore(Long.MAX_VALUE)) {
      for (EntryReader change = new EntryReader(store.valueAt(offset)); change.next(); ) {
        ratings.add(change.rating());
      }
    }
    ratings.removeIf(rating -> rating.isNaN());
    return ratings;
  }
}
