package io.completa.matrix;

import static io.completa.matrix.FakeTopics.NOON;
import static io.completa.matrix.FakeTopics.pattern;
import static io.completa.matrix.FakeTopics.policy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.completa.engine.Kind;
import io.completa.store.Definition;
import io.completa.store.Write.Topic;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Matrices that leave memory, for a fault or for their size, and come back. */
class SettingAsideTest {
  private static final Policy RANK_ONE = policy("defaults.ranks = [1]");
  private static final String PADDING = "p".repeat(1200);
  private static final long MB = 1 << 20;

  private final FakeTopics store = new FakeTopics();

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void thePatternIsWholeAfterACrashOrAFaultAtAnyStepOfARewriteOrALoad(int seed) {
    Random random = new Random(seed);
    Set<String> model = new HashSet<>();
    Matrix matrix = FakeTopics.create("m", RANK_ONE);
    Queue<Runnable> pending = new ArrayDeque<>();
    int[] seen = new int[3];
    for (int step = 0; step < 1200; step++) {
      String[] changes = new String[1 + random.nextInt(20)];
      for (int i = 0; i < changes.length; i++) {
        String cell = random.nextInt(18) + " " + random.nextInt(18) + PADDING;
        changes[i] = model.add(cell) || !model.remove(cell) ? cell : "-" + cell;
      }
      store.apply(matrix, changes);
      if (random.nextInt(pending.isEmpty() ? 80 : 12) == 0) {
        seen[0] += pending.isEmpty() ? 0 : 1;
        if (random.nextBoolean()) {
          matrix.fail("a fault", NOON);
        } else {
          matrix = store.restore("m", RANK_ONE);
          pending.clear();
        }
      } else if (!pending.isEmpty()) {
        pending.remove().run();
      } else if (matrix.needsLoad() && random.nextInt(6) == 0) {
        seen[1]++;
        planLoad(matrix, pending);
      } else {
        seen[2] += planRewrite(matrix, pending) ? 1 : 0;
      }
      if (!matrix.view().setAside()) {
        assertThat(pattern(matrix).equals(model)).as("step %d", step).isTrue();
      }
    }
    assertThat(IntStream.of(seen)).as("interruptions, loads, rewrites").allMatch(n -> n > 0);
    assertThat(pattern(store.restore("m", RANK_ONE))).isEqualTo(model);
  }

  @Test
  void theLargestGivesWayAndReturnsWhenThereIsRoom() {
    HeapBudget budget = new HeapBudget(10 * MB, 0);
    Matrix large = store.restore("large", RANK_ONE, budget);
    Matrix small = store.restore("small", RANK_ONE, budget);
    boolean[] told = {false};
    large.onEviction(() -> told[0] = true);
    fill(large, 0, 3000);
    assertThat(large.settleAccount(NOON)).isFalse();
    fill(small, 0, 2000);
    assertThat(small.settleAccount(NOON)).isFalse();
    assertThat(told[0]).isTrue();
    assertThat(large.settleAccount(NOON)).isTrue();
    assertThat(large.mayFit()).isFalse();
    assertThat(large.view().upToDate()).isFalse();

    fill(large, 3000, 3100);
    store.commit(small.forget(NOON));
    assertThat(large.mayFit()).isTrue();
    PatternLoad load = large.newLoad(true);
    store.run(load);
    large.loaded(load, NOON);
    assertThat(pattern(large)).hasSize(3100);
    large.close();
    assertThat(budget.used()).isZero();
  }

  @Test
  void aRestoreStopsEarlyAndNamesAHeapThatIsEnough() {
    fill(FakeTopics.create("m", RANK_ONE), 0, 50_000);
    Matrix aside = store.restore("m", RANK_ONE, new HeapBudget(8 * MB, MB));
    assertThat(aside.entries()).isLessThan(5_000);
    String failure = aside.view().failure();
    long heap = MB * Long.parseLong(failure.replaceAll(".*-Xmx(\\d+)m.*", "$1"));
    assertThat(heap).as(failure).isBetween(100 * MB, 200 * MB);
    assertThat(store.restore("m", RANK_ONE, new HeapBudget(heap, MB)).entries()).isEqualTo(50_000);
  }

  @Test
  void whileSetAsideItAnnouncesNothingKeepsFewChunksAndCanBeDefinedAndForgotten() {
    Matrix matrix = FakeTopics.create("m", RANK_ONE);
    store.apply(matrix, "a b", "b a");
    matrix.fail("a fault", NOON);
    for (int i = 0; i < 300; i++) {
      store.apply(matrix, "r" + i + " x");
    }
    store.check(matrix, NOON);
    assertThat(store.events(Topic.STATUS)).isEmpty();
    assertThat(store.state).hasSize(2);

    store.commit(matrix.define(FakeTopics.definition(Kind.GRAM, List.of(3), null, null), NOON));
    store.apply(matrix, "x r0");
    Definition back = FakeTopics.definition(Kind.RECTANGULAR, null, null, null);
    assertThatThrownBy(() -> matrix.define(back, NOON)).isInstanceOf(Matrices.Refused.class);
    assertThat(store.restore("m", RANK_ONE).entries()).isEqualTo(301);
    store.commit(matrix.forget(NOON));
    assertThat(store.state).isEmpty();
  }

  @Test
  void becomingGramWithoutRoomForTheCopySetsTheMatrixAside() {
    Matrix matrix = store.restore("m", RANK_ONE, new HeapBudget(10 * MB, 0));
    fill(matrix, 0, 3000);
    store.apply(matrix, "a b", "b a");
    assertThat(matrix.settleAccount(NOON)).isFalse();
    store.commit(matrix.define(FakeTopics.definition(Kind.GRAM, null, null, null), NOON));
    assertThat(matrix.settleAccount(NOON)).isTrue();
    assertThat(matrix.mayFit()).isFalse();
    assertThat(store.restore("m", RANK_ONE, new HeapBudget(10 * MB, 0)).view().setAside()).isTrue();
    store.apply(matrix, "c d", "d c");
    assertThat(store.restore("m", RANK_ONE, new HeapBudget(10 * MB, 0)).view().setAside()).isTrue();
    assertThat(store.restore("m", RANK_ONE, new HeapBudget(20 * MB, 0)).entries()).isEqualTo(3002);
  }

  @Test
  void workGetsWhatTheMatricesLeaveAndGivesWayWhenTheyGrow() {
    HeapBudget budget = new HeapBudget(16 * MB, 0);
    HeapBudget.Lease large = budget.lease();
    large.hold(10 * MB);
    assertThatThrownBy(() -> budget.lease().hold(MB)).isInstanceOf(HeapBudget.NoRoom.class);
    HeapBudget.Lease small = budget.lease();
    small.hold(MB / 2);

    Matrix matrix = store.restore("m", RANK_ONE, budget);
    fill(matrix, 0, 3000);
    assertThat(matrix.settleAccount(NOON)).isFalse();
    assertThat(List.of(large.revoked(), small.revoked())).containsExactly(true, false);
    assertThat(budget.admitsWork(10 * MB)).isFalse();
  }

  private void fill(Matrix matrix, int from, int to) {
    for (int i = from; i < to; i += 100) {
      store.apply(
          matrix,
          IntStream.range(i, i + 100).mapToObj(n -> "r " + n + PADDING).toArray(String[]::new));
    }
  }

  private void planLoad(Matrix matrix, Queue<Runnable> steps) {
    PatternLoad load = matrix.newLoad(true);
    steps.add(() -> store.run(load));
    steps.add(() -> matrix.loaded(load, NOON));
  }

  private boolean planRewrite(Matrix matrix, Queue<Runnable> steps) {
    Rewrite due = matrix.newRewrite(NOON).orElse(null);
    if (due != null) {

      long changes = due.run(part -> steps.add(() -> store.commit(matrix.rewritePart(due, part))));
      steps.add(() -> store.commit(matrix.finished(due, new Job.Written(changes), NOON)));
    }
    return due != null;
  }
}
