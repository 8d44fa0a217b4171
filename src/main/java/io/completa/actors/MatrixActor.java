package io.completa.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.actor.typed.javadsl.TimerScheduler;
import io.completa.engine.Analysis;
import io.completa.engine.Snapshot;
import io.completa.formats.SafeText;
import io.completa.matrix.Check;
import io.completa.matrix.Job;
import io.completa.matrix.Matrices;
import io.completa.matrix.Matrix;
import io.completa.matrix.Outcome;
import io.completa.matrix.PatternLoad;
import io.completa.matrix.Rewrite;
import io.completa.store.Command;
import io.completa.store.Write;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries one {@link Matrix}. It never blocks, and holds no timer while the matrix is idle.
 *
 * <p>A fault sets the matrix aside and does not restart the actor, because a restart would drop the
 * batch in hand. The matrix is then loaded again from what is stored, after a pause that doubles
 * each time.
 */
final class MatrixActor extends AbstractBehavior<MatrixActor.Message> {
  private static final Logger LOG = LoggerFactory.getLogger(MatrixActor.class);
  private static final Duration FIRST_PAUSE = Duration.ofSeconds(1);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);

  sealed interface Message {}

  /** The record at an offset of the log. */
  record Deliver(long offset, Command command) implements Message {}

  /** Asks for the entries, which are handed over once they are committed. */
  record GetEntries(CompletableFuture<Snapshot> reply) implements Message {}

  /** What a running check has proven so far. */
  record Proven(Check check, Analysis early) implements Message {}

  /** A part of a rewrite, which goes on once that is committed. */
  @SuppressWarnings("ArrayRecordComponent")
  record Chunk(Rewrite rewrite, byte[] bytes, Runnable onCommit) implements Message {}

  record Finished(Job job, Job.Result result, @Nullable Throwable fault) implements Message {}

  private record Loaded(PatternLoad load) implements Message {}

  private enum Due implements Message {
    PLAN,
    ALERT,
    LOAD
  }

  private final ActorRef<Message> self;
  private final TimerScheduler<Message> timers;
  private final ActorEnvironment environment;
  private final Matrix matrix;
  private final PartitionHome home;
  private final JobRunner jobs;
  private long offset;
  private Duration pause = FIRST_PAUSE;
  private long lastLoad = System.nanoTime();
  private @Nullable String lastFault;

  /** An actor for a matrix that has taken in the log up to and including the offset. */
  static Behavior<Message> create(
      ActorEnvironment environment,
      Matrix matrix,
      long offset,
      PartitionHome home,
      boolean restored) {
    return Behaviors.setup(
        context ->
            Behaviors.withTimers(
                timers -> {
                  var actor = new MatrixActor(context, timers, environment, matrix, offset, home);
                  return restored ? actor.step(() -> {}) : actor;
                }));
  }

  private MatrixActor(
      ActorContext<Message> context,
      TimerScheduler<Message> timers,
      ActorEnvironment environment,
      Matrix matrix,
      long offset,
      PartitionHome home) {
    super(context);
    this.timers = timers;
    this.environment = environment;
    this.matrix = matrix;
    this.offset = offset;
    this.home = home;
    ActorRef<Message> address = context.getSelf();
    self = address;
    jobs = new JobRunner(environment, matrix, address);
    matrix.onEviction(() -> address.tell(Due.PLAN));
  }

  @Override
  public Receive<Message> createReceive() {
    return newReceiveBuilder()
        .onMessage(Deliver.class, this::onDeliver)
        .onMessage(GetEntries.class, message -> step(() -> onGetEntries(message.reply())))
        .onMessage(Proven.class, message -> step(() -> onProven(message)))
        .onMessage(Chunk.class, message -> step(() -> onChunk(message)))
        .onMessage(Finished.class, message -> step(() -> onFinished(message)))
        .onMessage(Loaded.class, message -> step(() -> onLoaded(message.load())))
        .onMessageEquals(Due.PLAN, () -> step(() -> {}))
        .onMessageEquals(Due.ALERT, () -> step(() -> emit(matrix.tick(environment.now()))))
        .onMessageEquals(Due.LOAD, () -> step(this::tryToLoad))
        .onSignal(PostStop.class, signal -> onStop())
        .build();
  }

  private Behavior<Message> onDeliver(Deliver message) {
    offset = message.offset();

    if (message.command() instanceof Command.Forget forget) {
      var reply = new Outcome.Reply(forget.id(), null, true);
      List<Write> writes = matrix.forget(environment.now());
      home.accept(Outcome.withoutMatrix(matrix.name(), offset, writes, reply));
      return Behaviors.stopped();
    } else if (message.command() instanceof Command.Define define) {
      onRequest(define.id(), () -> matrix.define(define.definition(), environment.now()));
    } else if (message.command() instanceof Command.Import step) {
      onRequest(step.id(), () -> matrix.importStep(step, environment.now()));
    } else if (message.command() instanceof Command.Erase line) {
      onRequest(line.id(), () -> apply(Command.Entries.erasing(line.row(), line.column())));
    } else if (message.command() instanceof Command.Entries batch) {
      List<Write> writes = apply(batch);
      environment.counters().applied(batch.count());
      emit(writes);
    }
    return step(() -> {});
  }

  private List<Write> apply(Command.Entries batch) {
    try {
      return matrix.apply(batch, environment.now());
    } catch (RuntimeException e) {
      fail(e);
      return matrix.apply(batch, environment.now());
    }
  }

  private void onRequest(String id, Supplier<List<Write>> request) {
    List<Write> writes = List.of();
    String refusal = null;
    try {
      writes = request.get();
    } catch (Matrices.Refused e) {
      refusal = e.getMessage();
    } catch (RuntimeException e) {
      refusal = fail(e);
    }
    var reply = new Outcome.Reply(id, refusal, true);
    home.accept(new Outcome(matrix.name(), offset, writes, matrix.view(), reply, null));
  }

  private void onGetEntries(CompletableFuture<Snapshot> reply) {
    matrix
        .snapshot()
        .ifPresentOrElse(
            entries -> emit(List.of(), () -> reply.complete(entries)),
            () ->
                reply.completeExceptionally(
                    new Matrices.Unavailable(
                        matrix.view().failure() + "; the export command reads them from Kafka")));
  }

  /** Does something, and then starts or times whatever is due. */
  private Behavior<Message> step(Runnable action) {
    try {
      action.run();
      if (matrix.settleAccount(environment.now())) {
        environment.counters().failed();
        LOG.error("Matrix {}: {}", SafeText.quoted(matrix.name()), matrix.view().failure());
        emit(List.of());
      }
    } catch (RuntimeException e) {
      fail(e);
      emit(List.of());
    }
    Instant now = environment.now();
    Job.Plan plan = matrix.plan(now);
    jobs.follow(plan.start());
    matrix.newRewriteLoad(now).ifPresent(load -> start(load, Due.PLAN));
    wakeAt(plan.deadline(), Due.PLAN);
    if (matrix.needsLoad() && !timers.isTimerActive(Due.LOAD)) {
      timers.startSingleTimer(Due.LOAD, matrix.awaitsTimes() ? Duration.ZERO : pause);
    }
    wakeAt(matrix.deadline(), Due.ALERT);
    return this;
  }

  private void wakeAt(Optional<Instant> deadline, Due message) {
    deadline
        .map(due -> Duration.between(environment.now(), due).plusMillis(1))
        .ifPresentOrElse(
            delay -> timers.startSingleTimer(message, delay), () -> timers.cancel(message));
  }

  private void onProven(Proven news) {
    if (matrix.awaits(news.check())) {
      emit(matrix.interim(news.check(), news.early(), environment.now()));
    }
  }

  private void onChunk(Chunk chunk) {
    emit(matrix.rewritePart(chunk.rewrite(), chunk.bytes()), chunk.onCommit());
  }

  private void onFinished(Finished end) {
    if (matrix.awaits(end.job())) {
      jobs.record(end);
      emit(matrix.finished(end.job(), end.result(), environment.now()));
    }
  }

  private void tryToLoad() {
    if (!matrix.needsLoad() || !matrix.mayFit()) {
      return;
    }
    boolean lately = System.nanoTime() - lastLoad < 2 * LONGEST_PAUSE.toNanos();
    pause = lately ? pause.multipliedBy(2) : FIRST_PAUSE;
    pause = pause.compareTo(LONGEST_PAUSE) > 0 ? LONGEST_PAUSE : pause;
    lastLoad = System.nanoTime();
    PatternLoad load = matrix.newLoad(true);
    start(load, new Loaded(load));
  }

  private void start(PatternLoad load, Message then) {
    var unused = load.done().thenRun(() -> self.tell(then));
    emit(List.of(), () -> home.load(load));
  }

  private void onLoaded(PatternLoad load) {
    Actors.reportDropped(matrix, matrix.loaded(load, environment.now()));
    if (!matrix.view().setAside()) {
      LOG.info("Matrix {} is back in memory", SafeText.quoted(matrix.name()));
    }
    emit(List.of());
  }

  private Behavior<Message> onStop() {
    jobs.stopAll();
    matrix.close();
    return this;
  }

  private String fail(RuntimeException cause) {
    String fault = "its actor failed: " + cause;
    environment.counters().failed();
    if (!fault.equals(lastFault)) {
      LOG.error(
          "Matrix {} failed; its entries are still stored, and it will be loaded again",
          SafeText.quoted(matrix.name()),
          cause);
    }
    lastFault = fault;
    matrix.fail(fault, environment.now());
    return fault;
  }

  private void emit(List<Write> writes) {
    emit(writes, null);
  }

  private void emit(List<Write> writes, @Nullable Runnable onCommit) {
    home.accept(new Outcome(matrix.name(), offset, writes, matrix.view(), null, onCommit));
  }
}
