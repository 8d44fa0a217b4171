package io.completa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.completa.alerts.AlertEvent;
import io.completa.alerts.Samples;
import io.completa.alerts.delivery.Inbox;
import io.completa.harness.Api;
import io.completa.harness.Broker;
import io.completa.harness.Client;
import io.completa.harness.Wait;
import io.completa.http.Caller;
import io.completa.http.Tools;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The image's exact command line and configuration, outside a container, against a real broker. One
 * incident opens before the tests, on an instance that is killed while its receiver is down.
 */
class DeploymentIT {
  private static final String MATRIX = "a/b \u001b[2J 映画";
  private static final String TOKEN = "hush-token";

  @TempDir private static Path folder;
  private static Broker broker;
  private static Client kafka;
  private static Inbox inbox;
  private static Api api;
  private static Program killed;
  private static Program service;
  private static int lettersBeforeRestart;

  @BeforeAll
  static void fireAnAlertAndCrash() throws IOException {
    broker = new Broker(folder.resolve("broker"));
    kafka = new Client(broker.address(), "completa.");
    inbox = new Inbox();
    inbox.answer(503);
    api = new Api(URI.create("http://127.0.0.1:" + Broker.freePort()), TOKEN);
    Files.createSymbolicLink(folder.resolve("completa.jar"), Program.JAR);
    Files.writeString(
        Files.createDirectory(folder.resolve("config")).resolve("completa.conf"),
        Files.readString(Path.of("deploy", "completa.conf"))
            + "completa.alerts.receivers.hook { type = webhook, url.env = URL, secret.env = KEY }");
    killed = runImage();
    killed.awaitText("Ready");
    kafka.send(Client.block("other", 1, 1), Client.block(MATRIX, 3, 3));
    killed.awaitText("Receiver hook failed (HTTP 503)");
    killed.close();
    lettersBeforeRestart = inbox.letters().size();
    inbox.answer(200);
    service = runImage();
    service.awaitText("Ready");
  }

  private static Program runImage() throws IOException {
    List<String> words = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of("deploy", "Dockerfile"))) {
      if (line.startsWith("ENTRYPOINT ") || line.startsWith("CMD ")) {
        Client.parse(line.substring(line.indexOf('[')).getBytes(UTF_8))
            .forEach(w -> words.add(w.asText()));
      }
    }
    assertThat(words.remove(0)).isEqualTo("java");
    return Program.java(
        folder,
        Map.of(
            "COMPLETA_HTTP_TOKEN", TOKEN,
            "COMPLETA_HTTP_PORT", Integer.toString(api.url().getPort()),
            "COMPLETA_BOOTSTRAP_SERVERS", broker.address(),
            "URL", inbox.url(),
            "KEY", "hush-key"),
        words);
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable part : new AutoCloseable[] {killed, service, inbox, kafka, broker}) {
      if (part != null) {
        part.close();
      }
    }
  }

  @Test
  void theIncidentAndItsDeliverySurviveTheKill() {
    String id = inbox.letters().get(0).json().get("id").asText();
    assertThat(inbox.await(lettersBeforeRestart + 1))
        .extracting(letter -> letter.header("Idempotency-Key"))
        .containsOnly(id + "-firing");
    assertThat(api.awaitEntries(Caller.encode(MATRIX), 9).at("/alerts/0/id").asText())
        .isEqualTo(id);
    assertThat(kafka.alerts(MATRIX)).hasSize(1);
  }

  @Test
  void theTokenIsNeededAndNoSecretIsShown() throws IOException {
    assertThat(new Api(api.url(), null).get("/metrics").status()).isEqualTo(401);
    assertThat(
            List.of(
                killed.out() + killed.err() + service.out() + service.err(),
                api.get("/metrics").body(),
                api.get("/api/v1/matrices").body()))
        .noneMatch(String::isEmpty)
        .noneMatch(text -> text.contains("hush"));
  }

  @Test
  void everyMetricThatIsShippedOrDocumentedExists() throws IOException, InterruptedException {
    api.awaitEntries(Caller.encode(MATRIX), 9);
    api.call("PUT", "/api/v1/matrices/rated", "{\"noiseGain\":true,\"values\":true}");
    kafka.sendMany(36, cell -> Client.rating("rated", cell / 6, cell % 6, cell * cell % 11));
    api.awaitEntries("rated", 36);
    String metrics = api.get("/metrics").body();
    assertThat(metrics.lines()).allMatch(line -> line.matches("(# (HELP|TYPE) )?completa_.*"));
    for (String file :
        List.of(
            "deploy/grafana/dashboard.json", "deploy/prometheus/rules.yml", "docs/deployment.md")) {
      assertThat(names(Files.readString(Path.of(file))))
          .as(file)
          .hasSizeGreaterThan(5)
          .isSubsetOf(names(metrics).toList());
    }
    Tools.promtool(metrics, "check", "metrics");
  }

  private static Stream<String> names(String text) {
    return Pattern.compile("completa_[a-z0-9_]+").matcher(text).results().map(MatchResult::group);
  }

  @Test
  void watchPrintsCommittedEventsInOrderAndSafely() throws IOException {
    try (var aborting =
        kafka.cluster().producer(Map.of(), Map.of("transactional.id", "aborting"))) {
      aborting.initTransactions();
      aborting.beginTransaction();
      byte[] value = Samples.event("aborted", MATRIX, AlertEvent.State.RESOLVED).toJson();
      Client.get(aborting.send(new ProducerRecord<>(kafka.topics().alerts(), value)));
      aborting.abortTransaction();
    }
    String servers = "--bootstrap-servers=" + broker.address();
    try (Program all = Program.completa(folder, "watch", servers);
        Program one = Program.completa(folder, "watch", servers, "--json", "--matrix=later");
        Program fresh = Program.completa(folder, "watch", servers, "--from-now")) {
      fresh.awaitText("Watching");
      all.awaitText("ALERT");
      kafka.send(Client.block("other-later", 1, 1), Client.block("later", 1, 1));
      all.awaitText(" later, rank 2: TOO_SMALL");
      assertThat(all.out())
          .containsSubsequence(
              "a/b \\u001b[2J 映画, rank 2: UNIQUELY_COMPLETABLE (3 x 3, 9 entries, core 100.0%)",
              "ALERT uniquely-completable firing")
          .doesNotContain("\u001b", "resolved");
      fresh.awaitText("later");
      assertThat(fresh.out()).doesNotContain("ALERT");
      Wait.asserted(() -> assertThat(one.out()).endsWith("\n"));
      List<JsonNode> printed =
          one.out().lines().map(line -> Client.parse(line.getBytes(UTF_8))).toList();
      assertThat(printed).isEqualTo(kafka.statuses("later"));
    }
  }
}
