package io.completa.accuracy.fit;

import io.completa.rigidity.Draws;
import io.completa.rigidity.Framework;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * A sample of the ratings, as sorted hashes of their cells and numbers. Two such samples show how
 * much has changed, be it by entries, retractions or new numbers.
 */
final class Fingerprint {
  private final long[] hashes;

  Fingerprint(Ratings ratings) {
    long every = Long.highestOneBit(ratings.count() / 2_000 + 1);
    LongArrayList kept = new LongArrayList();
    for (int v = 0; v < ratings.size(); v++) {
      for (int e = ratings.starts[v]; !ratings.graph.isColumn(v) && e < ratings.ends[v]; e++) {
        long cell = Framework.edgeKey(v, ratings.others[e]);
        long hash = Draws.hash(cell ^ Double.doubleToLongBits(ratings.values[e])) >>> 1;
        if (hash <= Long.MAX_VALUE / every) {
          kept.add(hash);
        }
      }
    }
    kept.unstableSort(null);
    hashes = kept.toLongArray();
  }

  /** The share of the ratings that only one of two samples has, as far as both reach. */
  double changedSince(Fingerprint other) {
    long[] before = other.hashes;
    long end = Math.min(before[before.length - 1], hashes[hashes.length - 1]);
    long earlier = Arrays.stream(before).filter(hash -> hash <= end).count();
    long later = Arrays.stream(hashes).filter(hash -> hash <= end).count();
    long common =
        Arrays.stream(hashes).filter(hash -> Arrays.binarySearch(before, hash) >= 0).count();
    return 1 - (double) common / Math.max(earlier, later);
  }

  long bytes() {
    return 8L * hashes.length;
  }
}
