package io.completa.formats;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.engine.Cell;
import io.completa.engine.Kind;
import io.completa.engine.Report;
import io.completa.engine.Status;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A report's JSON, the same on the command line, in Kafka and over HTTP. */
public final class ReportJson {
  private ReportJson() {}

  /** A new object, to which the caller may add fields. Its {@code toString()} is compact JSON. */
  public static ObjectNode toJson(Report report) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("matrix", report.matrix())
        .put("kind", name(report.kind()))
        .put("rank", report.rank())
        .put("offsets", report.offsets())
        .put("status", report.status().name())
        .put("settled", report.settled())
        .put("reason", report.reason())
        .put("rows", report.rows())
        .put("columns", report.columns())
        .put("entries", report.entries())
        .put("degreesOfFreedom", report.degreesOfFreedom());
    ObjectNode core =
        json.putObject("core")
            .put("rows", report.core().rows())
            .put("columns", report.core().columns())
            .put("coverage", report.core().coverage());
    if (report.core().entries() != null) {
      core.put("entries", report.core().entries());
    }
    Report.LeftOut leftOut = report.leftOut();
    if (leftOut != null) {
      json.putObject("leftOut")
          .put("rows", leftOut.rows())
          .put("columns", leftOut.columns())
          .put("entries", leftOut.entries());
    }
    Report.Forecast forecast = report.forecast();
    if (forecast != null) {
      json.putObject("forecast")
          .put("entries", forecast.entries())
          .put("low", forecast.low())
          .put("high", forecast.high())
          .put("seconds", forecast.seconds())
          .put("reason", forecast.reason());
    }
    Report.Bound bound = report.core().bound();
    if (bound != null) {
      core.putObject("bound").put("rows", bound.rows()).put("columns", bound.columns());
    }
    Report.NoiseGain gain = report.noiseGain();
    if (gain != null) {
      json.putObject("noiseGain")
          .put("median", significant(gain.median()))
          .put("p95", significant(gain.p95()))
          .put("samplingError", significant(gain.samplingError()))
          .put("converged", gain.converged())
          .put("iterations", gain.iterations());
    } else if (report.quality().noiseGainMeasured()) {
      json.putNull("noiseGain");
    }
    Report.Accuracy accuracy = report.accuracy();
    if (accuracy != null) {
      ObjectNode told = json.putObject("accuracy").put("error", significant(accuracy.error()));
      Double relative = accuracy.relativeError();
      if (relative != null) {
        told.put("relativeError", significant(relative));
      }
      told.put("noise", significant(accuracy.noise()))
          .put("ratings", accuracy.ratings())
          .put("withoutRating", accuracy.withoutRating())
          .put("ignored", accuracy.ignored())
          .put("heldOut", accuracy.heldOut());
    }
    json.putObject("solver")
        .put("iterations", report.solver().iterations())
        .put("millis", Math.round(report.solver().millis() * 1000) / 1000.0);
    return json;
  }

  /** An array of objects with {@code row} and {@code column}. */
  public static ArrayNode toJson(List<Cell> cells) {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    cells.forEach(cell -> json.addObject().put("row", cell.row()).put("column", cell.column()));
    return json;
  }

  /**
   * Reads a report, passing over fields that it does not know.
   *
   * @throws IllegalArgumentException if a field is missing or wrong
   */
  public static Report fromJson(JsonNode json) {
    JsonNode core = json.path("core");
    JsonNode bound = core.path("bound");
    JsonNode solver = json.path("solver");
    JsonNode leftOut = json.path("leftOut");
    return new Report(
        text(json, "matrix"),
        kind(text(json, "kind")),
        number(json, "rank").intValue(),
        Status.valueOf(text(json, "status")),
        text(json, "reason"),
        number(json, "rows").intValue(),
        number(json, "columns").intValue(),
        number(json, "entries").longValue(),
        optional(json, "degreesOfFreedom"),
        new Report.Core(
            number(core, "rows").intValue(),
            number(core, "columns").intValue(),
            number(core, "coverage").doubleValue(),
            bound.isObject()
                ? new Report.Bound(
                    number(bound, "rows").intValue(), number(bound, "columns").intValue())
                : null,
            optional(core, "entries")),
        new Report.Solver(
            number(solver, "iterations").longValue(), number(solver, "millis").doubleValue()),
        json.path("settled").asBoolean(true),
        json.path("offsets").asBoolean(false),
        quality(json)
            .withAccuracy(accuracy(json.path("accuracy")))
            .withForecast(forecast(json.path("forecast"))),
        leftOut.isObject()
            ? new Report.LeftOut(
                number(leftOut, "rows").intValue(),
                number(leftOut, "columns").intValue(),
                number(leftOut, "entries").longValue())
            : null);
  }

  private static Report.@Nullable Forecast forecast(JsonNode json) {
    return !json.isObject()
        ? null
        : new Report.Forecast(
            optional(json, "entries"),
            optional(json, "low"),
            optional(json, "high"),
            optional(json, "seconds"),
            json.path("reason").textValue());
  }

  private static @Nullable Long optional(JsonNode json, String name) {
    return json.hasNonNull(name) ? number(json, name).longValue() : null;
  }

  private static Report.@Nullable Accuracy accuracy(JsonNode json) {
    return !json.isObject()
        ? null
        : new Report.Accuracy(
            number(json, "error").doubleValue(),
            number(json, "noise").doubleValue(),
            json.path("ratings").asLong(),
            json.path("withoutRating").asLong(),
            json.path("ignored").asLong(),
            json.path("heldOut").asLong(),
            json.has("relativeError") ? number(json, "relativeError").doubleValue() : null);
  }

  private static Report.Quality quality(JsonNode json) {
    JsonNode gain = json.path("noiseGain");
    if (!gain.isObject()) {
      return gain.isNull()
          ? Report.Quality.UNMEASURED.withNoiseGain(null)
          : Report.Quality.UNMEASURED;
    }
    return Report.Quality.UNMEASURED.withNoiseGain(
        new Report.NoiseGain(
            number(gain, "median").doubleValue(),
            number(gain, "p95").doubleValue(),
            gain.path("samplingError").asDouble(),
            gain.path("converged").asBoolean(true),
            gain.path("iterations").asLong()));
  }

  /** A sampled figure, to the four digits that are more than it has. */
  public static double significant(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(4)).doubleValue()
        : Double.MAX_VALUE;
  }

  /** What {@code toString()} gives, without the start-up time of an object mapper. */
  public static String compact(JsonNode json) {
    StringBuilder text = new StringBuilder();
    append(json, text);
    return text.toString();
  }

  private static void append(JsonNode json, StringBuilder text) {
    if (json.isTextual()) {
      JsonStringEncoder.getInstance().quoteAsString(json.textValue(), text.append('"'));
      text.append('"');
    } else if (json.isContainerNode()) {
      text.append(json.isArray() ? '[' : '{');
      Iterator<String> names = json.fieldNames();
      String separator = "";
      for (JsonNode child : json) {
        text.append(separator).append(names.hasNext() ? '"' + names.next() + "\":" : "");
        append(child, text);
        separator = ",";
      }
      text.append(json.isArray() ? ']' : '}');
    } else {
      text.append(json.asText());
    }
  }

  /** A kind as users write it. */
  public static String name(Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  /**
   * The kind with this name, in any case.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Kind kind(String name) {
    for (Kind kind : Kind.values()) {
      if (kind.name().equalsIgnoreCase(name)) {
        return kind;
      }
    }
    throw new IllegalArgumentException(
        "kind must be rectangular or gram, not " + SafeText.quoted(name));
  }

  private static String text(JsonNode json, String name) {
    return field(json, name, JsonNode::isTextual).textValue();
  }

  private static JsonNode number(JsonNode json, String name) {
    return field(json, name, JsonNode::isNumber);
  }

  private static JsonNode field(JsonNode json, String name, Predicate<JsonNode> valid) {
    JsonNode field = json.path(name);
    if (!valid.test(field)) {
      throw new IllegalArgumentException("the report's " + name + " is missing or of a wrong type");
    }
    return field;
  }
}
