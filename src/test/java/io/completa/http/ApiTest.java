package io.completa.http;

import static io.completa.http.Caller.encode;
import static io.completa.http.Caller.path;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.completa.http.Caller.Reply;
import io.completa.matrix.Matrices;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApiTest {
  private static final String MOVIES = path("movies");

  private final Site site = Site.start("");
  private final Caller client = site.client();

  /** Unique at rank 1. At rank 2, a core of 4 by 3 and two rows that lack an entry each. */
  @BeforeEach
  void addMovies() {
    site.matrices().fill("movies", 4, 3);
    site.matrices().add("movies", "late", "m0", "later", "m1");
  }

  @AfterEach
  void stop() {
    site.close();
  }

  @Test
  void aMatrixHasItsReportsAndOpenIncidents() {
    JsonNode matrix = client.get(MOVIES).ok();
    assertThat(matrix.get("entries").asInt()).isEqualTo(14);
    assertThat(matrix.get("upToDate").asBoolean()).isTrue();
    assertThat(matrix.get("reports").findValuesAsText("status"))
        .containsExactly("UNIQUELY_COMPLETABLE", "NOT_COMPLETABLE");
    assertThat(matrix.at("/alerts/0/state").asText()).isEqualTo("firing");
  }

  @Test
  void theListIsOrderedPagedAndFiltered() {
    List.of("b", "a", "Movies-2", "c").forEach(id -> site.matrices().add(id, "u", "m"));
    assertThat(list("")).containsExactly("Movies-2", "a", "b", "c", "movies");
    assertThat(list("offset=1&limit=2")).containsExactly("a", "b");
    assertThat(list("offset=9")).isEmpty();
    assertThat(list("search=OVIE")).containsExactly("Movies-2", "movies");
    assertThat(list("status=NOT_COMPLETABLE")).containsExactly("movies");
    assertThat(client.get("/api/v1/matrices?limit=1").ok().get("total").asInt()).isEqualTo(5);
  }

  private List<String> list(String query) {
    JsonNode page = client.get("/api/v1/matrices?" + query).ok();
    return page.get("matrices").valueStream().map(m -> m.get("matrix").asText()).toList();
  }

  @Test
  void theCurveGoesUpToTheFirstRankWithoutACore() {
    site.matrices().fill("block", 7, 6);
    JsonNode curve = client.get("/api/v1/matrices/block/ranks?seconds=20").ok();
    assertThat(curve.get("highestRank").asInt()).isEqualTo(5);
    assertThat(curve.get("complete").asBoolean()).isTrue();
    assertThat(curve.get("reports"))
        .map(report -> report.get("rank") + ":" + report.at("/core/rows"))
        .containsExactly("1:7", "2:7", "3:7", "4:7", "5:7", "6:0");
  }

  @Test
  void aCellHasItsGainAndItsEstimateOnlyWhereTheyAreOn() {
    assertThat(client.get(MOVIES + "/entry?row=u0&column=m0").ok().fieldNames())
        .toIterable()
        .doesNotContain("noiseGain", "estimate");
    assertThat(client.get(MOVIES + "/weak-points").problem(400)).contains("noiseGain");

    site.matrices().rate("rated", 14, 9);
    String cell = "/api/v1/matrices/rated/entry?row=u0&column=m1";
    JsonNode usual = client.get(cell).ok();
    assertThat(usual.get("estimate").asDouble()).isBetween(1.8, 2.2);
    assertThat(usual.get("noiseGain").asDouble()).isBetween(0.05, 1.0);
    assertThat(client.get(cell + "&level=0.99").ok().get("high").asDouble())
        .isGreaterThan(usual.get("high").asDouble());
    assertThat(client.get(cell + "&level=90").problem(400)).contains("between 0 and 1");
    assertThat(client.get(cell + "x").ok().get("noiseGain").isNull()).isTrue();
    assertThat(client.get("/api/v1/matrices/rated/entries").body())
        .startsWith("row,column,rating\nu0,m0,1.");
  }

  @Test
  void manyCellsAreEstimatedAtOnceAndEachSaysWhatIsKnownOfIt() {
    String cells =
        """
        {"cells":[{"row":"u0","column":"m0"},{"row":"new","column":"m0"},{"row":"u1","column":7}]}""";
    assertThat(client.call("POST", MOVIES + "/estimates", cells).problem(400)).contains("values");

    site.matrices().rate("rated", 14, 9);
    String rated = "/api/v1/matrices/rated";
    JsonNode estimates = client.call("POST", rated + "/estimates", cells).ok().get("estimates");
    assertThat(estimates.findValuesAsText("rowKnown")).containsExactly("true", "false", "true");
    assertThat(estimates.findValuesAsText("columnKnown")).containsExactly("true", "true", "false");
    assertThat(estimates.findValues("rating")).hasSize(1);
    assertThat(client.get(rated + "/entries").body())
        .contains("u0,m0," + estimates.at("/0/rating").asText() + "\n");
    JsonNode single = client.get(rated + "/entry?row=u0&column=m0").ok();
    estimates
        .get(0)
        .properties()
        .forEach(field -> assertThat(single.get(field.getKey())).isEqualTo(field.getValue()));
    assertThat(client.call("POST", rated + "/estimates", "{\"cells\":[{}]}").problem(400))
        .contains("cell 1");
  }

  @Test
  void suggestionsKeepToARowAColumnOrTheCandidates() {
    String path = MOVIES + "/suggestions?rank=2";
    assertThat(client.get(path + "&row=late").ok().get("suggestions").findValuesAsText("row"))
        .containsOnly("late");
    assertThat(client.get(path + "&column=m2").ok().get("suggestions").findValuesAsText("column"))
        .containsOnly("m2");
    assertThat(client.get(path + "&row=a&column=b").problem(400)).contains("not both");
    String cells =
        "{\"candidates\":[{\"row\":\"u0\",\"column\":\"m0\"},{\"row\":\"late\",\"column\":\"m2\"}]}";
    assertThat(client.call("POST", path, cells).ok().get("suggestions"))
        .hasToString("[{\"row\":\"late\",\"column\":\"m2\"}]");
    assertThat(client.call("POST", path, "{\"candidates\":[[1,2]]}").problem(400))
        .contains("candidate 1");
  }

  @Test
  void blockersArePagedAndTheRankDefaultsToTheFirst() {
    assertThat(client.get(MOVIES + "/blockers").ok().get("total").asInt()).isZero();
    JsonNode first = client.get(MOVIES + "/blockers?rank=2&limit=1").ok();
    JsonNode second = client.get(MOVIES + "/blockers?rank=2&offset=1").ok();
    assertThat(first.get("total").asInt()).isEqualTo(2);
    assertThat(first.get("causes")).isNotEmpty();
    assertThat(first.at("/blockers/0/lacks").asInt()).isEqualTo(1);
    assertThat(List.of(first.findValuesAsText("id"), second.findValuesAsText("id")))
        .containsExactlyInAnyOrder(List.of("late"), List.of("later"));
  }

  @Test
  void observingTheSuggestionsMakesTheMatrixUnique() {
    assertThat(client.get(MOVIES + "/suggestions?rank=2&limit=1").ok().get("suggestions"))
        .hasSize(1);
    for (JsonNode cell : client.get(MOVIES + "/suggestions?rank=2").ok().get("suggestions")) {
      site.matrices().add("movies", cell.get("row").asText(), cell.get("column").asText());
    }
    assertThat(client.get(MOVIES).ok().at("/reports/1/status").asText())
        .isEqualTo("UNIQUELY_COMPLETABLE");
  }

  @ParameterizedTest
  @CsvSource({"2, late, m0, OBSERVED", "2, late, m1, FREE", "1, late, m1, UNIQUELY_DETERMINED"})
  void oneEntry(int rank, String row, String column, String status) {
    Reply reply =
        client.get(MOVIES + "/entry?rank=%s&row=%s&column=%s".formatted(rank, row, column));
    assertThat(reply.ok().get("status").asText()).isEqualTo(status);
  }

  @Test
  void theCoreIsCsvThatNoSpreadsheetRuns() {
    site.matrices().add("movies", "=1+1", "m0", "=1+1", "m1");
    Reply core = client.get(MOVIES + "/core?rank=2");
    assertThat(core.header("Content-Disposition")).contains("core-movies-rank-2.csv");
    assertThat(core.body().lines())
        .hasSize(15)
        .startsWith("row,column")
        .contains("u3,m2", "\"'=1+1\",m1")
        .noneMatch(line -> line.startsWith("late"));
  }

  @Test
  void historyCoversEveryRankUnlessOneIsAskedFor() {
    assertThat(client.get(MOVIES + "/history").ok().get("changes")).hasSize(3);
    JsonNode two = client.get(MOVIES + "/history?rank=2").ok();
    assertThat(two.get("changes").findValuesAsText("previous"))
        .containsExactly("null", "UNIQUELY_COMPLETABLE");
    assertThat(two.get("samples").findValuesAsText("entries")).containsExactly("12", "14");
    assertThat(two.get("alerts")).hasSize(1);
  }

  @Test
  void thePictureSetsTheCoreApartAndLosesNoCell() {
    JsonNode small = client.get(MOVIES + "/picture?rank=2").ok();
    assertThat(small.get("rows")).hasToString("{\"coreBins\":4,\"bins\":[1,1,1,1,1,1]}");
    assertThat(small.get("counts"))
        .hasToString("[[1,1,1],[1,1,1],[1,1,1],[1,1,1],[1,0,0],[0,1,0]]");

    client.call("PUT", path("big"), "{\"ranks\":[2],\"rows\":100000}").ok();
    site.matrices().fill("big", 500, 200);
    JsonNode big = client.get(path("big") + "/picture").ok();
    assertThat(big.at("/rows/bins")).hasSizeLessThan(100);
    assertThat(big.at("/rows/bins/0").asInt()).isEqualTo(500);
    assertThat(sum(big.at("/rows/bins"))).isEqualTo(100_000);
    assertThat(sum(big.get("counts"))).isEqualTo(500 * 200);

    client.call("PUT", path("gram"), "{\"kind\":\"gram\",\"ranks\":[1]}").ok();
    site.matrices().add("gram", "a", "a", "a", "b");
    assertThat(client.get(path("gram") + "/picture").ok().get("counts"))
        .hasToString("[[1,1],[1,0]]");
  }

  private static int sum(JsonNode json) {
    return json.asInt() + json.valueStream().mapToInt(ApiTest::sum).sum();
  }

  @Test
  void putDefinesAndDeleteForgets() {
    String settings = "{\"kind\":\"gram\",\"ranks\":[3],\"rows\":9,\"columns\":9}";
    assertThat(client.call("PUT", path("new"), settings).ok().get("settings"))
        .asString()
        .startsWith(settings.replace("}", ","))
        .contains("\"offsets\":false");
    assertThat(client.call("DELETE", path("new"), "").status()).isEqualTo(204);
    assertThat(client.get(path("new")).problem(404)).contains("\"new\"");
    client.call("DELETE", path("new"), "").problem(404);
  }

  @Test
  void anyTextIsAnId() {
    for (String id : Site.HOSTILE_IDS) {
      site.matrices().add(id, id, id);
      assertThat(client.get(path(id)).ok().get("matrix").asText()).isEqualTo(id);
      String cell = "/entry?row=" + encode(id) + "&column=" + encode(id);
      assertThat(client.get(path(id) + cell).ok().get("status").asText()).isEqualTo("OBSERVED");
      assertThat(client.get(path(id) + "/core").header("Content-Disposition"))
          .matches("attachment; filename=\"[\\w-]+\\.csv\"");
    }
    for (String id : Site.QUERY_ONLY_IDS) {
      site.matrices().add(id, "u", "m");
      assertThat(client.get(path("-") + "?matrix=" + encode(id)).ok().get("matrix").asText())
          .isEqualTo(id);
    }
    assertThat(client.get("/api/v1/matrices/a+b%20c").ok().get("matrix").asText())
        .isEqualTo("a+b c");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET  | /movies/blockers?rank=7         |                          | 400 | [1, 2]
          GET  | /movies/history?rank=x          |                          | 400 | rank must be
          GET  | /movies/core?rank=1&rank=2      |                          | 400 | twice
          GET  | /movies/suggestions?limit=0     |                          | 400 | from 1 to 100000
          GET  | /movies/entry?row=u1            |                          | 400 | column is missing
          GET  | /movies/entry?row=%ff&column=m0 |                          | 400 | UTF-8
          GET  | ?offset=-1                      |                          | 400 | offset
          GET  | ?limit=99999999999              |                          | 400 | limit
          GET  | ?status=DONE                    |                          | 400 | TOO_SMALL
          GET  | /-?matrix=                      |                          | 400 | empty
          GET  | /nothing/core                   |                          | 404 | no matrix
          GET  | /movies/nothing                 |                          | 404 | not found
          POST | /movies                         | {}                       | 405 | Not Allowed
          PUT  | /movies                         |                          | 400 | JSON object
          PUT  | /movies                         | {} {}                    | 400 | not valid JSON
          PUT  | /movies                         | {"rank":2}               | 400 | not "rank"
          PUT  | /movies                         | {"ranks":[]}             | 400 | one or more
          PUT  | /movies                         | {"ranks":[1.5]}          | 400 | whole number
          PUT  | /movies                         | {"ranks":["2"]}          | 400 | whole number
          PUT  | /movies                         | {"rows":4294967297}      | 400 | rows must be
          PUT  | /movies                         | {"kind":"round"}         | 400 | rectangular or gram
          PUT  | /movies                         | {"ranks":[5000]}         | 400 | from 1 to 1000
          PUT  | /%ff                            | {"ranks":[2]}            | 400 | UTF-8
          """)
  void everyErrorIsAProblem(String method, String path, String body, int status, String detail) {
    Reply reply = client.call(method, "/api/v1/matrices" + path, body == null ? "" : body);
    assertThat(reply.problem(status)).contains(detail);
  }

  @Test
  void malformedAndOversizedRequestsAreProblemsToo() throws IOException {
    for (String path : List.of("/api/v1/matrices/%zz", "/api/v1/matrices/%00", "/../x")) {
      assertThat(site.raw("GET " + path, "Host: localhost"))
          .startsWith("HTTP/1.1 400")
          .contains("application/problem+json");
    }
    client.call("PUT", MOVIES, " ".repeat(270_000)).problem(413);
    client.get("/assets/..%2Fdefaults.conf").problem(404);
    assertThat(client.call("POST", MOVIES, "").header("Allow")).contains("GET", "PUT", "DELETE");
  }

  @Test
  void aSlowSolveIsCancelledAndABusySolverIsReported() {
    try (Site hasty = Site.start("http.query-timeout = 50ms")) {
      hasty.matrices().fill("movies", 3, 3);
      hasty.matrices().stuck = new CompletableFuture<>();
      assertThat(hasty.client().get(MOVIES + "/suggestions").problem(503))
          .contains("query-timeout");
      assertThat(hasty.matrices().stuck).isCancelled();
    }
    site.matrices().stuck = CompletableFuture.failedFuture(new Matrices.Unavailable("too many"));
    Reply busy = client.get(MOVIES + "/suggestions");
    assertThat(busy.problem(503)).isEqualTo("too many");
    assertThat(busy.header("Retry-After")).isEqualTo("1");
  }

  @Test
  void healthFollowsTheService() {
    client.get("/health/ready").ok();
    site.matrices().notReady = "restoring";
    assertThat(client.get("/health/ready").problem(503)).isEqualTo("restoring");
    assertThat(client.call("HEAD", "/health/ready", "").status()).isEqualTo(503);
    assertThat(client.get("/api/v1/matrices").ok().get("complete").asBoolean()).isFalse();
    client.get("/health/live").ok();
    site.matrices().live = false;
    client.get("/health/live").problem(503);

    try (WebServer starting = WebServer.bind(Site.settings(""), Metrics.newRegistry())) {
      Caller early = new Caller(starting.address());
      early.get("/health/live").ok();
      early.get("/health/ready").problem(503);
      early.get(MOVIES).problem(503);
    }
  }
}
