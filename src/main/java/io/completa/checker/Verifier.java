package io.completa.checker;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Takes a certificate and the observed cells, and replays the steps. */
public final class Verifier {
  /** The products that a certificate may take by default: a few minutes. */
  public static final double USUAL_WORK = 2e11;

  private final Certificate certificate;
  private final int d;
  private final boolean gram;
  private final Map<String, Integer> rows = new HashMap<>();
  private final Map<String, Integer> columns;
  private final int claimed;
  private final LongSet observed = new LongOpenHashSet();
  private final Blocks blocks;
  private final Field field;
  private boolean whole = true;

  /** The certificate's writer must not be able to predict {@code random}. */
  public Verifier(Certificate certificate, RandomGenerator random, double work) {
    this.certificate = certificate;
    d = certificate.dimension();
    gram = certificate.gram();
    blocks = new Blocks(d, gram);
    field = new Field(random, work);
    columns = gram ? rows : new HashMap<>();
    certificate.rows().forEach(id -> name(rows, id, false));
    if (!gram) {
      certificate.columns().forEach(id -> name(columns, id, true));
    }
    claimed = blocks.lines();
  }

  /** Takes an entry of the data, or its retraction. Those outside the claim play no part. */
  public void observe(String row, String column, boolean retraction) {
    Integer a = rows.get(row);
    Integer b = columns.get(column);
    if (a == null || b == null) {
      whole &= retraction;
    } else if (retraction) {
      observed.remove(Blocks.pair(a, b));
    } else {
      observed.add(Blocks.pair(a, b));
    }
  }

  /**
   * Returns only if the claim is proven, and otherwise throws a {@link Refusal}.
   *
   * @return whether the claim covers every entry of the data
   */
  public boolean verify() {
    observed.forEach((long cell) -> blocks.know((int) (cell >> 32), (int) cell));
    for (int i = 0; i < certificate.steps().size(); i++) {
      try {
        replay(certificate.steps().get(i));
      } catch (Refusal e) {
        throw new Refusal("step " + (i + 1) + ": " + e.getMessage(), e.tooLarge());
      }
    }
    Refusal.unless(
        blocks.hold(IntStream.range(0, claimed).toArray()),
        "after the last step, no block holds all its rows and columns");
    return whole;
  }

  private void replay(Certificate.Claim step) {
    switch (String.valueOf(step.rule())) {
      case "seed" -> seed(side(step.rows(), false), side(step.columns(), true));
      case "cycle" -> cycle(existing(step.lines()));
      case "minor" -> minor(side(step.rows(), false), side(step.columns(), true));
      case "known" -> known(existing(step.rows()), existing(step.columns()));
      case "invent" -> invent(existing(step.pinned()), step.rows(), step.columns());
      case "map" -> map(distinct(step.pinned()), distinct(step.lines()));
      case "stress", "anchor", "higher" -> onPatch(step);
      default -> throw new Refusal("its rule is unknown", false);
    }
  }

  /** A full d × d submatrix is invertible, so its factorizations differ by a change of basis. */
  private void seed(int[] across, int[] down) {
    Refusal.unless(
        across.length == d && down.length == d && unknownCells(across, down) == 0,
        "a seed must be a full d x d submatrix");
    Refusal.unless(!gram || Arrays.equals(across, down), "a Gram seed's rows must be its columns");
    blocks.add(new int[0], both(across, down));
  }

  /**
   * At rank 1, the alternating product round an odd closed walk is the square of its first point.
   */
  private void cycle(int[] walk) {
    Refusal.unless(
        gram && d == 1 && walk.length % 2 == 1, "a cycle must be odd, in a Gram matrix of rank 1");
    for (int i = 0; i < walk.length; i++) {
      Refusal.unless(
          blocks.knows(walk[i], walk[(i + 1) % walk.length]), "a cell of the cycle is not known");
    }
    blocks.add(new int[0], walk);
  }

  /**
   * The determinant of a (d + 1) × (d + 1) submatrix vanishes. If only its first cell is unknown,
   * it is linear in that, with a generic minor as the coefficient.
   */
  private void minor(int[] across, int[] down) {
    Refusal.unless(
        across.length == d + 1 && down.length == d + 1, "a minor must have d + 1 rows and columns");
    Refusal.unless(
        unknownCells(across, down) == (blocks.knows(across[0], down[0]) ? 0 : 1),
        "a minor may lack only its first cell");
    blocks.know(across[0], down[0]);
  }

  /** Cells that a block holds become edges, for growth and for patches. */
  private void known(int[] across, int[] down) {
    Refusal.unless(across.length == down.length, "each cell needs a row and a column");
    for (int i = 0; i < across.length; i++) {
      Refusal.unless(blocks.knows(across[i], down[i]), "a cell is not known");
      blocks.know(across[i], down[i]);
    }
  }

  /** A new line, whose second point follows a block's change of basis, constrains nothing. */
  private void invent(int[] pinned, int[] newRows, int[] newColumns) {
    Refusal.unless(
        newRows.length <= d + 1 && newColumns.length <= (gram ? 0 : d + 1),
        "it invents too many lines");
    Refusal.unless(blocks.hold(pinned), "no block holds its pinned lines");
    int[] lines = both(newRows, newColumns);
    for (int i = 0; i < lines.length; i++) {
      Refusal.unless(
          lines[i] == blocks.newLine(i >= newRows.length),
          "an invented line must take the next number");
    }
    blocks.add(pinned, lines);
  }

  private void map(int[] first, int[] second) {
    if (!blocks.hold(both(first, second))) {
      Refusal.unless(blocks.hold(first) && blocks.hold(second), "a map needs two blocks");
      Refusal.unless(
          new Hinge(blocks, field, first, second).isFixed(),
          "the cells between the blocks leave their map open");
      blocks.unite(first, second);
    }
  }

  private void onPatch(Certificate.Claim step) {
    int[] all = distinct(both(step.lines(), step.pinned()));
    if (blocks.hold(all)) {
      return;
    }
    Patch patch = new Patch(blocks, field, step.lines(), step.pinned());
    int[] fixed = distinct(step.fixed());
    int[] proven =
        switch (step.rule()) {
          case "stress" -> patch.byStresses(fixed);
          case "anchor" -> patch.byAnchors(fixed);
          default -> patch.byHigherRank(step.rank(), step.groups());
        };
    blocks.add(step.pinned(), proven);
  }

  private long unknownCells(int[] across, int[] down) {
    field.spend(100.0 * across.length * down.length);
    return Arrays.stream(across)
        .mapToLong(a -> Arrays.stream(down).filter(b -> !blocks.knows(a, b)).count())
        .sum();
  }

  private void name(Map<String, Integer> side, String id, boolean column) {
    Refusal.unless(
        side.put(id, blocks.newLine(column)) == null, "it names a row or a column twice");
  }

  private int[] side(int[] lines, boolean column) {
    Refusal.unless(
        Arrays.stream(distinct(lines)).allMatch(v -> gram || blocks.isColumn(v) == column),
        "it takes a row for a column");
    return lines;
  }

  private int[] distinct(int[] lines) {
    Refusal.unless(
        new IntOpenHashSet(existing(lines)).size() == lines.length, "it names a line twice");
    return lines;
  }

  private int[] existing(int[] lines) {
    Refusal.unless(
        Arrays.stream(lines).allMatch(v -> v >= 0 && v < blocks.lines()),
        "it names a line that does not exist");
    return lines;
  }

  static int[] both(int[] first, int[] second) {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }
}
