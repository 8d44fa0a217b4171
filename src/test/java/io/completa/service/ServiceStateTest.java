package io.completa.service;

import static io.completa.harness.Client.block;
import static io.completa.harness.Client.entry;
import static io.completa.harness.Client.get;
import static io.completa.harness.Client.retraction;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.completa.config.SetupException;
import io.completa.harness.Wait;
import io.completa.store.LogPosition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;

/** What the service keeps in Kafka, and what it does when that is tampered with. */
class ServiceStateTest extends ServiceOnABroker {
  private static final String ONE_PARTITION = "kafka.topics.internal-partitions = 1";

  private final String log = prefix + "log";
  private final String state = prefix + "state";

  @Test
  void stateOutlivesTheInputAndTheLogAndShrinksToThePattern() {
    start(ONE_PARTITION);
    configure(state, "segment.ms", "200");
    configure(state, "min.cleanable.dirty.ratio", "0.0");
    client.send(block("kept", 3, 3), block("forgotten", 3, 3));
    for (int round = 0; round < 5; round++) {
      client.send(block("churned", 50, 50));
      api.awaitEntries("churned", 2500);
      client.send(block("churned", 50, 50).replace("{", "{\"op\":\"delete\","));
      api.awaitEntries("churned", 0);
    }
    assertThat(api.get("/metrics").body()).contains("forgotten");
    assertThat(api.call("DELETE", "/api/v1/matrices/forgotten", "").status()).isEqualTo(204);
    assertThat(api.get("/metrics").body()).doesNotContain("forgotten");

    Wait.asserted(
        () -> {
          // A write closes the last segment, so that the broker can compact it.
          api.call("PUT", "/api/v1/matrices/kept", "{}");
          List<ConsumerRecord<byte[], byte[]>> live = records(state);
          live.removeIf(record -> record.value() == null);
          assertThat(live).noneMatch(r -> new String(r.key(), UTF_8).contains("forgotten"));
          assertThat(live.stream().mapToInt(r -> r.value().length).sum()).isLessThan(5_000);
        });
    Wait.asserted(() -> assertThat(records(log)).isEmpty());
    var input = new TopicPartition(client.topics().entries(), 0);
    get(client.admin().deleteRecords(Map.of(input, RecordsToDelete.beforeOffset(-1))).all());

    start("");
    api.awaitEntries("kept", 9);
    api.awaitEntries("churned", 0);
    assertThat(api.get("/api/v1/matrices/forgotten").status()).isEqualTo(404);
    assertThat(client.statuses("kept")).hasSize(1);
  }

  @Test
  void definitionsAndDeletionsAreDurableAndClosedToOtherOrigins() {
    start("");
    String path = "/api/v1/matrices/m";
    assertThat(api.call("PUT", path, "{\"kind\":\"gram\",\"ranks\":[2,3]}").status())
        .isLessThan(300);
    client.send(entry("m", "a", "b"), entry("m", "b", "a"), entry("m", "a", "a"));
    api.awaitEntries("m", 2);
    assertThat(api.call("DELETE", path, "", "Origin", "https://example.com").status())
        .isEqualTo(403);
    assertThat(api.call("PUT", path, "{\"kind\":\"rectangular\"}").status()).isBetween(400, 422);

    start("");
    assertThat(api.awaitEntries("m", 2).path("reports"))
        .extracting(report -> report.get("kind").asText() + report.get("rank"))
        .containsExactly("gram2", "gram3");
    api.call("DELETE", path, "");
    client.send(retraction("m", "a", "a"), entry("other", "a", "b"));
    api.awaitEntries("other", 1);
    assertThat(api.get(path).status()).isEqualTo(404);

    start("");
    client.send(entry("m", "a", "b"));
    assertThat(api.awaitEntries("m", 1).at("/reports/0/kind").asText()).isEqualTo("rectangular");
  }

  @Test
  void partitionsAddedToTheInternalTopicsMoveNoMatrix() {
    start("");
    sendToTenMatrices("a", 1);
    NewPartitions more = NewPartitions.increaseTo(5);
    get(client.admin().createPartitions(Map.of(log, more, state, more)).all());
    sendToTenMatrices("b", 2);
    start("kafka.topics.internal-partitions = 5");
    sendToTenMatrices("c", 3);

    stop();
    get(client.admin().deleteTopics(List.of(prefix + "layout")).all());
    Wait.until(
        "the deletion",
        () -> !get(client.admin().listTopics().names()).contains(prefix + "layout"));
    assertThatThrownBy(() -> start("")).hasMessageContaining("another number of partitions");
  }

  @Test
  void aDeletedInternalTopicStopsTheServiceAndIsExplained() {
    start("");
    get(client.admin().deleteTopics(List.of(state)).all());
    client.createTopic(state, 2);
    String explanation = "the internal topic " + state + " was deleted or replaced";
    Wait.until("it to notice", () -> api.get("/health/live").status() == 503);
    assertThatThrownBy(server::awaitFailure).hasMessageStartingWith(explanation);
    assertThatThrownBy(() -> start("")).hasMessageStartingWith(explanation);
  }

  @Test
  void stateOfVersionOneIsRefusedBesideALogThatItDoesNotCover() {
    client.createTopic(state, 1);
    byte[] position = new LogPosition(2, null).toWrite().value();
    position[3] = 1;
    get(client.post(state, 0, LogPosition.KEY, position));
    assertThatThrownBy(() -> start("")).hasMessageContaining("there is no such log");

    client.createTopic(log, 1);
    client.sendTo(log, 0, "a", "b", "c");
    assertThatThrownBy(() -> start("")).hasMessageContaining("which no instance has read there");
    assertThat(get(client.admin().listTopics().names()))
        .filteredOn(name -> name.startsWith(prefix))
        .containsOnly(state, log);
  }

  @Test
  void stateFromBesideAnotherLogIsRefusedWhateverItsOffset() {
    start(ONE_PARTITION);
    client.send(entry("m", "a", "x"));
    api.awaitEntries("m", 1);
    stop();
    get(client.post(state, 0, LogPosition.KEY, new LogPosition(1, "another").toWrite().value()));
    assertThatThrownBy(() -> start("")).hasMessageContaining("written beside another log");
  }

  @Test
  void topicSettingsThatCouldLoseEntriesAreRefused() {
    start("");
    stop();
    configure(state, "cleanup.policy", "delete");
    assertThatThrownBy(() -> start(""))
        .isInstanceOf(SetupException.class)
        .hasMessageContaining(state + " has cleanup.policy=delete");
    assertThatThrownBy(
            () -> start("kafka { topic-prefix = \"r3.\", topics.replication-factor = 3 }"))
        .isInstanceOf(SetupException.class)
        .hasMessageContaining("replication factor");
  }

  @Test
  void aDamagedMatrixIsVisibleAndLeavesTheOthersRunning() {
    start(ONE_PARTITION);
    client.send(block("damaged", 2, 2), block("sound", 2, 2));
    api.awaitEntries("damaged", 4);
    stop();
    get(client.post(state, 0, "ledger/damaged", "junk".getBytes(UTF_8)));
    get(client.post(state, 0, "a stranger's key", "junk".getBytes(UTF_8)));
    get(client.post(log, 0, "sound", "junk".getBytes(UTF_8)));

    start("");
    client.send(entry("damaged", "new", 0), entry("sound", "new", 0));
    api.awaitEntries("sound", 5);
    JsonNode damaged = api.matrix("damaged");
    assertThat(damaged.path("failure").asText()).contains("could not be restored");
    assertThat(damaged.path("upToDate").asBoolean()).isFalse();
    assertThat(api.metric("completa_check_failures_total")).isEqualTo(1);
    assertThat(client.read(client.topics().rejected()))
        .extracting(json -> json.get("topic").asText())
        .containsExactly(log);

    stop();
    start("");
    assertThat(api.call("PUT", "/api/v1/matrices/damaged", "{}").status()).isEqualTo(200);
    api.awaitEntries("damaged", 5);
  }

  @Test
  void stateFromALaterReleaseIsRefused() {
    start(ONE_PARTITION);
    stop();
    get(client.post(state, 0, "chunk/0/0/m", new byte[] {(byte) 0xC0, 0x7A, 'R', 4}));
    assertThatThrownBy(() -> start("")).hasMessageContaining("a later release");
  }

  @Test
  void ofTwoInstancesWithOneIdOneStopsAndSaysWhy() {
    String config = "kafka.instance-id = twin";
    start(config);
    try (Server twin = new Server(configuration(config), List.of())) {
      Wait.until("one to stop", () -> !twin.matrices().live() || !server.matrices().live());
      Server stopped = twin.matrices().live() ? server : twin;
      assertThatThrownBy(stopped::awaitFailure).hasMessageContaining("the same id (twin)");
    }
  }

  private void sendToTenMatrices(String row, int expected) {
    for (int i = 0; i < 10; i++) {
      client.send(entry("m" + i, row, "x"));
    }
    for (int i = 0; i < 10; i++) {
      api.awaitEntries("m" + i, expected);
    }
  }

  private List<ConsumerRecord<byte[], byte[]>> records(String topic) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    client.scan(topic, records::add);
    return records;
  }

  private void configure(String topic, String key, String value) {
    var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    var change = new AlterConfigOp(new ConfigEntry(key, value), AlterConfigOp.OpType.SET);
    get(client.admin().incrementalAlterConfigs(Map.of(resource, List.of(change))).all());
    Wait.until(
        "the broker to know",
        () ->
            get(client.admin().describeConfigs(List.of(resource)).all())
                .get(resource)
                .get(key)
                .value()
                .equals(value));
  }
}
