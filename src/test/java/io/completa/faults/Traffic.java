package io.completa.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.completa.engine.Cell;
import io.completa.harness.Api;
import io.completa.harness.Client;
import io.completa.harness.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * A seeded, steady stream of rated entries, retractions and unreadable records, and its model.
 *
 * <p>Small matrices hover where their status flips. Two more only grow, so that no later change can
 * hide a lost entry. One has a window.
 */
final class Traffic {
  private static final int FLIPPING = 16;
  private static final int GROWING = 2;

  private final Client client;
  private final Random random;
  private final List<Model> models = new ArrayList<>();
  private final List<Future<RecordMetadata>> unconfirmed = new ArrayList<>();
  private final List<Future<RecordMetadata>> unreadable = new ArrayList<>();
  private CompletableFuture<Void> sending = CompletableFuture.completedFuture(null);
  private final WindowModel windowed = new WindowModel();
  private volatile boolean wanted;
  private long records;
  private long events;

  Traffic(Client client, long seed) {
    this.client = client;
    random = new Random(seed);
    for (int i = 0; i < FLIPPING + GROWING; i++) {
      models.add(new Model("m" + i));
      add(models.get(i), new Cell("0", "0"));
      sendWindowed();
    }
  }

  List<Model> models() {
    return models;
  }

  WindowModel windowed() {
    return windowed;
  }

  long records() {
    return records;
  }

  /** The status changes and alerts that the last verification compared. */
  long events() {
    return events;
  }

  void start() {
    wanted = true;
    sending =
        CompletableFuture.runAsync(
            () -> {
              while (wanted) {
                for (int i = 0; i < 10; i++) {
                  sendOne();
                }
                LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
              }
            },
            task -> new Thread(task, "traffic").start());
  }

  /** Stops sending. What has been sent is still delivered. */
  void stop() {
    wanted = false;
    sending.join();
  }

  /** Waits until Kafka has acknowledged all, and the service must agree with the model. */
  void verify(List<Api> instances) {
    stop();
    // Every matrix ends on an entry of its own, so that its size shows when all has arrived.
    for (Model model : models) {
      model.cells().stream()
          .filter(cell -> cell.column().startsWith("end"))
          .toList()
          .forEach(cell -> remove(model, cell));
      add(model, new Cell("0", "end" + records));
    }
    String end = "/entry?rank=1&row=0&column=";
    unconfirmed.forEach(Client::get);
    unconfirmed.clear();
    for (Model model : models) {
      Cell last =
          model.cells().stream().filter(c -> c.column().startsWith("end")).findAny().orElseThrow();
      String path = "/api/v1/matrices/" + model.name() + end + last.column();
      Wait.asserted(
          () -> assertThat(instances.get(0).get(path).body()).containsIgnoringCase("observed"));
      instances.forEach(api -> api.awaitEntries(model.name(), model.cells().size()));
    }
    Wait.asserted(() -> windowed.verify(instances.get(0).matrix(WindowModel.NAME)));
    // Another instance's open transaction can hide committed events for a while.
    Wait.asserted(this::verifyEvents);
  }

  private void verifyEvents() {
    Map<String, List<JsonNode>> statuses = byMatrix(client.topics().status(), "/matrix");
    Map<String, List<JsonNode>> alerts = byMatrix(client.topics().alerts(), "/report/matrix");
    events = 0;
    for (Model model : models) {
      List<JsonNode> itsStatuses = statuses.getOrDefault(model.name(), List.of());
      List<JsonNode> itsAlerts = alerts.getOrDefault(model.name(), List.of());
      model.verify(itsStatuses, itsAlerts);
      events += itsStatuses.size() + itsAlerts.size();
    }
    assertThat(client.read(client.topics().rejected()))
        .extracting(json -> json.get("partition") + "@" + json.get("offset"))
        .containsExactlyInAnyOrderElementsOf(
            unreadable.stream()
                .map(Client::get)
                .map(m -> m.partition() + "@" + m.offset())
                .toList());
  }

  private Map<String, List<JsonNode>> byMatrix(String topic, String pointer) {
    return client.read(topic).stream().collect(Collectors.groupingBy(e -> e.at(pointer).asText()));
  }

  private void sendOne() {
    int choice = random.nextInt(models.size());
    Model model = models.get(choice);
    if (random.nextInt(6) == 0) {
      sendWindowed();
    } else if (random.nextInt(200) == 0) {
      unreadable.add(post(model, "{\"row\":"));
    } else if (choice >= FLIPPING) {
      add(model, new Cell("r" + random.nextInt(2000), "c" + random.nextInt(20)));
    } else {
      Cell cell = new Cell("" + random.nextInt(6), "" + random.nextInt(6));
      if (random.nextDouble() < (choice % 2 == 0 ? 0.3 : 0.6)) {
        add(model, cell);
      } else {
        remove(model, cell);
      }
    }
  }

  private void sendWindowed() {
    records++;
    unconfirmed.add(
        client.post(
            client.topics().entries(),
            null,
            WindowModel.NAME,
            windowed.next(random).getBytes(UTF_8)));
  }

  private void add(Model model, Cell cell) {
    double rating = random.nextInt(10, 51) / 10.0;
    model.add(cell, rating);
    unconfirmed.add(post(model, Client.rating(model.name(), cell.row(), cell.column(), rating)));
  }

  private void remove(Model model, Cell cell) {
    model.remove(cell);
    unconfirmed.add(post(model, Client.retraction(model.name(), cell.row(), cell.column())));
  }

  private Future<RecordMetadata> post(Model model, String value) {
    records++;
    return client.post(client.topics().entries(), null, model.name(), value.getBytes(UTF_8));
  }
}
