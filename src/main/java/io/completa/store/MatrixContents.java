package io.completa.store;

import io.completa.engine.Blockers;
import io.completa.engine.Cell;
import io.completa.engine.Kind;
import io.completa.engine.Monitor;
import io.completa.engine.Settings;
import io.completa.engine.Snapshot;
import io.completa.tables.RowChange;
import io.completa.tables.Tables;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a matrix's chunks hold, in memory. Changes from the log and from stored chunks both go
 * through {@link #apply}, so a restored matrix equals the one that was running.
 */
public final class MatrixContents {

  /**
   * What a change did.
   *
   * @param stored whether it must be stored to be reproduced
   * @param changed whether the reports may differ now
   * @param rejection why it was not applied, or not wholly; else null
   */
  public record Effect(boolean stored, boolean changed, @Nullable String rejection) {
    static Effect of(boolean changed) {
      return new Effect(changed, changed, null);
    }

    static Effect rejected(String cause) {
      return new Effect(false, false, cause);
    }
  }

  /**
   * The contents at one moment. Immutable, and safe to use from any thread.
   *
   * @param ordered whether changes have needed the times, as they will after a replay
   */
  public record Frozen(Snapshot snapshot, Tables.@Nullable Frozen rows, boolean ordered) {
    /**
     * Writes changes that make these contents. Replayed on top of the same contents, any prefix of
     * them must change nothing.
     *
     * @param next gives the writer for one more change
     */
    public void writeTo(Supplier<EntryWriter> next) {
      if (rows != null) {
        rows.forEach(
            (change, row, column) -> {
              EntryWriter writer = next.get();
              if (change != null) {
                writer.key(change.table(), change.toBytes());
              }
              writer.append(row, column);
            });
      }
      snapshot.forEachTimed(
          (row, column, rating, time) -> {
            if (rows == null || !Double.isNaN(rating) || time != Monitor.NO_TIME) {
              next.get().rating(rating).time(time, ordered).append(row, column);
            }
          });
    }
  }

  private final String matrix;
  private final Monitor monitor;
  private final TimeKeeping times;

  /** Null until a table's row arrives. From then on every change goes through it. */
  private @Nullable Tables tables;

  public MatrixContents(String matrix, Settings settings) {
    this.matrix = matrix;
    monitor = new Monitor(matrix, settings);
    times = new TimeKeeping(monitor);
  }

  /** Applies the reader's current change, unless it would make more entries than the limit. */
  public Effect apply(EntryReader change, long limit) {
    String row = change.row();
    String column = change.column();
    if (monitor.entries() >= limit
        && !change.retraction()
        && !row.isEmpty()
        && !monitor.contains(row, column)) {
      return Effect.rejected("the matrix is at completa.limits.entries-per-matrix = " + limit);
    }
    if (change.erases()) {
      return new Effect(true, erase(row, column), null);
    }
    long time = times.admit(change);
    long order = change.timeIsGiven() ? time : Monitor.NO_TIME;
    byte[] key = change.key();
    if (key == null && tables == null) {
      return change.retraction()
          ? Effect.of(monitor.remove(row, column, order))
          : observe(new Cell(row, column), change, time);
    }
    if (tables == null) {
      tables = new Tables(matrix, monitor);
    }
    RowChange keyed = key == null ? null : RowChange.parse(change.table(), key);
    Tables.Effect effect =
        keyed != null
            ? tables.apply(keyed, row, column)
            : change.retraction() ? tables.retract(row, column, order) : tables.add(row, column);
    // A partial update of a row may bring a rating and no ids.
    Cell cell =
        keyed != null && keyed.action() == RowChange.Action.KEEP
            ? tables.entryOf(keyed)
            : change.retraction() || row.isEmpty() ? null : new Cell(row, column);
    Effect seen = cell == null ? Effect.of(false) : observe(cell, change, time);
    return new Effect(
        effect.changed() || seen.stored(), effect.changed() || seen.changed(), effect.complaint());
  }

  /** A Kafka record's time moves the cell's on, and never holds back its rating. */
  private Effect observe(Cell cell, EntryReader change, long time) {
    if (change.timeIsGiven()) {
      return Effect.of(monitor.add(cell.row(), cell.column(), rating(change), time));
    }
    long before = monitor.entries();
    boolean later = monitor.add(cell.row(), cell.column(), Double.NaN, time);
    boolean rated =
        !Double.isNaN(rating(change)) && monitor.add(cell.row(), cell.column(), rating(change));
    boolean changed = rated || monitor.entries() > before || (later && settings().usesTimes());
    return new Effect(changed || later || times.dropped(), changed, null);
  }

  private boolean erase(String row, String column) {
    if (row.isEmpty() && column.isEmpty()) {
      return monitor.forgetRatings();
    }
    Blockers.Axis axis = row.isEmpty() ? Blockers.Axis.COLUMN : Blockers.Axis.ROW;
    return (tables == null
            ? monitor.removeLine(axis, row + column)
            : tables.erase(axis, row + column))
        > 0;
  }

  /**
   * Applies a value's changes all at once, if they are plain additions that cannot pass the limit.
   * That is the usual case, and much faster than {@link #apply} for each.
   *
   * @return which of them must be stored; null if it has done nothing
   */
  public @Nullable BitSet addAll(EntryReader changes, long limit) {
    if (tables != null) {
      return null;
    }
    List<String> rows = new ArrayList<>();
    List<String> columns = new ArrayList<>();
    LongArrayList when = new LongArrayList();
    while (changes.next()) {
      if (changes.retraction() || changes.key() != null || !Double.isNaN(rating(changes))) {
        return null;
      }
      rows.add(changes.row());
      columns.add(changes.column());
      when.add(times.admit(changes));
    }
    if (monitor.entries() > limit - rows.size()) {
      return null;
    }
    BitSet stored = monitor.addAll(rows, columns, times.dropped() ? null : when.toLongArray());
    // A repeat may have a later time, which only the chunks can keep.
    stored.set(0, times.dropped() ? rows.size() : 0);
    return stored;
  }

  /** See {@link Monitor#configure}. */
  public void configure(Settings settings) {
    monitor.configure(settings);
  }

  /** Sets whether the times stay in memory however many entries there are. */
  public void keepTimes(boolean keep) {
    times.want(keep);
  }

  /** Whether only the chunks have the times. Such contents cannot make a snapshot. */
  public boolean droppedTimes() {
    return times.dropped();
  }

  /** Whether that is so though they are wanted, or needed. Only a replay brings them back. */
  public boolean missesTimes() {
    return times.missed();
  }

  /** See {@link Monitor#forgetRatings}. */
  public boolean forgetRatings() {
    return monitor.forgetRatings();
  }

  public Settings settings() {
    return monitor.settings();
  }

  public Kind kind() {
    return monitor.settings().kind();
  }

  public long entries() {
    return monitor.entries();
  }

  /** The rows and columns that have had an entry. */
  public long ids() {
    return monitor.ids();
  }

  /** About how many changes {@link Frozen#writeTo} would write. */
  public long size() {
    return entries() + (tables == null ? 0 : tables.size());
  }

  /** Roughly the heap that the contents take. Costs O(1) for each table. */
  public long bytes() {
    return monitor.bytes() + (tables == null ? 0 : tables.bytes());
  }

  /** Roughly the heap that {@link #frozen} takes for copies. */
  public long frozenBytes() {
    return tables == null ? 0 : tables.bytes();
  }

  /** See {@link Monitor#bytesKeptBy}. */
  public long bytesKeptBy(Snapshot snapshot) {
    return monitor.bytesKeptBy(snapshot);
  }

  public Snapshot snapshot() {
    return monitor.snapshot();
  }

  public Frozen frozen() {
    return new Frozen(monitor.snapshot(), tables == null ? null : tables.frozen(), times.needed());
  }

  private double rating(EntryReader change) {
    return monitor.settings().values() ? change.rating() : Double.NaN;
  }
}
