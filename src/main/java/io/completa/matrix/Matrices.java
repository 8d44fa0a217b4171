package io.completa.matrix;

import io.completa.engine.Analysis;
import io.completa.engine.Control;
import io.completa.engine.Snapshot;
import io.completa.store.Command;
import io.completa.store.Definition;
import java.net.URI;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** The running service, as its HTTP front sees it. Thread-safe; no method blocks. */
public interface Matrices {

  /** Why this instance cannot vouch for its answers now; empty when it is ready. */
  Optional<String> whyNotReady();

  /** False once the instance has stopped working for good and should be restarted. */
  boolean live();

  /** Every matrix that this instance hosts, in no order. */
  Collection<MatrixView> hosted();

  /** A matrix that this instance hosts. */
  Optional<MatrixView> find(String matrix);

  /** Where a matrix is hosted, or would be if it existed. */
  Owner owner(String matrix);

  /** The addresses of the other instances, which host the matrices that this one does not. */
  List<URI> peers();

  /**
   * Runs slow work on a matrix's analysis on the solver pool. Cancelling the future stops the work.
   * The work may be stopped and started again, so it must have no side effects. Fails with {@link
   * Unavailable} when too many queries are waiting, or when it would not fit in the heap.
   */
  <T> CompletableFuture<T> query(Analysis about, Function<Control, T> work);

  /**
   * Defines a matrix that this instance hosts or would host, in place of any earlier definition.
   * Completes once that is durable and {@link #find} shows it. Fails with {@link Refused} or {@link
   * Unavailable}.
   */
  CompletableFuture<Void> define(String matrix, Definition definition);

  /**
   * Removes a matrix or one of its lines, with every entry that Kafka has acknowledged so far.
   * Completes with whether there was such a matrix, and fails as {@link #define} does.
   *
   * @param what makes the command from its id
   * @param patience how long to wait for those entries to be taken in; after that it fails, and
   *     forgets nothing. Zero does not wait, and forgets only those taken in already.
   */
  CompletableFuture<Boolean> remove(
      String matrix, Function<String, Command.Request> what, Duration patience);

  /**
   * The committed entries of a matrix that this instance hosts, checked or not. Fails with {@link
   * Unavailable} if they are not in memory.
   */
  CompletableFuture<Snapshot> entries(String matrix);

  /** How this instance keeps up. */
  InstanceStatus status();

  /** Where a matrix is hosted. */
  sealed interface Owner {
    /** On this instance. */
    record Here() implements Owner {}

    /** On the instance at this address. */
    record Peer(URI url) implements Owner {}

    /** Nowhere that can answer: its partition is being restored or is changing hands. */
    record Nobody() implements Owner {}
  }

  /** The request is wrong or passes a limit; the message says how. */
  final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Refused(String message) {
      super(message);
    }
  }

  /** The request may succeed later. */
  final class Unavailable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Unavailable(String message) {
      super(message);
    }
  }
}
