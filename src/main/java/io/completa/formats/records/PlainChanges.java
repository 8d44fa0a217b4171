package io.completa.formats.records;

import io.completa.formats.values.BadValue;
import java.util.List;

/**
 * The changes of a topic that is no table: each record stands for itself, and keys are not kept.
 */
final class PlainChanges {
  private PlainChanges() {}

  /**
   * Appends the event's changes, or throws {@link BadValue}.
   *
   * @param debezium whether a tombstone only repeats the delete event before it
   */
  static void append(RowEvent event, boolean debezium, List<Change> changes) {
    Change before = event.before();
    Change after = event.after();
    Change entry = event.entry();
    switch (event.type()) {
      case INSERT, UPSERT, RERATE -> {
        if (entry != null) {
          changes.add(entry);
        }
      }
      case UPDATE -> {
        if (before == null && after == null) {
          throw unnamed("an update");
        }
        if (before != null && !before.equals(after)) {
          changes.add(before.retracted());
        }
        if (after != null) {
          changes.add(entry != null ? entry : after.retracted());
        }
      }
      case DELETE -> {
        if (before == null) {
          throw unnamed("a delete event");
        }
        changes.add(before.retracted());
      }
      case TOMBSTONE -> {
        if (before != null) {
          changes.add(before.retracted());
        } else if (!debezium) {
          throw new BadValue("the record has no value, and its key names no entry");
        }
      }
      case PASSED_OVER -> {}
      case TRUNCATE -> throw new BadValue("a truncate names no entries; it needs table = true");
    }
  }

  private static BadValue unnamed(String what) {
    return new BadValue(
        what
            + " names no entry in before or in its key; set table = true, or in PostgreSQL the"
            + " table's REPLICA IDENTITY to FULL");
  }
}
