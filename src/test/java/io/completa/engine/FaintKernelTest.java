package io.completa.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A kernel vector that is small on some vertices does not vanish there. */
class FaintKernelTest {
  private static final int LEAVES = 120;
  private static final int THIN = 2500;

  /** With this seed the second completion moves one of the leaves by about a millionth. */
  @Test
  void aPatternWithTwoCompletionsIsNotUnique() {
    Monitor monitor = new Monitor("m", Settings.of(Kind.RECTANGULAR, 6).withSeed(14046));
    addTwoCompletions(monitor);
    addWhatIsTooLargeForElimination(monitor);

    Report report = monitor.check().get(0);

    assertThat(report.status()).isEqualTo(Status.FINITELY_COMPLETABLE);
    assertThat(report.solver().iterations()).isPositive();
  }

  /**
   * Rows a4, a5, r, z and columns b0, b1, g, h are 4 × 4 without the diagonal, coned by four full
   * rows and columns. The completions differ at (r, b1), and each leaf hangs on r.
   */
  private static void addTwoCompletions(Monitor monitor) {
    List<String> cone = ids("a", 0, 4);
    fill(monitor, ids("a", 0, LEAVES + 7), ids("b", 0, 7));
    fill(monitor, List.of("r", "z"), List.of("b2", "b3", "b4", "b5", "g", "h"));
    fill(monitor, cone, List.of("g", "h"));
    monitor.add("r", "b0");
    monitor.add("a4", "g");
    monitor.add("a5", "h");
    for (int k = 0; k < LEAVES; k++) {
      fill(monitor, cone, ids("c", 7 * k, 7));
      fill(monitor, List.of("a" + (7 + k), "r", "y" + k), ids("c", 7 * k, 7));
    }
  }

  private static void addWhatIsTooLargeForElimination(Monitor monitor) {
    monitor.add("z", "v0");
    fill(monitor, ids("a", 0, 6), ids("q", 0, THIN + 7 * LEAVES + 50));
    fill(monitor, ids("p", 0, THIN + 50), ids("b", 0, 6));
    Random random = new Random(1);
    List<String> columns = new ArrayList<>(ids("v", 0, THIN));
    for (int round = 0; round < 16; round++) {
      Collections.shuffle(columns, random);
      monitor.addAll(ids("u", 0, THIN), columns);
    }
    for (int i = 0; i < THIN; i += 20) {
      monitor.add("u" + i, "q" + i);
      monitor.add("p" + (i + 10), "v" + (i + 10));
    }
  }

  private static void fill(Monitor monitor, List<String> rows, List<String> columns) {
    rows.forEach(row -> columns.forEach(column -> monitor.add(row, column)));
  }

  private static List<String> ids(String prefix, int first, int count) {
    return IntStream.range(first, first + count).mapToObj(i -> prefix + i).toList();
  }
}
