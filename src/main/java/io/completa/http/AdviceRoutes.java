package io.completa.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.engine.Analysis;
import io.completa.engine.Blockers.Axis;
import io.completa.engine.Cell;
import io.completa.engine.CellStatus;
import io.completa.engine.Completion;
import io.completa.engine.Control;
import io.completa.engine.Snapshot;
import io.completa.engine.Stability;
import io.completa.formats.ReportJson;
import io.completa.formats.WeakPointsJson;
import io.completa.http.MatrixRequest.Checked;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The answers about single cells, weak points and what to collect. */
final class AdviceRoutes {
  private static final int DEFAULT_SUGGESTIONS = 20;
  private static final int MAX_SUGGESTIONS = 100_000;

  private AdviceRoutes() {}

  static void entry(MatrixRequest request) throws InterruptedException {
    String row = request.parameters().required("row");
    String column = request.parameters().required("column");
    double level = request.parameters().probability("level", 0.9);
    Checked checked = request.checked();
    CellStatus status =
        request.solve(checked, control -> checked.analysis().cell(row, column, control));
    ObjectNode json = checked.json();
    describe(checked, checked.completion().orElse(null), new Cell(row, column), level, json);
    json.put("status", status.name());
    checked.completion().ifPresent(fitted -> json.put("level", level));
    Analysis measured = checked.gained().orElse(null);
    if (measured != null && measured.report().quality().noiseGainMeasured()) {
      Stability stability = measured.stability();
      OptionalDouble gain =
          stability == null ? OptionalDouble.empty() : stability.cell(row, column);
      json.put("noiseGain", gain.isPresent() ? ReportJson.significant(gain.getAsDouble()) : null);
    }
    ApiJson.send(request.ctx(), json);
  }

  static void estimates(MatrixRequest request) throws InterruptedException {
    double level = request.parameters().probability("level", 0.9);
    List<Cell> cells = cells(RequestBodies.read(request.ctx()), "cells", "cell");
    if (!request.view().settings().values()) {
      throw Problem.badRequest("estimates need the setting values, which is off for this matrix");
    }
    Checked checked = request.checked();
    Completion completion =
        checked
            .completion()
            .orElseThrow(() -> Problem.unavailable("no rating has been fitted at this rank yet"));
    ObjectNode answer =
        request.solve(
            checked,
            control -> {
              ObjectNode json = checked.json().put("level", level);
              ArrayNode estimates = json.putArray("estimates");
              cells.forEach(
                  cell -> describe(checked, completion, cell, level, estimates.addObject()));
              return json;
            });
    ApiJson.send(request.ctx(), answer);
  }

  private static void describe(
      Checked checked, @Nullable Completion completion, Cell cell, double level, ObjectNode json) {
    Snapshot snapshot = checked.analysis().snapshot();
    json.put("row", cell.row())
        .put("column", cell.column())
        .put("rowKnown", snapshot.has(Axis.ROW, cell.row()))
        .put("columnKnown", snapshot.has(Axis.COLUMN, cell.column()));
    snapshot.rating(cell).ifPresent(rating -> json.put("rating", rating));
    if (completion != null) {
      Completion.Estimate estimate = completion.estimate(cell.row(), cell.column(), level);
      json.put("estimate", estimate.value())
          .put("low", estimate.low())
          .put("high", estimate.high())
          .put("inCore", estimate.inCore());
    }
  }

  static void suggestions(MatrixRequest request) throws InterruptedException {
    int limit = limit(request);
    String row = request.parameters().optional("row");
    String column = request.parameters().optional("column");
    if (row != null && column != null) {
      throw Problem.badRequest("give row or column, not both");
    } else if (row != null) {
      suggest(request, (analysis, control) -> analysis.suggestFor(Axis.ROW, row, limit, control));
    } else if (column != null) {
      suggest(
          request, (analysis, control) -> analysis.suggestFor(Axis.COLUMN, column, limit, control));
    } else {
      suggest(request, (analysis, control) -> analysis.suggest(limit, control));
    }
  }

  static void suggestionsAmong(MatrixRequest request) throws InterruptedException {
    int limit = limit(request);
    List<Cell> candidates = cells(RequestBodies.read(request.ctx()), "candidates", "candidate");
    suggest(request, (analysis, control) -> analysis.suggest(limit, candidates, control));
  }

  static void weakPoints(MatrixRequest request) throws InterruptedException {
    int limit = request.parameters().integer("limit", 10, 1, MatrixList.MAX_LIMIT);
    if (!request.view().settings().noiseGain()) {
      throw Problem.badRequest(
          "weak points need the setting noiseGain, which is off for this matrix");
    }
    Checked checked = request.checked();
    Analysis measured =
        checked
            .gained()
            .orElseThrow(
                () -> Problem.unavailable("the noise gain at this rank has not been measured yet"));
    Stability stability = measured.stability();
    ObjectNode json = checked.json();
    if (stability == null) {
      json.setAll(
          WeakPointsJson.toJson(new Stability.WeakPoints(List.of(), List.of(), List.of(), 0)));
    } else {
      ObjectNode found =
          request.solve(checked, control -> describe(measured, stability, limit, control));
      json.setAll(found);
    }
    ApiJson.send(request.ctx(), json);
  }

  private static ObjectNode describe(
      Analysis measured, Stability stability, int limit, Control control) {
    ObjectNode json = WeakPointsJson.toJson(stability.weakPoints(limit, control));
    return json.set("map", GainMap.of(measured, stability, control));
  }

  private static int limit(MatrixRequest request) {
    return request.parameters().integer("limit", DEFAULT_SUGGESTIONS, 1, MAX_SUGGESTIONS);
  }

  private static void suggest(MatrixRequest request, BiFunction<Analysis, Control, List<Cell>> how)
      throws InterruptedException {
    Checked checked = request.checked();
    List<Cell> cells = request.solve(checked, control -> how.apply(checked.best(), control));
    ApiJson.send(request.ctx(), checked.json().set("suggestions", ReportJson.toJson(cells)));
  }

  private static List<Cell> cells(byte[] body, String field, String one) {
    String expected = "the body must be {\"" + field + "\":[{\"row\":ID,\"column\":ID},...]}";
    JsonNode json = ApiJson.parse(body);
    if (json.size() != 1 || !json.path(field).isArray()) {
      throw Problem.badRequest(expected);
    }
    List<Cell> cells = new ArrayList<>();
    for (JsonNode cell : json.path(field)) {
      if (!isId(cell.path("row")) || !isId(cell.path("column"))) {
        throw Problem.badRequest(expected + ", and " + one + " " + (cells.size() + 1) + " is not");
      }
      cells.add(new Cell(cell.path("row").asText(), cell.path("column").asText()));
    }
    return cells;
  }

  private static boolean isId(JsonNode json) {
    return json.isTextual() || json.isIntegralNumber();
  }
}
