package io.completa.bench.engine;

import io.completa.engine.Kind;
import io.completa.engine.Monitor;
import io.completa.engine.Report;
import io.completa.engine.Scope;
import io.completa.engine.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A window of 30 days with least counts of 5, at rank 3, with a report every 100 entries. */
final class WindowBench {
  private static final Duration WINDOW = Duration.ofDays(30);
  private static final Settings SETTINGS =
      Settings.of(Kind.RECTANGULAR, 3).withScope(Scope.ALL.withWindow(WINDOW).withMinEntries(5, 5));
  private static final int STEP = 100;

  private record Entry(String row, String column, long time) {}

  private WindowBench() {}

  /** Takes {@code user::item::rating::time} lines, or null for generated ratings over 200 days. */
  static void run(Path file) throws IOException {
    List<String[]> lines = file == null ? StreamBench.generated() : StreamBench.inTimeOrder(file);
    List<Entry> entries = new ArrayList<>();
    for (String[] line : lines) {
      long seconds = file == null ? 173L * entries.size() : Long.parseLong(line[3]);
      entries.add(new Entry(line[0], line[1], 1000 * seconds));
    }
    double[] running = new double[5];
    List<Report> reports = new ArrayList<>();
    for (int round = -3; round < running.length; round++) {
      reports.clear();
      long start = System.nanoTime();
      Monitor monitor = new Monitor("bench", SETTINGS);
      for (int end = STEP; end <= entries.size(); end += STEP) {
        reports.add(check(monitor, entries.subList(end - STEP, end)));
      }
      running[Math.max(0, round)] = (System.nanoTime() - start) / 1e6;
    }
    double median = Timing.median(running);
    for (boolean sorted : new boolean[] {false, true}) {
      int different = 0;
      long start = System.nanoTime();
      for (int i = 0, first = 0; i < reports.size(); i++) {
        int end = STEP * (i + 1);
        while (sorted && entries.get(first).time < entries.get(end - 1).time - WINDOW.toMillis()) {
          first++;
        }
        Report fresh = check(new Monitor("bench", SETTINGS), entries.subList(first, end));
        different +=
            fresh.status() == reports.get(i).status() && fresh.core().equals(reports.get(i).core())
                ? 0
                : 1;
      }
      double scratch = (System.nanoTime() - start) / 1e6;
      System.out.printf(
          "window (%s): %d reports in %.0f ms; from scratch, given %s, %.0f ms: %.1f times faster; %d differ%n",
          file == null ? "generated" : file.getFileName(),
          reports.size(),
          median,
          sorted ? "only the window's entries" : "all entries so far",
          scratch,
          scratch / median,
          different);
    }
  }

  private static Report check(Monitor monitor, List<Entry> more) {
    more.forEach(entry -> monitor.add(entry.row, entry.column, Double.NaN, entry.time));
    return monitor.check().get(0);
  }
}
