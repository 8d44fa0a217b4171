package io.completa.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.completa.checker.Verifier;
import io.completa.harness.Client;
import io.completa.harness.Wait;
import io.completa.testing.Certified;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;

/** A large matrix in the jar, which has not kept its times in memory. */
class ScopeIT extends OnOneBroker {
  private static final String M = "/api/v1/matrices/m";

  @Test
  void erasesARowFromTheStateAndThenTakesAWindowOverTheRecordsTimes() {
    start("");
    // Kafka counts retention from a record's time, and would delete these as they arrive.
    var topic = new ConfigResource(ConfigResource.Type.TOPIC, client.topics().entries());
    var keep = new AlterConfigOp(new ConfigEntry("retention.ms", "-1"), AlterConfigOp.OpType.SET);
    Client.get(client.admin().incrementalAlterConfigs(Map.of(topic, List.of(keep))).all());
    try (var producer = client.cluster().producer(Map.of(), Map.of())) {
      for (int day = 0; day < 300; day++) {
        String row = day == 0 ? "forget/me" : "u" + day;
        String record =
            IntStream.range(0, 200).mapToObj(i -> Client.entry("m", row, i)).toList().toString();
        long time =
            System.currentTimeMillis() / 86_400_000 * 86_400_000
                - Duration.ofDays(300 - day).toMillis();
        Client.get(
            producer.send(
                new ProducerRecord<>(
                    client.topics().entries(),
                    0,
                    time,
                    null,
                    record.getBytes(StandardCharsets.UTF_8))));
      }
    }

    assertThat(api.call("DELETE", M + "/rows/forget%2Fme", "").status()).isEqualTo(204);
    assertThat(api.call("DELETE", M + "/columns/-?column=7", "").status()).isEqualTo(204);
    assertThat(api.call("DELETE", M + "x/rows/u1", "").status()).isEqualTo(404);
    api.awaitEntries("m", 299 * 199);
    Wait.until("the rewrite", () -> !compactedState().contains("forget/me"));

    assertThat(
            api.call(
                    "PUT",
                    M,
                    "{\"window\":\"9d\",\"columnIds\":[1,2,3,\"nobody's\"],\"forecast\":true}")
                .status())
        .isEqualTo(200);
    for (int life = 0; life < 2; life++) {
      JsonNode matrix = api.awaitEntries("m", 299 * 199);
      assertThat(matrix.at("/settings/window").asText()).isEqualTo("9d");
      assertThat(matrix.at("/reports/0/entries").asInt()).isEqualTo(10 * 3);
      assertThat(matrix.at("/reports/0/leftOut/rows").asInt()).isEqualTo(289);
      assertThat(matrix.at("/reports/0").has("forecast")).isTrue();
      assertThat(api.get(M + "/blockers").json().at("/blockers/0/id").asText())
          .isEqualTo("nobody's");
      Verifier verifier = Certified.verifier(Certified.read(api.get(M + "/certificate").body()));
      api.get(M + "/core")
          .body()
          .lines()
          .skip(1)
          .map(line -> line.split(",", -1))
          .forEach(ids -> verifier.observe(ids[0], ids[1], false));
      assertThat(verifier.verify()).isTrue();
      if (life == 0) {
        start("");
      }
    }
  }

  @Test
  void countsWhatItPassesOverAndSaysWhenOnlyNewcomersAreInTheWay() {
    client.createTopic(prefix + "events", 1);
    start(
        "defaults.ranks = [2], subscriptions = [{ topic = %sevents, matrix = m, row = u, column = f, only.type = rated }]"
            .formatted(prefix));
    client.send(Client.block("m", 4, 4));
    client.sendTo(
        prefix + "events",
        0,
        "{\"type\":\"viewed\"}",
        "{\"type\":\"rated\",\"u\":\"new\",\"f\":0}");

    assertThat(api.awaitEntries("m", 17).at("/notes/0").asText())
        .contains("only newcomers", "min-row-entries = 2");
    Wait.until("the count", () -> api.metric("completa_records_passed_over_total") == 1);
    assertThat(client.read(client.topics().rejected())).isEmpty();
  }

  private String compactedState() {
    Map<String, String> latest = new HashMap<>();
    client.scan(
        client.topics().state(),
        record ->
            latest.put(
                new String(record.key(), StandardCharsets.UTF_8),
                record.value() == null ? "" : new String(record.value(), StandardCharsets.UTF_8)));
    return latest.toString();
  }
}
