package io.completa.http;

import io.completa.engine.Blockers;
import io.completa.matrix.Matrices;
import io.completa.matrix.Matrices.Owner;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The table of routes, and the choice of the instance that answers each. */
final class Routes {
  private static final Map<String, String> CONTENT_TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "svg", "image/svg+xml",
          "json", "application/json");

  private final PrometheusMeterRegistry meters;
  private final Duration queryTimeout;
  private final Peers peers;
  private volatile @Nullable Matrices served;

  @FunctionalInterface
  private interface MatrixHandler {
    void answer(MatrixRequest request) throws InterruptedException;
  }

  Routes(HttpSettings settings, PrometheusMeterRegistry meters) {
    this.meters = meters;
    this.queryTimeout = settings.queryTimeout();
    this.peers = new Peers(settings.token());
  }

  void serve(Matrices matrices) {
    served = matrices;
  }

  void addTo(RoutesConfig routes) {
    read(routes, "/", ctx -> resource(ctx, "page/", "index.html"));
    read(routes, "/assets/{file}", ctx -> resource(ctx, "page/", ctx.pathParam("file")));
    read(routes, "/api/v1/openapi.json", ctx -> resource(ctx, "", "openapi.json"));
    read(routes, "/health/live", this::live);
    read(routes, "/health/ready", this::ready);
    read(routes, "/metrics", this::metrics);
    read(routes, InstanceList.PATH, ctx -> InstanceList.answer(ctx, matrices(), peers));
    read(routes, MatrixList.PATH, ctx -> MatrixList.answer(ctx, matrices(), peers));

    String matrix = MatrixList.PATH + "/{id}";
    read(routes, matrix, atOwner("", Duration.ZERO, MatrixRoutes::get));
    routes.put(matrix, atOwner("", queryTimeout, MatrixRoutes::put));
    routes.delete(matrix, atOwner("", queryTimeout.multipliedBy(2), MatrixRoutes::delete));
    for (String line : List.of("row", "column")) {
      routes.delete(
          matrix + "/" + line + "s/{line}",
          ctx -> {
            String id = new Parameters(ctx).line(line);
            atOwner(
                    "/" + line + "s/" + Parameters.ID_IN_QUERY,
                    Map.of(line, id),
                    queryTimeout.multipliedBy(2),
                    request ->
                        MatrixRoutes.erase(
                            request,
                            line.equals("row") ? Blockers.Axis.ROW : Blockers.Axis.COLUMN,
                            id))
                .handle(ctx);
          });
    }
    routes.post(
        matrix + "/suggestions",
        atOwner("/suggestions", queryTimeout, AdviceRoutes::suggestionsAmong));
    routes.post(
        matrix + "/estimates", atOwner("/estimates", queryTimeout, AdviceRoutes::estimates));
    Map.<String, MatrixHandler>of(
            "/history", MatrixRoutes::history,
            "/blockers", MatrixRoutes::blockers,
            "/suggestions", AdviceRoutes::suggestions,
            "/core", MatrixRoutes::core,
            "/certificate", MatrixRoutes::certificate,
            "/entries", MatrixRoutes::entries,
            "/ranks", MatrixRoutes::ranks,
            "/entry", AdviceRoutes::entry,
            "/weak-points", AdviceRoutes::weakPoints,
            "/picture", MatrixRoutes::picture)
        .forEach((part, local) -> read(routes, matrix + part, atOwner(part, queryTimeout, local)));
  }

  /** Left alone, Javalin answers HEAD with 200 whatever GET would say. */
  private static void read(RoutesConfig routes, String path, Handler handler) {
    routes.addHttpHandler(HandlerType.GET, path, handler);
    routes.addHttpHandler(HandlerType.HEAD, path, handler);
  }

  private Handler atOwner(String part, Duration work, MatrixHandler local) {
    return atOwner(part, Map.of(), work, local);
  }

  /** The ids go into the query of a request that is forwarded. */
  private Handler atOwner(
      String part, Map<String, String> ids, Duration work, MatrixHandler local) {
    return ctx -> {
      Matrices matrices = matrices();
      Parameters parameters = new Parameters(ctx);
      String matrix = parameters.matrix();
      Owner owner = matrices.owner(matrix);
      if (owner instanceof Owner.Here) {
        local.answer(new MatrixRequest(ctx, parameters, matrices, matrix, queryTimeout));
      } else if (owner instanceof Owner.Peer peer && !Peers.isForwarded(ctx)) {
        Map<String, String> query = parameters.all();
        query.put("matrix", matrix);
        query.putAll(ids);
        String path = MatrixList.PATH + "/" + Parameters.ID_IN_QUERY + part;
        peers.forward(ctx, peer.url(), path, query, work);
      } else {
        throw Problem.unavailable(
            "this matrix is being restored, or is moving to another instance");
      }
    };
  }

  private Matrices matrices() {
    Matrices matrices = served;
    if (matrices == null) {
      throw Problem.unavailable("the service is starting");
    }
    return matrices;
  }

  private void live(Context ctx) {
    Matrices matrices = served;
    if (matrices != null && !matrices.live()) {
      throw Problem.unavailable("this instance has stopped working; restart it");
    }
    ApiJson.send(ctx, ApiJson.object().put("status", "live"));
  }

  private void ready(Context ctx) {
    Optional<String> cause = matrices().whyNotReady();
    if (cause.isPresent()) {
      throw Problem.unavailable(cause.get());
    }
    ApiJson.send(ctx, ApiJson.object().put("status", "ready"));
  }

  private void metrics(Context ctx) {
    ctx.contentType("text/plain; version=0.0.4; charset=utf-8").result(meters.scrape());
  }

  private static void resource(Context ctx, String folder, String file) throws IOException {
    String type = CONTENT_TYPES.get(file.substring(file.lastIndexOf('.') + 1));
    boolean plain = file.matches("[a-z-]+\\.[a-z]+");
    try (InputStream in = plain ? Routes.class.getResourceAsStream(folder + file) : null) {
      if (in == null || type == null) {
        throw new Problem(404, "there is no such file");
      }
      ctx.contentType(type).result(in.readAllBytes());
    }
  }
}
