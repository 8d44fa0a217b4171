package io.completa.matrix;

import static io.completa.matrix.FakeTopics.NOON;
import static io.completa.matrix.FakeTopics.batch;
import static io.completa.matrix.FakeTopics.pattern;
import static io.completa.matrix.FakeTopics.policy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.completa.engine.Control;
import io.completa.engine.Kind;
import io.completa.store.Definition;
import io.completa.store.Write.Topic;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MatrixTest {
  private static final Policy RANK_ONE = policy("defaults.ranks = [1]");
  private static final Definition GRAM = FakeTopics.definition(Kind.GRAM, null, null, null);

  private final FakeTopics store = new FakeTopics();
  private Matrix matrix = FakeTopics.create("m", RANK_ONE);

  @Test
  void theStoredSizeFollowsThePatternAndNotTheHistory() {
    store.apply(matrix, cells("", 1000));
    long fresh = store.bytes();
    long largest = 0;
    for (int step = 0; step < 4_000; step++) {
      store.apply(matrix, step % 2 == 0 ? "extra x" : "-extra x");
      store.rewrite(matrix);
      largest = Math.max(largest, store.bytes());
    }
    assertThat(largest).isLessThan(2 * fresh);
    store.apply(matrix, cells("-", 990));
    store.rewrite(matrix);
    assertThat(store.bytes()).isLessThan(fresh / 20);
    assertThat(store.restore("m", RANK_ONE).entries()).isEqualTo(10);
  }

  @Test
  void repeatsAreNotStoredAndNeedNoCheck() {
    store.apply(matrix, "a x");
    store.check(matrix, NOON);
    assertThat(matrix.apply(batch("a x", "-b y"), NOON)).isEmpty();
    assertThat(matrix.view().upToDate()).isTrue();
  }

  @Test
  void noRecordOutgrowsKafkasLimitWithTheLongestIds() {
    Random random = new Random(1);
    Supplier<String> id =
        () ->
            random
                .ints(8192, 0x20000, 0x2A000)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
    matrix = FakeTopics.create(id.get(), RANK_ONE);
    String[] cells =
        IntStream.range(0, 30).mapToObj(i -> id.get() + " " + id.get()).toArray(String[]::new);
    store.apply(matrix, cells);
    churn();
    for (int i = 0; i < 24; i++) {
      List<Integer> ranks = List.of(i + 1);
      store.commit(matrix.define(FakeTopics.definition(null, ranks, null, null), NOON));
      store.check(matrix, NOON);
    }
    assertThat(store.state).allSatisfy((key, value) -> assertThat(value).hasSizeLessThan(600_000));
    assertThat(store.restore(matrix.name(), RANK_ONE).entries()).isEqualTo(30);
  }

  @Test
  void aRestoredMatrixIsNotUpToDateAndAnnouncesNothingTwice() {
    store.apply(matrix, "a x", "a y", "b x");
    store.check(matrix, NOON);
    matrix = store.restore("m", RANK_ONE);
    assertThat(matrix.view().upToDate()).isFalse();
    store.check(matrix, NOON.plusSeconds(3600));
    assertThat(matrix.view().upToDate()).isTrue();
    assertThat(store.events(Topic.STATUS)).hasSize(1);
    assertThat(store.events(Topic.ALERTS)).hasSize(1);
  }

  @Test
  void aCheckThatEntriesOvertookIsAnnouncedButNotUpToDate() {
    store.apply(matrix, "a x");
    Check check = FakeTopics.start(matrix, Job.Work.CHECK, 1, NOON);
    store.apply(matrix, "b y");
    store.finish(matrix, check, NOON);
    assertThat(store.events(Topic.STATUS).get(0).path("entries").asInt()).isEqualTo(1);
    assertThat(matrix.view().upToDate()).isFalse();
  }

  @Test
  void aCheckUnderOldSettingsIsDropped() {
    store.apply(matrix, "a x", "a y", "b x");
    Check check = FakeTopics.start(matrix, Job.Work.CHECK, 1, NOON);
    store.commit(matrix.define(FakeTopics.definition(null, null, 5, 5), NOON));
    assertThat(store.finish(matrix, check, NOON)).isEmpty();
    store.check(matrix, NOON);
    assertThat(store.events(Topic.STATUS))
        .extracting(json -> json.path("status").asText())
        .containsExactly("NOT_COMPLETABLE");
  }

  @Test
  void changesMadeBeforeAndAfterBecomingGramKeepTheirMeaning() {
    store.apply(matrix, "a b", "b a", "-a b", "c d");
    store.commit(matrix.define(GRAM, NOON));
    store.apply(matrix, "-d c");
    Matrix restored = store.restore("m", RANK_ONE);
    assertThat(restored.entries()).isEqualTo(1);
    assertThat(pattern(restored)).isSubsetOf("a b", "b a");
  }

  @Test
  void aGramMatrixWithEntriesStaysOne() {
    store.apply(matrix, "a b");
    store.commit(matrix.define(GRAM, NOON));
    Definition rectangular = FakeTopics.definition(Kind.RECTANGULAR, null, null, null);
    assertThatThrownBy(() -> matrix.define(rectangular, NOON)).isInstanceOf(Matrices.Refused.class);
    store.commit(matrix.define(FakeTopics.definition(null, List.of(3), null, null), NOON));
    assertThat(store.restore("m", RANK_ONE).view().settings().kind()).isEqualTo(Kind.GRAM);
  }

  @Test
  void pastTheLimitNewEntriesAreRejectedAndTheRestGoesOn() {
    matrix = FakeTopics.create("m", policy("limits.entries-per-matrix = 2"));
    store.apply(matrix, "a x", "b x", "c x", "a x", "-a x", "d x");
    assertThat(pattern(matrix)).containsOnly("b x", "d x");
    assertThat(store.events(Topic.REJECTED))
        .map(Object::toString)
        .containsExactly(
            "{\"topic\":\"in\",\"partition\":3,\"offset\":102,\"cause\":\"the matrix is at"
                + " completa.limits.entries-per-matrix = 2\",\"matrix\":\"m\",\"row\":\"c\","
                + "\"column\":\"x\"}");
  }

  @Test
  void eachRankIsAnnouncedAndAgesByItself() {
    matrix = FakeTopics.create("m", policy("defaults.ranks = [1, 2]"));
    store.apply(matrix, "a x");
    store.check(matrix, NOON);
    store.commit(matrix.apply(batch("a y", "b x"), NOON.plusSeconds(10)));
    Check slow = FakeTopics.start(matrix, Job.Work.CHECK, 2, NOON.plusSeconds(11));
    store.commit(matrix.apply(batch("b y"), NOON.plusSeconds(20)));
    Check quick = FakeTopics.start(matrix, Job.Work.CHECK, 1, NOON.plusSeconds(21));
    store.finish(matrix, quick, NOON.plusSeconds(22));
    assertThat(store.events(Topic.ALERTS)).hasSize(1);
    assertThat(matrix.view().progress())
        .map(rank -> rank.age(NOON.plusSeconds(30)))
        .containsExactly(0.0, 20.0);

    store.finish(matrix, slow, NOON.plusSeconds(25));
    assertThat(matrix.view().reportAge(NOON.plusSeconds(30))).isEqualTo(10.0);
    assertThat(matrix.view().upToDate()).isFalse();
  }

  @Test
  void anEarlyResultIsAnnouncedOnceAndDrawsNoDip() {
    matrix = FakeTopics.create("m", policy("defaults.ranks = [2]"));
    store.apply(
        matrix, IntStream.range(0, 16).mapToObj(i -> i / 4 + " " + i % 4).toArray(String[]::new));
    store.check(matrix, NOON);
    store.apply(matrix, "thin 0");
    Check check = FakeTopics.start(matrix, Job.Work.CHECK, 2, NOON);
    Control noTime =
        new Control() {
          @Override
          public boolean cancelled() {
            return false;
          }

          @Override
          public boolean timeIsUp() {
            return true;
          }
        };
    store.commit(
        matrix.interim(check, check.snapshot().analyze(2, null, noTime), NOON.plusSeconds(1)));
    assertThat(store.events(Topic.STATUS))
        .map(json -> json.get("status").asText() + " " + json.get("settled"))
        .containsExactly("UNIQUELY_COMPLETABLE true", "NOT_COMPLETABLE false");
    assertThat(matrix.view().upToDate()).isFalse();
    assertThat(matrix.view().history().samples()).extracting("coverage").containsExactly(1.0);

    store.finish(matrix, check, NOON.plusSeconds(2));
    assertThat(store.events(Topic.STATUS)).hasSize(2);
    assertThat(matrix.view().upToDate()).isTrue();
    assertThat(matrix.view().history().samples()).extracting("coverage").containsExactly(1.0, 0.8);
  }

  @Test
  void noConfigurationChangesTheKindOfStoredEntries() {
    Policy gram = policy("defaults { ranks = [1], kind = gram }");
    store.apply(matrix, "a b", "b a");
    matrix = store.restore("m", gram);
    assertThat(matrix.keptSetting()).get().asString().startsWith("stays rectangular");
    store.commit(matrix.define(FakeTopics.definition(null, List.of(2), null, null), NOON));
    store.apply(matrix, "c d", "d c");
    assertThat(pattern(store.restore("m", gram))).containsOnly("a b", "b a", "c d", "d c");

    store.apply(FakeTopics.create("g", gram), "a b", "b a");
    assertThat(store.restore("g", RANK_ONE).settings().kind()).isEqualTo(Kind.GRAM);

    store.apply(matrix, "-a b", "-b a", "-c d", "-d c");
    assertThat(store.restore("m", gram).settings().kind()).as("when empty").isEqualTo(Kind.GRAM);
  }

  @Test
  void aStartWithOtherRanksOrLowerLimitsLosesNothing() {
    store.commit(matrix.define(FakeTopics.definition(null, List.of(7), null, null), NOON));
    store.apply(matrix, "a x", "b y");
    matrix = store.restore("m", policy("limits { rank = 5, entries-per-matrix = 1 }"));
    assertThat(matrix.view().failure()).contains("rank 7 is above completa.limits.rank = 5");
    assertThat(matrix.checkable()).isFalse();
    assertThat(pattern(matrix)).hasSize(2);
    assertThat(store.restore("m", RANK_ONE).settings().ranks()).containsExactly(7);
    store.commit(matrix.define(Definition.NONE, NOON));
    assertThat(matrix.view().failure()).isNull();

    store.check(store.restore("m", RANK_ONE), NOON);
    matrix = store.restore("m", policy("defaults.ranks = [3]"));
    store.check(matrix, NOON.plusSeconds(60));
    assertThat(matrix.view().history().samples()).extracting("rank").containsExactly(3);
    assertThat(store.restore("m", RANK_ONE).view().history().samples())
        .extracting("rank")
        .containsExactly(1);
  }

  @Test
  void forgettingResolvesIncidentsAndLeavesNothing() {
    store.apply(matrix, "a x", "a y", "b x");
    store.check(matrix, NOON);
    churn();
    store.apply(matrix, "c x");
    store.commit(store.restore("m", RANK_ONE).forget(NOON));
    assertThat(store.state).isEmpty();
    assertThat(store.events(Topic.ALERTS))
        .extracting(json -> json.path("state").asText())
        .containsExactly("firing", "resolved");
  }

  @Test
  void theHistoryIsBoundedAndKeepsItsEnds() {
    store.apply(matrix, "a x", "b y");
    for (int i = 0; i < 300; i++) {
      store.apply(matrix, i % 2 == 0 ? "a y" : "-a y");
      store.check(matrix, NOON.plusSeconds(i));
    }
    History history = store.restore("m", RANK_ONE).view().history();
    assertThat(history.changes()).hasSize(50).last().extracting("sequence").isEqualTo(300L);
    assertThat(history.samples()).hasSize(120).isEqualTo(matrix.view().history().samples());
    assertThat(history.samples().get(0).time()).isEqualTo(NOON);
    assertThat(history.samples().get(119).time()).isEqualTo(NOON.plusSeconds(299));
  }

  /** Leaves the pattern as it is, in a snapshot. */
  private void churn() {
    store.apply(matrix, cells("", 600));
    store.apply(matrix, cells("-", 600));
    assertThat(store.rewrite(matrix)).isTrue();
  }

  private static String[] cells(String sign, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> sign + "r" + i + " c" + i)
        .toArray(String[]::new);
  }
}
