package io.completa.pattern;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Pattern} at one moment, or the part of it that a {@link ScopeFilter} chose. Immutable.
 */
public final class PatternView {
  private final Graph graph;
  private final Ids ids;
  private final Marks marks;
  private final int rows;
  private final int columns;
  private final long untimed;
  private final History history;

  /** The numbers and times of the entries, by their places at the ends that keep them. */
  interface Marks {
    double rating(int vertex, int i);

    long time(int vertex, int i);
  }

  /** Those of a whole pattern. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Stored(Graph graph, @Nullable Object[] ratings, boolean timed) implements Marks {
    @Override
    public double rating(int vertex, int i) {
      return RatingLists.get(ratings, vertex, i);
    }

    @Override
    public long time(int vertex, int i) {
      return timed ? TimedLists.get(graph.neighbours(vertex), i) : TimedLists.NO_TIME;
    }
  }

  /** Where a view stands among the views of its pattern. */
  static final class History {
    final Object lineage;
    final long replacedBytes;
    final long bytes;
    private final long epoch;
    private final long lastRetraction;
    private final long[] retractedAt;

    History(
        Object lineage,
        long epoch,
        long lastRetraction,
        long[] retractedAt,
        long replacedBytes,
        long bytes) {
      this.replacedBytes = replacedBytes;
      this.bytes = bytes;
      this.lineage = lineage;
      this.epoch = epoch;
      this.lastRetraction = lastRetraction;
      this.retractedAt = retractedAt;
    }

    private boolean retractedSince(History earlier, int vertex) {
      return vertex < retractedAt.length && retractedAt[vertex] > earlier.epoch;
    }
  }

  PatternView(
      Graph graph, Ids ids, Marks marks, int rows, int columns, long untimed, History history) {
    this.graph = graph;
    this.ids = ids;
    this.marks = marks;
    this.untimed = untimed;
    this.rows = rows;
    this.columns = columns;
    this.history = history;
  }

  /** A view of some of the entries, which follows the earlier ones of its lineage. */
  PatternView part(Graph part, Object lineage) {
    int live = 0;
    int liveColumns = 0;
    for (int v = 0; v < part.size(); v++) {
      live += Math.min(1, part.degree(v));
      liveColumns += part.isColumn(v) ? Math.min(1, part.degree(v)) : 0;
    }
    History place = new History(lineage, history.epoch, 0, LongArrays.EMPTY_ARRAY, 0, 0);
    Marks found = new PartMarks(this, part);
    return new PatternView(part, ids, found, live - liveColumns, liveColumns, untimed, place);
  }

  public Graph graph() {
    return graph;
  }

  /** The rows that have an entry. */
  public int rows() {
    return rows;
  }

  /** The columns that have an entry. In a Gram pattern they are the rows. */
  public int columns() {
    return graph.bipartite() ? columns : rows;
  }

  /**
   * The number of the entry from a row, or in a Gram pattern from the lower vertex, to its i-th
   * neighbour; NaN if it has none.
   */
  public double rating(int vertex, int i) {
    return marks.rating(vertex, i);
  }

  /** NaN unless the two vertices share an entry that has a number. */
  public double ratingBetween(int a, int b) {
    Graph graph = graph();
    int keeper = graph.keeps(a, b) ? a : b;
    int i = Graph.indexOf(graph.neighbours(keeper), graph.degree(keeper), a + b - keeper);
    return i < 0 ? Double.NaN : rating(keeper, i);
  }

  /** Likewise its time, or {@link TimedLists#NO_TIME}. */
  public long time(int vertex, int i) {
    return marks.time(vertex, i);
  }

  /** The entries of the whole pattern that have no time. */
  public long untimed() {
    return untimed;
  }

  public String id(int vertex) {
    return ids.name(vertex);
  }

  /** The row's vertex, or -1 if it has no entry. */
  public int row(String id) {
    return live(ids.find(id, false));
  }

  /** The column's vertex, or -1 if it has no entry. */
  public int column(String id) {
    return live(ids.find(id, graph.bipartite()));
  }

  /** Visits once each entry whose two ends are both {@code among}, grouped by row. */
  public void forEachEntry(IntPredicate among, EntryVisitor action) {
    for (int v = 0; v < graph.size(); v++) {
      if (graph.isColumn(v) || !among.test(v)) {
        continue;
      }
      int[] list = graph.neighbours(v);
      for (int i = 0; i < graph.degree(v); i++) {
        if (graph.keeps(v, list[i]) && among.test(list[i])) {
          action.accept(id(v), id(list[i]), rating(v, i), time(v, i));
        }
      }
    }
  }

  /** Takes an entry, its number or NaN, and its time. */
  public interface EntryVisitor {
    void accept(String row, String column, double rating, long time);
  }

  /** Whether the other is an earlier view of the same pattern, which numbers the vertices alike. */
  public boolean follows(PatternView earlier) {
    return earlier.history.lineage == history.lineage && earlier.history.epoch <= history.epoch;
  }

  /** What changed since an earlier view of the same pattern; null for any other view. */
  public @Nullable Changes since(PatternView earlier) {
    if (!follows(earlier)) {
      return null;
    }
    Changes changes = new Changes(earlier.graph, graph);
    Flags scratch = new Flags(graph.size());
    if (marks instanceof PartMarks) {
      graph.touchedSince(earlier.graph).stream()
          .forEach(v -> compareLists(earlier.graph, v, changes, scratch));
      return changes;
    }
    if (history.lastRetraction > earlier.history.epoch) {
      for (int v = 0; v < earlier.graph.size(); v++) {
        if (history.retractedSince(earlier.history, v)) {
          compareLists(earlier.graph, v, changes, scratch);
        }
      }
    }
    int[] before = earlier.graph.degrees();
    int[] now = graph.degrees();
    int known = before.length;
    for (int v = 0; v < known; v++) {
      int equal = Arrays.mismatch(before, v, known, now, v, known);
      if (equal < 0) {
        break;
      }
      v += equal;
      if (!history.retractedSince(earlier.history, v)) {
        appended(v, before[v], changes);
      }
    }
    for (int v = known; v < now.length; v++) {
      appended(v, 0, changes);
    }
    return changes;
  }

  History history() {
    return history;
  }

  private void appended(int vertex, int from, Changes changes) {
    int[] list = graph.neighbours(vertex);
    for (int i = from; i < graph.degree(vertex); i++) {
      note(changes.added, vertex, list[i]);
    }
  }

  /** The set is empty before and after. */
  private void compareLists(Graph earlier, int vertex, Changes changes, Flags gone) {
    int had = vertex < earlier.size() ? earlier.degree(vertex) : 0;
    for (int i = 0; i < had; i++) {
      gone.set(earlier.neighbours(vertex)[i]);
    }
    int[] list = graph.neighbours(vertex);
    for (int i = 0; i < graph.degree(vertex); i++) {
      if (!gone.get(list[i])) {
        note(changes.added, vertex, list[i]);
      }
      gone.clear(list[i]);
    }
    for (int i = 0; i < had; i++) {
      int other = earlier.neighbours(vertex)[i];
      if (gone.get(other)) {
        note(changes.removed, vertex, other);
        gone.clear(other);
      }
    }
  }

  /** Each edge is met from both ends, and noted from the lower. */
  private static void note(IntArrayList edges, int vertex, int other) {
    if (vertex <= other) {
      edges.add(vertex);
      edges.add(other);
    }
  }

  private int live(int vertex) {
    return vertex >= 0 && graph.degree(vertex) > 0 ? vertex : -1;
  }
}
