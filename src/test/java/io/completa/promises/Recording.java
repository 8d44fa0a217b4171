package io.completa.promises;

import static io.completa.harness.Client.entry;
import static io.completa.harness.Client.retraction;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.harness.Api;
import io.completa.harness.Client;
import io.completa.harness.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** Lets the jar named by {@code -Dcompleta.jar} live a short life, and keeps what it stored. */
public final class Recording {
  /** The entries of each matrix at the end of that life. */
  static final Map<String, List<String>> CELLS =
      Map.of(
          "movies", List.of("ann a", "ann b", "bob a", "007 b", "007 é"),
          "people", List.of("p q", "q r", "s s"),
          "churned", IntStream.range(0, 40).mapToObj(i -> i + " " + i).toList(),
          "shop", List.of("0 0", "1 7", "2 7", "2 8"),
          "empty", List.of(),
          "rated", List.of("ann a", "ann b", "bob a"),
          "north", List.of("u1 i1", "u2 i1"),
          "south", List.of("u3 i2"));

  /** The entries of the matrix "rated", with their ratings. */
  static final List<String> RATINGS = List.of("ann,a,4.5", "ann,b,0.1", "bob,a,");

  /** The entries of the matrix "late", which are in the log and not yet in the state. */
  static final List<String> LATE = List.of("x 1", "y 1");

  private final Installation release;
  private final Client client;
  private final Api api;

  private Recording(Installation release) {
    this.release = release;
    client = release.client;
    api = release.api;
  }

  /** Takes the release's folder, and an empty one to work in. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path out = Path.of(args[0]);
    Path scratch = Path.of(args[1]);
    try (Installation release = new Installation(scratch)) {
      release.process.awaitReady();
      Recording recording = new Recording(release);
      recording.fill();
      ObjectNode matrices = Client.JSON.createObjectNode();
      CELLS.keySet().stream().sorted().forEach(id -> matrices.set(id, recording.settled(id)));
      Files.writeString(out.resolve("matrices.json"), matrices.toPrettyString() + "\n");
      Files.write(out.resolve("events.txt"), release.events());
      release.run("export", out.resolve("export"));
      recording.stopWithAnUnreadLog();
    }
    Installation.pack(scratch, out.resolve("data.zip"));
  }

  static String rating(String user, String film) {
    return "{\"user\":\"%s\",\"film\":\"%s\"}".formatted(user, film);
  }

  /** Sends an event of a table with a surrogate key, in Debezium's envelope. */
  static void change(Client client, String op, int id, int user, int item) {
    String row = "{\"id\":%d,\"user_id\":%d,\"item_id\":%d}".formatted(id, user, item);
    String event =
        "{\"op\":\"%s\",\"before\":%s,\"after\":%s,\"source\":{\"connector\":\"postgresql\"}}"
            .formatted(op, op.equals("d") ? row : null, op.equals("d") ? null : row);
    Client.get(client.post("shop", 0, "{\"id\":" + id + "}", event.getBytes(UTF_8)));
  }

  /** Likewise for a table whose rows name their matrix. A delete shows only the key. */
  static void order(Client client, int id, String tenant, String user, String item) {
    String row =
        "{\"id\":%d,\"tenant\":\"%s\",\"user\":\"%s\",\"item\":\"%s\"}"
            .formatted(id, tenant, user, item);
    String event =
        "{\"op\":\"%s\",\"before\":null,\"after\":%s,\"source\":{\"connector\":\"postgresql\"}}"
            .formatted(tenant == null ? "d" : "c", tenant == null ? null : row);
    Client.get(client.post("orders", 0, "{\"id\":" + id + "}", event.getBytes(UTF_8)));
  }

  private void fill() {
    client.createTopic("ratings", 2);
    client.createTopic("shop", 1);
    client.sendTo("ratings", 0, rating("ann", "a"), "unreadable", rating("ann", "b"));
    client.sendTo("ratings", 1, rating("bob", "a"), rating("eve", "a"));
    api.awaitEntries("movies", 4);
    // Reading the subscription again would bring this entry back.
    client.send(retraction("movies", "eve", "a"));
    client.send(entry("movies", "007", "b"), entry("movies", "007", "é"));

    put("people", "{\"kind\":\"gram\",\"ranks\":[2,3],\"rows\":5,\"columns\":5}");
    put("empty", "{\"ranks\":[4]}");
    client.send(entry("people", "p", "q"), entry("people", "q", "p"), entry("people", "p", "r"));
    client.send(entry("people", "q", "r"), entry("people", "s", "s"));
    client.send(retraction("people", "r", "p"));

    // So many retractions that a snapshot replaces the chunks.
    client.send(Client.block("churned", 40, 40));
    api.awaitEntries("churned", 1600);
    client.send(
        IntStream.range(0, 1600)
            .filter(i -> i / 40 != i % 40)
            .mapToObj(i -> retraction("churned", i / 40, i % 40))
            .toArray(String[]::new));

    client.send(entry("deleted", "a", "b"));
    api.awaitEntries("deleted", 1);
    assertThat(api.call("DELETE", "/api/v1/matrices/deleted", "").status()).isEqualTo(204);

    change(client, "c", 1, 0, 0);
    change(client, "c", 2, 1, 7);
    change(client, "c", 3, 2, 7);
    change(client, "c", 4, 2, 8);

    client.createTopic("orders", 1);
    order(client, 1, "north", "u1", "i1");
    order(client, 2, "north", "u2", "i1");
    order(client, 3, "south", "u3", "i2");

    put("rated", "{\"values\":true}");
    client.send(Client.rating("rated", "ann", "a", 2), Client.rating("rated", "ann", "a", 4.5));
    client.send(Client.rating("rated", "ann", "b", 0.1), entry("rated", "bob", "a"));
  }

  private void put(String id, String settings) {
    assertThat(api.call("PUT", "/api/v1/matrices/" + id, settings).status()).isEqualTo(200);
  }

  private ObjectNode settled(String id) {
    return (ObjectNode) api.awaitEntries(id, CELLS.get(id).size());
  }

  /** An open transaction in each partition of the log hides what follows it from the host. */
  private void stopWithAnUnreadLog() {
    var obstacle =
        client.cluster().producer(Map.of(), Map.of("transactional.id", Installation.OBSTACLE));
    obstacle.initTransactions();
    obstacle.beginTransaction();
    for (var partition : obstacle.partitionsFor("completa.log")) {
      Client.get(
          obstacle.send(
              new ProducerRecord<>("completa.log", partition.partition(), null, new byte[1])));
    }
    client.send(entry("late", "x", 1), entry("late", "z", 1), entry("late", "y", 1));
    byte[] last = retraction("late", "z", 1).getBytes(UTF_8);
    long end = Client.get(client.post("completa.entries", 0, null, last)).offset() + 1;
    Wait.until("the intake", () -> intakeOffset() == end);
    assertThat(api.get("/api/v1/matrices/late").status()).isEqualTo(404);
    release.process.signal("TERM");
    assertThat(release.process.awaitExit()).isZero();
    obstacle.close(Duration.ZERO);
  }

  private long intakeOffset() {
    var offsets = client.admin().listConsumerGroupOffsets("completa.intake");
    return Client.get(offsets.partitionsToOffsetAndMetadata())
        .get(new TopicPartition("completa.entries", 0))
        .offset();
  }
}
