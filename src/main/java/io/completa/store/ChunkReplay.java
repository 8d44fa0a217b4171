package io.completa.store;

import io.completa.engine.Kind;
import io.completa.engine.Settings;

/** Rebuilds a matrix's contents from its chunks, which must come in the order of their keys. */
public final class ChunkReplay {
  private final MatrixContents contents;
  private final Slice slice;
  private long changes;
  private long rejected;
  private long bytes;

  /**
   * Starts on a share of the cells.
   *
   * @param times whether to keep the times however many entries there are
   */
  public ChunkReplay(String matrix, Slice slice, boolean times) {
    this.slice = slice;
    contents = new MatrixContents(matrix, keepingAll(Kind.RECTANGULAR));
    contents.keepTimes(times);
  }

  /** Replays the next chunk. Throws as {@link StoredFormat} says. */
  public void add(byte[] chunk) {
    Kind kind = ChunkPacker.kindOf(chunk);
    if (kind != contents.kind()) {
      contents.configure(keepingAll(kind));
    }
    EntryReader change = new EntryReader(chunk);
    if (!slice.equals(Slice.WHOLE) || contents.addAll(change, Long.MAX_VALUE) == null) {
      for (change = new EntryReader(chunk); change.next(); ) {
        if (slice.concerns(change)) {
          rejected += contents.apply(change, Long.MAX_VALUE).rejection() == null ? 0 : 1;
        }
      }
    }
    changes += change.count();
    bytes += chunk.length;
  }

  public MatrixContents contents() {
    return contents;
  }

  public long changes() {
    return changes;
  }

  /** The changes that were stored unexamined, and could not be applied. */
  public long rejected() {
    return rejected;
  }

  /** The size of the chunks so far. */
  public long bytes() {
    return bytes;
  }

  /** Whatever ratings were stored are read, so that no configuration can lose them. */
  private static Settings keepingAll(Kind kind) {
    return Settings.of(kind, 1).withValues(true);
  }
}
