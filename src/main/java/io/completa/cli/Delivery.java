package io.completa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.completa.engine.Monitor;
import io.completa.formats.InputException;
import io.completa.formats.files.entries.EntryList;
import io.completa.formats.values.Scalars;
import io.completa.formats.values.Times;
import io.completa.kafka.Cluster;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntToLongFunction;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Writes a list of entries to the input topic, and returns only when Kafka has acknowledged each.
 * The key is the matrix, so that they share a partition and keep their order.
 */
final class Delivery {
  private static final Map<String, Object> TUNING =
      Map.of(
          "linger.ms", 5,
          "batch.size", 128 * 1024,
          "max.block.ms", 30_000,
          "request.timeout.ms", 10_000,
          "delivery.timeout.ms", 30_000);

  private final Cluster cluster;
  private final String matrix;
  private final EntryList entries;
  private final IntToLongFunction times;
  private final ProgressBar bar;
  private final AtomicLong acknowledged = new AtomicLong();
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  Delivery(
      Cluster cluster, String matrix, EntryList entries, IntToLongFunction times, ProgressBar bar) {
    this.times = times;
    this.cluster = cluster;
    this.matrix = matrix;
    this.entries = entries;
    this.bar = bar;
  }

  /** Sends every entry in this order, at most {@code rate} a second, or says how far it came. */
  void send(int[] order, double rate) {
    cluster.requireReachable();
    Producer<byte[], byte[]> producer = cluster.producer(TUNING, Map.of());
    Thread onSignal = new Thread(() -> bar.note("completa: interrupted; " + standing()));
    Runtime.getRuntime().addShutdownHook(onSignal);
    try {
      requireTopic(producer);
      produce(producer, order, rate);
    } catch (KafkaException e) {
      failure.compareAndSet(null, e);
    } finally {
      producer.close(Duration.ZERO);
      forget(onSignal);
    }
    Exception cause = failure.get();
    if (cause != null || acknowledged.get() != order.length) {
      String why = cause == null ? "interrupted" : cluster.explain(cause).getMessage();
      throw new InputException(why + "; " + standing(), cause);
    }
  }

  private void requireTopic(Producer<byte[], byte[]> producer) {
    try {
      producer.partitionsFor(cluster.topics().entries());
    } catch (TimeoutException e) {
      throw new InputException(
          "Kafka at %s has no topic %s; start serve, which creates it. Nothing was sent"
              .formatted(cluster.bootstrapServers(), cluster.topics().entries()),
          e);
    }
  }

  private void produce(Producer<byte[], byte[]> producer, int[] order, double rate) {
    String topic = cluster.topics().entries();
    byte[] key = matrix.getBytes(UTF_8);
    long start = System.nanoTime();
    for (int i = 0; i < order.length && failure.get() == null; i++) {
      long due = (long) (1e9 * i / rate);
      while (due > 0 && System.nanoTime() - start < due) {
        LockSupport.parkNanos(due - (System.nanoTime() - start));
      }
      var unused = producer.send(new ProducerRecord<>(topic, key, json(order[i])), this::answered);
      if (i == 0) {
        // A new topic may refuse the first batch and take the second, after which the first can
        // never be placed in sequence.
        producer.flush();
      }
      bar.progress("sending", acknowledged.get() / (double) order.length);
    }
    if (failure.get() == null) {
      producer.flush();
    }
  }

  private void answered(@Nullable RecordMetadata unused, @Nullable Exception error) {
    if (error == null) {
      acknowledged.incrementAndGet();
    } else {
      failure.compareAndSet(null, error);
    }
  }

  private byte[] json(int entry) {
    JsonStringEncoder encoder = JsonStringEncoder.getInstance();
    StringBuilder json = new StringBuilder(96).append("{\"matrix\":\"");
    encoder.quoteAsString(matrix, json);
    encoder.quoteAsString(entries.row(entry), json.append("\",\"row\":\""));
    encoder.quoteAsString(entries.column(entry), json.append("\",\"column\":\""));
    json.append('"');
    if (entries.isRetraction(entry)) {
      json.append(",\"op\":\"delete\"");
    } else if (!Double.isNaN(entries.rating(entry))) {
      json.append(",\"value\":").append(Scalars.of(entries.rating(entry)));
    }
    long time = times.applyAsLong(entry);
    if (time != Monitor.NO_TIME) {
      // A smaller number would be read as seconds.
      json.append(",\"time\":")
          .append(
              time >= Times.FIRST_PLAUSIBLE
                  ? Long.toString(time)
                  : "\"" + Instant.ofEpochMilli(time) + "\"");
    }
    json.append('}');
    return json.toString().getBytes(UTF_8);
  }

  private String standing() {
    return String.format(
        Locale.ROOT,
        "%,d of %,d entries were acknowledged. Send the file again: a repeated entry counts once",
        acknowledged.get(),
        entries.size());
  }

  private static void forget(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException ignored) {
      // A signal came first, and the hook has its say.
    }
  }
}
