package io.completa.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.completa.engine.Kind;
import io.completa.engine.Status;
import io.completa.linalg.Lsqr.Outcome;
import io.completa.pattern.Graph;
import io.completa.pattern.Pattern;
import io.completa.pattern.PatternView;
import io.completa.proof.CoreAndRivals;
import io.completa.proof.Piece;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Effort;
import io.completa.rigidity.Framework;
import io.completa.rigidity.Regions;
import io.completa.rigidity.iterative.IterativeSolver;
import io.completa.testing.Certified;
import io.completa.testing.DenseOracle;
import io.completa.testing.KnownCase;
import io.completa.testing.Patterns;
import io.completa.testing.Patterns.Entry;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds LSQR against exact elimination. An effort with no exact budget leaves it no other way. */
class IterativePathTest {
  private static final int SEEDS = 10 * Integer.getInteger("completa.seeds", 4);

  private static CheckContext iterative(long seed, int iterations) {
    return new CheckContext(new Effort(seed, iterations, 0, 0));
  }

  private static CheckContext exact(long seed) {
    return new CheckContext(new Effort(seed, 1, 1e12, 1e12));
  }

  private static Pattern pattern(Kind kind, Collection<Entry> entries) {
    Pattern pattern = new Pattern(kind == Kind.RECTANGULAR);
    entries.forEach(e -> pattern.add("" + e.row(), "" + e.column()));
    return pattern;
  }

  private static Framework whole(Kind kind, int rank, Collection<Entry> entries) {
    Graph graph = pattern(kind, entries).view().graph();
    int[] all = IntStream.range(0, graph.size()).toArray();
    return new Regions(graph, rank).extract(all, v -> false);
  }

  private static int provenSize(Framework framework, CheckContext context) {
    CoreAndRivals blocks = new CoreAndRivals(framework.graph(), framework.rank);
    int[] all = IntStream.range(0, framework.free).toArray();
    StressSearch.prove(Piece.of(blocks, all, Regions::noPins), context, true);
    return blocks.core().size();
  }

  @ParameterizedTest
  @CsvSource({
    "RECTANGULAR, 2, 18, 20, 48",
    "RECTANGULAR, 2, 40, 40, 120",
    "RECTANGULAR, 3, 30, 18, 125",
    "RECTANGULAR, 5, 20, 24, 230",
    "GRAM, 2, 30, 30, 44",
    "GRAM, 3, 30, 30, 76",
    "GRAM, 4, 24, 24, 90"
  })
  void bothTestsAgreeWithExactElimination(Kind kind, int rank, int rows, int columns, int count) {
    int rigid = 0;
    int unique = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      int entries = count * (70 + random.nextInt(60)) / 100;
      Set<Entry> pattern = Patterns.uniform(kind, rows, columns, entries, rank + 1, random);
      Framework framework = whole(kind, rank, pattern);
      DenseOracle oracle = new DenseOracle(kind, rank, pattern);
      CheckContext context = iterative(seed, 20_000);

      Outcome local = new IterativeSolver(framework, context).localTest();
      boolean proven = provenSize(framework, context) == framework.free;

      assertThat(context.iterations()).isPositive();
      assertThat(context.exhausted).as("seed %d", seed).isZero();
      assertThat(local)
          .as("seed %d", seed)
          .isEqualTo(oracle.degreesOfFreedom() == 0 ? Outcome.SOLVED : Outcome.STATIONARY);
      // LSQR leaves it to elimination where the stresses fix only a part of a side.
      boolean handedOver = !proven && context.declined > 0;
      assertThat(proven || handedOver)
          .as("seed %d", seed)
          .isEqualTo(provenSize(framework, exact(seed)) == framework.free);
      assertThat(proven || handedOver || !oracle.provesUnique()).as("seed %d", seed).isTrue();
      rigid += local == Outcome.SOLVED ? 1 : 0;
      unique += proven ? 1 : 0;
    }
    assertThat(rigid).isLessThan(SEEDS);
    assertThat(unique).isPositive();
  }

  @Test
  void givesTheKnownCasesTheirStatus() throws IOException {
    long iterations = 0;
    for (KnownCase known : KnownCase.all()) {
      if (known.degreesOfFreedom() == null) {
        continue;
      }
      PatternView view = pattern(known.matrixKind(), known.pattern()).view();
      CheckContext context = iterative(1, 20_000);
      SearchResult found =
          CoreSearch.fresh(view.graph(), view.graph().size(), known.rank(), context);
      Status status =
          found.core.size() == view.graph().size()
              ? Status.UNIQUELY_COMPLETABLE
              : found.freedom.least() > 0 ? Status.NOT_COMPLETABLE : Status.FINITELY_COMPLETABLE;
      assertThat(found.ending).as(known.name()).isEqualTo(Ending.FINISHED);
      assertThat(status).as(known.name()).isIn(known.status());
      Certified.verify(found.core, view, known.rank());
      iterations += context.iterations();
    }
    assertThat(iterations).isGreaterThan(10_000);
  }

  @ParameterizedTest
  @CsvSource({
    "2, 3, false, 1",
    "2, 4, true, 1",
    "2, 6, true, 2",
    "3, 9, true, 1",
    "3, 11, true, 2"
  })
  void tellsAHingeAndAnIsostaticJointFromABracedOne(
      int rank, int links, boolean rigid, int provenBlocks) {
    List<Entry> entries = Patterns.linkedBlocks(2, 200, 12, rank, links, new Random(links));
    Framework framework = whole(Kind.RECTANGULAR, rank, entries);
    CheckContext context = iterative(7, 20_000);

    assertThat(new IterativeSolver(framework, context).localTest())
        .isEqualTo(rigid ? Outcome.SOLVED : Outcome.STATIONARY);
    assertThat(provenSize(framework, context)).isEqualTo(400 * provenBlocks);
  }

  @Test
  void noiseIsNotTakenForAStress() {
    // Every row and column has three entries, and there are too few for any stress.
    List<Entry> ring =
        IntStream.range(0, 90)
            .mapToObj(k -> new Entry(k / 3, (k / 3 + k % 3 * (k % 3 + 3)) % 30))
            .toList();
    IterativeSolver solver =
        new IterativeSolver(whole(Kind.RECTANGULAR, 2, ring), iterative(1, 20_000));

    assertThat(solver.stressPair()).containsOnly(0.0);
    boolean[] everything = new boolean[60];
    Arrays.fill(everything, true);
    assertThat(solver.kernel(true).proves(everything)).isFalse();
  }

  @Test
  void aSolveThatRunsOutOfBudgetProvesNothingAndGoesOnAtTheNextCheck() {
    Set<Entry> entries = Patterns.uniform(Kind.RECTANGULAR, 400, 400, 2200, 3, new Random(3));
    Pattern pattern = pattern(Kind.RECTANGULAR, entries);
    PatternView view = pattern.view();
    SearchResult found = CoreSearch.fresh(view.graph(), 800, 2, iterative(1, 25));
    assertThat(found.ending).isEqualTo(Ending.GAVE_UP);
    assertThat(found.coreRows()).isLessThan(400);

    for (int check = 0; check < 200 && found.ending == Ending.GAVE_UP; check++) {
      found = CoreSearch.after(found, view.since(view), 800, iterative(1, 25), early -> {});
    }
    assertThat(found.coreRows()).isEqualTo(400);
  }

  @Test
  void aWarmStartSavesIterations() {
    Set<Entry> entries = Patterns.uniform(Kind.RECTANGULAR, 500, 500, 3500, 3, new Random(5));
    CheckContext first = iterative(1, 20_000);
    provenSize(whole(Kind.RECTANGULAR, 2, entries), first);
    entries.add(new Entry(1, 499));
    Framework next = whole(Kind.RECTANGULAR, 2, entries);
    CheckContext cold = iterative(1, 20_000);
    CheckContext warm = iterative(1, 20_000);
    warm.warmStart = first.warmStart.copy();

    assertThat(provenSize(next, warm)).isEqualTo(provenSize(next, cold)).isEqualTo(1000);
    assertThat(warm.iterations()).isLessThan(cold.iterations());
  }

  /** Two blocks with d² links, half each way, have several completions, and so has the other. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6, 7, 8})
  void provesNoPatternThatIsFiniteAndNotUnique(int rank) {
    long iterations = 0;
    for (int seed = 0; seed < SEEDS / 10; seed++) {
      Random random = new Random(seed);
      int size = rank * rank + 12;
      for (List<Entry> entries :
          List.of(
              Patterns.twofold(rank, 20, random),
              Patterns.linkedBlocks(2, size, 3 * rank, rank, rank * rank, random))) {
        Collections.shuffle(entries, random);
        PatternView view = pattern(Kind.RECTANGULAR, entries).view();
        for (CheckContext context :
            List.of(iterative(seed, 20_000), new CheckContext(Effort.standard(seed, 20_000)))) {
          SearchResult found = CoreSearch.fresh(view.graph(), view.graph().size(), rank, context);

          assertThat(found.core.size()).as("seed %d", seed).isLessThan(view.graph().size());
          assertThat(found.freedom.least()).as("seed %d", seed).isZero();
          Certified.verify(found.core, view, rank);
          iterations += context.iterations();
        }
      }
    }
    assertThat(iterations).isPositive();
  }
}
