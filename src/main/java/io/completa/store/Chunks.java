package io.completa.store;

import io.completa.engine.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of one pattern: chunks of changes that are replayed in the order of their keys.
 *
 * <p>Each batch that changes the pattern appends a chunk. Once the chunks hold about twice the
 * pattern, a snapshot is written as a generation of its own and the earlier generations are
 * removed, so the size follows the pattern at a constant amortised cost. Changes made meanwhile go
 * to the generation after it. The snapshot may take many transactions: until the last, its chunks
 * only add again what the generations before it already hold.
 */
public final class Chunks {
  /** What a record's key and framing cost, counted in entries. */
  private static final int OVERHEAD = 16;

  private static final int SLACK = 512;

  /** Keeps the tombstones of all the chunks within one transaction. */
  private static final int MANY_CHUNKS = 20_000;

  /** Up to this size, a chunk of unexamined changes is written again with the next ones. */
  private static final int SMALL_BYTES = 16 << 10;

  /** The place of a chunk in the replay. */
  public record Key(long generation, int part) {
    static final Comparator<Key> ORDER =
        Comparator.comparingLong(Key::generation).thenComparingInt(Key::part);
  }

  private static final class Generation {
    private int parts;
    private long bytes;
    private int summary;
  }

  private final String matrix;
  private final SortedMap<Long, Generation> generations = new TreeMap<>();
  private long current;
  private long changes;
  private long changesBeforeSnapshot;
  private int snapshotParts;
  private byte @Nullable [] smallTail;

  /** Notes which chunks exist, so that they can be added to or removed without reading any. */
  public Chunks(String matrix, StoredMatrix stored) {
    this.matrix = matrix;
    stored
        .chunks()
        .forEach(
            (key, place) -> {
              Generation generation = generation(key.generation());
              generation.parts = Math.max(generation.parts, key.part() + 1);
              generation.bytes += place.bytes();
              generation.summary |= place.summary();
              current = Math.max(current, key.generation());
            });
  }

  public boolean isEmpty() {
    return generations.isEmpty();
  }

  /** The size of all the chunks. */
  public long bytes() {
    return generations.values().stream().mapToLong(generation -> generation.bytes).sum();
  }

  /** Whether a replay must keep the entries' times. */
  public boolean needTimes() {
    return any(EntryWriter.NEEDS_TIMES);
  }

  /** Whether they may still hold what has been erased. */
  public boolean holdErased() {
    return any(EntryWriter.ERASES);
  }

  private boolean any(int flag) {
    return generations.values().stream().anyMatch(generation -> (generation.summary & flag) != 0);
  }

  /** Notes how many changes a replay of all the chunks has found. */
  public void counted(long all) {
    changes = all;
  }

  /** The writes that store so many further changes, packed into these values. */
  public List<Write> append(List<byte[]> values, long count) {
    smallTail = null;
    changes += count;
    List<Write> writes = new ArrayList<>();
    values.forEach(value -> writes.add(add(current, value)));
    return writes;
  }

  /**
   * The writes that store a whole batch for a pattern that is not in memory. No snapshot can then
   * replace the chunks, so small ones are joined to keep them few.
   */
  public List<Write> appendUnexamined(EntryReader batch, Kind kind, boolean withRatings) {
    List<byte[]> values = new ArrayList<>();
    ChunkPacker packer = new ChunkPacker(kind, values::add);
    byte[] tail = smallTail;
    if (tail != null && ChunkPacker.kindOf(tail) == kind) {
      packer.copyAll(new EntryReader(tail), true);
      generation(current).parts--;
      generation(current).bytes -= tail.length;
    }
    packer.copyAll(batch, withRatings);
    packer.finish();
    List<Write> writes = append(values, 0);
    if (!values.isEmpty() && values.get(values.size() - 1).length < SMALL_BYTES) {
      smallTail = values.get(values.size() - 1);
    }
    return writes;
  }

  /** Whether the chunks have outgrown contents that so many changes would make. */
  public boolean overgrown(long size) {
    long parts = 0;
    for (Generation generation : generations.values()) {
      parts += generation.parts;
    }
    // The snapshot needs chunks too: one for every few entries if the ids are very long.
    long extraParts = parts - snapshotParts;
    return changes + OVERHEAD * extraParts > 2 * size + SLACK || extraParts > MANY_CHUNKS;
  }

  /**
   * Returns an unused generation that lies after every chunk so far, and before all that will be
   * appended.
   */
  public long reserve() {
    smallTail = null;
    changesBeforeSnapshot = changes;
    current += 2;
    return current - 1;
  }

  /** The write that adds a chunk to a generation. */
  public Write add(long generation, byte[] value) {
    Generation to = generation(generation);
    to.bytes += value.length;
    to.summary |= EntryReader.summary(value);
    return write(generation, to.parts++, value);
  }

  /** The writes that remove what came before a finished snapshot of so many changes. */
  public List<Write> replaceWith(long snapshot, long count) {
    changes += count - changesBeforeSnapshot;
    snapshotParts = generations.containsKey(snapshot) ? generation(snapshot).parts : 0;
    return remove(generations.headMap(snapshot));
  }

  /** The writes that remove every chunk. */
  public List<Write> removeAll() {
    return remove(generations);
  }

  private List<Write> remove(SortedMap<Long, Generation> old) {
    List<Write> writes = new ArrayList<>();
    old.forEach(
        (number, generation) -> {
          for (int part = 0; part < generation.parts; part++) {
            writes.add(write(number, part, null));
          }
        });
    old.clear();
    return writes;
  }

  private Generation generation(long number) {
    return generations.computeIfAbsent(number, unused -> new Generation());
  }

  private Write write(long generation, int part, byte @Nullable [] value) {
    return new Write(Write.Topic.STATE, PartitionState.chunkKey(matrix, generation, part), value);
  }
}
