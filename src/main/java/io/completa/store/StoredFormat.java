package io.completa.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.completa.config.SetupException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The formats of the values in the internal topics. Each starts with four bytes: 0xC0, 0x7A, its
 * format's tag, and its version. Damaged values throw {@link IllegalArgumentException}; values from
 * a later release throw {@link SetupException}, since passing over them would lose entries.
 *
 * <p>Version 3 is written, and the earlier ones are read too. A format that holds JSON may gain an
 * optional field within a version, as long as its absence means what it meant before.
 */
public enum StoredFormat {
  /** In the log: additions and retractions, as {@link EntryWriter} lays them out. */
  ENTRIES('E'),
  /** In the log: a matrix's definition, as gzipped JSON. */
  DEFINE('D'),
  /** In the log: the order to forget a matrix, as gzipped JSON. */
  FORGET('F'),
  /** In the log: the start or the end of a matrix's import, as gzipped JSON. Since version 2. */
  IMPORT('I'),
  /** In the log: the order to erase a row or a column, as gzipped JSON. Since version 3. */
  ERASE('X'),
  /** In the state: part of a rectangular pattern, laid out like {@link #ENTRIES}. */
  RECTANGULAR_CHUNK('R'),
  /** In the state: part of a Gram pattern, laid out like {@link #ENTRIES}. */
  GRAM_CHUNK('G'),
  /** In the state: all of a matrix but its pattern, as gzipped JSON. */
  LEDGER('L'),
  /** In the state: how much of the log a partition's state covers, as gzipped JSON. */
  POSITION('P'),
  /** Which topics hold the log and the state, as gzipped JSON. */
  LAYOUT('Y');

  static final int HEADER_BYTES = 4;
  public static final ObjectMapper JSON = new ObjectMapper();
  private static final byte MAGIC_0 = (byte) 0xC0;
  private static final byte MAGIC_1 = 0x7A;
  private static final byte VERSION = 3;

  private final byte tag;

  StoredFormat(char tag) {
    this.tag = (byte) tag;
  }

  /** The format of a value. */
  static StoredFormat of(byte @Nullable [] value) {
    if (value == null
        || value.length < HEADER_BYTES
        || value[0] != MAGIC_0
        || value[1] != MAGIC_1) {
      throw new IllegalArgumentException("the record was not written by Completa");
    }
    for (StoredFormat format : values()) {
      if (format.tag == value[2] && value[3] >= 1 && value[3] <= VERSION) {
        return format;
      }
    }
    throw new SetupException(
        "the internal topics hold a record from a later release of Completa (format %c, version %d);"
                .formatted((char) (value[2] & 0x7f), value[3])
            + " run that release");
  }

  /** The version of a value that {@link #of} accepts. */
  static int version(byte[] value) {
    return value[3];
  }

  byte[] header() {
    return new byte[] {MAGIC_0, MAGIC_1, tag, VERSION};
  }

  /** A value of this format that holds the JSON. */
  public byte[] write(JsonNode json) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(header());
    try (OutputStream zipped = new GZIPOutputStream(bytes)) {
      JSON.writeValue(zipped, json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** The JSON in a value of this format. */
  public JsonNode read(byte[] value) {
    if (of(value) != this) {
      throw new IllegalArgumentException("expected a " + this + " record, not " + of(value));
    }
    InputStream body = new ByteArrayInputStream(value, HEADER_BYTES, value.length);
    try (InputStream unzipped = new GZIPInputStream(body)) {
      return JSON.readTree(unzipped);
    } catch (IOException e) {
      throw new IllegalArgumentException("a " + this + " record is damaged", e);
    }
  }
}
