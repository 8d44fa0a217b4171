package io.completa.kafka.intake;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.completa.config.SetupException;
import io.completa.formats.records.Change;
import io.completa.formats.values.BadValue;
import io.completa.kafka.Await;
import io.completa.kafka.Instance;
import io.completa.tables.KeyMap;
import io.completa.tables.RecentDeletes;
import io.completa.tables.RowChange;
import io.completa.tables.RowKey;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which matrix each row is in, for tables whose rows name their matrix. A delete does not
 * say it, and an update says only where the row is now.
 *
 * <p>The routes topic is compacted, and written in the intake's transactions. A key is the table's
 * name, a zero, and a {@link RowChange}; a value is the version 1 and the matrix's name. The key of
 * a truncate stands for the end of all the table's routes before it. Every instance that reads such
 * a table holds all the routes.
 */
final class RowRoutes implements AutoCloseable {
  private static final byte VERSION = 1;

  private final Instance instance;
  private final Runnable createTopic;
  private final TopicPartition partition;
  private final Map<String, Table> tables = new HashMap<>();
  private final RecentDeletes recent = new RecentDeletes();
  private @Nullable KafkaConsumer<byte[], byte[]> reader;
  private boolean current;
  private boolean uncommitted;

  /** Matrices are numbered from 1. */
  private static final class Table {
    final KeyMap matrixOf = new KeyMap();
    final List<String> matrices = new ArrayList<>();
    final Map<String, Integer> numbers = new HashMap<>();

    String find(RowKey key) {
      int number = (int) matrixOf.get(key);
      return number == KeyMap.ABSENT ? "" : matrices.get(number - 1);
    }

    void put(RowKey key, String matrix) {
      if (!matrix.isEmpty() && numbers.putIfAbsent(matrix, matrices.size() + 1) == null) {
        matrices.add(matrix);
      }
      matrixOf.put(key, numbers.getOrDefault(matrix, 0));
    }
  }

  RowRoutes(Instance instance, Runnable createTopic) {
    this.instance = instance;
    this.createTopic = createTopic;
    partition = new TopicPartition(instance.topics().routes(), 0);
  }

  /** Notes that another instance may have changed the routes that this one needs. */
  void outdate() {
    current = false;
  }

  /** Notes the end of a transaction. If it was not committed, neither are its routes. */
  void settle(boolean committed) {
    if (uncommitted && !committed) {
      close();
    }
    uncommitted = false;
  }

  /** Reads what other instances have written. Throws {@link SetupException} if it may not. */
  void catchUp() {
    if (current) {
      return;
    }
    if (reader == null) {
      createTopic.run();
      reader = instance.cluster().consumer(Map.of(), Await.READER);
      reader.assign(List.of(partition));
    }
    // To the high watermark, which waits for a transaction that is just being completed.
    var latest = instance.admin().listOffsets(Map.of(partition, OffsetSpec.latest()));
    long end = Await.get(latest.partitionResult(partition)).offset();
    while (reader.position(partition) < end) {
      reader.poll(Duration.ofMillis(100)).forEach(record -> restore(record.key(), record.value()));
    }
    current = true;
  }

  /**
   * Addresses a row's change to the matrices that it concerns.
   *
   * @param writes takes the records for the routes topic
   * @throws BadValue if the row should be somewhere, and nothing tells where
   */
  List<Change> resolve(
      Change change, RowChange row, Consumer<ProducerRecord<byte[], byte[]>> writes) {
    Table table = table(row.table());
    String was = table.find(row.key());
    String named = change.matrix();
    List<Change> changes = new ArrayList<>(2);
    switch (row.action()) {
      case ADOPT, LOCATE -> {
        if (was.isEmpty() && !named.isEmpty()) {
          changes.add(change);
          // The row's next change must find what is adopted here, even if it has moved.
          move(row, named, writes);
        }
      }
      case SET -> {
        if (!was.isEmpty() && !named.isEmpty() && !was.equals(named)) {
          changes.add(Change.in(was).of(row.with(RowChange.Action.TOMBSTONE)));
        }
        if (!named.isEmpty() && !was.equals(named)) {
          move(row, named, writes);
        }
        if (!named.isEmpty() || !was.isEmpty()) {
          changes.add(named.isEmpty() ? Change.in(was).of(row) : change);
        }
      }
      case KEEP, DELETE, TOMBSTONE -> {
        boolean deletes = row.action() != RowChange.Action.KEEP;
        boolean repeated = deletes && recent.again(row);
        if (was.isEmpty() && !repeated) {
          throw new BadValue(
              "the row's key is unknown, and the record does not name its matrix and its old entry");
        }
        if (!was.isEmpty()) {
          changes.add(Change.in(was).of(row).rated(change.rating()).at(change.time()));
          if (deletes) {
            move(row, "", writes);
          }
        }
      }
      case TRUNCATE -> {
        table.matrices.forEach(matrix -> changes.add(Change.in(matrix).of(row)));
        move(row, "*", writes);
      }
    }
    return changes;
  }

  /** Forgets everything; the next {@link #catchUp} reads it again. */
  @Override
  public void close() {
    if (reader != null) {
      reader.close(CloseOptions.timeout(Duration.ZERO));
    }
    reader = null;
    tables.clear();
    current = false;
  }

  private void move(RowChange row, String matrix, Consumer<ProducerRecord<byte[], byte[]>> writes) {
    RowChange named =
        row.action() == RowChange.Action.TRUNCATE ? row : row.with(RowChange.Action.SET);
    ByteArrayOutputStream key = new ByteArrayOutputStream();
    key.writeBytes((row.table() + "\0").getBytes(UTF_8));
    key.writeBytes(named.toBytes());
    byte[] value = matrix.isEmpty() ? null : ((char) VERSION + matrix).getBytes(UTF_8);
    writes.accept(new ProducerRecord<>(partition.topic(), 0, key.toByteArray(), value));
    uncommitted = true;
    apply(named, matrix);
  }

  private void restore(byte @Nullable [] key, byte @Nullable [] value) {
    int zero = key == null ? -1 : new String(key, ISO_8859_1).indexOf('\0');
    if (key == null || zero < 0 || (value != null && (value.length < 2 || value[0] != VERSION))) {
      throw new SetupException(
          partition.topic() + " holds a record that this release of Completa did not write");
    }
    RowChange row =
        RowChange.parse(
            new String(key, 0, zero, UTF_8), Arrays.copyOfRange(key, zero + 1, key.length));
    apply(row, value == null ? "" : new String(value, 1, value.length - 1, UTF_8));
    if (value == null) {
      recent.again(row);
    }
  }

  private void apply(RowChange row, String matrix) {
    if (row.action() == RowChange.Action.TRUNCATE) {
      tables.remove(row.table());
    } else {
      table(row.table()).put(row.key(), matrix);
    }
  }

  private Table table(String name) {
    return tables.computeIfAbsent(name, unused -> new Table());
  }
}
