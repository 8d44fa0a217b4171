package io.completa.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.completa.http.Caller.Reply;
import io.completa.matrix.IntakeStatus;
import io.javalin.Javalin;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Holds the OpenAPI document against the running server, in both directions. */
class OpenApiTest {
  private static final Map<String, String> SAMPLE_VALUES =
      Map.of(
          "rank",
          "2",
          "offset",
          "0",
          "limit",
          "5",
          "row",
          "u0",
          "column",
          "m0",
          "seconds",
          "5",
          "wait",
          "true",
          "level",
          "0.5",
          "search",
          "mov",
          "status",
          "NOT_COMPLETABLE");

  private final Site site = Site.start("");
  private final JsonNode document = site.client().get("/api/v1/openapi.json").ok();

  private record Operation(String method, String path, JsonNode json) {}

  @AfterEach
  void stop() {
    site.close();
  }

  private Stream<Operation> operations() {
    return document
        .get("paths")
        .propertyStream()
        .flatMap(
            path ->
                path.getValue()
                    .propertyStream()
                    .filter(field -> !field.getKey().equals("parameters"))
                    .map(
                        field ->
                            new Operation(
                                field.getKey().toUpperCase(Locale.ROOT),
                                path.getKey(),
                                field.getValue())));
  }

  @Test
  void theDocumentListsExactlyTheServersRoutes() {
    Routes routes = new Routes(Site.settings(""), Metrics.newRegistry());
    List<String> served =
        Javalin.create(config -> routes.addTo(config.routes))
            .unsafe
            .internalRouter
            .allHttpHandlers()
            .stream()
            .map(handler -> handler.endpoint.method.name() + " " + handler.endpoint.path)
            .filter(route -> !route.startsWith("HEAD") && !route.contains("/assets/"))
            .toList();
    assertThat(operations().map(operation -> operation.method() + " " + operation.path()))
        .containsExactlyInAnyOrderElementsOf(served);
  }

  @Test
  void everyOperationAnswersAsDocumented() {
    for (Operation operation : operations().toList()) {
      site.matrices().intake =
          new IntakeStatus(1, 2, 3, List.of(new IntakeStatus.Paused("t", 0, "why")));
      site.matrices().rate("movies", 9, 8, "a note");
      site.matrices().add("movies", "late", "m0");
      StringBuilder query = new StringBuilder("?");
      for (JsonNode parameter : operation.json().path("parameters")) {
        String name = resolve(parameter).get("name").asText();
        if (name.equals("column") && operation.path().endsWith("suggestions")) {
          continue; // It excludes row.
        }
        query
            .append(name)
            .append('=')
            .append(name.equals("ratings") ? "true" : SAMPLE_VALUES.get(name))
            .append('&');
      }
      String body =
          switch (operation.method()) {
            case "PUT" -> "{\"ranks\":[1,2]}";
            case "POST" ->
                "{\"%s\":[{\"row\":\"late\",\"column\":\"m1\"}]}"
                    .formatted(operation.path().endsWith("/estimates") ? "cells" : "candidates");
            default -> "";
          };
      String path = operation.path().replace("{id}", "movies").replace("{line}", "late") + query;
      Reply reply = site.client().call(operation.method(), path, body);
      assertThat(reply.status()).as(path).isBetween(200, 299);
      conforms(reply, operation.json().get("responses").required(Integer.toString(reply.status())));
    }
    conforms(
        site.client().get(Caller.path("nothing")), document.at("/components/responses/Problem"));
  }

  private void conforms(Reply reply, JsonNode response) {
    if (!response.has("content")) {
      assertThat(reply.body()).isEmpty();
      return;
    }
    String type = reply.header("Content-Type").replaceFirst(";.*", "");
    ObjectNode schema = response.get("content").required(type).get("schema").deepCopy();
    if (schema.has("$ref")) {
      schema.put("unevaluatedProperties", false).putObject("$defs").setAll(schemas());
      String local = schema.toString().replace("#/components/schemas/", "#/$defs/");
      SchemaRegistry registry =
          SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);
      assertThat(registry.getSchema(local).validate(reply.json())).as(reply.body()).isEmpty();
    }
  }

  private ObjectNode schemas() {
    return (ObjectNode) document.at("/components/schemas");
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? document.requiredAt(node.get("$ref").asText().substring(1)) : node;
  }
}
