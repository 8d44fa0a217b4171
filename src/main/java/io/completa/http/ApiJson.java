package io.completa.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.alerts.AlertEvent;
import io.completa.engine.Analysis;
import io.completa.engine.RankChoice;
import io.completa.engine.Report;
import io.completa.formats.ReportJson;
import io.completa.formats.SafeText;
import io.completa.matrix.Job;
import io.completa.matrix.MatrixView;
import io.completa.store.Definition;
import io.completa.store.Setting;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The JSON that several routes share. */
final class ApiJson {
  /** Each has the name of the report's field that it fills. */
  private static final Map<Job.Work, String> MEASUREMENTS =
      Map.of(
          Job.Work.NOISE_GAIN,
          "noiseGain",
          Job.Work.FIT,
          "accuracy",
          Job.Work.FORECAST,
          "forecast");

  static final ObjectMapper MAPPER =
      new ObjectMapper()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private ApiJson() {}

  static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  static void send(Context ctx, JsonNode json) {
    ctx.contentType("application/json").result(bytes(json));
  }

  static byte[] bytes(JsonNode json) {
    return (json + "\n").getBytes(UTF_8);
  }

  static JsonNode parse(byte[] body) {
    try {
      return MAPPER.readTree(body);
    } catch (IOException e) {
      throw Problem.badRequest("the body is not valid JSON");
    }
  }

  /**
   * Reads the body of a PUT. A misspelt field is refused, since ignoring it changes the verdict.
   */
  static Definition definition(byte[] body) {
    JsonNode json = parse(body);
    List<String> fields = Setting.ALL.stream().map(one -> one.field).toList();
    String expected = "the body must be a JSON object with any of " + String.join(", ", fields);
    if (!json.isObject()) {
      throw Problem.badRequest(expected);
    }
    for (Map.Entry<String, JsonNode> field : json.properties()) {
      if (!fields.contains(field.getKey())) {
        throw Problem.badRequest(expected + ", not " + SafeText.quoted(field.getKey()));
      }
    }
    try {
      return Definition.fromJson(json);
    } catch (IllegalArgumentException e) {
      throw Problem.badRequest(String.valueOf(e.getMessage()));
    }
  }

  static ObjectNode matrix(MatrixView view) {
    ObjectNode json =
        object()
            .put("matrix", view.matrix())
            .put("entries", view.entries())
            .put("upToDate", view.upToDate());
    json.set(
        "settings",
        Definition.of(view.settings())
            .abridged()
            .toJson()
            .removeIf(value -> value.asText().equals("none")));
    List<Report> reports = view.reports();
    json.putArray("reports").addAll(reports.stream().map(ReportJson::toJson).toList());
    RankChoice choice = RankChoice.among(reports);
    if (choice != null) {
      ObjectNode best = json.putObject("bestRank").put("rank", choice.rank());
      choice.notes().forEach(best.putArray("notes")::add);
    }
    json.putArray("alerts").addAll(view.firing().stream().map(AlertEvent::toTree).toList());
    Instant now = Instant.now();
    ArrayNode checks = json.put("reportAgeSeconds", view.reportAge(now)).putArray("checks");
    for (MatrixView.Progress rank : view.progress()) {
      ObjectNode check =
          checks.addObject().put("rank", rank.rank()).put("upToDate", view.upToDate(rank.rank()));
      describe(rank, now, check);
      for (MatrixView.Progress job : view.results().jobs()) {
        String name = MEASUREMENTS.get(job.key().work());
        if (name != null && job.rank() == rank.rank()) {
          describe(job, now, check.putObject(name));
        }
      }
    }
    view.notes().forEach(json.putArray("notes")::add);
    return json.put("setAside", view.setAside()).put("failure", view.failure());
  }

  private static void describe(MatrixView.Progress job, Instant now, ObjectNode json) {
    Analysis result = job.result();
    json.put("checkedAt", Objects.toString(job.checkedAt(), null))
        .put("entries", result == null ? null : (Long) result.report().entries())
        .put("reportAgeSeconds", job.age(now))
        .put("failure", job.failure());
  }
}
