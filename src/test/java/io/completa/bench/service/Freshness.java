package io.completa.bench.service;

import com.fasterxml.jackson.databind.JsonNode;
import io.completa.bench.engine.Rating;
import io.completa.harness.Api;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * How old the error shown gets while ratings stream in at 1,200 a second, at ranks 2 and 5 with the
 * noise gain on. The age is taken from outside: since the first rating was sent that it lacks.
 */
final class Freshness {
  private static final int A_SECOND = 1_200;
  private static final int BATCH = 120;

  private Freshness() {}

  static void run(Bench bench) {
    List<Rating> ratings = load();
    Api api =
        bench
            .serve(
                "completa.defaults { ranks = [2, 5], offsets = true, values = true, noise-gain ="
                    + " true }")
            .api();
    double[] oldest = new double[2];
    long start = System.nanoTime();
    for (int sent = 0; sent < ratings.size(); sent += BATCH) {
      LockSupport.parkNanos(start + sent * 1_000_000_000L / A_SECOND - System.nanoTime());
      bench.post(
          ratings.subList(sent, Math.min(ratings.size(), sent + BATCH)).stream()
              .map(
                  one ->
                      "{\"matrix\":\"m\",\"row\":%d,\"column\":%d,\"value\":%s}"
                          .formatted(one.row(), one.column(), one.value()))
              .toList()
              .toString());
      if (sent >= 2 * A_SECOND && sent % (2 * BATCH) == 0) {
        JsonNode reports = api.matrix("m").path("reports");
        for (int k = 0; k < oldest.length; k++) {
          double covered = reports.path(k).at("/accuracy/ratings").asDouble();
          oldest[k] = Math.max(oldest[k], Bench.secondsSince(start) - covered / A_SECOND);
        }
      }
    }
    System.out.printf(
        "fresh: over %.0f s, the error was at most %.1f s old at rank 2 and %.1f s at rank 5"
            + " (target: at most 10)%n",
        Bench.secondsSince(start), oldest[0], oldest[1]);
  }

  private static List<Rating> load() {
    String file = System.getenv("MOVIELENS");
    try {
      return Rating.load(file == null ? null : Path.of(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
