package io.completa.formats.records;

import io.completa.engine.Monitor;
import io.completa.formats.records.payloads.Connect;
import io.completa.formats.records.payloads.Encoding;
import io.completa.formats.records.payloads.Payloads;
import io.completa.formats.records.payloads.RecordHeaders;
import io.completa.formats.records.payloads.RegistryOutage;
import io.completa.formats.values.BadValue;
import io.completa.formats.values.Value;
import io.completa.tables.RowKey;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one topic for one subscription. Keeps caches, so each thread needs its own. */
public final class RecordDecoder {
  private final String topic;
  private final Subscription subscription;
  private final String id;
  private final int recordSize;
  private final Payloads payloads;
  private final EntryFields fields;
  private final Warnings warnings;
  private final RowEvents events;
  private final TableChanges table;
  private boolean changeEvents;

  /** What a subscription's decoders share, whatever their topics. */
  record Parts(Subscription subscription, Payloads payloads, Warnings warnings) {}

  /**
   * A decoder that names its table so.
   *
   * @param tableName differs from that of any other subscription that may fill the same matrix
   */
  RecordDecoder(String topic, String tableName, Parts parts, RecordLimits limits) {
    this.topic = topic;
    subscription = parts.subscription();
    payloads = parts.payloads();
    warnings = parts.warnings();
    recordSize = limits.recordSize();
    id = Long.toString(RowKey.of(List.of(subscription.meaning(), tableName)).low() >>> 16, 36);
    fields = new EntryFields(subscription, limits.idLength(), payloads.defaults(), warnings);
    events = new RowEvents(subscription, fields, payloads);
    table = new TableChanges(tableName, fields);
  }

  /** Stays the same for as long as the subscription makes the same entries of the same records. */
  public String id() {
    return id;
  }

  /** Whether a new subscription passes over what the topic already holds. */
  public boolean startsAtLatest() {
    return subscription.latest();
  }

  /** Whether the topic's records name their matrices, so that a row's key does not tell it. */
  public boolean fillsManyMatrices() {
    return !subscription.mapping().matrix().isFixed();
  }

  /** Whether the topic is known to hold Debezium's events. A tombstone alone does not show it. */
  public boolean hasSeenChangeEvents() {
    return changeEvents;
  }

  /** Tells it what an earlier decoder has seen. */
  public void expectChangeEvents() {
    changeEvents = true;
  }

  /** Decodes one record. No content makes it throw. */
  public Decoded decode(byte @Nullable [] key, byte @Nullable [] bytes, RecordHeaders headers) {
    long size = (key == null ? 0L : key.length) + (bytes == null ? 0L : bytes.length);
    if (size > recordSize) {
      return new Decoded.Rejected(
          "the record has " + size + " bytes; limits.record-size is " + recordSize);
    }
    Value value = Value.NULL;
    try {
      value = bytes == null ? Value.NULL : payloads.value(bytes, topic, headers);
      RecordParts record = new RecordParts(topic, key, headers, payloads);
      List<Change> changes = new ArrayList<>(1);
      boolean counts =
          value instanceof Value.Items list
              ? items(list.items(), record, changes)
              : one(value, record, changes);
      if (counts) {
        warnings.accepted();
      } else {
        warnings.passedOver(value);
      }
      return new Decoded.Accepted(changes, !counts);
    } catch (BadValue e) {
      warnings.rejected(String.valueOf(e.getMessage()), value);
      return new Decoded.Rejected(String.valueOf(e.getMessage()));
    } catch (RegistryOutage e) {
      return new Decoded.Unavailable(String.valueOf(e.getMessage()));
    }
  }

  private boolean items(List<Value> items, RecordParts record, List<Change> changes) {
    if (Boolean.TRUE.equals(subscription.table()) && record.hasKey() && items.size() != 1) {
      throw new BadValue("a key of a table has one entry, and this record has " + items.size());
    }
    boolean counts = items.isEmpty();
    for (int i = 0; i < items.size(); i++) {
      try {
        Value item = Connect.payload(items.get(i), payloads.defaults());
        if (item instanceof Value.Null) {
          throw new BadValue("an entry must be a JSON object");
        }
        counts |= one(item, items.size() == 1 ? record : record.asOneOfMany(), changes);
      } catch (BadValue e) {
        throw new BadValue("entry " + (i + 1) + " of " + items.size() + ": " + e.getMessage());
      }
    }
    return counts;
  }

  /** Appends the changes of one value, and returns false if it is passed over. */
  private boolean one(Value value, RecordParts record, List<Change> changes) {
    RowEvent event = events.read(value, record);
    if (event == null || event.type() == RowEvent.Type.PASSED_OVER) {
      return event == null;
    }
    int first = changes.size();
    changeEvents |= event.debezium();
    boolean debezium =
        event.debezium()
            || subscription.encoding().format() == Encoding.Format.DEBEZIUM
            || (changeEvents && event.type() == RowEvent.Type.TOMBSTONE);
    Boolean isTable = subscription.table();
    if (isTable == null ? debezium : isTable) {
      table.append(event, record, changes);
    } else {
      PlainChanges.append(event, debezium, changes);
    }
    for (int i = first; event.time() != Monitor.NO_TIME && i < changes.size(); i++) {
      changes.set(i, changes.get(i).at(event.time()));
    }
    return true;
  }
}
