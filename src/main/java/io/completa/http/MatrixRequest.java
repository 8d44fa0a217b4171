package io.completa.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.engine.Analysis;
import io.completa.engine.Completion;
import io.completa.engine.Control;
import io.completa.engine.Snapshot;
import io.completa.formats.SafeText;
import io.completa.matrix.Job;
import io.completa.matrix.JobResults;
import io.completa.matrix.Matrices;
import io.completa.matrix.MatrixView;
import io.javalin.http.Context;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/** A request about one matrix that this instance hosts, or would host. */
record MatrixRequest(
    Context ctx, Parameters parameters, Matrices matrices, String matrix, Duration timeout) {

  /** One rank of a matrix, as it stood at one moment. */
  record Checked(Analysis analysis, JobResults results, boolean upToDate) {
    /** The latest with a noise gain, which may be of an earlier pattern. */
    Optional<Analysis> gained() {
      return results.of(Job.Work.NOISE_GAIN, analysis.report().rank());
    }

    /** Likewise the latest fit. */
    Optional<Completion> completion() {
      return results.completion(analysis.report().rank());
    }

    /** The latest analysis, with its noise gain if that has caught up. */
    Analysis best() {
      return gained()
          .filter(gained -> gained.snapshot().equals(analysis.snapshot()) && upToDate)
          .orElse(analysis);
    }

    /** What every answer about one rank starts with. */
    ObjectNode json() {
      return ApiJson.object()
          .put("matrix", analysis.report().matrix())
          .put("rank", analysis.report().rank())
          .put("upToDate", upToDate);
    }
  }

  MatrixView view() {
    return matrices.find(matrix).orElseThrow(this::notFound);
  }

  Problem notFound() {
    return new Problem(404, "there is no matrix " + SafeText.quoted(matrix));
  }

  /** The rank asked for, or else the matrix's first. */
  int rank(MatrixView view) {
    List<Integer> ranks = view.settings().ranks();
    int rank = parameters.integer("rank", ranks.get(0), 0, Integer.MAX_VALUE);
    if (!ranks.contains(rank)) {
      throw Problem.badRequest("rank must be one at which this matrix is checked: " + ranks);
    }
    return rank;
  }

  Checked checked() {
    MatrixView view = view();
    int rank = rank(view);
    String why =
        Objects.requireNonNullElse(view.failure(), "the first check at this rank has not finished");
    Analysis analysis = view.analysis(rank).orElseThrow(() -> Problem.unavailable(why));
    return new Checked(analysis, view.results(), view.upToDate(rank));
  }

  /** Runs work on the solver pool, and stops it when the time is up. */
  <T> T solve(Checked about, Function<Control, T> work) throws InterruptedException {
    CompletableFuture<T> result = matrices.query(about.analysis(), work);
    try {
      return await(result, timeout, "the solver did not finish");
    } finally {
      result.cancel(true);
    }
  }

  /** Waits until a change, which may start so much later, is durable. */
  <T> T commit(CompletableFuture<T> change, Duration before) throws InterruptedException {
    return await(
        change, timeout.plus(before), "the change, which may still take effect, was not confirmed");
  }

  /** The committed entries, whether or not a check has seen them. */
  Snapshot entries() throws InterruptedException {
    return await(matrices.entries(view().matrix()), timeout, "the entries were not handed over");
  }

  private static <T> T await(CompletableFuture<T> future, Duration patience, String whatIsLate)
      throws InterruptedException {
    try {
      return future.get(patience.toNanos(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      throw Problem.unavailable(whatIsLate + " within completa.http.query-timeout");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }
}
