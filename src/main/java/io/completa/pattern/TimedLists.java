package io.completa.pattern;

/**
 * The layout of a list of neighbours that also holds their times: first a place for each neighbour,
 * and then 44 bits for each time. A second array would cost a short row more than its times do.
 */
public final class TimedLists {
  /** The time of an entry that has none. It is before every other. */
  public static final long NO_TIME = Long.MIN_VALUE;

  private static final int BITS = 44;

  /** Times are milliseconds since 1970, nearer to it than this: from 1692 to 2247. */
  public static final long REACH = 1L << (BITS - 1);

  private TimedLists() {}

  static int capacity(int[] list) {
    return (int) ((long) list.length * Integer.SIZE / (Integer.SIZE + BITS));
  }

  /** A list with room for at least so many, and the first neighbours of one that has no times. */
  static int[] from(int[] plain, int used, int capacity) {
    int[] list = new int[(capacity + words(capacity) + 1) & ~1];
    System.arraycopy(plain, 0, list, 0, used);
    return list;
  }

  /** Likewise from one that has times. */
  static int[] copy(int[] old, int used, int capacity) {
    int[] list = from(old, used, capacity);
    System.arraycopy(old, capacity(old), list, capacity(list), words(used));
    return list;
  }

  static long get(int[] list, int at) {
    long bit = (long) BITS * at;
    int word = capacity(list) + (int) (bit / Integer.SIZE);
    int skip = (int) (bit % Integer.SIZE);
    long bits = Integer.toUnsignedLong(list[word]) >>> skip;
    for (int read = Integer.SIZE - skip; read < BITS; read += Integer.SIZE) {
      bits |= Integer.toUnsignedLong(list[++word]) << read;
    }
    bits &= 2 * REACH - 1;
    return bits == 0 ? NO_TIME : bits - REACH;
  }

  /** It changes no bit of another place, so a view may read those meanwhile. */
  static void set(int[] list, int at, long time) {
    long flips = code(get(list, at)) ^ code(time);
    long bit = (long) BITS * at;
    int word = capacity(list) + (int) (bit / Integer.SIZE);
    int skip = (int) (bit % Integer.SIZE);
    list[word] ^= (int) (flips << skip);
    for (flips >>>= Integer.SIZE - skip; flips != 0; flips >>>= Integer.SIZE) {
      list[++word] ^= (int) flips;
    }
  }

  private static long code(long time) {
    return time == NO_TIME ? 0 : time + REACH;
  }

  private static int words(int times) {
    return (int) (((long) BITS * times + Integer.SIZE - 1) / Integer.SIZE);
  }
}
