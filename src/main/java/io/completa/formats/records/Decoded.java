package io.completa.formats.records;

import java.util.List;

/** What one record means. A record counts whole or not at all. */
public sealed interface Decoded {
  /** A record that changes nothing. */
  Decoded NOTHING = new Accepted(List.of(), false);

  /**
   * The record was read.
   *
   * @param changes what to apply, in order; none when the record says "not rated"
   * @param passedOver whether it has none because it does not meet the subscription's {@code only}
   */
  record Accepted(List<Change> changes, boolean passedOver) implements Decoded {}

  /**
   * The record will never be readable, and the stream goes on without it.
   *
   * @param cause one short line for a person
   */
  record Rejected(String cause) implements Decoded {}

  /**
   * Something needed to read the record is out of reach. Pause, and decode the same record again.
   *
   * @param cause one short line for a person
   */
  record Unavailable(String cause) implements Decoded {}
}
