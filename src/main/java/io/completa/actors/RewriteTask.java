package io.completa.actors;

import io.completa.matrix.Rewrite;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;

/**
 * Encodes a snapshot no faster than its chunks are committed. With long ids the encoding is many
 * times the size of the pattern, so it cannot be held whole.
 */
final class RewriteTask implements Runnable {
  private static final int CHUNKS_IN_FLIGHT = 24;

  private final Rewrite rewrite;
  private final BiConsumer<byte[], Runnable> chunks;
  private final Semaphore window = new Semaphore(CHUNKS_IN_FLIGHT);
  private final CompletableFuture<Long> changes = new CompletableFuture<>();

  /** The consumer takes each chunk, with what to run once that is committed. */
  RewriteTask(Rewrite rewrite, BiConsumer<byte[], Runnable> chunks) {
    this.rewrite = rewrite;
    this.chunks = chunks;
    var unused = changes.whenComplete((count, failure) -> window.release());
  }

  /** Completes after the last chunk, with the number of changes in all. Cancel it to stop. */
  CompletableFuture<Long> changes() {
    return changes;
  }

  @Override
  public void run() {
    try {
      changes.complete(rewrite.run(this::handOver));
    } catch (RuntimeException e) {
      changes.completeExceptionally(e);
    }
  }

  private void handOver(byte[] chunk) {
    window.acquireUninterruptibly();
    if (changes.isDone()) {
      throw new CancellationException();
    }
    chunks.accept(chunk, window::release);
  }
}
