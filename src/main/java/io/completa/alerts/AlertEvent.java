package io.completa.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.engine.Report;
import io.completa.formats.ReportJson;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Locale;

/**
 * An incident opening or closing: one record of the alerts topic.
 *
 * @param id the incident's id, shared by both of its events
 * @param rule the rule's name
 * @param state whether the incident opens or closes
 * @param time when that happened
 * @param since when the incident opened
 * @param report the latest report at that time
 * @param finding how the matrix then stood to the rule's conditions, as words that follow its name
 */
public record AlertEvent(
    String id,
    String rule,
    State state,
    Instant time,
    Instant since,
    Report report,
    String finding) {
  static final ObjectMapper JSON = new ObjectMapper();

  /** Whether an incident is open. */
  public enum State {
    FIRING,
    RESOLVED;

    /** The name in JSON. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The event as a new JSON object. */
  public ObjectNode toTree() {
    return JSON.createObjectNode()
        .put("id", id)
        .put("rule", rule)
        .put("state", state.label())
        .put("time", time.toString())
        .put("since", since.toString())
        .put("finding", finding)
        .set("report", ReportJson.toJson(report));
  }

  /** The event as the value of a Kafka record. */
  public byte[] toJson() {
    return toTree().toString().getBytes(UTF_8);
  }

  /**
   * Reads what {@link #toJson} wrote.
   *
   * @throws IllegalArgumentException if it is something else
   */
  public static AlertEvent parse(byte[] json) {
    return fromTree(tree(json));
  }

  /**
   * Reads what {@link #toTree} made.
   *
   * @throws IllegalArgumentException if it is something else
   */
  public static AlertEvent fromTree(JsonNode json) {
    Report report = ReportJson.fromJson(json.required("report"));
    return new AlertEvent(
        json.required("id").asText(),
        json.required("rule").asText(),
        State.valueOf(json.required("state").asText().toUpperCase(Locale.ROOT)),
        instant(json.required("time")),
        instant(json.required("since")),
        report,
        json.path("finding").asText(Condition.status(report)));
  }

  static JsonNode tree(byte[] json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new IllegalArgumentException("not JSON", e);
    }
  }

  static Instant instant(JsonNode json) {
    try {
      return Instant.parse(json.asText());
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException("not an ISO 8601 time", e);
    }
  }
}
