package io.completa.formats.files.entries;

import io.completa.formats.values.BadValue;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A whole file's entries, so that none is sent before all have been read, and all show how to read
 * their dates. It keeps each id once, and 8 bytes for each entry, with 8 more for its rating and 16
 * for its time.
 */
public final class EntryList {

  private final Object2IntOpenHashMap<String> indexOfId = new Object2IntOpenHashMap<>();
  private final List<String> ids = new ArrayList<>();
  private final IntArrayList rows = new IntArrayList();
  private final IntArrayList columns = new IntArrayList();

  /** Up to the last entry that has a rating. */
  private final DoubleArrayList ratings = new DoubleArrayList();

  private final BitSet retractions = new BitSet();
  private final TimeList times;

  public EntryList(TimeList times) {
    this.times = times;
  }

  /**
   * Appends an entry, whose rating may be NaN, or throws {@link BadValue} and leaves the list as it
   * was.
   */
  public void add(
      String row, String column, double rating, @Nullable String time, boolean retraction) {
    times.add(size(), time);
    while (!Double.isNaN(rating) && ratings.size() <= size()) {
      ratings.add(ratings.size() == size() ? rating : Double.NaN);
    }
    retractions.set(size(), retraction);
    rows.add(index(row));
    columns.add(index(column));
  }

  public int size() {
    return rows.size();
  }

  public String row(int entry) {
    return ids.get(rows.getInt(entry));
  }

  public String column(int entry) {
    return ids.get(columns.getInt(entry));
  }

  /** The entry's rating, or NaN if it has no number. */
  public double rating(int entry) {
    return entry < ratings.size() ? ratings.getDouble(entry) : Double.NaN;
  }

  public boolean isRetraction(int entry) {
    return retractions.get(entry);
  }

  private int index(String id) {
    int index = indexOfId.getOrDefault(id, ids.size());
    if (index == ids.size()) {
      indexOfId.put(id, index);
      ids.add(id);
    }
    return index;
  }
}
