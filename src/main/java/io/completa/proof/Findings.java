package io.completa.proof;

import io.completa.pattern.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * What a check has proven, for the next one to start from. Immutable, but for a spare workspace.
 */
public final class Findings {
  final Graph graph;
  final int rank;
  public final ProvenBlock core;
  public final List<ProvenBlock> rivals;

  /**
   * The check's arrays over all vertices, for the first later check that asks: they would cost it
   * more than all its other work.
   */
  final AtomicReference<@Nullable Workspace> workspace;

  /** Each core member's place plus one, and zero elsewhere; and the zeros of {@link Regions}. */
  static final class Workspace {
    final int[] places;
    final int[] marks;

    Workspace(int[] places, int[] marks) {
      this.places = places;
      this.marks = marks;
    }

    /** This one, or a copy with room for so many vertices and some more. */
    Workspace holding(int vertices) {
      int room = vertices + vertices / 8;
      return places.length >= vertices
          ? this
          : new Workspace(Arrays.copyOf(places, room), new int[room]);
    }
  }

  Findings(
      CoreAndRivals blocks,
      ProvenBlock core,
      List<ProvenBlock> rivals,
      @Nullable Workspace workspace) {
    this.graph = blocks.graph;
    this.rank = blocks.rank;
    this.core = core;
    this.rivals = rivals;
    this.workspace = new AtomicReference<>(workspace);
  }
}
