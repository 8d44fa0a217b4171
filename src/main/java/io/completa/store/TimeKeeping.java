package io.completa.store;

import io.completa.engine.Monitor;

/**
 * Decides whether a matrix's times are in memory. They are always stored. A large matrix lets go of
 * them unless its settings use them, or its changes need them: given times order a cell's changes,
 * and a table's chunks cannot be rewritten in {@link Slice}s. A small one keeps them, since it is
 * rewritten too often to read its chunks each time.
 */
final class TimeKeeping {
  static final int FEW_ENTRIES = 50_000;

  private final Monitor monitor;
  private boolean wanted;
  private boolean needed;
  private boolean dropped;

  TimeKeeping(Monitor monitor) {
    this.monitor = monitor;
  }

  void want(boolean times) {
    wanted = times;
  }

  /** The time with which to apply a change. */
  long admit(EntryReader change) {
    needed |= change.timeIsGiven() || change.key() != null;
    if (!dropped && !wanted && !needed && monitor.entries() > FEW_ENTRIES) {
      dropped = monitor.forgetTimes() || change.time() != Monitor.NO_TIME;
    }
    return dropped ? Monitor.NO_TIME : change.time();
  }

  /** Whether some change has needed them. */
  boolean needed() {
    return needed;
  }

  /** Whether the chunks hold times that are not in memory. */
  boolean dropped() {
    return dropped;
  }

  /** Whether they have been dropped, and should not have been. */
  boolean missed() {
    return dropped && (wanted || needed);
  }
}
