package io.completa.actors;

import akka.actor.typed.ActorRef;
import io.completa.engine.Analysis;
import io.completa.formats.SafeText;
import io.completa.matrix.Check;
import io.completa.matrix.Job;
import io.completa.matrix.Matrix;
import io.completa.matrix.Rewrite;
import java.time.Duration;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the jobs of one matrix, and tells its actor what they bring. It belongs to that actor. */
final class JobRunner {
  private static final Logger LOG = LoggerFactory.getLogger(JobRunner.class);

  /** From this size on, a check is slow before it first asks whether to stop. */
  private static final long LARGE = 500_000;

  /** A check that ends sooner announces only its final report. */
  private static final long FIRST_NEWS = Duration.ofMillis(200).toNanos();

  private final ActorEnvironment environment;
  private final Matrix matrix;
  private final ActorRef<MatrixActor.Message> actor;
  private final IdentityHashMap<Job, Future<?>> running = new IdentityHashMap<>();

  /** The keys whose failure has been logged, and that have had no result since. */
  private final Set<Job.Key> failing = new HashSet<>();

  JobRunner(ActorEnvironment environment, Matrix matrix, ActorRef<MatrixActor.Message> actor) {
    this.environment = environment;
    this.matrix = matrix;
    this.actor = actor;
  }

  /** Stops the jobs that the matrix no longer awaits, and starts these. */
  void follow(List<Job> start) {
    for (Job job : List.copyOf(running.keySet())) {
      if (!matrix.awaits(job)) {
        Objects.requireNonNull(running.remove(job)).cancel(false);
      }
    }
    for (Job job : start) {
      running.put(job, job instanceof Check check ? run(check) : run((Rewrite) job));
    }
  }

  void stopAll() {
    running.values().forEach(future -> future.cancel(false));
    running.clear();
  }

  /** Counts a job that the matrix awaits, and logs the first of a run of failures. */
  void record(MatrixActor.Finished end) {
    Job.Key key = end.job().key();
    if (end.result() instanceof Job.Failed failed && end.job() instanceof Check) {
      environment.counters().failed();
      if (failing.add(key)) {
        LOG.error("Matrix {}: {}", SafeText.quoted(matrix.name()), failed.cause(), end.fault());
      }
    } else if (end.result() instanceof Job.Analysed done) {
      failing.remove(key);
      if (key.work() == Job.Work.CHECK) {
        environment.counters().checked(done.analysis(), done.cost().toNanos());
      }
    }
  }

  private Future<?> run(Check check) {
    long started = System.nanoTime();
    AtomicReference<@Nullable Analysis> news = new AtomicReference<>();
    Runnable publish =
        () ->
            actor.tell(new MatrixActor.Proven(check, Objects.requireNonNull(news.getAndSet(null))));
    CompletableFuture<SolverPool.Timed<Analysis>> future =
        environment
            .pool()
            .check(
                matrix.name(),
                switch (check.key().work()) {
                  case CHECK ->
                      matrix.entries() >= LARGE ? SolverPool.Work.LARGE : SolverPool.Work.SMALL;
                  case FIT -> SolverPool.Work.FIT;
                  default -> SolverPool.Work.MEASUREMENT;
                },
                check.leastBytes(),
                early -> {
                  if (news.getAndSet(early) == null) {
                    long wait = started + FIRST_NEWS - System.nanoTime();
                    CompletableFuture.delayedExecutor(wait, TimeUnit.NANOSECONDS, Runnable::run)
                        .execute(publish);
                  }
                },
                control -> environment.solver().apply(check, control));
    return report(
        check, future, done -> new Job.Analysed(done.value(), Duration.ofNanos(done.nanos())));
  }

  private Future<?> run(Rewrite rewrite) {
    RewriteTask task =
        new RewriteTask(
            rewrite, (chunk, then) -> actor.tell(new MatrixActor.Chunk(rewrite, chunk, then)));
    environment.rewrites().execute(task);
    return report(rewrite, task.changes(), Job.Written::new);
  }

  private <T> Future<?> report(
      Job job, CompletableFuture<T> future, Function<T, Job.Result> result) {
    var unused =
        future.whenComplete(
            (value, fault) ->
                actor.tell(
                    fault == null
                        ? new MatrixActor.Finished(job, result.apply(value), null)
                        : failure(job, fault)));
    return future;
  }

  private MatrixActor.Finished failure(Job job, Throwable fault) {
    String work = job.key().work().words;
    if (fault instanceof CancellationException) {
      return new MatrixActor.Finished(job, new Job.Stopped(), null);
    } else if (fault instanceof SolverPool.TooLarge large) {
      String cause =
          "the %s at rank %d does not fit: for its next step the instance needs %s"
              .formatted(work, job.key().rank(), environment.budget().heapFor(0, large.bytes));
      return new MatrixActor.Finished(job, new Job.Failed(cause, large.bytes), null);
    }
    return new MatrixActor.Finished(
        job, new Job.Failed("the last " + work + " failed: " + fault, 0), fault);
  }
}
