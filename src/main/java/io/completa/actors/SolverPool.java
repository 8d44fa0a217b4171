package io.completa.actors;

import io.completa.engine.Analysis;
import io.completa.engine.Control;
import io.completa.matrix.HeapBudget;
import io.completa.matrix.Matrices;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs slow work off the actors' threads, within the heap's budget. Cancelling a returned future
 * stops its work.
 *
 * <p>A check starts in the quick lane, and moves to the slow one after a little processor time, so
 * no long solve holds up a small matrix. In the slow lane the matrices take short turns, so none
 * holds up a large one either. A check keeps its thread between turns: it waits inside {@link
 * Control#cancelled}, and loses no work. Queries have a lane of their own, and run to their end.
 */
final class SolverPool implements AutoCloseable {
  private static final long QUICK_BUDGET = Duration.ofMillis(100).toNanos();
  private static final long TURN = Duration.ofMillis(200).toNanos();
  private static final long ROOM_EVERY_MILLIS = 250;
  private static final int WAITING_QUERIES = 64;
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  /** What a check is, which decides where it starts. */
  enum Work {
    SMALL,
    /** Slow before it first asks whether to stop. */
    LARGE,
    /** A noise gain or a forecast. Those have a lane of their own, so no status waits for one. */
    MEASUREMENT,
    /** So do fits, which must not wait for a noise gain either. */
    FIT
  }

  /** A result, and the time that its turns took. */
  record Timed<T>(T value, long nanos) {}

  /** The work needs more heap than the matrices leave. */
  static final class TooLarge extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final long bytes;

    TooLarge(long bytes) {
      super(null, null, false, false);
      this.bytes = bytes;
    }
  }

  private final HeapBudget budget;
  private final Lane quick;
  private final Lane slow;
  private final Lane measurements;
  private final Lane fits;
  private final Lane queries;
  private final AtomicInteger checksWaitingForRoom = new AtomicInteger();

  /** Never shut down: its threads end when they are idle. The lanes bound how many work. */
  private final Executor threads;

  private final HeapWatch watch;
  private volatile boolean closed;

  SolverPool(int turns, HeapBudget budget) {
    this.budget = budget;
    watch = new HeapWatch(budget);
    quick = new Lane(Math.max(2, turns));
    slow = new Lane(turns);
    measurements = new Lane(Math.max(1, turns / 2));
    fits = new Lane(turns);
    queries = new Lane(turns);
    AtomicInteger number = new AtomicInteger();
    threads =
        Executors.newCachedThreadPool(
            task -> {
              Thread thread = new Thread(task, "completa-solver-" + number.incrementAndGet());
              thread.setDaemon(true);
              return thread;
            });
  }

  /**
   * Runs a check of a matrix. It may be started again, so it must have no side effects.
   *
   * @param bytes the heap that it needs beside what it will ask for
   * @param news takes what it has proven before its end
   */
  <T> CompletableFuture<Timed<T>> check(
      String matrix, Work size, long bytes, Consumer<Analysis> news, Function<Control, T> work) {
    Lane lane =
        switch (size) {
          case SMALL -> quick;
          case LARGE -> slow;
          case MEASUREMENT -> measurements;
          case FIT -> fits;
        };
    return new Job<>(matrix, lane, bytes, news, work).queue();
  }

  <T> CompletableFuture<T> query(long bytes, Function<Control, T> work) {
    if (queries.waiting() >= WAITING_QUERIES) {
      return CompletableFuture.failedFuture(
          new Matrices.Unavailable("too many queries are waiting"));
    }
    CompletableFuture<Timed<T>> job = new Job<>("", queries, bytes, early -> {}, work).queue();
    CompletableFuture<T> result = new CompletableFuture<>();
    var unusedResult =
        job.handle(
            (timed, failure) ->
                failure == null
                    ? result.complete(timed.value())
                    : result.completeExceptionally(explain(failure)));
    var unusedCancellation = result.handle((value, failure) -> job.cancel(false));
    return result;
  }

  int checksRunning() {
    return quick.taken() + slow.taken() + measurements.taken() + fits.taken();
  }

  int checksQueued() {
    return quick.waiting()
        + slow.waiting()
        + measurements.waiting()
        + fits.waiting()
        + checksWaitingForRoom.get();
  }

  @Override
  public void close() {
    closed = true;
    watch.close();
  }

  private Throwable explain(Throwable failure) {
    return failure instanceof TooLarge large
        ? new Matrices.Unavailable(
            "for this query the instance needs " + budget.heapFor(0, large.bytes))
        : failure;
  }

  /** One piece of work, and its own {@link Control}. */
  private final class Job<T> implements Control {
    private final String owner;
    private final long base;
    private final Consumer<Analysis> news;
    private final Function<Control, T> work;
    private final CompletableFuture<Timed<T>> result = new CompletableFuture<>();
    private final Semaphore turn = new Semaphore(0);
    private Lane lane;
    private volatile long needed;
    private volatile HeapBudget.Lease lease = budget.lease();
    private volatile @Nullable Thread thread;
    private long turnStart;
    private long cpuAtStart;
    private long spent;

    Job(String owner, Lane lane, long base, Consumer<Analysis> news, Function<Control, T> work) {
      this.news = news;
      this.owner = owner;
      this.lane = lane;
      this.base = base;
      this.work = work;
      needed = base;
    }

    CompletableFuture<Timed<T>> queue() {
      lane.request(owner, () -> threads.execute(this::run));
      return result;
    }

    @Override
    public boolean cancelled() {
      watch.look();
      if (Thread.currentThread().equals(thread) && !stopped()) {
        shareTheProcessor();
      }
      return stopped();
    }

    @Override
    public void interim(Analysis early) {
      news.accept(early);
    }

    @Override
    public void willHold(long bytes) {
      hold(base + bytes);
    }

    private synchronized void hold(long bytes) {
      needed = Math.max(needed, bytes);
      lease.hold(needed);
    }

    private boolean stopped() {
      return closed || result.isDone() || lease.revoked();
    }

    /** A solve that runs out of memory or stack fails alone: all that it allocated is garbage. */
    private void run() {
      thread = Thread.currentThread();
      turnStart = System.nanoTime();
      cpuAtStart = THREADS.getCurrentThreadCpuTime();
      Runnable then = () -> result.cancel(false);
      try {
        if (!stopped()) {
          hold(base);
          T value = work.apply(this);
          Timed<T> timed = new Timed<>(value, spent + System.nanoTime() - turnStart);
          then = () -> result.complete(timed);
        }
      } catch (CancellationException e) {
        if (!lease.covers(needed)) {
          then = this::awaitRoom;
        }
      } catch (RuntimeException | VirtualMachineError | AssertionError e) {
        then = () -> result.completeExceptionally(e);
      } finally {
        thread = null;
        lease.close();
        lane.release();
      }
      then.run();
    }

    /** Starts again a little later, with all that it has asked for, unless that can never fit. */
    private void awaitRoom() {
      needed = Math.max(needed, lease.least());
      if (!budget.admitsWork(needed)) {
        result.completeExceptionally(new TooLarge(needed));
        return;
      }
      int count = lane == queries ? 0 : 1;
      checksWaitingForRoom.addAndGet(count);
      CompletableFuture.delayedExecutor(ROOM_EVERY_MILLIS, TimeUnit.MILLISECONDS, threads)
          .execute(
              () -> {
                checksWaitingForRoom.addAndGet(-count);
                lease = budget.lease();
                var unused = queue();
              });
    }

    private void shareTheProcessor() {
      long held = System.nanoTime() - turnStart;
      boolean over =
          lane == quick
              ? held > QUICK_BUDGET && usedTheQuickBudget()
              : lane != queries && held > TURN && lane.waiting() > 0;
      if (over) {
        spent += held;
        lane.release();
        lane = lane == quick ? slow : lane;
        lane.request(owner, turn::release);
        turn.acquireUninterruptibly();
        turnStart = System.nanoTime();
      }
    }

    /**
     * Counts processor time, so that a pause or a busy machine does not make small work look big.
     */
    private boolean usedTheQuickBudget() {
      return cpuAtStart < 0 || THREADS.getCurrentThreadCpuTime() - cpuAtStart > QUICK_BUDGET;
    }
  }
}
