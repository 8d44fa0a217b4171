package io.completa.formats.records;

import io.completa.formats.SafeText;
import io.completa.formats.records.payloads.Encoding;
import io.completa.formats.records.payloads.Payloads;
import io.completa.formats.values.BadValue;
import io.completa.formats.values.Value;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Decides what a record is: an entry, a tombstone, or one of Debezium's forms. */
final class RowEvents {
  private static final Value.Fields NO_FIELDS = new Value.Fields();

  private final Subscription subscription;
  private final EntryFields entries;
  private final Payloads payloads;

  RowEvents(Subscription subscription, EntryFields entries, Payloads payloads) {
    this.subscription = subscription;
    this.entries = entries;
    this.payloads = payloads;
  }

  /** The record's event, or null if it changes no row. Throws {@link BadValue} or an outage. */
  @Nullable RowEvent read(Value value, RecordParts record) {
    if (value instanceof Value.Null) {
      return concerns(NO_FIELDS, record, false)
          ? new RowEvent(RowEvent.Type.TOMBSTONE, false, namedByKey(record), null)
          : RowEvent.PASSED_OVER;
    }
    Value.Fields fields = value instanceof Value.Fields f ? f : entries.bare(value);
    Value op = fields.get("op");
    if (op instanceof Value.Text code && isChangeEvent(code.text(), fields)) {
      record.within(fields);
      return changeEvent(code.text(), fields, record);
    }
    if (op != null && !(op instanceof Value.Null) && subscription.mapping().takesOp()) {
      String name = op instanceof Value.Text text ? text.text() : "";
      if (!name.equals("add")) {
        return retraction(takenAway(name, fields, record), fields, record);
      }
    }
    // Debezium's transform that flattens events marks every row so, if it rewrites deletes.
    Value deleted = fields.get("__deleted");
    if (deleted != null && isTrue(deleted)) {
      return deletion(fields, record, "");
    }
    if (!subscription.mapping().takesOp() && isSideRecord(fields)) {
      return null;
    }
    return withRow(RowEvent.Type.UPSERT, deleted != null, null, fields, record);
  }

  private Change takenAway(String op, Value.Fields fields, RecordParts record) {
    return switch (op) {
      case "delete" -> entries.entry(fields, record);
      case "delete-row", "delete-column" -> entries.line(op.equals("delete-row"), fields, record);
      default ->
          throw new BadValue(
              "op must be \"add\", \"delete\", \"delete-row\" or \"delete-column\", not "
                  + SafeText.quoted(op));
    };
  }

  private RowEvent retraction(Change entry, Value.Fields fields, RecordParts record) {
    return new RowEvent(
        RowEvent.Type.DELETE,
        false,
        entry,
        null,
        OptionalDouble.empty(),
        entries.time(fields, record, false));
  }

  private RowEvent deletion(Value.Fields image, RecordParts record, String connector) {
    return concerns(image, record, true)
        ? new RowEvent(RowEvent.Type.DELETE, true, oldEntry(image, record, connector), null)
        : RowEvent.PASSED_OVER;
  }

  /** Whether a delete counts. In a table it always does, since its key finds only its own entry. */
  private boolean concerns(Value.Fields image, RecordParts record, boolean debezium) {
    return isTable(debezium) || subscription.only().mayHold(image, record);
  }

  private boolean isTable(boolean debezium) {
    Boolean table = subscription.table();
    return table != null
        ? table
        : debezium || subscription.encoding().format() == Encoding.Format.DEBEZIUM;
  }

  private static boolean isTrue(Value mark) {
    return mark.equals(new Value.Flag(true)) || mark.equals(new Value.Text("true"));
  }

  private static boolean isChangeEvent(String op, Value.Fields fields) {
    return op.length() == 1
        && (fields.get("after") != null
            || fields.get("before") != null
            || fields.get("source") instanceof Value.Fields);
  }

  /** A heartbeat, a schema change, or the mark of a transaction's start or end. */
  private static boolean isSideRecord(Value.Fields fields) {
    return (fields.size() == 1 && fields.get("ts_ms") != null)
        || (fields.get("tableChanges") != null && fields.get("source") != null)
        || (fields.get("ddl") != null && fields.get("databaseName") != null)
        || (fields.get("event_count") != null && fields.get("data_collections") != null);
  }

  private @Nullable RowEvent changeEvent(String op, Value.Fields event, RecordParts record) {
    String connector = event.find("source.connector") instanceof Value.Text t ? t.text() : "";
    return switch (op) {
      case "c", "r" -> withImage(RowEvent.Type.INSERT, null, event, record);
      case "u" -> {
        Change before = inImage(image(event, "before"), record, connector);
        if (before == null) {
          // An update keeps its key, so ids that stand in the key have not changed.
          Change inKey = namedByKey(record);
          Change now = inKey == null ? null : entries.entryIfNamed(image(event, "after"), record);
          before = now == null || now.equals(inKey) ? inKey : null;
        }
        yield withImage(RowEvent.Type.UPDATE, before, event, record);
      }
      case "d" -> deletion(image(event, "before"), record, connector);
      case "t" -> new RowEvent(RowEvent.Type.TRUNCATE, true, null, null);
      case "m" -> null; // A logical decoding message changes no row.
      default -> throw new BadValue("a change event has the unknown op " + SafeText.quoted(op));
    };
  }

  private @Nullable RowEvent withImage(
      RowEvent.Type type, @Nullable Change before, Value.Fields event, RecordParts record) {
    DocumentUpdate update = DocumentUpdate.of(event, payloads);
    if (event.get("after") instanceof Value.Text) {
      Value.Fields document = image(event, "after");
      // A document has no schema: a field that it lacks is null.
      if (entries.lacksRating(document, record, update == null ? List.of() : update.removed())) {
        return new RowEvent(type, true, before, entries.entryIfNamed(document, record));
      }
      if (type == RowEvent.Type.UPDATE && entries.entryIfNamed(document, record) == null) {
        return new RowEvent(type, true, before, null);
      }
    } else if (update != null) {
      return partialUpdate(update, before, record);
    }
    return withRow(type, true, before, image(event, "after"), record);
  }

  /** MongoDB's update with no full document, which gives only the fields that it touched. */
  private @Nullable RowEvent partialUpdate(
      DocumentUpdate update, @Nullable Change before, RecordParts record) {
    Value.Fields set = withAliases(update.updated());
    boolean rerated = entries.isRatingAmong(update.updatedNames());
    OptionalDouble rating = rerated ? entries.rating(set, record, false) : OptionalDouble.empty();
    if (entries.isRatingAmong(update.removed())
        || entries.isIdAmong(update.removed())
        || (rerated && rating.isEmpty())) {
      return new RowEvent(RowEvent.Type.UPDATE, true, before, null);
    }
    if (entries.isIdAmong(update.updatedNames())) {
      throw new BadValue(
          "an update changes an id and has no full document;"
              + " set capture.mode=change_streams_update_full");
    }
    if (!rerated) {
      return null;
    }
    return new RowEvent(
        before == null ? RowEvent.Type.RERATE : RowEvent.Type.UPDATE,
        true,
        before,
        before,
        rating,
        entries.time(set, record, false));
  }

  private RowEvent withRow(
      RowEvent.Type type,
      boolean debezium,
      @Nullable Change before,
      Value.Fields row,
      RecordParts record) {
    boolean fromConnect = debezium || subscription.encoding().format() == Encoding.Format.DEBEZIUM;
    boolean ofTable = isTable(debezium);
    if (!subscription.only().hold(row, record)) {
      // A row of a database may have met the conditions until now.
      return fromConnect && (ofTable || before != null)
          ? new RowEvent(type, debezium, before, null)
          : RowEvent.PASSED_OVER;
    }
    if (ofTable && entries.hasNullId(row, record)) {
      return new RowEvent(type, debezium, before, null);
    }
    Change entry = entries.entry(row, record);
    boolean retracts =
        subscription.retractWhen().isSet() && subscription.retractWhen().hold(row, record);
    if (retracts && !ofTable && !debezium) {
      return retraction(entry, row, record);
    }
    OptionalDouble rating =
        retracts ? OptionalDouble.empty() : entries.rating(row, record, fromConnect || ofTable);
    return new RowEvent(
        type, debezium, before, entry, rating, entries.time(row, record, rating.isPresent()));
  }

  /** The entry that a deleted row had, from its old image or else from its key. */
  private @Nullable Change oldEntry(Value.Fields image, RecordParts record, String connector) {
    Change inImage = inImage(image, record, connector);
    return inImage != null ? inImage : namedByKey(record);
  }

  /**
   * The entry in an old image that can be trusted. Unless a table's replica identity is full,
   * PostgreSQL logs only the key's columns, and Debezium fills the others with zeros, empty texts
   * and defaults. A table with no key cannot be changed without a full identity.
   */
  private @Nullable Change inImage(Value.Fields image, RecordParts record, String connector) {
    boolean whole = !record.hasKey() || !(connector.isEmpty() || connector.equals("postgresql"));
    return whole || entries.showsRealIds(image, keyFields(record), record)
        ? entries.entryIfNamed(image, record)
        : null;
  }

  private @Nullable Change namedByKey(RecordParts record) {
    return entries.entryIfNamed(keyFields(record), record);
  }

  /** MongoDB's key is the document's {@code _id}, under the name {@code id} and as JSON text. */
  private Value.Fields keyFields(RecordParts record) {
    if (!(record.keyIfReadable() instanceof Value.Fields key)) {
      return NO_FIELDS;
    }
    Value id = key.size() == 1 ? key.get("id") : null;
    if (id == null || !subscription.mapping().readsDocumentId()) {
      return withAliases(key);
    }
    try {
      id = id instanceof Value.Text json ? payloads.json(json.text()) : id;
    } catch (BadValue ignored) {
      // The transform that flattens documents has already taken the JSON off.
    }
    return withAliases(new Value.Fields().put("_id", id));
  }

  /**
   * The row before or after the event. It also answers to paths such as {@code after.user_id},
   * which is how a person who looks at the topic would name its fields.
   */
  private Value.Fields image(Value.Fields event, String name) {
    Value image = event.get(name);
    if (image instanceof Value.Text document) { // MongoDB's connector writes it as a JSON string.
      image = payloads.json(document.text());
    }
    return image instanceof Value.Fields row ? withAliases(row) : NO_FIELDS;
  }

  private static Value.Fields withAliases(Value.Fields row) {
    Value.Fields aliased = new Value.Fields().put("after", row);
    for (int i = 0; i < row.size(); i++) {
      aliased.put(row.name(i), row.value(i));
    }
    return aliased;
  }
}
