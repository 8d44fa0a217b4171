package io.completa.kafka.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.completa.engine.Monitor;
import io.completa.formats.records.Change;
import io.completa.formats.values.Times;
import io.completa.kafka.Instance;
import io.completa.kafka.Transactions;
import io.completa.store.EntryWriter;
import io.completa.store.Write;
import io.completa.tables.RowChange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/** What the intake has read and not yet committed: its next transaction. */
final class IntakeBatch {
  private static final int FULL_BYTES = 4 << 20;
  private static final int SMALL_RECORD_BYTES = 128;

  private final Instance instance;
  private final Transactions transactions;
  private final Backlog backlog;
  private final CommitGuard guard;
  private final String log;
  private final Map<String, EntryWriter> open = new HashMap<>();
  private final List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
  private final List<Write> rejected = new ArrayList<>();
  private final Map<TopicPartition, Progress> ends = new HashMap<>();
  private long since;
  private long bytes;
  private int read;
  private int passedOver;

  /** A reading of the clock, which most records are older than. */
  private long now = System.currentTimeMillis();

  IntakeBatch(Instance instance, Transactions transactions, Backlog backlog) {
    this.instance = instance;
    this.transactions = transactions;
    this.backlog = backlog;
    guard = new CommitGuard(instance.admin(), transactions);
    log = instance.topics().log();
  }

  /** Notes how far the batch covers a partition. */
  void cover(TopicPartition partition, Progress progress) {
    if (ends.isEmpty()) {
      since = System.nanoTime();
    }
    ends.put(partition, progress);
  }

  void countRecord(boolean isPassedOver) {
    passedOver += isPassedOver ? 1 : 0;
    read++;
  }

  void add(Change change, ConsumerRecord<?, ?> from) {
    EntryWriter writer = open.computeIfAbsent(change.matrix(), unused -> new EntryWriter());
    int before = writer.size();
    RowChange keyed = change.keyed();
    if (keyed != null) {
      writer.key(keyed.table(), keyed.toBytes());
    }
    boolean given = change.time() != Monitor.NO_TIME;
    writer.rating(change.rating()).time(given ? change.time() : timeOf(from), given);
    writer.append(
        change.row(),
        change.column(),
        change.retraction(),
        from.topic(),
        from.partition(),
        from.offset());
    bytes += writer.size() - before;
    if (writer.full()) {
      seal(change.matrix(), writer);
      open.remove(change.matrix());
    }
  }

  /** The clock stands in where a record has no time, or a producer's clock is far ahead. */
  private long timeOf(ConsumerRecord<?, ?> record) {
    long time = record.timestamp();
    if (time >= 0 && time <= now) {
      return time;
    }
    now = System.currentTimeMillis();
    return time < 0 || Times.isAhead(time) ? now : time;
  }

  void reject(Write write) {
    bytes += write.weight();
    rejected.add(write);
    records.add(transactions.record(write, 0));
  }

  /** Adds a small record of the intake's own. */
  void write(ProducerRecord<byte[], byte[]> record) {
    bytes += SMALL_RECORD_BYTES;
    records.add(record);
  }

  boolean isEmpty() {
    return ends.isEmpty();
  }

  boolean full() {
    return bytes >= FULL_BYTES;
  }

  /** Nanoseconds since the first offset was noted. */
  long age() {
    return isEmpty() ? 0 : System.nanoTime() - since;
  }

  /** Commits and empties the batch. If it returns false, the batch must be discarded. */
  boolean commit(ConsumerGroupMetadata group) {
    open.forEach(this::seal);
    open.clear();
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    Map<String, String> topicIds = new HashMap<>();
    ends.forEach(
        (partition, progress) -> {
          offsets.put(partition, progress.toOffset());
          topicIds.put(partition.topic(), progress.topicId());
        });
    boolean committed =
        guard.run(topicIds, () -> transactions.commit(records, offsets, group, this::noteWritten));
    if (committed) {
      instance.counters().read(read, passedOver);
      rejected.forEach(instance.counters()::committed);
      discard();
    }
    return committed;
  }

  /** Empties the batch, and returns the partitions that it covered. */
  Set<TopicPartition> discard() {
    Set<TopicPartition> covered = new HashSet<>(ends.keySet());
    open.clear();
    ends.clear();
    records.clear();
    rejected.clear();
    bytes = 0;
    read = 0;
    passedOver = 0;
    return covered;
  }

  private void noteWritten(RecordMetadata written) {
    if (written.topic().equals(log)) {
      backlog.wrote(written.partition(), written.offset());
    }
  }

  private void seal(String matrix, EntryWriter writer) {
    int partition = instance.layout().partitionOf(matrix);
    records.add(new ProducerRecord<>(log, partition, matrix.getBytes(UTF_8), writer.toBytes()));
  }
}
