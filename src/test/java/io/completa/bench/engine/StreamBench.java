package io.completa.bench.engine;

import io.completa.engine.Kind;
import io.completa.engine.Monitor;
import io.completa.engine.Report;
import io.completa.engine.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Reports along a stream, with and without what the last check left. */
final class StreamBench {
  private static final Settings RANK_5 = Settings.of(Kind.RECTANGULAR, 5);
  private static final int STEP = 100;

  private StreamBench() {}

  /** Takes {@code user::item::rating::time} lines, or null for generated ratings. */
  static void incremental(Path file) throws IOException {
    List<String[]> entries = file == null ? generated() : inTimeOrder(file);
    double[] running = new double[15];
    double[] runningChecks = new double[running.length];
    List<Report> reports = new ArrayList<>();
    for (int round = -running.length; round < running.length; round++) {
      reports.clear();
      long start = System.nanoTime();
      Monitor monitor = new Monitor("bench", RANK_5);
      for (int end = STEP; end <= entries.size(); end += STEP) {
        entries.subList(end - STEP, end).forEach(ids -> monitor.add(ids[0], ids[1]));
        reports.add(monitor.check().get(0));
      }
      running[Math.max(0, round)] = (System.nanoTime() - start) / 1e6;
      runningChecks[Math.max(0, round)] =
          reports.stream().mapToDouble(r -> r.solver().millis()).sum();
    }
    double checks = 0;
    int different = 0;
    long start = System.nanoTime();
    for (int i = 0; i < reports.size(); i++) {
      Monitor monitor = new Monitor("bench", RANK_5);
      entries.subList(0, STEP * (i + 1)).forEach(ids -> monitor.add(ids[0], ids[1]));
      Report fresh = monitor.check().get(0);
      checks += fresh.solver().millis();
      Report kept = reports.get(i);
      different += fresh.status() == kept.status() && fresh.core().equals(kept.core()) ? 0 : 1;
    }
    double scratch = (System.nanoTime() - start) / 1e6;
    double median = Timing.median(running);
    double keptChecks = Timing.median(runningChecks);
    System.out.printf(
        "stream (%s): %d reports in %.0f ms, from scratch %.0f ms: %.0f times faster; the checks"
            + " alone, without adding entries, %.0f ms against %.0f ms: %.0f times; %d differ%n",
        file == null ? "generated" : file.getFileName(),
        reports.size(),
        median,
        scratch,
        scratch / median,
        keptChecks,
        checks,
        checks / keptChecks,
        different);
  }

  static List<String[]> inTimeOrder(Path file) throws IOException {
    try (Stream<String> lines = Files.lines(file)) {
      return lines
          .map(line -> line.split("::", -1))
          .sorted(Comparator.comparingLong(fields -> Long.parseLong(fields[3])))
          .toList();
    }
  }

  static List<String[]> generated() {
    Random random = new Random(1);
    return Stream.generate(
            () ->
                new String[] {
                  "" + (int) (20_000 * Math.pow(random.nextDouble(), 4)),
                  "" + (int) (12_000 * Math.pow(random.nextDouble(), 6))
                })
        .limit(100_000)
        .toList();
  }
}
