package io.completa.formats.records;

import io.completa.formats.records.payloads.Payloads;
import io.completa.formats.records.payloads.RecordHeaders;
import io.completa.formats.values.BadValue;
import io.completa.formats.values.Scalars;
import io.completa.formats.values.Value;
import io.completa.tables.RowKey;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The parts of one record besides its value. Most records never need their key decoded. */
final class RecordParts {
  private final String topic;
  private final byte @Nullable [] keyBytes;
  private final RecordHeaders headers;
  private final Payloads payloads;
  private boolean oneOfMany;
  private @Nullable Value key;
  private Value.@Nullable Fields envelope;

  RecordParts(String topic, byte @Nullable [] key, RecordHeaders headers, Payloads payloads) {
    this.topic = topic;
    this.keyBytes = key;
    this.headers = headers;
    this.payloads = payloads;
  }

  /** Notes that the value holds several rows, so that the key is that of none. */
  RecordParts asOneOfMany() {
    oneOfMany = true;
    return this;
  }

  /** Notes the change event around the row in hand. */
  void within(Value.Fields event) {
    envelope = event;
  }

  Value.@Nullable Fields envelope() {
    return envelope;
  }

  String topic() {
    return topic;
  }

  /** Whether the key tells one row from another. Connect writes none as an envelope of nulls. */
  boolean hasKey() {
    return keyBytes != null
        && keyBytes.length > 0
        && !oneOfMany
        && !(keyIfReadable() instanceof Value.Null);
  }

  @Nullable Value key() {
    if (key == null && keyBytes != null) {
      try {
        key = payloads.key(keyBytes, topic, headers);
      } catch (BadValue e) {
        throw new BadValue("the key: " + e.getMessage());
      }
    }
    return key;
  }

  @Nullable Value keyIfReadable() {
    try {
      return key();
    } catch (BadValue e) {
      return null;
    }
  }

  /**
   * The row's key, or null if it has none. It is made of the key's values, so it outlasts a change
   * of the converter or of the schema's id. A key that cannot be read is taken as its bytes.
   */
  @Nullable RowKey rowKey() {
    if (keyBytes == null || !hasKey()) {
      return null;
    }
    List<String> parts = new ArrayList<>(2);
    Value value = keyIfReadable();
    if (value == null || isBinaryInteger(keyBytes, value)) {
      boolean integer = keyBytes.length == Integer.BYTES || keyBytes.length == Long.BYTES;
      parts.add(integer ? new BigInteger(keyBytes).toString() : HexFormat.of().formatHex(keyBytes));
    } else {
      collect(value, parts);
    }
    return RowKey.of(parts);
  }

  @Nullable Value header(String name) {
    byte[] bytes = headers.last(name);
    return bytes == null ? null : new Value.Text(Payloads.utf8(bytes));
  }

  private static boolean isBinaryInteger(byte[] bytes, Value read) {
    return read instanceof Value.Text text
        && text.text().length() == bytes.length
        && bytes[0] < ' ';
  }

  /** The values of the fields in the order of their names. A zero marks what is no id. */
  private static void collect(Value key, List<String> parts) {
    Value value = Scalars.unwrap(key);
    if (value instanceof Value.Fields fields) {
      Map<String, Value> sorted = new TreeMap<>();
      for (int i = 0; i < fields.size(); i++) {
        sorted.put(fields.name(i), fields.value(i));
      }
      sorted.values().forEach(field -> collect(field, parts));
    } else if (value instanceof Value.Items list) {
      parts.add("\0" + list.items().size());
      list.items().forEach(item -> collect(item, parts));
    } else if (value instanceof Value.Numeral number) {
      parts.add(Objects.requireNonNullElse(Scalars.plain(number.literal()), number.literal()));
    } else if (value instanceof Value.Text text) {
      parts.add(text.text());
    } else {
      parts.add(value instanceof Value.Flag flag ? "\0" + flag.value() : "\0null");
    }
  }
}
