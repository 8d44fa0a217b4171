package io.completa.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.engine.Analysis;
import io.completa.engine.Blockers;
import io.completa.engine.Snapshot;
import io.completa.formats.EntriesCsv;
import io.completa.http.MatrixRequest.Checked;
import io.completa.matrix.History;
import io.completa.matrix.MatrixView;
import io.completa.store.Command;
import io.completa.store.Definition;
import io.javalin.http.Context;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;

/** The answers about one matrix, given by the instance that hosts it. */
final class MatrixRoutes {
  private MatrixRoutes() {}

  static void get(MatrixRequest request) {
    ApiJson.send(request.ctx(), ApiJson.matrix(request.view()));
  }

  static void put(MatrixRequest request) throws InterruptedException {
    Definition definition = ApiJson.definition(RequestBodies.read(request.ctx()));
    request.commit(request.matrices().define(request.matrix(), definition), Duration.ZERO);
    get(request);
  }

  static void delete(MatrixRequest request) throws InterruptedException {
    remove(request, Command.Forget::new);
  }

  static void erase(MatrixRequest request, Blockers.Axis axis, String line)
      throws InterruptedException {
    boolean row = axis == Blockers.Axis.ROW;
    remove(request, id -> new Command.Erase(id, row ? line : "", row ? "" : line));
  }

  private static void remove(MatrixRequest request, Function<String, Command.Request> what)
      throws InterruptedException {
    Duration patience = request.parameters().flag("wait", true) ? request.timeout() : Duration.ZERO;
    if (!request.commit(request.matrices().remove(request.matrix(), what, patience), patience)) {
      throw request.notFound();
    }
    request.ctx().status(204);
  }

  static void history(MatrixRequest request) {
    MatrixView view = request.view();
    int asked = request.rank(view);
    boolean all = request.parameters().optional("rank") == null;
    IntPredicate wanted = rank -> all || rank == asked;
    History history = view.history();
    ObjectNode json = ApiJson.object().put("matrix", view.matrix());
    ArrayNode changes = json.putArray("changes");
    history.changes().stream()
        .filter(change -> wanted.test(change.report().rank()))
        .forEach(change -> changes.add(change.toJson()));
    ArrayNode alerts = json.putArray("alerts");
    history.alerts().stream()
        .filter(alert -> wanted.test(alert.report().rank()))
        .forEach(alert -> alerts.add(alert.toTree()));
    ArrayNode samples = json.putArray("samples");
    for (History.Sample sample : history.samples()) {
      if (wanted.test(sample.rank())) {
        ObjectNode item = samples.addObject();
        item.put("time", sample.time().toString())
            .put("rank", sample.rank())
            .put("entries", sample.entries())
            .put("coverage", sample.coverage());
        Optional.ofNullable(sample.noiseGain()).ifPresent(gain -> item.put("noiseGain", gain));
        Optional.ofNullable(sample.error()).ifPresent(error -> item.put("error", error));
      }
    }
    ApiJson.send(request.ctx(), json);
  }

  static void blockers(MatrixRequest request) throws InterruptedException {
    Parameters parameters = request.parameters();
    int offset = parameters.integer("offset", 0, 0, MatrixList.MAX_OFFSET);
    int limit = parameters.integer("limit", MatrixList.DEFAULT_LIMIT, 1, MatrixList.MAX_LIMIT);
    Checked checked = request.checked();
    Blockers blockers =
        request.solve(checked, control -> checked.analysis().blockers(offset, limit));
    ObjectNode json = checked.json();
    blockers.causes().forEach(json.putArray("causes")::add);
    json.put("total", blockers.total()).put("offset", offset).put("limit", limit);
    ArrayNode items = json.putArray("blockers");
    for (Blockers.Item item : blockers.items()) {
      items
          .addObject()
          .put("axis", item.axis().name().toLowerCase(Locale.ROOT))
          .put("id", item.id())
          .put("entries", item.entries())
          .put("entriesInCore", item.entriesInCore())
          .put("lacks", item.lacks());
    }
    ApiJson.send(request.ctx(), json);
  }

  static void picture(MatrixRequest request) throws InterruptedException {
    Checked checked = request.checked();
    ObjectNode picture = request.solve(checked, control -> Picture.of(checked.analysis(), control));
    ApiJson.send(request.ctx(), checked.json().setAll(picture));
  }

  static void ranks(MatrixRequest request) throws InterruptedException {
    Duration asked = Duration.ofSeconds(request.parameters().integer("seconds", 3, 1, 86_400));
    Duration limit =
        Collections.min(List.of(asked, request.timeout().multipliedBy(2).dividedBy(3)));
    Checked checked = request.checked();
    ObjectNode curve =
        request.solve(
            checked, control -> RankCurve.of(checked.analysis().snapshot(), limit, control));
    ApiJson.send(request.ctx(), checked.json().setAll(curve));
  }

  static void core(MatrixRequest request) {
    boolean ratings = request.parameters().flag("ratings", false);
    Analysis analysis = request.checked().analysis();
    if (ratings && !analysis.snapshot().settings().values()) {
      throw Problem.badRequest("ratings need the setting values, which is off for this matrix");
    }
    download(
        request,
        "core-%.60s-rank-" + analysis.report().rank(),
        lines -> EntriesCsv.writeCore(analysis, ratings, lines));
  }

  static void certificate(MatrixRequest request) {
    Analysis analysis = request.checked().analysis();
    send(
        request,
        "certificate-%.60s-rank-" + analysis.report().rank() + ".json",
        "application/json",
        analysis::writeCertificate);
  }

  static void entries(MatrixRequest request) throws InterruptedException {
    Snapshot entries = request.entries();
    download(request, "%.60s", lines -> EntriesCsv.write(entries, lines));
  }

  private static void download(MatrixRequest request, String file, Consumer<Consumer<String>> csv) {
    send(
        request,
        file + ".csv",
        "text/csv; charset=utf-8",
        out -> csv.accept(line -> write(out, line)));
  }

  private interface Body {
    void writeTo(Writer out) throws IOException;
  }

  /** Streams a file, whose name is a format that takes the matrix's. */
  private static void send(MatrixRequest request, String file, String type, Body body) {
    Context ctx = request.ctx();
    String name = file.formatted(request.matrix().replaceAll("[^A-Za-z0-9_-]+", "_"));
    ctx.contentType(type).header("Content-Disposition", "attachment; filename=\"" + name + "\"");
    try {
      Writer out = new BufferedWriter(new OutputStreamWriter(ctx.res().getOutputStream(), UTF_8));
      body.writeTo(out);
      out.flush();
    } catch (IOException | UncheckedIOException e) {
      WebServer.abort(ctx, e);
    }
  }

  private static void write(Writer out, String line) {
    try {
      out.write(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
