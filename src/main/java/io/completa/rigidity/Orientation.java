package io.completa.rigidity;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;

/**
 * Counting made local. Each edge is given to one of its free ends, at most {@code rank} to a
 * vertex, and as many as possible, by augmenting paths.
 *
 * <p>Every place left empty is a motion. The edges left over mark the overbraced vertices, which
 * have more edges among them than unknowns (the overdetermined block of the Dulmage-Mendelsohn
 * decomposition). Only there is a stress test worth its cost, and the barely rigid rest is what
 * makes LSQR slow.
 */
public final class Orientation {
  private final int rank;
  private final int free;

  /** For each vertex, the other ends of the edges that it holds. */
  private final int[] held;

  private final int[] load;
  private final boolean[] overbraced;
  private final int[] visit;
  private final int[] reachedBy;
  private final IntArrayList queue = new IntArrayList();
  private int stamp;
  private long placed;

  public Orientation(Framework framework, CheckContext context) {
    rank = framework.rank;
    free = framework.free;
    held = new int[free * rank];
    load = new int[free];
    overbraced = new boolean[free];
    visit = new int[free];
    reachedBy = new int[free];
    for (int e = 0; e < framework.edges(); e++) {
      place(framework.from(e), framework.to(e));
      if (e % 4096 == 4095) {
        context.checkCancelled();
      }
    }
  }

  /** A lower bound on the dimension of the framework's motions. */
  public long emptyPlaces() {
    return (long) free * rank - placed;
  }

  public int[] overbraced() {
    return IntStream.range(0, free).filter(v -> overbraced[v]).toArray();
  }

  /** Whether some vertices have as many edges as unknowns, which they need to be rigid. */
  public boolean hasTightSet() {
    for (int v = 0; v < free; v++) {
      int room = findRoom(v, v);
      if (room < 0) {
        return true;
      }
      // Nothing is placed any more, so a way to room is as good as room.
      for (int on = room; reachedBy[on] >= 0; on = reachedBy[on] / rank) {
        load[reachedBy[on] / rank] = 0;
      }
    }
    return false;
  }

  private void place(int a, int b) {
    boolean secondIsEmptier = b < free && load[b] < load[a];
    int room = secondIsEmptier ? findRoom(b, a) : findRoom(a, b);
    if (room >= 0) {
      shift(room, a, b);
    } else {
      // No later search can get out of this set either.
      queue.forEach((int v) -> overbraced[v] = true);
    }
  }

  /** The nearest vertex with room, along held edges from either of two; -1 if there is none. */
  private int findRoom(int a, int b) {
    queue.clear();
    stamp++;
    if (reach(a, -1) || reach(b, -1)) {
      return queue.topInt();
    }
    for (int next = 0; next < queue.size(); next++) {
      int v = queue.getInt(next);
      for (int at = v * rank; at < (v + 1) * rank; at++) {
        if (reach(held[at], at)) {
          return held[at];
        }
      }
    }
    return -1;
  }

  /** Queues a vertex that is new to this search, and says whether it has room. */
  private boolean reach(int vertex, int place) {
    if (vertex >= free || overbraced[vertex] || visit[vertex] == stamp) {
      return false;
    }
    visit[vertex] = stamp;
    reachedBy[vertex] = place;
    queue.add(vertex);
    return load[vertex] < rank;
  }

  /** Turns round the edges on the path to a vertex with room, and places the new edge. */
  private void shift(int end, int a, int b) {
    int vertex = end;
    int place = end * rank + load[end]++;
    while (reachedBy[vertex] >= 0) {
      int freed = reachedBy[vertex];
      vertex = freed / rank;
      held[place] = vertex;
      place = freed;
    }
    held[place] = vertex == a ? b : a;
    placed++;
  }
}
