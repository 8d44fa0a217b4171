package io.completa.proof;

import static org.assertj.core.api.Assertions.assertThat;

import io.completa.engine.Kind;
import io.completa.engine.Report;
import io.completa.engine.Settings;
import io.completa.engine.Status;
import io.completa.pattern.Graph;
import io.completa.pattern.Pattern;
import io.completa.pattern.PatternView;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Effort;
import io.completa.rigidity.Regions;
import io.completa.testing.Certified;
import io.completa.testing.DenseOracle;
import io.completa.testing.Patterns;
import io.completa.testing.Patterns.Entry;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds both lemmas against dense elimination, on patterns about the threshold. */
class HigherRankRuleTest {
  @ParameterizedTest
  @CsvSource({
    "RECTANGULAR, 3, 2, 2, 12, 200",
    "RECTANGULAR, 2, 3, 1, 12, 170",
    "RECTANGULAR, 1, 2, 1, 10, 70",
    "GRAM, 3, 2, 2, 16, 170",
    "GRAM, 2, 3, 1, 18, 190"
  })
  void whatASplitProvesIsFiniteAtItsRankAndUniqueBelow(
      Kind kind, int rank, int groups, int small, int size, int count) {
    int proven = 0;
    int trials = 60;
    for (int seed = 0; seed < trials; seed++) {
      Random random = new Random(seed);
      Set<Entry> entries =
          Patterns.uniform(kind, size, size, count / 3 + random.nextInt(count), rank + 1, random);
      Pattern pattern = new Pattern(kind == Kind.RECTANGULAR);
      entries.forEach(e -> pattern.add("" + e.row(), "" + e.column()));
      PatternView view = pattern.view();
      Graph graph = view.graph();
      CoreAndRivals blocks = new CoreAndRivals(graph, rank);
      Piece piece = Piece.of(blocks, IntStream.range(0, graph.size()).toArray(), Regions::noPins);
      int[] turn = new int[2];
      int[] groupOf =
          IntStream.range(0, graph.size())
              .map(v -> turn[graph.isColumn(v) ? 1 : 0]++ % groups)
              .toArray();
      CheckContext context = new CheckContext(Effort.standard(seed, 1));

      assertThat(HigherRankRule.apply(piece, new int[graph.size()], 1, rank, context, 1e9).gained())
          .isFalse();
      if (HigherRankRule.apply(piece, groupOf, groups, small, context, 1e9).gained()) {
        proven++;
        Certified.verify(blocks.core().build(), view, rank);
        assertThat(new DenseOracle(kind, groups * small, entries).degreesOfFreedom()).isZero();
        assertThat(new DenseOracle(kind, rank, entries).provesUnique())
            .as("seed %d", seed)
            .isTrue();
      }
    }
    assertThat(proven).isBetween(3, trials - 3);
  }

  @ParameterizedTest
  @CsvSource({
    "RECTANGULAR, 40, 300, 300, 50000",
    "RECTANGULAR, 23, 900, 120, 50000",
    "GRAM, 30, 400, 400, 28000"
  })
  void aHighRankNeedsNoSolve(Kind kind, int rank, int rows, int columns, int count) {
    Set<Entry> entries = Patterns.uniform(kind, rows, columns, count, rank, new Random(1));
    Report report = Patterns.monitor(Settings.of(kind, rank), entries).check().get(0);

    assertThat(report.status()).isEqualTo(Status.UNIQUELY_COMPLETABLE);
    assertThat(report.solver().iterations()).isZero();
  }
}
