package io.completa.engine;

import io.completa.pattern.Pattern;
import io.completa.pattern.TimedLists;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The observed entries of one matrix. A status depends only on their positions, never on their
 * ratings.
 *
 * <pre>{@code
 * Monitor monitor = new Monitor("movies", Settings.of(Kind.RECTANGULAR, 2));
 * monitor.add("u1", "m7");
 * Report report = monitor.check().get(0);
 * }</pre>
 *
 * <p>One thread uses a monitor at a time. To check while entries keep coming, hand a {@link
 * #snapshot} to another thread.
 */
public final class Monitor {
  /** The time of an entry that has none. */
  public static final long NO_TIME = TimedLists.NO_TIME;

  private final String matrix;
  private Settings settings;
  private Pattern pattern;
  private Scoping scoping;
  private Map<Integer, Analysis> lastChecks = Map.of();

  /** An empty matrix, whose reports carry the given name. */
  public Monitor(String matrix, Settings settings) {
    this.matrix = Objects.requireNonNull(matrix, "matrix");
    this.settings = settings;
    this.pattern = new Pattern(settings.kind() == Kind.RECTANGULAR);
    this.scoping = Scoping.of(settings);
  }

  /** Observes an entry, in O(1) amortised time, and returns whether it is new. */
  public boolean add(String row, String column) {
    return pattern.add(
        Objects.requireNonNull(row, "row"), Objects.requireNonNull(column, "column"));
  }

  /**
   * Observes the entries {@code rows.get(i), columns.get(i)} in order, and returns which were new.
   * On a large matrix that is faster than adding them one by one.
   *
   * @throws IllegalArgumentException if the lists differ in length
   */
  public BitSet addAll(List<String> rows, List<String> columns) {
    return addAll(rows, columns, null);
  }

  /**
   * The same with a time for each, if there are any. An entry whose time moves on counts as new.
   */
  public BitSet addAll(List<String> rows, List<String> columns, long @Nullable [] times) {
    if (rows.size() != columns.size()) {
      throw new IllegalArgumentException(rows.size() + " rows for " + columns.size() + " columns");
    }
    if (times != null) {
      Settings.require(times.length == rows.size(), "each entry needs one time");
      Arrays.stream(times).forEach(Monitor::checked);
    }
    return pattern.addAll(List.copyOf(rows), List.copyOf(columns), times);
  }

  /**
   * Observes an entry with its rating, and returns whether either is new. The latest rating of a
   * cell counts; one that is not finite leaves it as it is. Ratings are kept whatever the settings
   * say.
   */
  public boolean add(String row, String column, double rating) {
    return add(row, column, rating, NO_TIME);
  }

  /**
   * The same at a time, in milliseconds since 1970. A cell has its latest time, and a call with an
   * earlier one changes nothing. Times are kept whatever the settings say, in about 6 bytes each.
   *
   * @throws IllegalArgumentException if the time is not between the years 1692 and 2247
   */
  public boolean add(String row, String column, double rating, long time) {
    return pattern.add(
        Objects.requireNonNull(row, "row"),
        Objects.requireNonNull(column, "column"),
        rating,
        checked(time));
  }

  /** Retracts an entry, in time linear in its row and column, and returns whether it was there. */
  public boolean remove(String row, String column) {
    return remove(row, column, NO_TIME);
  }

  /** The same at a time. An entry with a later time stays. */
  public boolean remove(String row, String column, long time) {
    boolean removed = pattern.remove(row, column, time == NO_TIME ? Long.MAX_VALUE : time);
    tidy();
    return removed;
  }

  /** Retracts every entry of a row or a column, and returns how many there were. */
  public int removeLine(Blockers.Axis axis, String id) {
    int removed = pattern.removeLine(id, axis == Blockers.Axis.COLUMN);
    tidy();
    return removed;
  }

  /** Forgets every time and keeps the entries. Returns whether there had been any. */
  public boolean forgetTimes() {
    return pattern.forgetTimes();
  }

  /** Forgets every rating and keeps the entries. Returns whether there had been any. */
  public boolean forgetRatings() {
    return pattern.forgetRatings();
  }

  public boolean contains(String row, String column) {
    return pattern.contains(row, column);
  }

  /** The distinct observed entries, in scope or not. */
  public long entries() {
    return pattern.entries();
  }

  /** The ids of rows and columns in memory, a few without an entry included. */
  public int ids() {
    return pattern.ids();
  }

  /** Roughly the heap that the entries and their ids take, in bytes. Costs O(1). */
  public long bytes() {
    return pattern.bytes() + scoping.bytes();
  }

  /** Roughly the further bytes that one of this monitor's snapshots takes. They grow as it ages. */
  public long bytesKeptBy(Snapshot snapshot) {
    return pattern.bytesKeptBy(snapshot.stored()) + scoping.bytes() / 2;
  }

  public Settings settings() {
    return settings;
  }

  /**
   * Changes the settings. A rectangular matrix that becomes a Gram matrix merges (a, b) with (b,
   * a).
   *
   * @throws IllegalArgumentException if a Gram matrix with entries would become rectangular
   */
  public void configure(Settings newSettings) {
    boolean sameKind = newSettings.kind() == settings.kind();
    if (!sameKind && settings.kind() == Kind.GRAM && entries() > 0) {
      throw new IllegalArgumentException(
          "a Gram matrix with entries cannot become rectangular: it has not kept which id was the"
              + " row");
    }
    if (!newSettings.scope().equals(settings.scope())) {
      scoping = Scoping.of(newSettings);
    }
    settings = newSettings;
    if (!sameKind) {
      rebuild();
    }
  }

  /** The matrix as it is now. Costs O(rows + columns), and copies no entry. */
  public Snapshot snapshot() {
    return new Snapshot(matrix, settings, pattern.view(), scoping);
  }

  /** A report for each rank of the settings. It redoes only what changed since the last call. */
  public List<Report> check() {
    Snapshot snapshot = snapshot();
    Map<Integer, Analysis> checks = new HashMap<>();
    for (int rank : settings.ranks()) {
      Analysis last = lastChecks.get(rank);
      Analysis analysis = snapshot.analyze(rank, last, Control.NONE);
      checks.put(rank, analysis.measured(last, Control.NONE));
    }
    lastChecks = checks;
    return settings.ranks().stream().map(checks::get).map(Analysis::report).toList();
  }

  private static long checked(long time) {
    Settings.require(
        time == NO_TIME || Math.abs(time) < TimedLists.REACH,
        "a time must be in milliseconds since 1970, and between the years 1692 and 2247");
    return time;
  }

  private void tidy() {
    if (pattern.mostlyDead()) {
      rebuild();
    }
  }

  private void rebuild() {
    Pattern fresh = new Pattern(settings.kind() == Kind.RECTANGULAR);
    pattern.view().forEachEntry(vertex -> true, fresh::add);
    scoping = Scoping.of(settings);
    pattern = fresh;
  }
}
