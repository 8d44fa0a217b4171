package io.completa.matrix;

import io.completa.config.SetupException;
import io.completa.engine.Kind;
import io.completa.store.ChunkPacker;
import io.completa.store.ChunkReplay;
import io.completa.store.PartitionState;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Brings one matrix's stored chunks into memory, and stops as soon as they do not fit. It runs on
 * any thread, and goes back to its matrix once it is {@link #done}.
 */
public final class PatternLoad {
  private final String matrix;
  private final long before;
  private final HeapBudget.Account account;
  private final CompletableFuture<PatternLoad> done = new CompletableFuture<>();
  private @Nullable ChunkReplay replay;
  private Footprint footprint = Footprint.NONE;
  private @Nullable String damage;
  private long[] offsets = {};
  private int next;
  private volatile boolean abandoned;

  /** Will load the chunks of the generations before the given one. */
  PatternLoad(String matrix, long before, ChunkReplay replay, HeapBudget.Account account) {
    this.matrix = matrix;
    this.before = before;
    this.account = account;
    this.replay = replay;
  }

  /**
   * Runs loads from one partition together. It sweeps the partition from front to back, and again
   * for the few chunks that were written out of their order, holding one chunk at a time.
   *
   * @param valueAt reads the value at an offset of the partition
   */
  public static void runAll(
      Collection<PatternLoad> loads, PartitionState state, LongFunction<byte[]> valueAt) {
    TreeMap<Long, PatternLoad> waiting = new TreeMap<>();
    for (PatternLoad load : loads) {
      if (!load.abandoned) {
        load.offsets = state.matrix(load.matrix).offsetsBefore(load.before);
      }
      load.queueIn(waiting);
    }
    for (long at = 0; !waiting.isEmpty(); ) {
      Map.Entry<Long, PatternLoad> ahead = waiting.ceilingEntry(at);
      at = ahead == null ? waiting.firstKey() : ahead.getKey();
      PatternLoad load = Objects.requireNonNull(waiting.remove(at));
      load.add(valueAt.apply(at));
      load.next++;
      load.queueIn(waiting);
    }
  }

  public CompletableFuture<PatternLoad> done() {
    return done;
  }

  /** Ends a load whose chunks could not be read, unless it has ended. */
  public void fail(String cause) {
    if (!done.isDone()) {
      damage = cause;
      replay = null;
      done.complete(this);
    }
  }

  /** Replays one more chunk, unless the load has failed. */
  void add(byte[] chunk) {
    ChunkReplay into = replay;
    if (into == null) {
      return;
    }
    try {
      if (fits(into, ChunkPacker.kindOf(chunk))) {
        into.add(chunk);
        fits(into, into.contents().kind());
      }
    } catch (SetupException e) {
      throw e;
    } catch (RuntimeException e) {
      damage = String.valueOf(e.getMessage());
    }
    if (damage != null || abandoned || account.evicted()) {
      replay = null;
      account.close();
    }
  }

  /** The finished replay; null if it was damaged or did not fit. */
  @Nullable ChunkReplay result() {
    return account.evicted() ? null : replay;
  }

  @Nullable String damage() {
    return damage;
  }

  /** What the load had come to. */
  Footprint footprint() {
    return footprint;
  }

  /** Frees the load's share of the budget, and stops it if it is still running. */
  void close() {
    abandoned = true;
    account.close();
  }

  private boolean fits(ChunkReplay into, Kind kind) {
    footprint = Footprint.of(into.contents(), kind, into.bytes());
    account.hold(0, footprint.bytes(), 0);
    return !account.evicted();
  }

  private void queueIn(Map<Long, PatternLoad> waiting) {
    if (replay != null && next < offsets.length) {
      waiting.put(offsets[next], this);
    } else {
      done.complete(this);
    }
  }
}
