package io.completa.kafka.intake;

import io.completa.config.SetupException;
import io.completa.formats.records.Change;
import io.completa.formats.records.Decoded;
import io.completa.formats.records.RecordDecoder;
import io.completa.formats.values.BadValue;
import io.completa.store.RecordOrigin;
import io.completa.tables.RowChange;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Offers each record to the subscriptions that have yet to read it, and fills the batch. */
final class RecordLoader {
  private final IntakeBatch batch;
  private final RowRoutes routes;
  private final ToIntFunction<String> partitionsOf;
  private final List<Decoded> results = new ArrayList<>();

  /** A record that cannot be read for now. */
  record Obstacle(long offset, String cause) {}

  RecordLoader(IntakeBatch batch, RowRoutes routes, ToIntFunction<String> partitionsOf) {
    this.batch = batch;
    this.routes = routes;
    this.partitionsOf = partitionsOf;
  }

  /** Loads the records of one partition, up to the first that has to wait. */
  @Nullable Obstacle load(
      List<ConsumerRecord<byte[], byte[]>> records,
      List<RecordDecoder> decoders,
      Progress progress) {
    long[] needed = decoders.stream().mapToLong(each -> progress.markOf(each).next()).toArray();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      results.clear();
      for (int i = 0; i < needed.length; i++) {
        Decoded decoded =
            record.offset() < needed[i] ? Decoded.NOTHING : decode(decoders.get(i), record);
        if (decoded instanceof Decoded.Unavailable unavailable) {
          return new Obstacle(record.offset(), unavailable.cause());
        }
        results.add(decoded);
      }
      take(record, decoders);
    }
    return null;
  }

  private Decoded decode(RecordDecoder decoder, ConsumerRecord<byte[], byte[]> record) {
    Decoded decoded =
        decoder.decode(
            record.key(),
            record.value(),
            name -> {
              Header header = record.headers().lastHeader(name);
              return header == null ? null : header.value();
            });
    if (!(decoded instanceof Decoded.Accepted accepted) || accepted.changes().isEmpty()) {
      return decoded;
    }
    RowChange row = accepted.changes().get(0).keyed();
    if (row != null
        && row.action() == RowChange.Action.TRUNCATE
        && partitionsOf.applyAsInt(record.topic()) > 1) {
      return new Decoded.Rejected(
          "a truncate has no order with the rows in the topic's other partitions, so its entries"
              + " stay; DELETE the matrix and take a new snapshot");
    }
    if (decoder.fillsManyMatrices() && anyKeyed(accepted.changes())) {
      try {
        routes.catchUp();
      } catch (SetupException e) {
        return new Decoded.Unavailable(String.valueOf(e.getMessage()));
      }
    }
    return decoded;
  }

  private static boolean anyKeyed(List<Change> changes) {
    for (int i = 0; i < changes.size(); i++) {
      if (changes.get(i).keyed() != null) {
        return true;
      }
    }
    return false;
  }

  /** A record is rejected once, with the causes of all the subscriptions that cannot use it. */
  private void take(ConsumerRecord<byte[], byte[]> record, List<RecordDecoder> decoders) {
    String causes = null;
    boolean passedOver = false;
    boolean used = false;
    for (int i = 0; i < results.size(); i++) {
      String cause = results.get(i) instanceof Decoded.Rejected rejected ? rejected.cause() : null;
      if (results.get(i) instanceof Decoded.Accepted accepted) {
        passedOver |= accepted.passedOver();
        used |= !accepted.changes().isEmpty();
        try {
          add(accepted.changes(), decoders.get(i).fillsManyMatrices(), record);
        } catch (BadValue e) {
          cause = e.getMessage();
        }
      }
      if (cause != null && (causes == null || !causes.contains(cause))) {
        causes = causes == null ? cause : causes + "; " + cause;
      }
    }
    batch.countRecord(passedOver && !used && causes == null);
    if (causes != null) {
      RecordOrigin origin = new RecordOrigin(record.topic(), record.partition(), record.offset());
      batch.reject(origin.reject(causes, record.value()));
    }
  }

  private void add(List<Change> changes, boolean routed, ConsumerRecord<byte[], byte[]> record) {
    for (int i = 0; i < changes.size(); i++) {
      Change change = changes.get(i);
      if (routed && change.keyed() != null) {
        routes.resolve(change, change.keyed(), batch::write).forEach(to -> batch.add(to, record));
      } else {
        batch.add(change, record);
      }
    }
  }
}
