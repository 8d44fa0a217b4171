package io.completa.promises;

import static io.completa.harness.Client.entry;
import static io.completa.harness.Client.retraction;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.completa.harness.Api;
import io.completa.harness.Client;
import io.completa.harness.Wait;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Starts the built jar on the data that each release wrote in a {@link Recording}. */
class UpgradeIT {
  @TempDir Path folder;
  private final Map<String, List<String>> cells = new HashMap<>(Recording.CELLS);
  private Api api;
  private Client client;

  @ParameterizedTest
  @MethodSource("io.completa.promises.Releases#all")
  void holdsEverythingAnnouncesNothingAgainAndGoesOn(Path release) throws IOException {
    Installation.unpack(release.resolve("data.zip"), folder);
    JsonNode before = Client.parse(Files.readAllBytes(release.resolve("matrices.json")));
    try (Installation upgraded = new Installation(folder)) {
      api = upgraded.api;
      client = upgraded.client;
      Wait.until("the API", () -> answers(upgraded));
      Client.get(client.admin().fenceProducers(List.of(Installation.OBSTACLE)).all());
      upgraded.process.awaitReady();

      cells.keySet().removeIf(id -> !before.has(id));
      cells.put("late", Recording.LATE);
      assertCells();
      before.properties().forEach(old -> assertSameMatrix(old.getValue(), old.getKey()));
      assertThat(upgraded.events())
          .filteredOn(event -> !event.contains("\"matrix\":\"late\""))
          .isEqualTo(Files.readAllLines(release.resolve("events.txt")));

      goOn(before.at("/movies/alerts/0/id").asText());
      if (Files.exists(release.resolve("export"))) {
        assertRatings();
        followTheKeys();
      } else {
        followATableWithoutKeys();
      }

      leaveOldEntriesOutOfAWindow();

      // The state now mixes the release's records with this build's.
      List<String> announced = upgraded.events();
      upgraded.process.kill();
      upgraded.process.start().awaitReady();
      assertCells();
      assertThat(upgraded.events()).isEqualTo(announced);
    }
  }

  @ParameterizedTest
  @MethodSource("exports")
  void importsAnExportWhole(Path export) throws IOException, InterruptedException {
    try (Installation fresh = new Installation(folder)) {
      api = fresh.process.awaitReady().api();
      fresh.run("import", export);
      assertCells();
      assertRatings();
      assertThat(fresh.events()).isEmpty();
    }
  }

  static List<Path> exports() throws IOException {
    return Releases.all().stream().map(one -> one.resolve("export")).filter(Files::exists).toList();
  }

  private void leaveOldEntriesOutOfAWindow() {
    client.send(entry("churned", "5", "5"));
    assertThat(api.call("PUT", "/api/v1/matrices/churned", "{\"window\":\"1d\"}").status())
        .isEqualTo(200);
    Wait.asserted(
        () -> {
          JsonNode matrix = api.awaitEntries("churned", 40);
          assertThat(matrix.at("/reports/0/entries").asInt()).isOne();
          assertThat(matrix.at("/notes/0").asText()).contains("39 entries that have no time");
        });
    api.call("PUT", "/api/v1/matrices/churned", "{}");
    assertCells();
  }

  private void assertRatings() {
    assertThat(api.get("/api/v1/matrices/rated/entries").body().replace("\"", "").lines().skip(1))
        .containsExactlyInAnyOrderElementsOf(Recording.RATINGS);
  }

  /** Neither delete shows its row's entry, nor the second its matrix. */
  private void followTheKeys() {
    Recording.change(client, "d", 2, 0, 0);
    Recording.order(client, 2, null, null, null);
    cells.put("shop", List.of("0 0", "2 7", "2 8"));
    cells.put("north", List.of("u1 i1"));
    assertCells();
  }

  /** An update shows which entry its row has, and a delete does not. */
  private void followATableWithoutKeys() {
    Recording.change(client, "d", 2, 0, 0);
    Recording.change(client, "u", 3, 2, 7);
    Recording.change(client, "d", 3, 0, 0);
    cells.put("shop", List.of("0 0", "1 7", "2 8"));
    assertCells();
    assertThat(client.read("completa.rejected"))
        .filteredOn(rejection -> rejection.get("topic").asText().equals("shop"))
        .singleElement()
        .asString()
        .contains("key is unknown");
  }

  private boolean answers(Installation upgraded) {
    upgraded.process.requireAlive();
    return api.get("/health/live").status() == 200;
  }

  private void assertSameMatrix(JsonNode old, String id) {
    JsonNode now = api.matrix(id);
    for (var setting : old.get("settings").properties()) {
      assertThat(now.get("settings").get(setting.getKey())).isEqualTo(setting.getValue());
    }
    assertThat(now.get("reports").findValues("status"))
        .isEqualTo(old.get("reports").findValues("status"));
    assertThat(now.get("alerts").findValues("id")).isEqualTo(old.get("alerts").findValues("id"));
  }

  private void goOn(String incident) {
    int changes = client.statuses("movies").size();
    client.sendTo("ratings", 1, Recording.rating("zoe", "z"));
    client.send(retraction("people", "r", "q"), entry("people", "q", "p"));
    cells.put("movies", List.of("ann a", "ann b", "bob a", "007 b", "007 é", "zoe z"));
    cells.put("people", List.of("p q", "s s"));
    assertCells();

    assertThat(client.statuses("movies")).hasSize(changes + 1);
    JsonNode change = client.statuses("movies").get(changes);
    assertThat(change.get("sequence").asInt()).isEqualTo(changes + 1);
    assertThat(change.get("previous").asText()).isEqualTo("UNIQUELY_COMPLETABLE");
    Wait.asserted(
        () ->
            assertThat(client.alerts("movies"))
                .filteredOn(alert -> alert.get("id").asText().equals(incident))
                .map(alert -> alert.get("state").asText())
                .containsExactly("firing", "resolved"));
  }

  private void assertCells() {
    cells.forEach(
        (id, expected) -> {
          api.awaitEntries(id, expected.size());
          for (String cell : expected) {
            String query = "row=" + URLEncoder.encode(cell, UTF_8).replace("+", "&column=");
            JsonNode answer = api.get("/api/v1/matrices/" + id + "/entry?" + query).json();
            assertThat(answer.path("status").asText()).as("%s %s", id, cell).isEqualTo("OBSERVED");
          }
        });
    assertThat(api.get("/api/v1/matrices").json().path("total").asInt()).isEqualTo(cells.size());
  }
}
