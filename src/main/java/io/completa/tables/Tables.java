package io.completa.tables;

import io.completa.engine.Blockers;
import io.completa.engine.Cell;
import io.completa.engine.Kind;
import io.completa.engine.Monitor;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The rows of the tables that fill one matrix. It changes the matrix so that an entry is there for
 * as long as any row has it.
 *
 * <p>An entry that no known row has is <em>loose</em>: it came from a topic that is no table, or
 * from a table before its keys were kept. A row that arrives with the ids of a loose entry takes it
 * over. Every other entry is held by one row, or by as many more as {@code shared} counts. Applying
 * the same changes again gives the same state, so the changes are also its stored form.
 */
public final class Tables {
  private static final String UNKNOWN_KEY =
      "the row's key is unknown, and the record does not name its old entry, which may stay in the"
          + " matrix: the row is older than the subscription, or than the keeping of keys";
  private static final int TOLERATED_GARBAGE = 1024;

  private final String matrix;
  private final Monitor monitor;
  private final Map<String, KeyMap> tables = new HashMap<>();
  private final RecentDeletes recent = new RecentDeletes();
  private CellCodes codes = new CellCodes();
  private LongOpenHashSet loose = new LongOpenHashSet(0);
  private Long2IntOpenHashMap shared = new Long2IntOpenHashMap(0);
  private Kind kind;
  private long keys;
  private long released;

  /**
   * What a change did.
   *
   * @param changed whether it has to be stored
   * @param complaint why it could not be followed, or not wholly
   */
  public record Effect(boolean changed, @Nullable String complaint) {
    private static final Effect CHANGED = new Effect(true, null);
    private static final Effect NOTHING = new Effect(false, null);

    private static Effect of(boolean changed) {
      return changed ? CHANGED : NOTHING;
    }
  }

  /** Takes charge of a matrix, whose entries so far are loose. All its changes must come here. */
  public Tables(String matrix, Monitor monitor) {
    this.matrix = matrix;
    this.monitor = monitor;
    kind = monitor.settings().kind();
    monitor.snapshot().forEachEntry((row, column) -> loose.add(intern(row, column)));
  }

  /** Adds an entry that belongs to no row. */
  public Effect add(String row, String column) {
    followKind();
    return Effect.of(monitor.add(row, column) && loose.add(intern(row, column)));
  }

  /** Retracts an entry, unless a row has it or it is later than the time. */
  public Effect retract(String row, String column, long time) {
    followKind();
    if (loose.contains(find(row, column))) {
      if (!monitor.remove(row, column, time)) {
        return Effect.NOTHING;
      }
      loose.remove(find(row, column));
      released++;
      return tidied(Effect.CHANGED);
    }
    return monitor.contains(row, column)
        ? new Effect(false, "a row of a subscribed table has this entry; delete that row instead")
        : Effect.NOTHING;
  }

  /**
   * Retracts every entry of a row or a column of the matrix, and returns how many there were. The
   * tables' rows that had them are left with none. It scans all keys.
   */
  public int erase(Blockers.Axis axis, String id) {
    followKind();
    int removed = monitor.removeLine(axis, id);
    if (removed > 0) {
      LongPredicate inLine =
          codes.inLine(
              id,
              kind == Kind.GRAM || axis == Blockers.Axis.ROW,
              kind == Kind.GRAM || axis == Blockers.Axis.COLUMN);
      tables
          .values()
          .forEach(
              table ->
                  table.replaceAll(
                      cell -> isEntry(cell) && inLine.test(cell) ? CellCodes.NO_ENTRY : cell));
      loose.removeIf(inLine);
      shared.keySet().removeIf(inLine);
      released += removed;
    }
    return removed;
  }

  /** Applies the change of a row. The ids are empty if it names no entry. */
  public Effect apply(RowChange change, String row, String column) {
    followKind();
    KeyMap table = tables.computeIfAbsent(change.table(), unused -> new KeyMap());
    RowKey key = change.key();
    return tidied(
        switch (change.action()) {
          case SET ->
              set(table, key, row.isEmpty() ? CellCodes.NO_ENTRY : hold(table, key, row, column));
          case ADOPT, LOCATE -> adopt(table, change, row, column);
          case KEEP -> keep(table.get(key));
          case DELETE, TOMBSTONE -> delete(table, change);
          case TRUNCATE -> truncate(change.table(), table);
        });
  }

  /** The entry that a row has, or null. A {@link RowChange.Action#KEEP} does not name it. */
  public @Nullable Cell entryOf(RowChange change) {
    KeyMap table = tables.get(change.table());
    long cell = table == null ? KeyMap.ABSENT : table.get(change.key());
    return isEntry(cell) ? new Cell(codes.row(cell), codes.column(cell)) : null;
  }

  /** How many changes a {@link Frozen} copy would consist of. */
  public long size() {
    return keys + loose.size();
  }

  /** The heap that it takes. */
  public long bytes() {
    long bytes = codes.bytes() + recent.bytes() + 24L * loose.size() + 32L * shared.size();
    for (KeyMap table : tables.values()) {
      bytes += table.bytes();
    }
    return bytes;
  }

  /** The rows and the loose entries as they are now, to be read on any thread. */
  public Frozen frozen() {
    followKind();
    Map<String, KeyMap> copies = new TreeMap<>();
    tables.forEach((name, table) -> copies.put(name, table.copy()));
    return new Frozen(codes.forReading(), loose.toLongArray(), copies);
  }

  /** See {@link #frozen}. */
  public static final class Frozen {
    private final CellCodes codes;
    private final long[] loose;
    private final Map<String, KeyMap> tables;

    private Frozen(CellCodes codes, long[] loose, Map<String, KeyMap> tables) {
      this.codes = codes;
      this.loose = loose;
      this.tables = tables;
    }

    /** Visits changes that make the same state from nothing, and do nothing to that state. */
    public void forEach(Visitor visitor) {
      for (long cell : loose) {
        visitor.visit(null, codes.row(cell), codes.column(cell));
      }
      tables.forEach(
          (name, table) ->
              table.forEach(
                  (key, cell) -> {
                    boolean none = cell == CellCodes.NO_ENTRY;
                    visitor.visit(
                        new RowChange(name, RowChange.Action.SET, key),
                        none ? "" : codes.row(cell),
                        none ? "" : codes.column(cell));
                  }));
    }
  }

  /** Takes a change: that of a row, or with null the addition of a loose entry. */
  @FunctionalInterface
  public interface Visitor {
    void visit(@Nullable RowChange change, String row, String column);
  }

  /** Counts the key among the holders of an entry, if it is not one yet, and returns the cell. */
  private long hold(KeyMap table, RowKey key, String row, String column) {
    long cell = intern(row, column);
    if (table.get(key) != cell && !monitor.add(row, column) && !takeOver(table, row, column)) {
      shared.addTo(cell, 1);
    }
    return cell;
  }

  /** Takes an entry that is loose, or that is held by its ids as the table had no key then. */
  private boolean takeOver(KeyMap table, String row, String column) {
    if (loose.remove(find(row, column))) {
      return true;
    }
    boolean keyless =
        table.put(RowKey.ofEntry(matrix, row, column), KeyMap.ABSENT) != KeyMap.ABSENT;
    keys -= keyless ? 1 : 0;
    return keyless;
  }

  private Effect set(KeyMap table, RowKey key, long cell) {
    long old = table.put(key, cell);
    if (old == cell) {
      return Effect.NOTHING;
    }
    keys += (cell == KeyMap.ABSENT ? 0 : 1) - (old == KeyMap.ABSENT ? 0 : 1);
    release(old);
    return Effect.CHANGED;
  }

  private void release(long cell) {
    if (!isEntry(cell)) {
      return;
    }
    released++;
    if (!shared.containsKey(cell)) {
      monitor.remove(codes.row(cell), codes.column(cell));
    } else if (shared.addTo(cell, -1) == 1) {
      shared.remove(cell);
    }
  }

  private Effect adopt(KeyMap table, RowChange change, String row, String column) {
    if (table.get(change.key()) != KeyMap.ABSENT) {
      return Effect.NOTHING;
    }
    if (takeOver(table, row, column)) {
      return set(table, change.key(), find(row, column));
    }
    if (change.action() == RowChange.Action.ADOPT) {
      return set(table, change.key(), CellCodes.NO_ENTRY);
    }
    return loose.isEmpty()
        ? Effect.NOTHING
        : new Effect(false, "only the new state of this update counts: " + UNKNOWN_KEY);
  }

  private static Effect keep(long cell) {
    return isEntry(cell)
        ? Effect.NOTHING
        : new Effect(
            false,
            "an update rates a document with no known entry, and does not give its ids;"
                + " set capture.mode=change_streams_update_full");
  }

  /** With no loose entry, a key that is unknown has certainly left none behind. */
  private Effect delete(KeyMap table, RowChange change) {
    boolean expected = change.action() == RowChange.Action.DELETE || !loose.isEmpty();
    boolean repeated = recent.again(change);
    Effect effect = set(table, change.key(), KeyMap.ABSENT);
    return effect.changed() || repeated || !expected ? effect : new Effect(false, UNKNOWN_KEY);
  }

  private Effect truncate(String name, KeyMap table) {
    tables.remove(name);
    keys -= table.size();
    table.forEach((key, cell) -> release(cell));
    String complaint =
        "the truncate has removed the rows with known keys; entries with no key stay (%d), and may be"
                .formatted(loose.size())
            + " older rows of this table";
    return new Effect(table.size() > 0, loose.isEmpty() ? null : complaint);
  }

  private static boolean isEntry(long cell) {
    return cell != KeyMap.ABSENT && cell != CellCodes.NO_ENTRY;
  }

  private long intern(String row, String column) {
    return canonical(codes.intern(row, column));
  }

  private long find(String row, String column) {
    return canonical(codes.find(row, column));
  }

  private long canonical(long cell) {
    return kind == Kind.GRAM ? CellCodes.unordered(cell) : cell;
  }

  /** A matrix that has become a Gram matrix has merged (a, b) with (b, a). */
  private void followKind() {
    if (kind != monitor.settings().kind()) {
      kind = monitor.settings().kind();
      recode();
    }
  }

  /** Drops the ids that nothing uses, at a constant amortised cost. */
  private Effect tidied(Effect effect) {
    if (released > size() / 2 + TOLERATED_GARBAGE && codes.hasDictionary()) {
      recode();
    }
    return effect;
  }

  /** Numbers the ids afresh, and counts the holders of each cell again. */
  private void recode() {
    CellCodes old = codes;
    codes = new CellCodes();
    shared = new Long2IntOpenHashMap(0);
    released = 0;
    LongOpenHashSet held = new LongOpenHashSet();
    for (KeyMap table : tables.values()) {
      table.replaceAll(
          was -> {
            if (was == CellCodes.NO_ENTRY) {
              return was;
            }
            long cell = intern(old.row(was), old.column(was));
            if (!held.add(cell)) {
              shared.addTo(cell, 1);
            }
            return cell;
          });
    }
    long[] wereLoose = loose.toLongArray();
    loose = new LongOpenHashSet(0);
    for (long was : wereLoose) {
      long cell = intern(old.row(was), old.column(was));
      if (!held.contains(cell)) {
        loose.add(cell);
      }
    }
  }
}
