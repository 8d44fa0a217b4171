package io.completa.formats.records;

import io.completa.formats.SafeText;
import io.completa.formats.values.Value;
import java.time.Instant;
import java.util.function.Consumer;

/** What a subscription says once: above all that it rejects most records, as after a typo. */
final class Warnings {
  private static final int LEAST_REJECTED = 5;
  private static final int WINDOW = 1000;

  private final String subscription;
  private final Consumer<String> warnings;
  private int accepted;
  private int rejected;
  private boolean warned;
  private boolean warnedOfDefault;
  private boolean warnedOfTime;

  /** The records passed over before any has counted; negative once one has. */
  private long passedOver;

  Warnings(String subscription, Consumer<String> warnings) {
    this.subscription = subscription;
    this.warnings = warnings;
  }

  /** Notes a field that has its column's default, where the database may have NULL. */
  void mayHideNull(String field) {
    if (!warnedOfDefault) {
      warnedOfDefault = true;
      warnings.accept(
          "In %s, %s has its column's default, which Kafka Connect also writes in place of NULL,"
                  .formatted(subscription, SafeText.quoted(field))
              + " so rows with no rating may count as entries. Set replace.null.with.default=false"
              + " on the converter and on any transform (for Avro, ignore.default.for.nullables=true).");
    }
  }

  /** Notes a time that may have been meant as a count or as a number of days. */
  void implausibleTime(String field, long time) {
    if (!warnedOfTime) {
      warnedOfTime = true;
      warnings.accept(
          "In %s, %s reads as %s: a small number is taken for seconds since 1970."
              .formatted(subscription, SafeText.quoted(field), Instant.ofEpochMilli(time)));
    }
  }

  /** Counts a record that does not meet {@code only}. */
  void passedOver(Value value) {
    if (passedOver >= 0 && ++passedOver == WINDOW) {
      warnings.accept(
          "The subscription to %s has passed over its first %d records, since none meets only. Fields found: %s."
              .formatted(subscription, WINDOW, fieldsOf(value)));
    }
  }

  void accepted() {
    passedOver = -1;
    if (++accepted + rejected >= WINDOW) {
      accepted = 0;
      rejected = 0;
    }
  }

  /** Counts a rejection. The value is what could be decoded of the record. */
  void rejected(String cause, Value value) {
    if (warned || ++rejected < LEAST_REJECTED || rejected <= accepted) {
      return;
    }
    warned = true;
    String fields = fieldsOf(value);
    warnings.accept(
        "The subscription to %s rejected %d of its last %d records. The latest cause: %s."
                .formatted(subscription, rejected, accepted + rejected, cause)
            + (cause.endsWith(fields) ? "" : " Fields found: " + fields + "."));
  }

  private static String fieldsOf(Value value) {
    Value first =
        value instanceof Value.Items list && !list.items().isEmpty() ? list.items().get(0) : value;
    return first instanceof Value.Fields f ? EntryFields.describe(f) : "none";
  }
}
