package io.completa.bench.engine;

import io.completa.engine.Monitor;
import io.completa.engine.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** One rating for the benchmarks of accuracy. */
public record Rating(int row, int column, double value) {
  /**
   * A file of {@code user,item,rating,time} lines under a header, in time order; or generated
   * ratings.
   */
  public static List<Rating> load(Path file) throws IOException {
    if (file == null) {
      return generated();
    }
    try (Stream<String> lines = Files.lines(file)) {
      return lines
          .skip(1)
          .map(line -> line.strip().split(",", -1))
          .sorted(Comparator.comparingLong(fields -> Long.parseLong(fields[3])))
          .map(
              f ->
                  new Rating(
                      Integer.parseInt(f[0]), Integer.parseInt(f[1]), Double.parseDouble(f[2])))
          .toList();
    }
  }

  /**
   * So many copies of each row and column. Each rating joins copies at random, so all counts stay
   * the same.
   */
  static Monitor monitor(List<Rating> ratings, int copies, Settings settings) {
    Monitor monitor = new Monitor("bench", settings);
    Random random = new Random(1);
    for (Rating rating : ratings) {
      int shift = random.nextInt(copies);
      for (int copy = 0; copy < copies; copy++) {
        new Rating(
                rating.row * copies + copy,
                rating.column * copies + (copy + shift) % copies,
                rating.value)
            .addTo(monitor);
      }
    }
    return monitor;
  }

  static Path write(List<Rating> ratings, String header, Path file) throws IOException {
    StringBuilder text = new StringBuilder(header);
    ratings.forEach(
        r ->
            text.append(r.row)
                .append(',')
                .append(r.column)
                .append(',')
                .append(r.value)
                .append('\n'));
    return Files.writeString(file, text);
  }

  void addTo(Monitor monitor) {
    monitor.add("" + row, "" + column, value);
  }

  private static List<Rating> generated() {
    Random random = new Random(1);
    double[] tastes = random.doubles(30_000, -1, 1).toArray();
    Map<Long, Rating> ratings = new LinkedHashMap<>();
    while (ratings.size() < 100_000) {
      int row = (int) (600 * Math.pow(random.nextDouble(), 2));
      int column = 600 + (int) (9_000 * Math.pow(random.nextDouble(), 4));
      double value =
          3.5
              + tastes[3 * row] / 2
              + tastes[3 * column] / 2
              + tastes[3 * row + 1] * tastes[3 * column + 1];
      value = Math.max(1, Math.min(5, Math.rint(value + 0.7 * random.nextGaussian())));
      ratings.put((long) row << 32 | column, new Rating(row, column, value));
    }
    return new ArrayList<>(ratings.values());
  }
}
