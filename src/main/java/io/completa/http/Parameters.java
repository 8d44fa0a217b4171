package io.completa.http;

import io.completa.formats.SafeText;
import io.javalin.http.Context;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.eclipse.jetty.util.UrlEncoded;
import org.jspecify.annotations.Nullable;

/** A request's parameters, checked. Every fault is a {@link Problem} that names the parameter. */
final class Parameters {
  /** In place of the id in a path, it says that the id is in the query. */
  static final String ID_IN_QUERY = "-";

  private final Context ctx;
  private final Map<String, String> query = new TreeMap<>();

  Parameters(Context ctx) {
    this.ctx = ctx;
    String raw = ctx.queryString();
    if (raw != null) {
      decode(raw, this::add);
    }
  }

  /** Javalin would put U+FFFD for bad bytes, and so take different ids for one. */
  private static void decode(String raw, BiConsumer<String, String> pairs) {
    try {
      UrlEncoded.decodeUtf8To(raw, 0, raw.length(), pairs, false, false, false);
    } catch (IllegalArgumentException e) {
      throw Problem.badRequest("the address is not percent-encoded UTF-8");
    }
  }

  private void add(String name, String value) {
    if (query.put(name, value) != null) {
      throw Problem.badRequest(SafeText.quoted(name) + " is given twice");
    }
  }

  /** The query's parameters, as a new map. */
  Map<String, String> all() {
    return new TreeMap<>(query);
  }

  /** Clients rewrite the path segments "." and "..", so an id may come in the query instead. */
  String matrix() {
    return id("id", "matrix");
  }

  /** The id of the row or the column in the path; likewise. */
  String line(String name) {
    return id("line", name);
  }

  private String id(String segment, String name) {
    decode(ctx.path(), (unused, value) -> {});
    String inPath = ctx.pathParam(segment);
    String id = inPath.equals(ID_IN_QUERY) ? query.getOrDefault(name, inPath) : inPath;
    if (id.isEmpty()) {
      throw Problem.badRequest(name + " cannot be empty");
    }
    return id;
  }

  @Nullable String optional(String name) {
    return query.get(name);
  }

  String required(String name) {
    String value = query.get(name);
    if (value == null) {
      throw Problem.badRequest("the parameter " + name + " is missing");
    }
    return value;
  }

  boolean flag(String name, boolean fallback) {
    return switch (query.getOrDefault(name, Boolean.toString(fallback))) {
      case "true" -> true;
      case "false" -> false;
      default -> throw Problem.badRequest(name + " must be true or false");
    };
  }

  double probability(String name, double fallback) {
    String text = query.get(name);
    if (text == null) {
      return fallback;
    }
    double value = text.matches("0?\\.[0-9]{1,15}") ? Double.parseDouble(text) : 0;
    if (value == 0) {
      throw Problem.badRequest(name + " must be between 0 and 1, such as 0.9");
    }
    return value;
  }

  int integer(String name, int fallback, int min, int max) {
    String text = query.get(name);
    if (text == null) {
      return fallback;
    }
    long value = text.matches("[0-9]{1,10}") ? Long.parseLong(text) : -1;
    if (value < min || value > max) {
      throw Problem.badRequest(name + " must be a whole number from " + min + " to " + max);
    }
    return (int) value;
  }
}
