package io.completa.actors;

import static io.completa.matrix.FakeTopics.batch;
import static io.completa.matrix.FakeTopics.policy;
import static org.assertj.core.api.Assertions.assertThat;

import io.completa.engine.Analysis;
import io.completa.engine.Control;
import io.completa.engine.Status;
import io.completa.harness.Wait;
import io.completa.matrix.Check;
import io.completa.matrix.Counters;
import io.completa.matrix.FakeTopics;
import io.completa.matrix.HeapBudget;
import io.completa.matrix.Matrices;
import io.completa.matrix.MatrixView;
import io.completa.store.Command;
import io.completa.store.Write;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Real actors and the real pool. Checks of matrices with certain names fail, or never end. */
class ActorsTest {
  private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  private final FakeHome home = new FakeHome();
  private final Map<String, MatrixView> views = home.views;
  private final AtomicBoolean failing = new AtomicBoolean(true);
  private final AtomicInteger endless = new AtomicInteger();
  private final AtomicInteger starts = new AtomicInteger();
  private final Actors actors =
      new Actors(
          policy(
              """
              defaults.ranks = [1], limits.matrices = 6, checks.threads = 2
              alerts.rules.uniquely-completable.resolve-after = 50ms"""),
          new HeapBudget(64 << 20, 0),
          new Counters(meters),
          this::solve);
  private final Actors.Partition partition = home.restore(actors);
  private long offset;

  @AfterEach
  void stop() {
    actors.close();
  }

  @Test
  void aFailingSolveIsVisibleLeavesTheOthersRunningAndIsRepeated() {
    send("failing", batch("a x"));
    await("failing", view -> view.failure() != null);
    send("sound", batch("a x"));
    await("sound", MatrixView::upToDate);
    assertThat(views.get("failing").failure()).contains("OutOfMemoryError");
    assertThat(views.get("failing").upToDate()).isFalse();
    assertThat(meters.counter("completa.check.failures").count()).isPositive();

    failing.set(false);
    await("failing", view -> view.upToDate() && view.failure() == null);
  }

  @Test
  void aFaultInAnActorSetsItsMatrixAsideAloneAndItComesBackWhole() {
    send("faulty", batch("a x"));
    await("faulty", view -> String.valueOf(view.failure()).contains("its actor failed"));
    send("faulty", batch("b x"));
    send("sound", batch("a x"));
    await("sound", MatrixView::upToDate);
    failing.set(false);
    await("faulty", view -> view.upToDate() && view.entries() == 2 && view.failure() == null);
    assertThat(home.topics.events(Write.Topic.STATUS)).hasSize(2);
  }

  @Test
  void endlessSolvesHoldUpNoOtherMatrixOrRankAndCanBeCancelled() {
    for (int i = 0; i < 4; i++) {
      send(
          "endless" + i,
          new Command.Define("id", FakeTopics.definition(null, List.of(1, 2), null, null)));
    }
    Wait.until("all to have begun", () -> endless.get() == 4);
    Wait.until("a queue", () -> actors.checksQueued() == 2 && actors.checksRunning() == 2);
    send("slow", batch("a x"));
    send("small", batch("a x"));
    send("endless0", batch("b y"));
    await("small", MatrixView::upToDate);
    await("slow", MatrixView::upToDate);
    assertThat(starts).as("starts of the slow check").hasValue(1);
    await("endless0", view -> view.analysis(2).filter(a -> a.report().entries() == 1).isPresent());
    assertThat(views.get("endless0").upToDate()).isFalse();
    partition.stop();
    Wait.until("the solves to stop", () -> endless.get() == 0);
  }

  @Test
  void aRewriteIsStreamedAndLeavesOnlyItsSnapshot() {
    String padding = "p".repeat(4000);
    for (String sign : List.of("", "-", "")) {
      for (int row = 0; row < 40; row++) {
        String start = sign + row + " " + padding;
        send("m", batch(IntStream.range(0, 40).mapToObj(c -> start + c).toArray(String[]::new)));
      }
    }
    Wait.until("every record", () -> home.outcomes.stream().anyMatch(o -> o.offset() == 119));
    Wait.asserted(() -> assertThat(home.topics.index().matrix("m").bytes()).isLessThan(14_000_000));
    assertThat(home.topics.restore("m", policy("")).entries()).isEqualTo(1600);
  }

  @Test
  void aLongSolveGivesWayWhenThePatternHasDoubled() {
    send("sparse", batch("a x"));
    Wait.until(
        "a report",
        () -> {
          send("sparse", batch("r" + offset + " x"));
          return views.containsKey("sparse") && !views.get("sparse").reports().isEmpty();
        });
    assertThat(views.get("sparse").reports().get(0).entries()).isGreaterThan(2);
  }

  @Test
  void anAlertResolvesWhenItsHoldRunsOutWithNoFurtherEntry() {
    send("m", batch("a x", "a y", "b x", "b y"));
    await("m", view -> view.firing().size() == 1);
    send("m", batch("-a y", "-b x"));
    await("m", view -> view.firing().isEmpty());
    assertThat(views.get("m").reports().get(0).status()).isEqualTo(Status.NOT_COMPLETABLE);
  }

  @Test
  void pastTheLimitOfMatricesEntriesAreRejectedUntilOneIsForgotten() {
    send("only-retracted", batch("-a x"));
    for (int i = 0; i < 7; i++) {
      send("m" + i, batch("a x"));
    }
    send("m0", new Command.Forget("id"));
    send("m7", batch("a x"));
    Wait.asserted(() -> assertThat(views).containsOnlyKeys("m1", "m2", "m3", "m4", "m5", "m7"));
    assertThat(home.topics.events(Write.Topic.REJECTED))
        .singleElement()
        .asString()
        .contains("completa.limits.matrices = 6", "\"matrix\":\"m6\"");
  }

  @Test
  void queriesAreBoundedAndStopWhenCancelled() {
    send("asked", batch("a x"));
    await("asked", MatrixView::upToDate);
    Analysis about = views.get("asked").analyses().get(0);
    AtomicInteger running = new AtomicInteger();
    List<CompletableFuture<Object>> queries = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      queries.add(actors.query(about, control -> spin(control, running)));
    }
    assertThat(queries.get(99).handle((value, e) -> e).join())
        .isInstanceOf(Matrices.Unavailable.class);
    send("m", batch("a x"));
    await("m", MatrixView::upToDate);
    queries.forEach(query -> query.cancel(false));
    Wait.until("the queries to stop", () -> running.get() == 0);
  }

  private Analysis solve(Check check, Control control) {
    String name = check.snapshot().matrix();
    if (name.equals("failing") && failing.get()) {
      throw new OutOfMemoryError("a test");
    } else if (name.startsWith("endless") && check.key().rank() == 1) {
      return spin(control, endless);
    } else if (name.equals("sparse") && check.snapshot().entries() == 1) {
      return spin(control, new AtomicInteger());
    } else if (name.equals("slow")) {
      starts.incrementAndGet();
      ThreadMXBean clock = ManagementFactory.getThreadMXBean();
      long end = clock.getCurrentThreadCpuTime() + 400_000_000;
      while (clock.getCurrentThreadCpuTime() < end && !control.cancelled()) {
        Thread.onSpinWait();
      }
    } else if (name.equals("faulty") && failing.get()) {
      return null;
    }
    return check.run(control);
  }

  private static Analysis spin(Control control, AtomicInteger running) {
    running.incrementAndGet();
    while (!control.cancelled()) {
      Thread.onSpinWait();
    }
    running.decrementAndGet();
    throw new CancellationException();
  }

  private void send(String matrix, Command command) {
    partition.deliver(matrix, offset++, command);
  }

  private void await(String matrix, Predicate<MatrixView> condition) {
    Wait.until(matrix, () -> views.containsKey(matrix) && condition.test(views.get(matrix)));
  }
}
