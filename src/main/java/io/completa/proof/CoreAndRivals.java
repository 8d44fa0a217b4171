package io.completa.proof;

import io.completa.pattern.Changes;
import io.completa.pattern.Graph;
import io.completa.rigidity.Regions;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The proven blocks of a graph: the largest, which is the core, and its rivals. They are always
 * fully grown, and no two share enough to be glued.
 */
public final class CoreAndRivals {
  public final Graph graph;
  public final int rank;
  public final Regions regions;
  private final int[] marks;
  private GrowingBlock core;
  private @Nullable GrowingBlock spare;
  private int replacements;

  /** A rival that was glued to another block leaves an empty block in its place. */
  private final List<ProvenBlock> rivals = new ArrayList<>();

  /** Each vertex's rivals, as a linked list: a link is a rival's index and the next link. */
  private int[] firstLink = {};

  private final IntArrayList links = IntArrayList.of(0, 0);

  /** No blocks yet. */
  public CoreAndRivals(Graph graph, int rank) {
    this(graph, rank, new Findings.Workspace(new int[graph.size()], new int[graph.size()]));
  }

  private CoreAndRivals(Graph graph, int rank, Findings.Workspace workspace) {
    this.graph = graph;
    this.rank = rank;
    this.marks = workspace.marks;
    this.regions = new Regions(graph, rank, marks);
    this.core = new GrowingBlock(graph, rank, workspace.places);
  }

  /** Starts from the blocks of the graph before the changes. */
  public static CoreAndRivals after(Findings earlier, Changes changes) {
    if (!earlier.graph.equals(changes.before())) {
      throw new IllegalArgumentException("these blocks were proven of another graph");
    }
    Graph graph = changes.after();
    int rank = earlier.rank;
    Findings.Workspace left = earlier.workspace.getAndSet(null);
    CoreAndRivals blocks =
        left == null
            ? new CoreAndRivals(graph, rank)
            : new CoreAndRivals(graph, rank, left.holding(graph.size()));
    blocks.carry(earlier.core, earlier.rivals, changes);
    return blocks;
  }

  /** What is proven so far. */
  public Findings findings() {
    return new Findings(this, core.build(), rivals(), null);
  }

  /** What is proven in the end. Nothing may use this object afterwards. */
  public Findings close() {
    return new Findings(
        this, core.build(), rivals(), new Findings.Workspace(core.release(), marks));
  }

  public GrowingBlock core() {
    return core;
  }

  public boolean inCore(int vertex) {
    return core.contains(vertex);
  }

  /** How often another block has become the core. */
  public int replacements() {
    return replacements;
  }

  /** How many edges growth has looked at. */
  public long steps() {
    return core.steps + (spare == null ? 0 : spare.steps);
  }

  public List<ProvenBlock> rivals() {
    return rivals.stream().filter(block -> block.members.length > 0).toList();
  }

  /** The core, which may be empty, and then its rivals. */
  public List<ProvenBlock> all() {
    return Stream.concat(Stream.of(core.build()), rivals().stream()).toList();
  }

  /** The rivals that hold any of the vertices. */
  public List<ProvenBlock> rivalsOn(int[] vertices) {
    return rivals.isEmpty()
        ? List.of()
        : Arrays.stream(indexesOn(vertices)).mapToObj(rivals::get).toList();
  }

  /** Whether a block is among the rivals still, and has not been glued to another. */
  public boolean isRival(ProvenBlock block) {
    return block.size() > 0 && rivalsOn(new int[] {block.members[0]}).contains(block);
  }

  public boolean covers(int vertex) {
    boolean[] inRival = {false};
    forEachRival(vertex, index -> inRival[0] = true);
    return inRival[0] || inCore(vertex);
  }

  /** Whether one block holds all the vertices. */
  public boolean holds(int... vertices) {
    return Arrays.stream(vertices).allMatch(this::inCore) || rivalHolding(vertices) != null;
  }

  private @Nullable ProvenBlock rivalHolding(int[] vertices) {
    for (int rival : indexesOn(new int[] {vertices[0]})) {
      int[] held = {0};
      for (int v : vertices) {
        forEachRival(v, index -> held[0] += index == rival ? 1 : 0);
      }
      if (held[0] == vertices.length) {
        return rivals.get(rival);
      }
    }
    return null;
  }

  private void carry(ProvenBlock earlierCore, List<ProvenBlock> earlierRivals, Changes changes) {
    IntOpenHashSet changed = new IntOpenHashSet();
    if (!earlierRivals.isEmpty()) {
      changed.addAll(changes.added());
      changed.addAll(changes.removed());
    }
    List<ProvenBlock> touched = new ArrayList<>();
    for (ProvenBlock rival : earlierRivals) {
      if (Arrays.stream(rival.members).anyMatch(changed::contains)) {
        touched.add(rival);
      } else {
        addRival(rival);
      }
    }
    growCore(CarryRule.carry(earlierCore, changes, core));
    if (!core.counts()) {
      core.clear();
    }
    for (ProvenBlock rival : touched) {
      CarryRule.carry(rival, changes, spare());
      settleSpare();
    }
    for (int index = 0; index < rivals.size(); index++) {
      ProvenBlock rival = rivals.get(index);
      if (core.smallerThan(rival.rows(), rival.columns)) {
        rivals.set(index, ProvenBlock.EMPTY);
        CarryRule.carry(rival, Changes.none(graph), spare());
        settleSpare();
      }
    }
  }

  /**
   * Takes vertices that are proven once some of them, the pinned ones, are held fixed. They join a
   * block that holds all the pinned ones, and if there is none, nothing follows.
   */
  boolean extend(int[] pinned, int[] vertices, Proof proof) {
    if (Arrays.stream(pinned).allMatch(this::inCore)) {
      int before = core.size();
      extendCore(vertices, proof);
      return core.size() > before;
    }
    ProvenBlock rival = rivalHolding(pinned);
    return rival != null
        && offer(
            IntStream.concat(rival.members(), Arrays.stream(vertices)).distinct().toArray(),
            proof.after(Proof.of(rival.groups)));
  }

  private void extendCore(int[] vertices, Proof proof) {
    int from = core.size();
    core.addGroup(vertices, proof);
    growCore(from);
  }

  /** Takes vertices that are proven from their own edges, and says whether any block gained. */
  boolean offer(int[] vertices, Proof proof) {
    if (holds(vertices)) {
      return false;
    }
    spare().clear();
    spare().addGroup(vertices, proof);
    return settleSpare();
  }

  private void growCore(int from) {
    for (int next = from; next < core.size(); ) {
      GrowthRule.grow(core);
      next = glueRivals(core, next);
    }
  }

  /** Grows the spare builder, and makes it part of the core, the core, a rival or nothing. */
  private boolean settleSpare() {
    GrowingBlock block = spare();
    GluingRule gluing = new GluingRule(graph, rank);
    for (int place = 0, glued = 0; place < block.size(); place++) {
      int v = block.member(place);
      if (inCore(v) && gluing.share(v)) {
        extendCore(block.members(), Proof.of(block.groups));
        return true;
      }
      GrowthRule.growFrom(block, place);
      if (place == block.size() - 1) {
        glued = glueRivals(block, glued);
      }
    }
    if (!block.counts()) {
      return false;
    }
    if (core.smallerThan(block.rows(), block.columns())) {
      spare = core;
      core = block;
      replacements++;
    }
    if (spare().counts()) {
      addRival(spare().build());
    }
    return true;
  }

  /** Takes in the rivals that the members from a place on make gluable; returns the next place. */
  private int glueRivals(GrowingBlock block, int from) {
    int to = block.size();
    if (!rivals.isEmpty()) {
      int[] fresh = new int[to - from];
      Arrays.setAll(fresh, i -> block.member(from + i));
      for (int index : indexesOn(fresh)) {
        if (GluingRule.glues(graph, rank, rivals.get(index), block::contains)) {
          ProvenBlock rival = rivals.set(index, ProvenBlock.EMPTY);
          block.addGroup(rival.members, Proof.of(rival.groups));
        }
      }
    }
    return to;
  }

  private void addRival(ProvenBlock block) {
    if (firstLink.length == 0) {
      firstLink = new int[graph.size()];
    }
    for (int v : block.members) {
      links.add(rivals.size());
      links.add(firstLink[v]);
      firstLink[v] = links.size() - 2;
    }
    rivals.add(block);
  }

  private int[] indexesOn(int[] vertices) {
    IntLinkedOpenHashSet indexes = new IntLinkedOpenHashSet();
    for (int v : vertices) {
      forEachRival(v, indexes::add);
    }
    return indexes.toIntArray();
  }

  private void forEachRival(int vertex, IntConsumer action) {
    int link = rivals.isEmpty() ? 0 : firstLink[vertex];
    for (; link != 0; link = links.getInt(link + 1)) {
      if (rivals.get(links.getInt(link)).members.length > 0) {
        action.accept(links.getInt(link));
      }
    }
  }

  private GrowingBlock spare() {
    if (spare == null) {
      spare = new GrowingBlock(graph, rank, new int[marks.length]);
    }
    return spare;
  }
}
