package io.completa.proof;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.codeUnits;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.completa.linalg.Modular;
import io.completa.pattern.Changes;
import io.completa.pattern.Graph;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Effort;
import io.completa.rigidity.Regions;
import io.completa.testing.Patterns;
import io.completa.testing.Patterns.Entry;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A search that names the wrong vertices gets no block. */
class RulesTest {
  private final CheckContext context = new CheckContext(Effort.standard(1, 1000));

  /** Row i is vertex i, and column j is vertex 10 + j. */
  private static CoreAndRivals blocks(int rank, Collection<Entry> entries) {
    boolean[] columns = new boolean[20];
    Arrays.fill(columns, 10, 20, true);
    int[] from = entries.stream().mapToInt(Entry::row).toArray();
    int[] to = entries.stream().mapToInt(e -> 10 + e.column()).toArray();
    return new CoreAndRivals(Graph.of(true, columns, from, to), rank);
  }

  @Test
  void onlyTheRulesCanMakeOrExtendABlock() {
    codeUnits()
        .that()
        .haveFullNameMatching(
            ".*\\.(CoreAndRivals\\.(offer|extend)|Piece\\.(conclude|<init>)"
                + "|GrowingBlock\\.(join|addGroup|load|<init>)|ProvenBlock\\.<init>)\\(.*")
        .should()
        .notBePublic()
        .andShould()
        .onlyBeCalled()
        .byClassesThat()
        .haveNameMatching("io.completa.proof.(.*Rule|Piece|CoreAndRivals|GrowingBlock|ProvenBlock)")
        .check(
            new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("io.completa"));
  }

  @Test
  void aSeedMustBeFull() {
    Set<Entry> entries = Patterns.full(4, 4);
    entries.remove(new Entry(0, 0));
    CoreAndRivals blocks = blocks(2, entries);

    assertThat(SeedRule.apply(blocks, new int[] {0, 1, 10, 11})).isFalse();
    assertThat(SeedRule.apply(blocks, new int[] {1, 1, 10, 11})).isFalse();
    assertThat(RankOneRule.apply(blocks, 1)).isFalse();
    assertThat(SeedRule.apply(blocks, new int[] {1, 2, 10, 11})).isTrue();
    assertThat(blocks.core().size()).isEqualTo(8);
  }

  @Test
  void pinnedVerticesMustLieInOneBlock() {
    CoreAndRivals blocks = blocks(2, Patterns.full(1, 4));
    Piece piece = Piece.of(blocks, new int[] {0}, v -> v >= 10);

    assertThat(StressRule.exactly(piece, context, Modular.LARGE, 1e9).gained()).isFalse();
    assertThat(blocks.core().size()).isZero();
  }

  @Test
  void aPieceCannotCountAVertexTwice() {
    CoreAndRivals blocks = blocks(2, Patterns.full(2, 3));

    assertThatThrownBy(() -> Piece.of(blocks, new int[] {0, 1, 1, 10, 11, 12}, Regions::noPins))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void cellsAreFilledOnlyFromBlocksOfTheSamePattern() {
    CoreAndRivals blocks = blocks(2, Patterns.full(2, 3));
    FillingRule cells =
        FillingRule.of(Piece.of(blocks, new int[] {0, 1, 10, 11, 12}, Regions::noPins));
    cells.fillMinors();

    assertThatThrownBy(() -> cells.fillBlocks(blocks(2, Patterns.full(3, 3))))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(cells.apply()).isFalse();
  }

  @Test
  void blocksAreCarriedOnlyAcrossTheChangesOfTheirOwnGraph() {
    CoreAndRivals full = blocks(2, Patterns.full(4, 4));
    SeedRule.apply(full, new int[] {0, 1, 10, 11});
    Graph diagonal = blocks(2, IntStream.range(0, 4).mapToObj(i -> new Entry(i, i)).toList()).graph;

    assertThatThrownBy(() -> CoreAndRivals.after(full.findings(), Changes.none(diagonal)))
        .hasMessageContaining("another graph");
    assertThatThrownBy(() -> Changes.adding(diagonal, IntArrayList.of(0, 10)))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> Changes.none(diagonal).added().add(1))
        .isInstanceOf(UnsupportedOperationException.class);

    Findings first =
        CoreAndRivals.after(full.findings(), Changes.removing(full.graph, 0, 10)).findings();
    assertThat(first.core.size()).as("a seed falls with one of its edges").isZero();
  }

  @Test
  void growthNeedsRankEdgesAndNoLoop() {
    CoreAndRivals blocks = gram(2, "00 01 11 02 12 03 33");

    assertThat(SeedRule.apply(blocks, new int[] {0, 1})).isTrue();
    assertThat(blocks.core().members()).containsExactly(0, 1, 2);
  }

  @Test
  void aGramPatternAtRankOneNeedsAnOddCycle() {
    assertThat(RankOneRule.apply(gram(1, "01 12 23 03"), 0)).isFalse();
    assertThat(RankOneRule.apply(gram(1, "01 12 23 13"), 0)).isTrue();
  }

  @Test
  void gluingNeedsRankLinesOfOneSideAndAMapNeedsItsRank() {
    Set<Entry> entries = Patterns.full(3, 3);
    entries.addAll(Patterns.shifted(Patterns.full(3, 3), 2, 2));
    CoreAndRivals blocks = blocks(2, entries);
    SeedRule.apply(blocks, new int[] {0, 1, 10, 11});
    SeedRule.apply(blocks, new int[] {3, 4, 13, 14});

    assertThat(blocks.all()).extracting(ProvenBlock::size).containsExactly(6, 6);
    assertThat(
            LinearMapRule.apply(blocks, blocks.core().members(), blocks.rivals().get(0), context))
        .isFalse();
    assertThat(
            LinearMapRule.apply(
                blocks, blocks.rivals().get(0).members, blocks.core().build(), context))
        .isFalse();
    Piece skeletons = SkeletonRule.piece(blocks, lines(5), Regions::noPins);
    assertThat(StressRule.exactly(skeletons, context, Modular.LARGE, 1e9).gained()).isFalse();
  }

  @Test
  void stressesThatFixOnlyALinearMapProveNothing() {
    CoreAndRivals blocks = gram(2, "03 04 05 13 14 15 23 24 25");
    Piece piece = Piece.of(blocks, IntStream.range(0, 6).toArray(), Regions::noPins);

    assertThat(StressRule.exactly(piece, context, Modular.LARGE, 1e9).gained()).isFalse();
  }

  @Test
  void aMinorFillsOnlyItsSoleGap() {
    for (int gaps = 1; gaps <= 2; gaps++) {
      Set<Entry> entries = Patterns.full(3, 3);
      IntStream.range(0, gaps).forEach(i -> entries.remove(new Entry(i, i)));
      FillingRule cells = FillingRule.of(Piece.of(blocks(2, entries), lines(3), Regions::noPins));
      cells.fillMinors();

      assertThat(cells.knows(0, 10)).isEqualTo(gaps == 1);
    }
  }

  @Test
  void anchorsMustBeFullAndEnoughInAFiniteRectangularPattern() {
    Set<Entry> entries = new HashSet<>(Patterns.full(5, 1));
    for (String cell : "01 11 21 12 22 32 03 33 43".split(" ", -1)) {
      entries.add(new Entry(cell.charAt(0) - '0', cell.charAt(1) - '0'));
    }
    int[] all = {0, 1, 2, 3, 4, 10, 11, 12, 13};
    assertThat(anchored(blocks(2, entries), all, 5)).isTrue();
    assertThat(anchored(blocks(2, entries), all, 6)).as("not full").isFalse();

    entries.remove(new Entry(4, 3));
    assertThat(anchored(blocks(2, entries), all, 5)).as("a motion").isFalse();
    assertThat(anchored(blocks(3, Patterns.twofold(3, 5, new Random(1))), lines(5), 5))
        .as("too few")
        .isFalse();
    assertThat(anchored(blocks(3, Patterns.twofold(3, 5, new Random(1))), lines(5), 5, 0))
        .as("two sides")
        .isFalse();
    assertThat(anchored(gram(2, "00 01 02 11 22"), new int[] {0, 1, 2}, 0)).as("Gram").isFalse();
  }

  @Test
  void aSplitWithAnEmptyGroupProvesNothing() {
    Piece piece = Piece.of(blocks(1, Patterns.full(4, 4)), lines(4), Regions::noPins);

    assertThat(HigherRankRule.apply(piece, new int[8], 2, 1, context, 1e9).gained()).isFalse();
  }

  private boolean anchored(CoreAndRivals blocks, int[] vertices, int... anchors) {
    return AnchorRule.apply(Piece.of(blocks, vertices, Regions::noPins), anchors, context, 1e9)
        .gained();
  }

  /** The first rows and as many columns. */
  private static int[] lines(int count) {
    return IntStream.range(0, 2 * count).map(i -> i < count ? i : 10 + i - count).toArray();
  }

  private static CoreAndRivals gram(int rank, String cells) {
    int[] from =
        Arrays.stream(cells.split(" ", -1)).mapToInt(cell -> cell.charAt(0) - '0').toArray();
    int[] to = Arrays.stream(cells.split(" ", -1)).mapToInt(cell -> cell.charAt(1) - '0').toArray();
    return new CoreAndRivals(Graph.of(false, new boolean[10], from, to), rank);
  }
}
