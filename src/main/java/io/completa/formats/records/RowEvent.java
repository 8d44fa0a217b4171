package io.completa.formats.records;

import io.completa.engine.Monitor;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What a record says about one row, whatever form it came in.
 *
 * @param debezium whether it has a form that only Debezium writes
 * @param before the row's old entry, if the record shows it beyond doubt
 * @param after the row's ids now, if it has them
 * @param rating empty unless the row has an entry; NaN if that has no number
 * @param time what the record states, or {@link Monitor#NO_TIME}
 */
record RowEvent(
    Type type,
    boolean debezium,
    @Nullable Change before,
    @Nullable Change after,
    OptionalDouble rating,
    long time) {
  /** Stands for a record that does not meet the subscription's {@code only}. */
  static final RowEvent PASSED_OVER = new RowEvent(Type.PASSED_OVER, false, null, null);

  /** An event after which the row has no entry. */
  RowEvent(Type type, boolean debezium, @Nullable Change before, @Nullable Change after) {
    this(type, debezium, before, after, OptionalDouble.empty(), Monitor.NO_TIME);
  }

  /** The row's entry with its rating, if it has one and the record names it. */
  @Nullable Change entry() {
    return after == null || rating.isEmpty() ? null : after.rated(rating.getAsDouble());
  }

  enum Type {
    /** The row is new. */
    INSERT,
    /** The row was there before. */
    UPDATE,
    /** The record is just the row, new or not. */
    UPSERT,
    /** The row has a new rating, and the record does not give its ids. */
    RERATE,
    DELETE,
    TOMBSTONE,
    TRUNCATE,
    PASSED_OVER
  }
}
