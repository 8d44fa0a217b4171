package io.completa.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.completa.engine.Monitor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A cursor over what {@link EntryWriter} wrote. Damage throws {@link IllegalArgumentException}. */
public final class EntryReader {
  private final byte[] bytes;
  private final int flagBits;
  private int at;
  private boolean retraction;
  private String topic = "";
  private int partition;
  private long offset;
  private int rowStart = -1;
  private int rowLength;
  private int decodedRowStart = -1;
  private String row = "";
  private int columnStart;
  private int columnLength;
  private String table = "";
  private int keyStart = -1;
  private int keyLength;
  private double rating;
  private long time;
  private int timeKind;
  private int count;

  public EntryReader(byte[] bytes) {
    this.bytes = bytes;
    int version = StoredFormat.version(bytes);
    flagBits = version == 1 ? 3 : version == 2 ? 5 : EntryWriter.FLAG_BITS;
    at = Math.min(bytes.length, StoredFormat.HEADER_BYTES + (version < 3 ? 0 : 1));
  }

  /** The summary of a value, which earlier versions lack. */
  static int summary(byte[] value) {
    int at = StoredFormat.HEADER_BYTES;
    return value.length <= at || StoredFormat.version(value) < 3 ? 0 : value[at];
  }

  /** Moves to the next change, if there is one. */
  public boolean next() {
    if (at == bytes.length) {
      return false;
    }
    count++;
    long head = varint();
    int flags = (int) head & ((1 << flagBits) - 1);
    retraction = (flags & EntryWriter.RETRACTION) != 0;
    offset += head >>> flagBits;
    if ((flags & EntryWriter.NEW_SOURCE) != 0) {
      int length = skipText();
      topic = new String(bytes, at - length, length, UTF_8);
      partition = (int) varint();
      offset = varint();
    }
    if ((flags & EntryWriter.NEW_TIME) != 0) {
      long step = varint();
      timeKind = (int) step & 3;
      time += step >>> 3 ^ -(step >>> 2 & 1);
    }
    keyStart = -1;
    if ((flags & EntryWriter.KEYED) != 0) {
      readKey();
    }
    if ((flags & EntryWriter.SAME_ROW) == 0) {
      rowLength = skipText();
      rowStart = at - rowLength;
    } else if (rowStart < 0) {
      throw damaged();
    }
    columnLength = skipText();
    columnStart = at - columnLength;
    boolean rated = (flags & EntryWriter.RATED) != 0;
    rating = rated ? Double.longBitsToDouble(Long.reverseBytes(varint())) : Double.NaN;
    return true;
  }

  public String row() {
    if (decodedRowStart != rowStart) {
      decodedRowStart = rowStart;
      row = new String(bytes, rowStart, rowLength, UTF_8);
    }
    return row;
  }

  public String column() {
    return new String(bytes, columnStart, columnLength, UTF_8);
  }

  /** The bytes of the table's key that the change is to; null for a plain change. */
  public byte @Nullable [] key() {
    return keyStart < 0 ? null : Arrays.copyOfRange(bytes, keyStart, keyStart + keyLength);
  }

  /** The table of the {@link #key}, where there is one. */
  public String table() {
    return table;
  }

  /** NaN for none. */
  public double rating() {
    return rating;
  }

  /** {@link Monitor#NO_TIME} for none. */
  public long time() {
    return timeKind == 0 ? Monitor.NO_TIME : time;
  }

  /** Whether the record stated the time. Otherwise it is that of the Kafka record. */
  public boolean timeIsGiven() {
    return timeKind == EntryWriter.GIVEN_TIME;
  }

  /** Whether it takes away a whole row, a whole column or every rating. */
  boolean erases() {
    return retraction && keyStart < 0 && (rowLength == 0 || columnLength == 0);
  }

  /** Whether the change can bring an entry or a row, and so a matrix, into being. */
  boolean adds() {
    return !retraction;
  }

  /** The changes so far, the current one included. */
  public int count() {
    return count;
  }

  /** Whether the row's UTF-8 is these bytes. */
  boolean rowIs(byte[] utf8, int start, int end) {
    return Arrays.equals(bytes, rowStart, rowStart + rowLength, utf8, start, end);
  }

  /** Returns the row's length in bytes. */
  int copyRow(EntryWriter writer) {
    writer.utf8(bytes, rowStart, rowLength);
    return rowLength;
  }

  void copyColumn(EntryWriter writer) {
    writer.utf8(bytes, columnStart, columnLength);
  }

  public boolean retraction() {
    return retraction;
  }

  /** The input record that the change came from. */
  public RecordOrigin source() {
    return new RecordOrigin(topic, partition, offset);
  }

  private void readKey() {
    int length = skipText();
    if (length > 0) {
      table = new String(bytes, at - length, length, UTF_8);
    } else if (table.isEmpty()) {
      throw damaged();
    }
    keyLength = skipText();
    keyStart = at - keyLength;
  }

  private int skipText() {
    long length = varint();
    if (length < 0 || length > bytes.length - at) {
      throw damaged();
    }
    at += (int) length;
    return (int) length;
  }

  private long varint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE && at < bytes.length; shift += 7) {
      byte next = bytes[at++];
      value |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw damaged();
  }

  private static IllegalArgumentException damaged() {
    return new IllegalArgumentException("a record of entries is damaged");
  }
}
