package io.completa.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.completa.alerts.AlertEvent;
import io.completa.engine.Report;
import io.completa.formats.ReportJson;
import io.completa.formats.ReportWords;
import io.completa.formats.SafeText;
import io.completa.kafka.Cluster;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The committed status changes and alerts, merged by time. It joins no consumer group. */
final class EventFeed implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration REFRESH = Duration.ofSeconds(2);

  /** The most events held back for sorting while a long past is read. */
  private static final int WINDOW = 20_000;

  /**
   * One record of either topic.
   *
   * @param alert null for a change of status
   */
  record Event(Instant time, Report report, @Nullable AlertEvent alert, JsonNode json) {
    /** One line for a person, without the time, safe for a terminal. */
    String describe() {
      String subject = report.matrix() + ", rank " + report.rank();
      return SafeText.terminal(
          alert == null
              ? "%s: %s (%s)".formatted(subject, report.status(), ReportWords.figures(report))
              : "%s: ALERT %s %s: it %s"
                  .formatted(subject, alert.rule(), alert.state().label(), alert.finding()));
    }
  }

  private final Cluster cluster;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Consumer<String> warnings;
  private long refreshedAt;

  /** Opens the feed at the oldest event kept, or at the topics' present end. */
  EventFeed(Cluster cluster, boolean fromNow, Consumer<String> warnings) {
    this.cluster = cluster;
    this.warnings = warnings;
    this.consumer =
        cluster.consumer(
            Map.of("metadata.max.age.ms", 10_000, "fetch.max.wait.ms", 200),
            Map.of("auto.offset.reset", "earliest"));
    refresh();
    if (fromNow) {
      consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
    }
  }

  /** Whether neither topic exists yet. */
  boolean isWaitingForTopics() {
    return consumer.assignment().isEmpty();
  }

  /** The next events; none if there are none within the wait. */
  List<Event> poll(Duration wait) throws InterruptedException {
    if (System.nanoTime() - refreshedAt > REFRESH.toNanos()) {
      refresh();
    }
    if (isWaitingForTopics()) {
      Thread.sleep(wait.toMillis());
      return List.of();
    }
    List<Event> events = new ArrayList<>();
    ConsumerRecords<byte[], byte[]> records = consumer.poll(wait);
    // The topics are fetched apart, so read on briefly: an alert belongs after its status change.
    long deadline = System.nanoTime() + Duration.ofSeconds(1).toNanos();
    while (!records.isEmpty()) {
      records.forEach(record -> read(record, events));
      boolean more = events.size() < WINDOW && System.nanoTime() - deadline < 0;
      records = more ? consumer.poll(Duration.ofMillis(50)) : ConsumerRecords.empty();
    }
    return merged(events);
  }

  /** Sorts by time, but keeps each topic's order for a matrix: its hosts' clocks may differ. */
  static List<Event> merged(List<Event> events) {
    Map<String, Instant> latest = new HashMap<>();
    IdentityHashMap<Event, Instant> place = new IdentityHashMap<>();
    for (Event event : events) {
      String stream = (event.alert() == null ? "status " : "alert ") + event.report().matrix();
      place.put(event, latest.merge(stream, event.time(), (a, b) -> a.isAfter(b) ? a : b));
    }
    return events.stream()
        .sorted(
            Comparator.<Event, Instant>comparing(place::get).thenComparing(e -> e.alert() != null))
        .toList();
  }

  private void read(ConsumerRecord<byte[], byte[]> record, List<Event> events) {
    try {
      JsonNode json = JSON.readTree(record.value());
      if (record.topic().equals(cluster.topics().alerts())) {
        AlertEvent alert = AlertEvent.fromTree(json);
        events.add(new Event(alert.time(), alert.report(), alert, json));
      } else {
        Instant time = Instant.parse(json.path("time").asText()).truncatedTo(ChronoUnit.MILLIS);
        events.add(new Event(time, ReportJson.fromJson(json), null, json));
      }
    } catch (IOException | IllegalArgumentException | DateTimeParseException e) {
      warnings.accept(
          "passing over offset %s of %s-%s, which is not one of Completa's events"
              .formatted(record.offset(), record.topic(), record.partition()));
    }
  }

  /** Picks up topics and partitions that have appeared. */
  private void refresh() {
    Set<TopicPartition> partitions = new HashSet<>(consumer.assignment());
    try {
      for (String topic : List.of(cluster.topics().status(), cluster.topics().alerts())) {
        consumer
            .partitionsFor(topic, Duration.ofSeconds(10))
            .forEach(info -> partitions.add(new TopicPartition(topic, info.partition())));
      }
    } catch (TimeoutException e) {
      warnings.accept("no broker answers at " + cluster.bootstrapServers() + "; still trying");
    }
    if (!partitions.equals(consumer.assignment())) {
      consumer.assign(partitions);
    }
    refreshedAt = System.nanoTime();
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
