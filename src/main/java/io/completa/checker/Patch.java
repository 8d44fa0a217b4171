package io.completa.checker;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Some free lines, with the known cells among them and to some pinned lines. A block holds the
 * pinned ones, and after its change of basis their second points equal the first. Each method
 * returns lines that join that block, or are a block if nothing is pinned.
 *
 * <p>The <em>completion matrix</em> maps velocities of the free points to changes of the cells. A
 * <em>stress</em> is a weighting of the cells that leaves every free point in equilibrium: a
 * dependency among that matrix's rows.
 */
final class Patch {
  private static final int HIGHEST_RANK = 2000;

  private final Blocks blocks;
  private final Field field;
  private final int d;

  /** The free lines and then the pinned ones. From here on a line is its place in this array. */
  private final int[] lines;

  private final int free;
  private final boolean pinned;
  private final Int2IntOpenHashMap places = new Int2IntOpenHashMap();

  /** Each starts at a free line. */
  private final List<Link> cells = new ArrayList<>();

  private record Link(int from, int to) {}

  Patch(Blocks blocks, Field field, int[] freeLines, int[] pinnedLines) {
    this.blocks = blocks;
    this.field = field;
    d = blocks.d;
    lines = Verifier.both(freeLines, pinnedLines);
    free = freeLines.length;
    pinned = pinnedLines.length > 0;
    places.defaultReturnValue(-1);
    IntStream.range(0, lines.length).forEach(v -> places.put(lines[v], v));
    for (int v = 0; v < free; v++) {
      field.spend(100.0 * blocks.neighbours(lines[v]).size());
      for (int other : blocks.neighbours(lines[v]).toIntArray()) {
        if (places.get(other) >= v) {
          cells.add(new Link(v, places.get(other)));
        }
      }
    }
  }

  /**
   * Generic cells are a regular value of the map from points to cells, so the second points satisfy
   * every stress of the first (Connelly). Each coordinate of their difference is thus in the kernel
   * that the stress matrices share, and is zero at the pinned lines. If all such vectors vanish at
   * the fixed lines, those join.
   *
   * <p>With nothing pinned, first subtract the linear map A that matches the second points at d of
   * the fixed lines. Then A maps all the fixed points to their second ones, and must be shown to be
   * a change of basis.
   */
  int[] byStresses(int[] fixedLines) {
    int[] fixed = Arrays.stream(fixedLines).map(places::get).toArray();
    Refusal.unless(
        Arrays.stream(fixed).allMatch(v -> v >= 0 && v < free),
        "a fixed line is not among its lines");
    Refusal.unless(pinned || fixed.length >= d, "fewer than d lines fix no linear map");
    int matched = pinned ? 0 : d;
    // The kernel of a rectangular pattern is one for each side, so a side with no fixed line is
    // left out.
    BitSet unknown = new BitSet();
    for (boolean column : new boolean[] {false, true}) {
      if (Arrays.stream(fixed).anyMatch(v -> isColumn(v) == column)) {
        side(column).forEach(unknown::set);
      }
    }
    Arrays.stream(fixed, 0, matched).forEach(unknown::clear);

    long[][] points = points(d, 1, new int[lines.length]);
    int[] witnesses =
        pinned ? new int[0] : blocks.gram ? orthogonal(fixed, points) : invertible(fixedLines);
    Equations completion = completion(points, d, new BitSet());
    List<long[]> stresses = new ArrayList<>();
    int busiest = Arrays.stream(lines).map(line -> blocks.neighbours(line).size()).max().orElse(0);
    while (!stacked(stresses, unknown).forceZero(Arrays.stream(fixed).skip(matched))) {
      Refusal.unless(
          stresses.size() <= Math.min(cells.size(), 2 * busiest),
          "its stresses do not fix its lines");
      stresses.addAll(completion.dependencies(Math.max(4, stresses.size())));
    }
    return Verifier.both(fixedLines, witnesses);
  }

  /**
   * With d − 1 full columns (or rows), finitely many completions are one. Let those span W, and the
   * matrix W + ⟨x⟩. A second completion spans W + ⟨y⟩, and on the rows of each column, y lies in W
   * + ⟨x⟩. That is linear in y, so W + ⟨x + εy⟩ fits for all small ε. These are infinitely many
   * unless y lies in W + ⟨x⟩ throughout. Pinned anchors are full in their own block.
   */
  int[] byAnchors(int[] anchors) {
    Refusal.unless(
        !blocks.gram && anchors.length == d - 1, "it needs d - 1 anchors, in a rectangular matrix");
    for (int anchor : anchors) {
      boolean column = blocks.isColumn(anchor);
      Refusal.unless(
          column == blocks.isColumn(anchors[0]) && places.get(anchor) >= (pinned ? free : 0),
          "its anchors must be lines of one side, and pinned if any line is");
      Refusal.unless(
          side(!column).allMatch(v -> blocks.knows(lines[v], anchor)), "an anchor is not full");
    }
    return finite(d, 1, new int[lines.length]);
  }

  /**
   * Finitely many completions at a rank above d are one at rank d. They are finitely many at rank d
   * + 1 too, where the points have a further generic coordinate s. Let x be in the stresses' kernel
   * on the rows. The cell weights xᵢsⱼ are orthogonal to all stresses, so some velocities in the
   * first d coordinates cancel them. With x as the velocity of s they are a motion at rank d + 1,
   * and so a trivial one. So x is zero if anything is pinned, and otherwise linear in the first d
   * coordinates, as {@link #byStresses} needs. With only d + 1 rows, no cell is missing.
   */
  int[] byHigherRank(int rank, int[] groupOf) {
    int groups = Arrays.stream(groupOf).max().orElse(0) + 1;
    Refusal.unless(rank > d && rank <= HIGHEST_RANK, "its rank must be above the certificate's");
    Refusal.unless(
        groupOf.length == lines.length
            && Arrays.stream(groupOf).allMatch(g -> g >= 0 && g < rank)
            && rank % groups == 0,
        "each line needs a group, and the groups equal shares of the rank");
    return finite(rank, groups, groupOf);
  }

  /**
   * Requires that the only motions be the changes of basis. With as many velocities held as those
   * have dimensions, no motion may be left. No points have fewer motions than generic ones, so any
   * will do: with each in its group's share of the coordinates, the equations fall into small
   * parts.
   */
  private int[] finite(int rank, int groups, int[] groupOf) {
    Refusal.unless(
        pinned || (side(false).count() >= rank && (blocks.gram || side(true).count() >= rank)),
        "it has fewer rows or columns than its rank");
    long[][] points = points(rank, groups, groupOf);
    BitSet held = new BitSet();
    for (int group = 0, turn = 0; !pinned && group < groups; group++) {
      int own = group;
      for (int v : side(false).filter(w -> groupOf[w] == own).limit(rank / groups).toArray()) {
        // At most rank² in all, or in a Gram matrix 0 + 1 + … + (rank − 1).
        held.set(v * rank, v * rank + (blocks.gram ? turn++ : rank));
      }
    }
    Refusal.unless(
        completion(points, rank, held)
            .forceZero(IntStream.range(0, free * rank).filter(k -> !held.get(k))),
        "it has a motion left");
    return Arrays.copyOf(lines, free);
  }

  /**
   * A line with cells in d fixed lines has the point Aᵀq, for its second point q. So d such lines
   * show that A is invertible, and they are a block with the fixed ones.
   */
  private int[] invertible(int[] fixedLines) {
    Refusal.unless(
        Arrays.stream(fixedLines)
            .allMatch(line -> blocks.isColumn(line) == blocks.isColumn(fixedLines[0])),
        "its fixed lines must be of one side");
    Int2IntOpenHashMap seen = new Int2IntOpenHashMap();
    int[] witnesses =
        Arrays.stream(fixedLines)
            .flatMap(line -> blocks.neighbours(line).intStream())
            .filter(other -> seen.addTo(other, 1) + 1 == d)
            .toArray();
    Refusal.unless(witnesses.length >= d, "nothing shows that its linear map is invertible");
    return witnesses;
  }

  /** Each cell among the fixed lines says pᵀ(AᵀA − I)q = 0. They must leave no symmetric matrix. */
  private int[] orthogonal(int[] fixed, long[][] points) {
    IntSet among = new IntOpenHashSet(fixed);
    Equations conditions = new Equations(field, (long) d * d);
    for (Link cell : cells) {
      if (among.contains(cell.from) && among.contains(cell.to)) {
        for (int k = 0; k < d * d; k++) {
          conditions.term(
              Math.max(k / d, k % d) * d + Math.min(k / d, k % d),
              Field.times(points[cell.from][k / d], points[cell.to][k % d]));
        }
        conditions.end();
      }
    }
    Refusal.unless(
        conditions.forceZero(IntStream.range(0, d * d).filter(k -> k / d >= k % d)),
        "nothing shows that its linear map is orthogonal");
    return new int[0];
  }

  /**
   * A line's cell with itself gets half its row, so that its weight is the stress matrix's entry.
   */
  private Equations completion(long[][] points, int rank, BitSet held) {
    Equations equations = new Equations(field, (long) free * rank);
    for (Link cell : cells) {
      for (int k = 0; k < rank; k++) {
        equations.term(
            cell.from * rank + k, held.get(cell.from * rank + k) ? 0 : points[cell.to][k]);
        if (cell.to != cell.from && cell.to < free) {
          equations.term(
              cell.to * rank + k, held.get(cell.to * rank + k) ? 0 : points[cell.from][k]);
        }
      }
      equations.end();
    }
    return equations;
  }

  /** The balance of every line, free or pinned, under each stress. */
  private Equations stacked(List<long[]> stresses, BitSet unknown) {
    List<IntList> around = Stream.<IntList>generate(IntArrayList::new).limit(lines.length).toList();
    for (int e = 0; e < cells.size(); e++) {
      around.get(cells.get(e).from).add(e);
      if (cells.get(e).to != cells.get(e).from) {
        around.get(cells.get(e).to).add(e);
      }
    }
    Equations equations = new Equations(field, free);
    for (long[] stress : stresses) {
      for (int v = 0; v < lines.length; v++) {
        for (int e : around.get(v).toIntArray()) {
          int other = cells.get(e).from + cells.get(e).to - v;
          equations.term(other, unknown.get(other) ? stress[e] : 0);
        }
        equations.end();
      }
    }
    return equations;
  }

  private long[][] points(int rank, int groups, int[] groupOf) {
    field.reserve((double) lines.length * rank);
    int share = rank / groups;
    long[][] points = new long[lines.length][rank];
    for (int v = 0; v < lines.length; v++) {
      System.arraycopy(field.random(share), 0, points[v], groupOf[v] * share, share);
    }
    return points;
  }

  /** The free rows, or the free columns. */
  private IntStream side(boolean column) {
    return IntStream.range(0, free).filter(v -> isColumn(v) == column);
  }

  private boolean isColumn(int v) {
    return blocks.isColumn(lines[v]);
  }
}
