package io.completa.bench.engine;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.completa.engine.Control;
import io.completa.engine.Kind;
import io.completa.engine.Monitor;
import io.completa.engine.Report;
import io.completa.engine.Settings;
import io.completa.engine.Snapshot;
import io.completa.engine.Status;
import io.completa.search.WarmStartBench;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** The engine's benchmarks. {@code bench/run} prepares their files and starts them. */
public final class EngineBench {
  private static final String PAPER = "paper-10133-156280.csv";

  private EngineBench() {}

  /**
   * Takes a benchmark's name, the folder of generated files, and perhaps a file of real ratings.
   */
  public static void main(String[] args) throws Exception {
    Path folder = Path.of(args[1]);
    Path real = args.length > 2 ? Path.of(args[2]) : null;
    switch (args[0]) {
      case "paper" -> paper(folder);
      case "spqr" -> spqr(folder);
      case "scale" -> scale(folder);
      case "stream" -> StreamBench.incremental(real);
      case "window" -> WindowBench.run(real);
      case "early" -> early(folder);
      case "certificate" -> CertificateBench.run(Rating.load(real), folder);
      case "gain" -> GainBench.run(Rating.load(real), folder);
      case "fit" -> FitBench.run(Rating.load(real), folder);
      case "fit-scale" -> FitBench.scale(Rating.load(real));
      case "warm" -> WarmStartBench.run();
      default -> throw new IllegalArgumentException("no benchmark is called " + args[0]);
    }
  }

  private static void paper(Path folder) throws Exception {
    Snapshot paper = read(folder.resolve(PAPER));
    double cold = millis(paper);
    double warm = medians(200, List.of(paper))[0];
    String output = run("python3", "bench/paper_baseline.py", "" + folder.resolve(PAPER), "2");
    double baseline = new ObjectMapper().readTree(output).get("millis").asDouble();
    System.out.printf(
        "paper: check %.1f ms (first in its JVM %.0f ms), the paper's algorithm %.0f ms: %.0f times"
            + " faster%n",
        warm, cold, baseline, baseline / warm);
    double whole =
        Timing.medians(
            1, 5, List.of(() -> Timing.output(Timing.check(folder.resolve(PAPER), "--rank", 2))))[
            0];
    System.out.printf(
        "paper: %.2f s as a whole process: %.0f times faster%n", whole, baseline / 1000 / whole);
  }

  /** When {@code check} has read a file, and when it names a status that counting proves. */
  private static void early(Path folder) throws Exception {
    Random random = new Random(1);
    List<Rating> ratings =
        Stream.generate(
                () ->
                    new Rating(
                        (int) (6000 * Math.pow(random.nextDouble(), 2)),
                        (int) (3700 * Math.pow(random.nextDouble(), 3)),
                        1))
            .limit(1_000_000)
            .toList();
    Path file = Rating.write(ratings, "user,item,rating\n", folder.resolve("early.csv"));
    double[][] times = new double[3][5];
    for (int round = 0; round < times[0].length; round++) {
      long start = System.nanoTime();
      Process process = Timing.check(file, "--rank", 64).redirectErrorStream(true).start();
      try (BufferedReader lines = process.inputReader()) {
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          double now = (System.nanoTime() - start) / 1e9;
          if (line.contains("comma-separated")) {
            times[0][round] = now;
          } else if (line.contains("NOT_COMPLETABLE") && times[1][round] == 0) {
            times[1][round] = now;
          }
          times[2][round] = now;
        }
      }
    }
    double[] medians = Arrays.stream(times).mapToDouble(Timing::median).toArray();
    System.out.printf(
        "early: read after %.2f s, status after %.2f s: %.2f times that; core after %.2f s%n",
        medians[0], medians[1], medians[1] / medians[0], medians[2]);
  }

  private static void spqr(Path folder) throws Exception {
    double warm = medians(200, List.of(read(folder.resolve(PAPER))))[0];
    String[] output =
        run("" + folder.resolve("spqr_rank"), "" + folder.resolve("stress.mtx")).split(" ", -1);
    double spqr = Double.parseDouble(output[0]);
    System.out.printf(
        "spqr: check %.1f ms, SuiteSparseQR %.0f ms (rank %s): %.0f times faster%n",
        warm, spqr, output[1], spqr / warm);
  }

  private static void scale(Path folder) throws IOException {
    double[] times =
        medians(40, List.of(read(folder.resolve(PAPER)), read(folder.resolve("scale-100000.csv"))));
    System.out.printf(
        "scale: %.1f ms against %.1f ms: %.1f times as long%n",
        times[1], times[0], times[1] / times[0]);
  }

  /** The median time of each, taken in turns, after as many rounds of warming up. */
  private static double[] medians(int rounds, List<Snapshot> snapshots) {
    double[][] times = new double[snapshots.size()][rounds];
    for (int round = -rounds; round < rounds; round++) {
      for (int i = 0; i < times.length; i++) {
        times[i][Math.max(0, round)] = millis(snapshots.get(i));
      }
    }
    return Arrays.stream(times).mapToDouble(Timing::median).toArray();
  }

  /** A whole check, with nothing kept from an earlier one. */
  private static double millis(Snapshot snapshot) {
    Report report = snapshot.analyze(2, null, Control.NONE).report();
    if (report.status() != Status.UNIQUELY_COMPLETABLE) {
      throw new IllegalStateException("not proven: " + report);
    }
    return report.solver().millis();
  }

  private static Snapshot read(Path file) throws IOException {
    Monitor monitor = new Monitor("bench", Settings.of(Kind.RECTANGULAR, 2));
    try (Stream<String> lines = Files.lines(file)) {
      lines.skip(1).map(line -> line.split(",", -1)).forEach(ids -> monitor.add(ids[0], ids[1]));
    }
    return monitor.snapshot();
  }

  private static String run(String... command) throws IOException, InterruptedException {
    return Timing.output(new ProcessBuilder(command));
  }
}
