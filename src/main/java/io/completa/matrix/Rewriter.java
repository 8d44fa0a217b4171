package io.completa.matrix;

import io.completa.engine.Kind;
import io.completa.engine.Settings;
import io.completa.store.ChunkReplay;
import io.completa.store.Chunks;
import io.completa.store.MatrixContents;
import io.completa.store.Slice;
import io.completa.store.Write;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Replaces a matrix's chunks with a snapshot, once they have outgrown its contents or hold what was
 * erased. The snapshot is of the contents in memory. If those lack the times, it is made from the
 * chunks themselves, in as many {@link Slice}s as the heap needs.
 */
final class Rewriter {
  private static final long NONE = -1;

  /** A stream of erasures has a matrix rewritten at no more than this many bytes a second. */
  private static final long BYTES_A_SECOND = 200_000;

  private static final Duration LONGEST_REST = Duration.ofHours(1);
  private static final Duration AFTER_FAILURE = Duration.ofSeconds(30);

  private final String matrix;
  private final Chunks chunks;
  private final HeapBudget budget;

  /** Whether the chunks hold forgotten ratings, though none of them says so. */
  private boolean staleRatings;

  private long generation = NONE;
  private long changes;
  private @Nullable Rewrite writing;

  /** The share in hand, and its load once that has begun; null if the contents are written. */
  private @Nullable Slice slice;

  private @Nullable PatternLoad load;
  private Kind kind = Kind.RECTANGULAR;
  private Instant restsUntil = Instant.EPOCH;

  Rewriter(String matrix, Chunks chunks, HeapBudget budget) {
    this.matrix = matrix;
    this.chunks = chunks;
    this.budget = budget;
  }

  void ratingsForgotten() {
    staleRatings = true;
  }

  /** The next snapshot, or share of one, to write; null if there is none now. */
  @Nullable Rewrite next(MatrixContents contents, Instant now) {
    if (writing != null) {
      return null;
    }
    if (generation == NONE && isDue(contents, now)) {
      begin(contents);
    } else if (load != null && slice != null && load.done().isDone()) {
      take(load, slice, contents, now);
    }
    return writing;
  }

  /** The load of the next share, if that is to start now. */
  @Nullable PatternLoad nextLoad(Instant now) {
    if (slice == null || load != null || now.isBefore(restsUntil)) {
      return null;
    }
    load =
        new PatternLoad(
            matrix, generation, new ChunkReplay(matrix, slice, true), budget.open(true));
    return load;
  }

  /** When a rest ends that holds some work back. */
  Optional<Instant> wakesAt(Instant now) {
    return Optional.of(restsUntil)
        .filter(end -> end.isAfter(now) && (slice != null || chunks.holdErased()));
  }

  boolean isWriting(long asked) {
    return writing != null && generation == asked;
  }

  /** Notes that what {@link #next} gave is written, and returns the writes that follow. */
  List<Write> written(long count, Instant now) {
    changes += count;
    Slice following = slice == null ? null : slice.next();
    long finished = generation;
    stop();
    if (following != null) {
      generation = finished;
      slice = following;
      return List.of();
    }
    List<Write> removals = chunks.replaceWith(finished, changes);
    restsUntil =
        now.plusSeconds(Math.min(chunks.bytes() / BYTES_A_SECOND, LONGEST_REST.toSeconds()));
    return removals;
  }

  /** Gives up the snapshot. What is written of it does no harm, and goes with the next. */
  void stop() {
    if (load != null) {
      load.close();
    }
    load = null;
    slice = null;
    writing = null;
    generation = NONE;
  }

  /** The heap that a snapshot of these contents takes while it is written. */
  long bytes(MatrixContents contents) {
    return writing == null || slice != null
        ? 0
        : contents.frozenBytes() + contents.bytesKeptBy(writing.contents().snapshot());
  }

  private boolean isDue(MatrixContents contents, Instant now) {
    boolean erased = staleRatings || (!now.isBefore(restsUntil) && chunks.holdErased());
    return (erased || chunks.overgrown(contents.size()))
        && (contents.frozenBytes() == 0 || budget.admitsWork(2 * contents.frozenBytes()));
  }

  private void begin(MatrixContents contents) {
    staleRatings = false;
    generation = chunks.reserve();
    changes = 0;
    restsUntil = Instant.EPOCH;
    kind = contents.kind();
    if (!contents.droppedTimes()) {
      writing = new Rewrite(generation, contents.frozen());
      return;
    }
    Slice first = Slice.WHOLE;
    // With its times, and all the ids, a share takes more than its part of the contents.
    while (first.width() > 1
        && 4 * contents.bytes() / Slice.HASHES * first.width() > budget.roomForPatterns()) {
      first = first.half();
    }
    slice = first;
  }

  private void take(PatternLoad done, Slice share, MatrixContents contents, Instant now) {
    ChunkReplay replay = done.result();
    if (replay == null) {
      done.close();
      load = null;
      slice = done.damage() == null ? share.half() : share;
      restsUntil = share.equals(slice) ? now.plus(AFTER_FAILURE) : now;
      return;
    }
    MatrixContents read = replay.contents();
    read.configure(Settings.of(kind, 1));
    if (!contents.settings().values()) {
      read.forgetRatings();
    }
    writing = new Rewrite(generation, read.frozen());
  }
}
