package io.completa.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The value of a record of the pattern log, whose key is the matrix's name. */
public sealed interface Command {

  /** Reads a value, or throws as {@link StoredFormat} says. */
  static Command parse(byte[] value) {
    StoredFormat format = StoredFormat.of(value);
    return switch (format) {
      case ENTRIES -> new Entries(value);
      case DEFINE -> {
        JsonNode json = format.read(value);
        yield new Define(json.path("id").asText(), Definition.fromJson(json.path("definition")));
      }
      case FORGET -> new Forget(format.read(value).path("id").asText());
      case ERASE -> {
        JsonNode json = format.read(value);
        yield new Erase(
            json.path("id").asText(), json.path("row").asText(), json.path("column").asText());
      }
      case IMPORT -> {
        JsonNode json = format.read(value);
        yield new Import(json.path("id").asText(), json.get("ledger"));
      }
      default -> throw new IllegalArgumentException("a " + format + " record is not for the log");
    };
  }

  /** Whether it creates its matrix if there is none. */
  boolean creates();

  /** Additions and retractions, in order. */
  final class Entries implements Command {
    private final byte[] value;
    private final int count;
    private final boolean adds;

    private Entries(byte[] value) {
      this.value = value;
      int all = 0;
      boolean anyAddition = false;
      for (EntryReader entry = new EntryReader(value); entry.next(); all++) {
        anyAddition |= entry.adds();
      }
      count = all;
      adds = anyAddition;
    }

    /** The change that erases a row or a column; with both ids empty, every rating. */
    public static Entries erasing(String row, String column) {
      EntryWriter writer = new EntryWriter();
      writer.append(row, column, true, "", 0, 0);
      return new Entries(writer.toBytes());
    }

    /** Whether it can be applied only beside the entries' times. */
    public boolean needsTimes() {
      return (EntryReader.summary(value) & EntryWriter.NEEDS_TIMES) != 0;
    }

    public EntryReader reader() {
      return new EntryReader(value);
    }

    public int count() {
      return count;
    }

    @Override
    public boolean creates() {
      return adds;
    }

    /** Rejects every addition. */
    public List<Write> reject(String matrix, String cause) {
      List<Write> rejected = new ArrayList<>();
      for (EntryReader entry = reader(); entry.next(); ) {
        if (entry.adds()) {
          rejected.add(entry.source().reject(cause, matrix, entry.row(), entry.column()));
        }
      }
      return rejected;
    }
  }

  /**
   * Starts or ends the import of a matrix, whose entries come in between.
   *
   * @param id names the export
   * @param ledger at the start, what the exporting service remembered; null at the end
   */
  record Import(String id, @Nullable JsonNode ledger) implements Command {
    @Override
    public boolean creates() {
      return ledger != null;
    }

    public byte[] toBytes() {
      ObjectNode json = StoredFormat.JSON.createObjectNode().put("id", id);
      return StoredFormat.IMPORT.write(ledger == null ? json : json.set("ledger", ledger));
    }
  }

  /** A command whose sender waits for a reply. */
  sealed interface Request extends Command {
    String id();

    byte[] toBytes();
  }

  /** Sets a matrix's definition, and creates the matrix if need be. */
  record Define(String id, Definition definition) implements Request {
    @Override
    public boolean creates() {
      return true;
    }

    @Override
    public byte[] toBytes() {
      ObjectNode json = StoredFormat.JSON.createObjectNode().put("id", id);
      return StoredFormat.DEFINE.write(json.set("definition", definition.toJson()));
    }
  }

  /** Erases a row or a column. The other id is empty. */
  record Erase(String id, String row, String column) implements Request {
    @Override
    public boolean creates() {
      return false;
    }

    @Override
    public byte[] toBytes() {
      return StoredFormat.ERASE.write(
          StoredFormat.JSON.createObjectNode().put("id", id).put("row", row).put("column", column));
    }
  }

  /** Removes all of a matrix. */
  record Forget(String id) implements Request {
    @Override
    public boolean creates() {
      return false;
    }

    @Override
    public byte[] toBytes() {
      return StoredFormat.FORGET.write(StoredFormat.JSON.createObjectNode().put("id", id));
    }
  }
}
