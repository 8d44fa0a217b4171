package io.completa.store;

import it.unimi.dsi.fastutil.HashCommon;
import org.jspecify.annotations.Nullable;

/**
 * A share of a matrix's cells, chosen by a hash that is the same for (a, b) and (b, a). Without
 * tables, the changes of one share can be replayed apart from the others.
 *
 * @param from the first of its hashes
 * @param width how many it has, of {@link #HASHES}
 */
public record Slice(int from, int width) {
  public static final int HASHES = 64;
  public static final Slice WHOLE = new Slice(0, HASHES);

  /** Whether the change can touch one of its cells. */
  boolean concerns(EntryReader change) {
    if (width == HASHES || change.erases()) {
      return true;
    }
    int hash =
        HashCommon.murmurHash3(change.row().hashCode() + change.column().hashCode()) & (HASHES - 1);
    return hash >= from && hash < from + width;
  }

  /** Its first half, as far as it can be halved. */
  public Slice half() {
    return new Slice(from, Math.max(1, width / 2));
  }

  /** The share of the same width after it; null after the last. */
  public @Nullable Slice next() {
    return from + width == HASHES ? null : new Slice(from + width, width);
  }
}
