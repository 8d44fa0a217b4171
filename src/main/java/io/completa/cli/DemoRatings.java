package io.completa.cli;

import io.completa.engine.Cell;
import io.completa.engine.Completion;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A generated matrix of rank 2, and the order in which its cells get rated. */
final class DemoRatings {
  static final int USERS = 400;
  static final int FILMS = 150;
  static final int RANK = 2;

  /** The standard deviation of a noisy rating about the true one. */
  static final double NOISE = 0.3;

  private static final int UNASKED = 1350;
  private static final int LAUNCH_TITLES = 60;

  private final Random random = new Random(7);
  private final List<Cell> unasked = new ArrayList<>();
  private final List<Cell> all = new ArrayList<>();
  private final Map<Cell, Double> truth = new HashMap<>();

  DemoRatings() {
    chooseUnasked();
    double[][] users = points(USERS, 1);
    double[][] films = points(FILMS, 3);
    for (int user = 0; user < USERS; user++) {
      for (int film = 0; film < FILMS; film++) {
        Cell cell = cell(user, film);
        all.add(cell);
        truth.put(cell, users[user][0] * films[film][0] + users[user][1] * films[film][1]);
      }
    }
    Collections.shuffle(all, random);
  }

  /** A few users rate much and a few films are popular, as in real ratings. */
  private void chooseUnasked() {
    Set<Cell> cells = new LinkedHashSet<>();
    while (cells.size() < UNASKED) {
      int user = (int) (USERS * Math.pow(random.nextDouble(), 2.2));
      cells.add(cell(user, (int) (FILMS * Math.pow(random.nextDouble(), 2.6))));
    }
    // A declared row has no id to suggest until it has an entry, so everybody gets one.
    for (int user = 0; user < USERS; user++) {
      cells.add(cell(user, (user + 1) % FILMS));
    }
    unasked.addAll(cells);
    Collections.shuffle(unasked, random);
  }

  /** For each user or film, a level of its ratings and a taste. */
  private double[][] points(int count, double level) {
    double[][] points = new double[count][];
    for (int i = 0; i < count; i++) {
      points[i] =
          new double[] {level * (1 + 0.1 * random.nextGaussian()), 0.8 * random.nextGaussian()};
    }
    return points;
  }

  private static Cell cell(int user, int film) {
    return new Cell("user-" + (user + 1), "film-" + (film + 1));
  }

  /** The cells that get rated without anybody being asked. */
  List<Cell> unasked() {
    return unasked;
  }

  /** The first few films, which a platform is about to launch. */
  static Set<String> launchTitles() {
    return IntStream.range(0, LAUNCH_TITLES)
        .mapToObj(film -> cell(0, film).column())
        .collect(Collectors.toSet());
  }

  /** Users come one after the other, and rate from one to six films, mostly the launch titles. */
  List<Cell> visits() {
    Set<Cell> cells = new LinkedHashSet<>();
    for (int user = 0; user < USERS; user++) {
      for (int more = random.nextInt(6); more >= 0; more--) {
        cells.add(cell(user, random.nextInt(random.nextInt(4) == 0 ? FILMS : LAUNCH_TITLES)));
      }
    }
    return List.copyOf(cells);
  }

  /** So many more cells, at random. */
  List<Cell> besides(Set<Cell> rated, int count) {
    return all.stream().filter(cell -> !rated.contains(cell)).limit(count).toList();
  }

  double exact(Cell cell) {
    return Objects.requireNonNull(truth.get(cell));
  }

  double noisy(Cell cell) {
    return exact(cell) + NOISE * random.nextGaussian();
  }

  /**
   * The root mean square error of the estimates against a new rating of each cell not yet rated.
   */
  double error(Completion completion, Set<Cell> rated, ToDoubleFunction<Cell> rating) {
    double squares = 0;
    List<Cell> missing = besides(rated, all.size());
    for (Cell cell : missing) {
      double miss =
          completion.estimate(cell.row(), cell.column(), 0.9).value() - rating.applyAsDouble(cell);
      squares += miss * miss;
    }
    return Math.sqrt(squares / missing.size());
  }
}
