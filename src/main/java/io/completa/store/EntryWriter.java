package io.completa.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.completa.engine.Monitor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Packs additions and retractions of one matrix into a value.
 *
 * <p>After the header comes a byte that sums up all the changes: {@link #NEEDS_TIMES} and {@link
 * #ERASES}. Each change starts with a varint: six flags, and above them how far its input record's
 * offset lies past that of the one before. Then come, in this order:
 *
 * <ol>
 *   <li>with {@link #NEW_SOURCE}, the input topic, partition and offset;
 *   <li>with {@link #NEW_TIME}, a varint: in two bits whether there is no time, a record's or a
 *       given one, and above them in zigzag the milliseconds since the last time;
 *   <li>with {@link #KEYED}, a table's name (empty for the same again) and the bytes of a key;
 *   <li>the row, unless {@link #SAME_ROW} is set;
 *   <li>the column;
 *   <li>with {@link #RATED}, the rating: a varint of the double's bytes in reverse, which is exact
 *       and takes two or three bytes for a round number.
 * </ol>
 *
 * Text is a varint length and UTF-8. A retraction with no key erases its row if its column is
 * empty, its column if its row is, and every rating if both are. Version 2 had no summary and only
 * five flags, and version 1 only three.
 */
public final class EntryWriter {
  static final int RETRACTION = 1;
  static final int SAME_ROW = 2;
  static final int NEW_SOURCE = 4;
  static final int KEYED = 8;
  static final int RATED = 16;
  static final int NEW_TIME = 32;
  static final int FLAG_BITS = 6;

  /** Some change has a given time or a key, and can be applied only beside the entries' times. */
  static final int NEEDS_TIMES = 1;

  /** Some change erases what the chunks before it should no longer hold. */
  static final int ERASES = 2;

  static final int RECORD_TIME = 1;
  static final int GIVEN_TIME = 2;

  /** With the longest ids on top, this stays far below Kafka's default limit of 1 MiB. */
  private static final int FULL_BYTES = 128 << 10;

  private byte[] bytes;
  private int size = StoredFormat.HEADER_BYTES + 1;
  private int count;
  private @Nullable String row;

  /** Where the last row lies among the bytes, if it was copied. */
  private int copiedRow = -1;

  private int copiedRowEnd;
  private String topic = "";
  private int partition;
  private long offset;
  private String lastTable = "";
  private String table = "";
  private byte @Nullable [] key;
  private double rating = Double.NaN;
  private long time;
  private int timeKind;
  private long lastTime;
  private int lastTimeKind;

  /** A writer of a record for the log. */
  public EntryWriter() {
    this(StoredFormat.ENTRIES);
  }

  EntryWriter(StoredFormat format) {
    bytes = Arrays.copyOf(format.header(), 64);
  }

  /** Makes the next change one to a table's key. The key's bytes mean nothing here. */
  public EntryWriter key(String table, byte[] key) {
    if (table.isEmpty()) {
      throw new IllegalArgumentException("a table needs a name");
    }
    this.table = table;
    this.key = key;
    return this;
  }

  /** Gives the next change a rating; NaN is none. */
  public EntryWriter rating(double rating) {
    this.rating = rating;
    return this;
  }

  /**
   * Gives the next change a time, or with {@link Monitor#NO_TIME} none.
   *
   * @param given whether the record states it, so that it orders the cell's changes
   */
  public EntryWriter time(long time, boolean given) {
    this.time = time == Monitor.NO_TIME ? lastTime : time;
    timeKind = time == Monitor.NO_TIME ? 0 : given ? GIVEN_TIME : RECORD_TIME;
    return this;
  }

  /** Appends a change that came from the given input record. */
  public void append(
      String row, String column, boolean retraction, String topic, int partition, long offset) {
    boolean sameRow = row.equals(this.row);
    boolean newSource =
        partition != this.partition || offset < this.offset || !topic.equals(this.topic);
    int flags = flags(retraction, sameRow, row.isEmpty() || column.isEmpty());
    if (newSource) {
      varint(flags | NEW_SOURCE);
      text(topic);
      varint(partition);
      varint(offset);
      this.topic = topic;
      this.partition = partition;
    } else {
      varint((offset - this.offset) << FLAG_BITS | flags);
    }
    writeTime();
    writeKey();
    if (!sameRow) {
      text(row);
    }
    text(column);
    this.offset = offset;
    copiedRow = -1;
    finish(row);
  }

  /** Appends an entry whose source no longer matters. */
  public void append(String row, String column) {
    append(row, column, false, "", 0, 0);
  }

  /** Appends a reader's current change, without its source, as the bytes that it already is. */
  void copy(EntryReader entry, boolean withRating) {
    boolean sameRow = copiedRow >= 0 && entry.rowIs(bytes, copiedRow, copiedRowEnd);
    key = entry.key();
    table = key == null ? "" : entry.table();
    rating = withRating ? entry.rating() : Double.NaN;
    time(entry.time(), entry.timeIsGiven());
    varint(flags(entry.retraction(), sameRow, entry.erases()));
    writeTime();
    writeKey();
    if (!sameRow) {
      int length = entry.copyRow(this);
      copiedRowEnd = size;
      copiedRow = size - length;
    }
    entry.copyColumn(this);
    finish(null);
  }

  void utf8(byte[] utf8, int start, int length) {
    varint(length);
    reserve(length);
    System.arraycopy(utf8, start, bytes, size, length);
    size += length;
  }

  /** Whether it is time to start another value. */
  public boolean full() {
    return size >= FULL_BYTES;
  }

  public int size() {
    return size;
  }

  int count() {
    return count;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  /** The next change's flags. It also adds the change to the summary. */
  private int flags(boolean retraction, boolean sameRow, boolean lacksId) {
    int needs = timeKind == GIVEN_TIME || key != null ? NEEDS_TIMES : 0;
    int erases = retraction && lacksId && key == null ? ERASES : 0;
    bytes[StoredFormat.HEADER_BYTES] |= (byte) (needs | erases);
    return (retraction ? RETRACTION : 0)
        | (hasNewTime() ? NEW_TIME : 0)
        | (sameRow ? SAME_ROW : 0)
        | (key != null ? KEYED : 0)
        | (Double.isNaN(rating) ? 0 : RATED);
  }

  private boolean hasNewTime() {
    return timeKind != lastTimeKind || time != lastTime;
  }

  private void writeTime() {
    if (hasNewTime()) {
      long step = time - lastTime;
      varint((step << 1 ^ step >> 63) << 2 | timeKind);
    }
    lastTime = time;
    lastTimeKind = timeKind;
    timeKind = 0;
  }

  private void writeKey() {
    byte[] given = key;
    if (given != null) {
      text(table.equals(lastTable) ? "" : table);
      utf8(given, 0, given.length);
      lastTable = table;
      key = null;
    }
  }

  private void finish(@Nullable String row) {
    if (!Double.isNaN(rating)) {
      varint(Long.reverseBytes(Double.doubleToRawLongBits(rating)));
      rating = Double.NaN;
    }
    this.row = row;
    count++;
  }

  /** ASCII is written in place, with no array of its own. */
  private void text(String text) {
    int start = size;
    varint(text.length());
    reserve(text.length());
    int bits = 0;
    for (int i = 0; i < text.length(); i++) {
      bits |= text.charAt(i);
      bytes[size + i] = (byte) text.charAt(i);
    }
    size += text.length();
    if (bits >= 0x80) {
      size = start;
      byte[] utf8 = text.getBytes(UTF_8);
      utf8(utf8, 0, utf8.length);
    }
  }

  private void varint(long value) {
    reserve(10);
    long rest = value;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
    }
  }
}
