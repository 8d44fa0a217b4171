package io.completa.kafka.backup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.completa.engine.Kind;
import io.completa.engine.Monitor;
import io.completa.formats.EntriesCsv;
import io.completa.formats.InputException;
import io.completa.formats.SafeText;
import io.completa.formats.values.BadValue;
import io.completa.formats.values.Times;
import io.completa.store.ChunkPacker;
import io.completa.store.EntryReader;
import io.completa.store.EntryWriter;
import io.completa.store.MatrixContents;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The files of one matrix: {@code STEM.json} with its settings and its past, {@code STEM.csv} with
 * its entries, and {@code STEM.keys.csv} if it holds the keys of subscribed tables.
 *
 * @param entries the lines that its file of entries must have
 * @param keys likewise for its keys
 */
record ExportedMatrix(Path folder, String stem, String name, long entries, long keys) {
  /** Version 1 had only the first two or three. */
  private static final List<String> ENTRY_FIELDS = List.of("row", "column", "rating", "time");

  private static final List<String> KEY_FIELDS = List.of("row", "column", "table", "key");

  /** The most that any configuration allows, in UTF-16 units. */
  private static final int LONGEST_ID = 2 * 8192;

  static void write(Path folder, String stem, ObjectNode ledger, MatrixContents.Frozen contents)
      throws IOException {
    try (Writer out = Files.newBufferedWriter(folder.resolve(stem + ".csv"))) {
      EntriesCsv.writeWithTimes(contents.snapshot(), line -> write(out, line));
    }
    ObjectNode json =
        ExportFolder.JSON
            .createObjectNode()
            .put("matrix", contents.snapshot().matrix())
            .put("entries", contents.snapshot().entries())
            .put("keys", writeKeys(folder.resolve(stem + ".keys.csv"), contents));
    ExportFolder.write(folder.resolve(stem + ".json"), json.setAll(ledger));
  }

  static ExportedMatrix open(Path folder, String stem) throws IOException {
    Path file = folder.resolve(stem + ".json");
    JsonNode json = ExportFolder.read(file);
    String name = json.path("matrix").asText();
    if (name.isEmpty() || name.length() > LONGEST_ID || !json.path("entries").isIntegralNumber()) {
      throw new InputException(file + ": matrix or entries is missing or wrong");
    }
    return new ExportedMatrix(
        folder, stem, name, json.path("entries").asLong(), json.path("keys").asLong());
  }

  Path description() {
    return folder.resolve(stem + ".json");
  }

  JsonNode ledger() throws IOException {
    return ExportFolder.read(description());
  }

  /**
   * Reads the files as changes, and throws if they are not what the description counts.
   *
   * @param next gives the writer for one more change
   */
  void read(Supplier<EntryWriter> next) throws IOException {
    // Keys first: an entry that a key has brought is then a repeat, and takes no memory.
    if (keys > 0) {
      read(
          ".keys.csv",
          KEY_FIELDS,
          KEY_FIELDS.size(),
          keys,
          line ->
              next.get()
                  .key(id(line, 2), HexFormat.of().parseHex(line.getField(3)))
                  .append(SafeText.unguard(line.getField(0)), SafeText.unguard(line.getField(1))));
    }
    read(
        ".csv",
        ENTRY_FIELDS,
        2,
        entries,
        line ->
            next.get()
                .rating(rating(line))
                .time(time(line), false)
                .append(id(line, 0), id(line, 1)));
  }

  /** The header has at least so many of the fields. */
  private void read(
      String ending, List<String> fields, int least, long expected, Consumer<CsvRecord> action)
      throws IOException {
    Path file = folder.resolve(stem + ending);
    long lines = -1;
    // Trimming selects FastCSV's other parser. The default one of 4.2 loses the end of a record
    // whose last field holds a lone carriage return.
    try (Reader text = Files.newBufferedReader(file);
        CsvReader<CsvRecord> csv =
            CsvReader.builder().trimWhitespacesAroundQuotes(true).ofCsvRecord(text)) {
      for (CsvRecord line : csv) {
        if (lines++ >= 0) {
          action.accept(line);
        } else if (line.getFieldCount() < least
            || Collections.indexOfSubList(fields, line.getFields()) != 0) {
          throw new InputException(file + ": the header must be " + String.join(",", fields));
        }
      }
    } catch (CsvParseException | BadValue | IllegalArgumentException | UncheckedIOException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw new InputException(
          "%s is damaged near record %d: %s".formatted(file, lines + 1, cause.getMessage()), e);
    }
    if (lines != expected) {
      throw new InputException(
          "%s has %d lines under its header, and %s says %d"
              .formatted(file, Math.max(0, lines), description().getFileName(), expected));
    }
  }

  private static long time(CsvRecord line) {
    return line.getFieldCount() > 3 && !line.getField(3).isEmpty()
        ? Times.millis(line.getField(3))
        : Monitor.NO_TIME;
  }

  private static double rating(CsvRecord line) {
    return line.getFieldCount() > 2 && !line.getField(2).isEmpty()
        ? Double.parseDouble(line.getField(2))
        : Double.NaN;
  }

  private static String id(CsvRecord line, int field) {
    String id = SafeText.unguard(line.getField(field));
    if (id.isEmpty() || id.length() > LONGEST_ID) {
      throw new IllegalArgumentException("an id is empty or too long");
    }
    return id;
  }

  private static long writeKeys(Path file, MatrixContents.Frozen contents) throws IOException {
    long[] count = {0};
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(String.join(",", KEY_FIELDS) + "\n");
      ChunkPacker packer =
          new ChunkPacker(Kind.RECTANGULAR, chunk -> count[0] += writeKeys(out, chunk));
      contents.writeTo(packer::next);
      packer.finish();
    }
    if (count[0] == 0) {
      Files.delete(file);
    }
    return count[0];
  }

  private static long writeKeys(Writer out, byte[] chunk) {
    long count = 0;
    for (EntryReader change = new EntryReader(chunk); change.next(); ) {
      byte[] key = change.key();
      if (key != null) {
        String cell = SafeText.csvLine(change.row(), change.column());
        write(out, cell.substring(0, cell.length() - 1) + ",");
        write(out, SafeText.csvLine(change.table(), HexFormat.of().formatHex(key)));
        count++;
      }
    }
    return count;
  }

  private static void write(Writer out, String text) {
    try {
      out.write(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
