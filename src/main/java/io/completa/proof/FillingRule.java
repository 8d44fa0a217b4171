package io.completa.proof;

import io.completa.pattern.Graph;
import io.completa.rigidity.Framework;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * <b>Lemma.</b> A determined cell may be treated as observed: vertices that are a block once the
 * cells that their own edges determine are filled in, are a block.
 *
 * <p><b>Proof.</b> Every completion agrees on those cells, so filling them in loses none.
 *
 * <p>An instance holds the known cells of up to 64 vertices, as bit masks. It learns more only from
 * {@link MinorRule} and from blocks proven on those cells. The pinned vertices, padded to d + 1
 * rows and columns with imaginary ones, stand for their block, and every cell among them is known.
 */
public final class FillingRule {
  private final CoreAndRivals blocks;
  private final Framework framework;
  private final boolean[] columns;
  private final long columnMask;
  private final long real;
  private final long pins;
  private final long set;
  private final long[] known;

  /** How the cells came to be known, in this instance's numbering. */
  private final List<Step> steps = new ArrayList<>();

  private @Nullable Graph knownGraph;
  private boolean whole;

  private FillingRule(CoreAndRivals blocks, Framework framework, boolean[] columns, long set) {
    this.blocks = blocks;
    this.framework = framework;
    this.columns = columns;
    this.columnMask = mask(columns.length, v -> columns[v] || !framework.bipartite);
    this.real = mask(framework.size(), v -> true);
    this.pins = mask(columns.length, v -> v >= framework.free);
    this.set = set;
    this.known = new long[columns.length];
    for (int e = 0; e < framework.edges(); e++) {
      known[framework.from(e)] |= 1L << framework.to(e);
      known[framework.to(e)] |= 1L << framework.from(e);
    }
    int[] names = framework.names();
    for (int v = framework.free; v < names.length; v++) {
      int name = names[v];
      known[v] |=
          mask(names.length, w -> w >= framework.free && blocks.graph.adjacent(name, names[w]));
    }
    Arrays.setAll(known, v -> (set >>> v & 1) == 0 ? 0 : known[v] & set);
    if (holdsPins(set)) {
      steps.add(
          new Step("invent")
              .with("pinned", vertices(pins & real).toArray())
              .with("rows", vertices(pins & ~real).filter(v -> !columns[v]).toArray())
              .with("columns", vertices(pins & ~real).filter(v -> columns[v]).toArray()));
      fill(pins);
    }
  }

  /** The piece's observed cells; null if it is too large. */
  public static @Nullable FillingRule of(Piece piece) {
    Framework framework = piece.framework;
    int size = framework.size();
    int pinnedColumns =
        (int) IntStream.range(framework.free, size).filter(v -> framework.isColumn(v)).count();
    int skeleton = framework.pinned() ? framework.rank + 1 : 0;
    int moreRows = Math.max(0, skeleton - (size - framework.free - pinnedColumns));
    int moreColumns = framework.bipartite ? Math.max(0, skeleton - pinnedColumns) : 0;
    if (size + moreRows + moreColumns > Long.SIZE || piece.skeletons != null) {
      return null;
    }
    boolean[] columns = new boolean[size + moreRows + moreColumns];
    IntStream.range(0, size).forEach(v -> columns[v] = framework.isColumn(v));
    Arrays.fill(columns, size + moreRows, columns.length, true);
    return new FillingRule(piece.blocks, framework, columns, mask(columns.length, v -> true));
  }

  /** Starts again from the observed cells of a block that was found among the known ones. */
  public FillingRule within(ProvenBlock block) {
    long members = mask(block);
    return new FillingRule(
        blocks, framework, columns, holdsPins(members) ? members : members & real);
  }

  /** Fills what minors determine, and returns the known cells as a graph. */
  public Graph fillMinors() {
    long rows = framework.bipartite ? set & ~columnMask : set;
    MinorRule.fill(known, rows, set & columnMask, framework.rank, steps::add);
    IntArrayList from = new IntArrayList();
    IntArrayList to = new IntArrayList();
    for (int v = 0; v < known.length; v++) {
      for (long later = known[v] & (-1L << v); later != 0; later &= later - 1) {
        from.add(v);
        to.add(Long.numberOfTrailingZeros(later));
      }
    }
    knownGraph = Graph.of(framework.bipartite, columns, from.toIntArray(), to.toIntArray());
    return knownGraph;
  }

  /** Fills the blocks of the graph that {@link #fillMinors} gave; says whether a cell was new. */
  public boolean fillBlocks(CoreAndRivals found) {
    if (found.graph != knownGraph || found.rank != framework.rank) {
      throw new IllegalArgumentException("these blocks were proven of another pattern");
    }
    long[] before = known.clone();
    for (ProvenBlock block : found.all()) {
      steps.addAll(Proof.of(block.groups).inOrder());
      fill(mask(block));
      whole |= mask(block) == set;
    }
    return !Arrays.equals(before, known);
  }

  /** Whether one block holds all its vertices. */
  public boolean isWhole() {
    return whole;
  }

  /** Whether a block found among the known cells says more than the pattern's blocks do. */
  public boolean isNews(ProvenBlock block) {
    return (mask(block) & ~pins) != 0 && !blocks.holds(names(mask(block)));
  }

  /** Whether the cell between two of the pattern's vertices is known. */
  public boolean knows(int a, int b) {
    int[] names = framework.names();
    return vertices(mask(names.length, v -> names[v] == a))
        .anyMatch(v -> (known[v] & mask(names.length, w -> names[w] == b)) != 0);
  }

  /** Says whether any of the pattern's blocks gained. */
  public boolean apply() {
    if (!whole) {
      return false;
    }
    IntUnaryOperator naming = v -> v < framework.size() ? framework.name(v) : ~v;
    Proof proof = new Proof(List.of(), steps.stream().map(step -> step.renamed(naming)).toList());
    return holdsPins(set)
        ? blocks.extend(names(pins), names(set), proof)
        : blocks.offer(names(set), proof);
  }

  private boolean holdsPins(long vertices) {
    return pins != 0 && (vertices & pins) == pins;
  }

  private void fill(long block) {
    IntArrayList cells = new IntArrayList();
    for (int v : vertices(block).toArray()) {
      long across = block & (columns[v] ? ~columnMask : columnMask);
      vertices(across & ~known[v] & -1L << v).forEach(w -> cells.addAll(IntArrayList.of(v, w)));
      known[v] |= across;
    }
    if (!cells.isEmpty()) {
      steps.add(Step.known(cells));
    }
  }

  private int[] names(long vertices) {
    return vertices(vertices & real).map(v -> framework.name(v)).toArray();
  }

  private static long mask(ProvenBlock block) {
    return block.members().mapToLong(v -> 1L << v).sum();
  }

  private static long mask(int size, IntPredicate member) {
    return IntStream.range(0, size).filter(member).mapToLong(v -> 1L << v).sum();
  }

  static IntStream vertices(long mask) {
    return IntStream.range(0, Long.SIZE).filter(v -> (mask >>> v & 1) != 0);
  }
}
