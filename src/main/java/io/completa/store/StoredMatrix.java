package io.completa.store;

import io.completa.engine.Kind;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the state topic holds of one matrix: its ledger, and where its chunks lie. */
public final class StoredMatrix {

  /**
   * A chunk that has not been loaded.
   *
   * @param kind null if the chunk is damaged
   * @param summary as {@link EntryWriter} defines it
   */
  record Place(long offset, int bytes, @Nullable Kind kind, int summary) {}

  private final SortedMap<Chunks.Key, Place> chunks = new TreeMap<>(Chunks.Key.ORDER);
  private byte @Nullable [] ledger;

  public byte @Nullable [] ledger() {
    return ledger;
  }

  /** The kind that the latest change was made to; null if there is no sound chunk. */
  public @Nullable Kind kind() {
    Kind last = null;
    for (Place place : chunks.values()) {
      last = place.kind() == null ? last : place.kind();
    }
    return last;
  }

  /** The size of the chunks. */
  public long bytes() {
    return chunks.values().stream().mapToLong(Place::bytes).sum();
  }

  /** The offsets of the chunks before a generation, in the order of the replay. */
  public long[] offsetsBefore(long generation) {
    return chunks.headMap(new Chunks.Key(generation, 0)).values().stream()
        .mapToLong(Place::offset)
        .toArray();
  }

  SortedMap<Chunks.Key, Place> chunks() {
    return chunks;
  }

  boolean isEmpty() {
    return ledger == null && chunks.isEmpty();
  }

  void putLedger(byte @Nullable [] value) {
    ledger = value;
  }

  void putChunk(Chunks.Key key, long offset, byte @Nullable [] value) {
    if (value == null) {
      chunks.remove(key);
      return;
    }
    Kind kind;
    try {
      kind = ChunkPacker.kindOf(value);
    } catch (IllegalArgumentException e) {
      kind = null; // The replay reports it.
    }
    chunks.put(key, new Place(offset, value.length, kind, EntryReader.summary(value)));
  }
}
