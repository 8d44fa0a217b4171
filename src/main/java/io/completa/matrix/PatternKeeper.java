package io.completa.matrix;

import io.completa.engine.Kind;
import io.completa.engine.Settings;
import io.completa.store.ChunkPacker;
import io.completa.store.ChunkReplay;
import io.completa.store.Chunks;
import io.completa.store.Command;
import io.completa.store.EntryReader;
import io.completa.store.MatrixContents;
import io.completa.store.Slice;
import io.completa.store.StoredMatrix;
import io.completa.store.Write;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one matrix's entries: always in chunks, and in memory while they fit and can be trusted.
 * Otherwise the matrix is <em>set aside</em>: every further change is stored unexamined, and a
 * {@link PatternLoad} brings it back whole.
 */
final class PatternKeeper {

  private static final String LOADING_TIMES = "it is being loaded again, with its entries' times";

  /** The writes for a batch, and whether the reports may differ after it. */
  record Applied(List<Write> writes, boolean changed) {}

  private final String matrix;
  private final HeapBudget budget;
  private final HeapBudget.Account account;
  private final Chunks chunks;
  private final Rewriter rewriter;
  private Kind kind;

  /** Whether further ratings are stored. */
  private boolean ratings;

  /** Whether the settings use the entries' times. */
  private boolean times;

  private @Nullable MatrixContents contents;

  /** Why it is set aside; null if that is only for its size. */
  private @Nullable String fault;

  /** The most that it was seen to take. */
  private Footprint footprint = Footprint.NONE;

  private @Nullable PatternLoad load;

  /** The chunks appended since the load began. */
  private final List<byte[]> missed = new ArrayList<>();

  private long missedBytes;

  /** Starts set aside, unless nothing is stored. */
  PatternKeeper(String matrix, StoredMatrix stored, Kind kind, HeapBudget budget) {
    this.matrix = matrix;
    this.kind = kind;
    this.budget = budget;
    account = budget.open(false);
    chunks = new Chunks(matrix, stored);
    rewriter = new Rewriter(matrix, chunks, budget);
    contents = chunks.isEmpty() ? new MatrixContents(matrix, Settings.of(kind, 1)) : null;
  }

  /** Null while it is set aside. */
  @Nullable MatrixContents contents() {
    return contents;
  }

  /** While it is set aside, those that it last had in memory. */
  long entries() {
    return contents == null ? footprint.entries() : contents.entries();
  }

  /** The kind of its entries; null if it is known to have none. */
  @Nullable Kind kindOfEntries() {
    return chunks.isEmpty() || (contents != null && contents.entries() == 0) ? null : kind;
  }

  boolean nothingStored() {
    return chunks.isEmpty();
  }

  void configure(Settings settings) {
    kind = settings.kind();
    ratings = settings.values();
    times = settings.usesTimes();
    MatrixContents held = contents;
    if (held != null && held.kind() != kind && held.entries() > 0) {
      // Becoming Gram copies the pattern. Without room for that, the next charge sets it aside.
      account.hold(0, 2 * held.bytes(), 0);
      if (account.evicted()) {
        return;
      }
    }
    if (held != null) {
      held.configure(settings);
      held.keepTimes(times);
      if (held.missesTimes()) {
        setAside(LOADING_TIMES);
      }
    }
  }

  /** Removes the ratings from memory now, and from the chunks with the next rewrite. */
  void forgetRatings() {
    if (contents != null && contents.forgetRatings()) {
      rewriter.ratingsForgotten();
    }
  }

  /** Applies a batch. In memory, what changes nothing is not stored. */
  Applied apply(Command.Entries batch, long limit) {
    if (contents != null && contents.droppedTimes() && batch.needsTimes()) {
      setAside(LOADING_TIMES);
    }
    MatrixContents held = contents;
    if (held == null && load == null) {
      return new Applied(chunks.appendUnexamined(batch.reader(), kind, ratings), true);
    }
    List<byte[]> values = new ArrayList<>();
    ChunkPacker packer = new ChunkPacker(kind, values::add);
    if (held == null) {
      packer.copyAll(batch.reader(), ratings);
      long count = packer.finish();
      missed.addAll(values);
      missedBytes += values.stream().mapToLong(value -> value.length).sum();
      return new Applied(chunks.append(values, count), true);
    }
    long before = held.entries();
    BitSet added = held.addAll(batch.reader(), limit);
    if (added != null) {
      for (EntryReader change = batch.reader(); change.next(); ) {
        if (added.get(change.count() - 1)) {
          packer.copy(change, ratings);
        }
      }
      return new Applied(
          chunks.append(values, packer.finish()),
          times ? !added.isEmpty() : held.entries() > before);
    }
    List<Write> writes = new ArrayList<>();
    boolean changed = false;
    for (EntryReader change = batch.reader(); change.next(); ) {
      MatrixContents.Effect effect = held.apply(change, limit);
      String cause = effect.rejection();
      if (cause != null) {
        writes.add(change.source().reject(cause, matrix, change.row(), change.column()));
      }
      if (effect.stored()) {
        packer.copy(change, ratings);
      }
      changed |= effect.changed();
    }
    writes.addAll(chunks.append(values, packer.finish()));
    return new Applied(writes, changed);
  }

  /** Reports what is held, with the matrix's other holdings, and says whether it may stay. */
  boolean charge(long base, long results) {
    MatrixContents held = contents;
    if (held == null) {
      account.hold(base, missedBytes, 0);
    } else {
      account.hold(base, held.bytes(), results + rewriter.bytes(held));
    }
    return !account.evicted();
  }

  void onEviction(Runnable action) {
    account.onEviction(action);
  }

  /** Drops all that is in memory: for the given cause, or with null for lack of room. */
  void setAside(@Nullable String cause) {
    if (contents != null) {
      footprint = Footprint.of(contents, kind, chunks.bytes());
    }
    contents = null;
    rewriter.stop();
    fault = cause;
    endLoad();
    account.vacated();
  }

  /** Why it is set aside; null if it is not. */
  @Nullable String absence() {
    if (contents != null || fault != null) {
      return contents != null ? null : fault;
    }
    Footprint whole = footprint.grownTo(chunks.bytes());
    // Twice the work, since its results stay.
    return "it is set aside: the instance needs %s. Its entries are still stored (%s)"
        .formatted(
            budget.heapFor(whole.bytes(), 2 * Footprint.work(whole.ids())),
            HeapBudget.megabytes(whole.storedBytes()));
  }

  /** Whether it is set aside, and no load is under way. */
  boolean waiting() {
    return contents == null && load == null;
  }

  /** Whether it is set aside only to be loaded with its times. */
  boolean awaitsTimes() {
    return LOADING_TIMES.equals(fault);
  }

  /** Whether a load may succeed. The estimate errs high, so much more room is worth a try too. */
  boolean mayFit() {
    long needed = Math.min(footprint.grownTo(chunks.bytes()).bytes(), 2 * footprint.bytes());
    return fault != null || budget.roomForPatterns() >= needed;
  }

  /**
   * Starts a load of all that has been stored so far.
   *
   * @param tentative whether it gives way to any matrix that is in memory
   * @param withTimes whether it keeps the times though nothing else needs them
   */
  PatternLoad newLoad(boolean tentative, boolean withTimes) {
    var replay = new ChunkReplay(matrix, Slice.WHOLE, withTimes || times || chunks.needTimes());
    PatternLoad started = new PatternLoad(matrix, chunks.reserve(), replay, budget.open(tentative));
    load = started;
    return started;
  }

  /** Takes a load that is done, and returns its replay if the matrix is back in memory. */
  @Nullable ChunkReplay loaded(PatternLoad done) {
    if (!done.equals(load)) {
      return null;
    }
    missed.forEach(done::add);
    ChunkReplay replay = done.result();
    if (replay == null) {
      footprint = done.footprint().bytes() > footprint.bytes() ? done.footprint() : footprint;
      setAside(done.damage() == null ? null : "it could not be restored: " + done.damage());
      return null;
    }
    endLoad();
    MatrixContents whole = replay.contents();
    if (whole.kind() == Kind.GRAM && whole.entries() > 0) {
      kind = Kind.GRAM;
    }
    contents = whole;
    fault = null;
    chunks.counted(replay.changes());
    return replay;
  }

  /** See {@link Rewriter#next}. */
  Optional<Rewrite> newRewrite(Instant now) {
    return Optional.ofNullable(contents).map(held -> rewriter.next(held, now));
  }

  Rewriter rewriter() {
    return rewriter;
  }

  List<Write> rewritePart(long generation, byte[] chunk) {
    return rewriter.isWriting(generation) ? List.of(chunks.add(generation, chunk)) : List.of();
  }

  List<Write> removeAll() {
    return chunks.removeAll();
  }

  void close() {
    rewriter.stop();
    endLoad();
    account.close();
  }

  private void endLoad() {
    if (load != null) {
      load.close();
    }
    load = null;
    missed.clear();
    missedBytes = 0;
  }
}
