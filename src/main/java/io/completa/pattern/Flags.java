package io.completa.pattern;

/**
 * A set of vertices for scratch work. Unlike {@link java.util.BitSet}, it clears a bit in constant
 * time.
 */
final class Flags {
  private final long[] words;

  Flags(int size) {
    words = new long[size / Long.SIZE + 1];
  }

  boolean get(int vertex) {
    return (words[vertex >>> 6] & 1L << vertex) != 0;
  }

  void set(int vertex) {
    words[vertex >>> 6] |= 1L << vertex;
  }

  void clear(int vertex) {
    words[vertex >>> 6] &= ~(1L << vertex);
  }
}
