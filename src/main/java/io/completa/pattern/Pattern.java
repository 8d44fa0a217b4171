package io.completa.pattern;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The set of observed entries, for one writer. Adding costs O(1) amortised; retracting scans the
 * entry's row and column.
 *
 * <p>Each vertex has an array of neighbours. A {@link PatternView} shares those arrays: additions
 * write past the lengths that it knows, and the first retraction after a view copies the array.
 * Repeats are found by scanning the shorter list, or, where both are long, in a hash set that the
 * row then keeps. An entry thus takes about 9 bytes, and up to 11 more in a dense pattern.
 */
public final class Pattern {
  private static final int[] NONE = {};
  private static final int LONGEST_SCAN = 96;
  private static final int TOGETHER = 32;
  private static final int TOLERATED_DEAD_IDS = 1024;

  private final boolean bipartite;
  private final Object lineage = new Object();
  private final Ids ids = new Ids();
  private final RatingLists ratings = new RatingLists();
  private @Nullable Index[] indexes = {};
  private int[][] neighbours = {};
  private int[] degrees = NONE;

  /** For each vertex, the epoch of its last retraction. Views share it until the next one. */
  private long[] retractedAt = {};

  /** Whether the lists of rows are {@link TimedLists}. */
  private boolean timed;

  /** The lists that have been copied for a change of time since the last view. */
  private final BitSet retimed = new BitSet(0);

  private long timedEntries;
  private long lastRetraction;
  private long epoch = 1;
  private long entries;
  private int liveRows;
  private int liveColumns;
  private long listBytes;
  private long indexBytes;

  /** The bytes of all the lists that have been replaced, which earlier views may still hold. */
  private long replacedBytes;

  @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping reads that warm the cache.
  private long touched;

  /** The neighbours that one vertex indexes. */
  private static final class Index extends IntOpenHashSet {
    private static final long serialVersionUID = 1L;

    /** Reads where the search for a neighbour starts, so that the cache has it soon. */
    int touch(int other) {
      return key[HashCommon.mix(other) & mask];
    }

    long bytes() {
      return 80 + 4L * key.length;
    }
  }

  /** An empty pattern: rectangular if {@code bipartite}, and otherwise Gram. */
  public Pattern(boolean bipartite) {
    this.bipartite = bipartite;
  }

  public long entries() {
    return entries;
  }

  /** The ids that have had an entry. */
  public int ids() {
    return ids.size();
  }

  /**
   * Roughly the heap that the pattern takes. Shortly before it is {@link #mostlyDead}, that
   * includes the copy. Costs O(1).
   */
  public long bytes() {
    int live = liveRows + liveColumns;
    return (ids.size() - live > 0.75 * (live + TOLERATED_DEAD_IDS) ? 2 : 1) * ownBytes();
  }

  private long ownBytes() {
    return ids.bytes()
        + 8L * degrees.length
        + 4L * indexes.length
        + 8L * retractedAt.length
        + listBytes
        + indexBytes
        + ratings.bytes();
  }

  /** At most about this much heap would be freed if nothing held the view. */
  public long bytesKeptBy(PatternView view) {
    PatternView.History then = view.history();
    long own = 8L * view.graph().size();
    return own
        + (then.lineage == lineage
            ? Math.min(
                replacedBytes() - then.replacedBytes,
                3 * own + (timed ? 18 : 12) * view.graph().edges() + ratings.bytes())
            : then.bytes);
  }

  public boolean contains(String row, String column) {
    int a = ids.find(row, false);
    int b = ids.find(column, bipartite);
    return a >= 0 && b >= 0 && linked(a, b);
  }

  /** Returns whether the entry is new. */
  public boolean add(String row, String column) {
    int a = vertex(row, false, Ids.key(row, false));
    return add(a, vertex(column, bipartite, Ids.key(column, bipartite)));
  }

  /** Adds an entry with its number and no time. */
  public boolean add(String row, String column, double rating) {
    return add(row, column, rating, TimedLists.NO_TIME);
  }

  /**
   * Adds an entry with its number and its time, and returns whether any of the three is new. A
   * number that is not finite changes none, and a time before the entry's changes nothing. Finding
   * a known entry's number or time scans its row.
   */
  public boolean add(String row, String column, double rating, long time) {
    int a = vertex(row, false, Ids.key(row, false));
    int b = vertex(column, bipartite, Ids.key(column, bipartite));
    return add(a, b, rating, time);
  }

  private boolean add(int a, int b, double rating, long time) {
    boolean added = add(a, b);
    if (!Double.isFinite(rating) && time == TimedLists.NO_TIME) {
      return added;
    }
    int keeper = keepsIndex(a, b) ? a : b;
    int at = Graph.indexOf(neighbours[keeper], degrees[keeper], a + b - keeper);
    int age = time == TimedLists.NO_TIME ? 0 : Long.compare(time, time(keeper, at));
    if (age > 0) {
      setTime(keeper, at, time, added);
    }
    boolean rerated = age >= 0 && Double.isFinite(rating) && ratings.get(keeper, at) != rating;
    if (rerated) {
      ratings.set(keeper, at, rating, capacity(keeper), added);
    }
    return age > 0 || rerated;
  }

  /**
   * Adds entries in order, with their times if there are any, and returns which were new or newer.
   *
   * <p>In a large pattern nearly all the time goes to cache misses. So a few entries pass through
   * each stage together, and their misses overlap.
   */
  public BitSet addAll(List<String> rows, List<String> columns, long @Nullable [] times) {
    BitSet added = new BitSet(rows.size());
    long[] keys = new long[2 * TOGETHER];
    int[] ends = new int[2 * TOGETHER];
    long read = 0;
    for (int first = 0; first < rows.size(); first += TOGETHER) {
      int count = Math.min(TOGETHER, rows.size() - first);
      for (int i = 0; i < count; i++) {
        keys[2 * i] = Ids.key(rows.get(first + i), false);
        keys[2 * i + 1] = Ids.key(columns.get(first + i), bipartite);
      }
      for (int i = 0; i < 2 * count; i++) {
        read += ids.touch(keys[i]);
      }
      for (int i = 0; i < count; i++) {
        ends[2 * i] = vertex(rows.get(first + i), false, keys[2 * i]);
        ends[2 * i + 1] = vertex(columns.get(first + i), bipartite, keys[2 * i + 1]);
      }
      for (int i = 0; i < 2 * count; i++) {
        int[] list = neighbours[ends[i]];
        read +=
            list.length == 0
                ? 0
                : list[Math.min(degrees[ends[i]], list.length - 1)] + list[list.length - 1];
      }
      for (int i = 0; i < count; i++) {
        int a = ends[2 * i];
        int b = ends[2 * i + 1];
        int keeper = bipartite ? a : Math.min(a, b);
        Index index = index(keeper);
        read += index == null ? 0 : index.touch(a + b - keeper);
      }
      for (int i = 0; i < count; i++) {
        long time = times == null ? TimedLists.NO_TIME : times[first + i];
        added.set(first + i, add(ends[2 * i], ends[2 * i + 1], Double.NaN, time));
      }
    }
    touched = read;
    return added;
  }

  private boolean add(int a, int b) {
    if (linked(a, b)) {
      return false;
    }
    append(a, b);
    if (a != b) {
      append(b, a);
    }
    entries++;
    return true;
  }

  /** Returns whether there had been any. Views keep theirs. */
  public boolean forgetRatings() {
    return ratings.clear();
  }

  /** Returns whether there had been any. Views keep theirs. */
  public boolean forgetTimes() {
    boolean any = timedEntries > 0;
    timedEntries = 0;
    layOut(false);
    return any;
  }

  /** Returns whether the entry was there. */
  public boolean remove(String row, String column) {
    return remove(row, column, Long.MAX_VALUE);
  }

  /** The same, unless the entry's time is after this one. */
  public boolean remove(String row, String column, long time) {
    int a = ids.find(row, false);
    int b = ids.find(column, bipartite);
    if (a < 0 || b < 0 || !linked(a, b)) {
      return false;
    }
    if (timed && time != Long.MAX_VALUE) {
      int keeper = keepsIndex(a, b) ? a : b;
      if (time(keeper, Graph.indexOf(neighbours[keeper], degrees[keeper], a + b - keeper)) > time) {
        return false;
      }
    }
    remove(a, b);
    return true;
  }

  /** Removes every entry of a row or a column, and returns how many there were. */
  public int removeLine(String id, boolean column) {
    int vertex = ids.find(id, column && bipartite);
    int count = vertex < 0 ? 0 : degrees[vertex];
    for (int at = count - 1; at >= 0; at--) {
      remove(vertex, neighbours[vertex][at]);
    }
    return count;
  }

  private void remove(int a, int b) {
    if (lastRetraction != epoch || retractedAt.length < degrees.length) {
      retractedAt = Arrays.copyOf(retractedAt, degrees.length);
      lastRetraction = epoch;
    }
    unlink(a, b);
    if (a != b) {
      unlink(b, a);
    }
    entries--;
  }

  /** Whether most ids have lost all their entries, so that a copy would free memory. */
  public boolean mostlyDead() {
    int live = liveRows + liveColumns;
    return ids.size() - live > live + TOLERATED_DEAD_IDS;
  }

  /** The pattern as it is now, safe to read from any thread. Costs O(rows + columns). */
  public PatternView view() {
    int size = ids.size();
    Graph graph =
        new Graph(
            bipartite,
            ids.columns(),
            Arrays.copyOf(neighbours, size),
            Arrays.copyOf(degrees, size),
            entries);
    PatternView.History history =
        new PatternView.History(
            lineage, epoch++, lastRetraction, retractedAt, replacedBytes(), bytes());
    retimed.clear();
    PatternView.Marks marks = new PatternView.Stored(graph, ratings.view(), timed);
    return new PatternView(
        graph, ids.frozen(), marks, liveRows, liveColumns, entries - timedEntries, history);
  }

  private long replacedBytes() {
    return replacedBytes + ratings.replacedBytes();
  }

  private int vertex(String name, boolean column, long key) {
    int vertex = ids.intern(name, column, key);
    if (vertex == degrees.length) {
      int capacity = vertex + vertex / 2 + 8;
      degrees = Arrays.copyOf(degrees, capacity);
      neighbours = Arrays.copyOf(neighbours, capacity);
      Arrays.fill(neighbours, vertex, capacity, NONE);
    }
    return vertex;
  }

  private boolean linked(int a, int b) {
    int shorter = degrees[a] <= degrees[b] ? a : b;
    if (degrees[shorter] <= LONGEST_SCAN) {
      return Graph.indexOf(neighbours[shorter], degrees[shorter], a + b - shorter) >= 0;
    }
    int keeper = keepsIndex(a, b) ? a : b;
    Index index = index(keeper);
    if (index == null) {
      index = new Index();
      for (int i = 0; i < degrees[keeper]; i++) {
        if (keepsIndex(keeper, neighbours[keeper][i])) {
          index.add(neighbours[keeper][i]);
        }
      }
      if (keeper >= indexes.length) {
        indexes = Arrays.copyOf(indexes, degrees.length);
      }
      indexes[keeper] = index;
      indexBytes += index.bytes();
    }
    return index.contains(a + b - keeper);
  }

  /** Of an edge's two ends, one indexes it: the row, or in a Gram pattern the older vertex. */
  private boolean keepsIndex(int vertex, int other) {
    return bipartite ? !ids.columns()[vertex] : vertex <= other;
  }

  private void append(int vertex, int other) {
    int degree = degrees[vertex];
    if (degree == capacity(vertex)) {
      // Less room to spare keeps a time under 6 bytes.
      resize(vertex, holdsTimes(vertex) ? degree + degree / 8 + 1 : withRoom(degree));
    }
    degrees[vertex]++;
    neighbours[vertex][degree] = other;
    if (degree == 0) {
      countLive(vertex, 1);
    } else if (degree >= LONGEST_SCAN && keepsIndex(vertex, other)) {
      Index index = index(vertex);
      if (index != null) {
        indexBytes -= index.bytes();
        index.add(other);
        indexBytes += index.bytes();
      }
    }
  }

  private void unlink(int vertex, int other) {
    if (retractedAt[vertex] != epoch) {
      retractedAt[vertex] = epoch;
      resize(vertex, degrees[vertex]);
    }
    int[] list = neighbours[vertex];
    int at = Graph.indexOf(list, degrees[vertex], other);
    int degree = --degrees[vertex];
    list[at] = list[degree];
    ratings.remove(vertex, at, degree, capacity(vertex));
    if (holdsTimes(vertex)) {
      timedEntries -= TimedLists.get(list, at) == TimedLists.NO_TIME ? 0 : 1;
      TimedLists.set(list, at, TimedLists.get(list, degree));
      TimedLists.set(list, degree, TimedLists.NO_TIME);
    }
    if (degree < capacity(vertex) / 2) {
      resize(vertex, degree);
    }
    if (degree == 0) {
      countLive(vertex, -1);
    }
    Index index = index(vertex);
    if (index != null) {
      indexBytes -= index.bytes();
      if (degree < LONGEST_SCAN) {
        indexes[vertex] = null;
      } else {
        index.remove(other);
        indexBytes += index.bytes();
      }
    }
  }

  private boolean holdsTimes(int vertex) {
    return timed && !ids.columns()[vertex];
  }

  private long time(int keeper, int at) {
    return timed ? TimedLists.get(neighbours[keeper], at) : TimedLists.NO_TIME;
  }

  private void setTime(int keeper, int at, long time, boolean fresh) {
    layOut(true);
    if (!fresh && !retimed.get(keeper)) {
      retimed.set(keeper);
      resize(keeper, capacity(keeper));
    }
    timedEntries += time(keeper, at) == TimedLists.NO_TIME ? 1 : 0;
    TimedLists.set(neighbours[keeper], at, time);
  }

  private void layOut(boolean withTimes) {
    for (int v = 0; timed != withTimes && v < ids.size(); v++) {
      int[] list = neighbours[v];
      if (!ids.columns()[v] && list != NONE) {
        int degree = degrees[v];
        replace(v, withTimes ? TimedLists.from(list, degree, degree) : Arrays.copyOf(list, degree));
      }
    }
    timed = withTimes;
  }

  private int capacity(int vertex) {
    return holdsTimes(vertex) ? TimedLists.capacity(neighbours[vertex]) : neighbours[vertex].length;
  }

  private void resize(int vertex, int capacity) {
    int[] old = neighbours[vertex];
    replace(
        vertex,
        holdsTimes(vertex)
            ? TimedLists.copy(old, degrees[vertex], capacity)
            : Arrays.copyOf(old, capacity));
  }

  private void replace(int vertex, int[] list) {
    long freed = neighbours[vertex] == NONE ? 0 : 16 + 4L * neighbours[vertex].length;
    neighbours[vertex] = list;
    listBytes += 16 + 4L * list.length - freed;
    replacedBytes += freed;
  }

  private @Nullable Index index(int vertex) {
    return vertex < indexes.length ? indexes[vertex] : null;
  }

  private void countLive(int vertex, int change) {
    if (ids.columns()[vertex]) {
      liveColumns += change;
    } else {
      liveRows += change;
    }
  }

  /** A quarter more, rounded to the 8 bytes at which the JVM aligns arrays anyway. */
  private static int withRoom(int length) {
    return (length + length / 4 + 3) & ~1;
  }
}
