package io.completa.formats.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.completa.config.Configuration;
import io.completa.engine.Kind;
import io.completa.engine.Monitor;
import io.completa.engine.Settings;
import io.completa.tables.Tables;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Decoders for subscriptions to the topic {@code t}. Tests write JSON with single quotes. */
final class Decoding {
  static final String ENTRIES = "completa.entries";

  final List<String> warnings = new ArrayList<>();
  final Map<String, byte[]> headers = new HashMap<>(Map.of("h", bytes("header")));

  /** The causes given by the decoders and by the tables. */
  final List<String> rejections = new ArrayList<>();

  /** The rating of each change. */
  final List<Double> ratings = new ArrayList<>();

  private final Function<String, List<RecordDecoder>> decoders;
  private final Monitor monitor = new Monitor("t", Settings.of(Kind.RECTANGULAR, 1));
  private final Tables tables = new Tables("t", monitor);

  Decoding(String keys) {
    this(keys, new RecordLimits(40, 4000, 8));
  }

  Decoding(String keys, RecordLimits limits) {
    decoders = subscriptions("{topic = t, " + keys + "}").newDecoders(limits, warnings::add);
  }

  static Subscriptions subscriptions(String items) {
    return Subscriptions.from(
        Configuration.parse("completa.subscriptions = [" + items + "]"),
        ENTRIES,
        List.of("completa.status", "completa.rejected"),
        List.of());
  }

  static byte[] bytes(String text) {
    return text == null ? null : text.replace('\'', '"').getBytes(UTF_8);
  }

  String id() {
    return decoders.apply("t").get(0).id();
  }

  /** Puts entries, as {@code row/column}, in the matrix as a release that kept no keys did. */
  Decoding holding(String... entries) {
    for (String entry : entries) {
      tables.add(entry.replaceFirst("/.*", ""), entry.replaceFirst(".*/", ""));
    }
    return this;
  }

  /** The entries that all the changes so far leave, as {@code row/column}. */
  List<String> entries() {
    List<String> entries = new ArrayList<>();
    monitor.snapshot().forEachEntry((row, column) -> entries.add(row + "/" + column));
    return entries;
  }

  String of(String value) {
    return of(null, value);
  }

  String of(String key, String value) {
    return of("t", bytes(key), bytes(value));
  }

  /** Changes as {@code +matrix/row/column}, or the outcome and its cause. */
  String of(String topic, byte[] key, byte[] value) {
    List<String> shown = new ArrayList<>();
    for (RecordDecoder decoder : decoders.apply(topic)) {
      Decoded decoded = decoder.decode(key, value, headers::get);
      if (decoded instanceof Decoded.Accepted accepted) {
        accepted.changes().forEach(change -> shown.add(apply(change)));
        if (accepted.passedOver()) {
          shown.add("passed over");
        }
      } else {
        shown.add(decoded.toString());
        rejections.add(decoded.toString());
      }
    }
    return String.join(" ", shown);
  }

  private String apply(Change c) {
    ratings.add(c.rating());
    Tables.Effect effect =
        c.keyed() != null
            ? tables.apply(c.keyed(), c.row(), c.column())
            : c.retraction()
                ? tables.retract(c.row(), c.column(), c.time())
                : tables.add(c.row(), c.column());
    if (effect.complaint() != null) {
      rejections.add(effect.complaint());
    }
    String action = c.keyed() != null ? c.keyed().action() + ":" : c.retraction() ? "-" : "+";
    return action
        + c.matrix()
        + "/"
        + c.row()
        + "/"
        + c.column()
        + (c.time() == Monitor.NO_TIME ? "" : " at " + Instant.ofEpochMilli(c.time()));
  }
}
