package io.completa.cli;

import io.completa.config.Configuration;
import io.completa.config.Section;
import io.completa.formats.InputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options with which {@code serve} subscribes to a topic without a configuration file. */
final class SubscriptionOptions {
  @Option(names = "--topic", paramLabel = "NAME", description = "Also read this topic of yours.")
  private @Nullable String topic;

  @Option(
      names = "--row",
      paramLabel = "FIELD",
      description = "Where its records hold the row: user.id, @key, @header.NAME, or a position.")
  private @Nullable String row;

  @Option(names = "--column", paramLabel = "FIELD", description = "Where they hold the column.")
  private @Nullable String column;

  @Option(
      names = "--value",
      paramLabel = "FIELD",
      description = "Where they hold the rating. Default: a field named like one.")
  private @Nullable String value;

  @Option(
      names = "--time",
      paramLabel = "FIELD",
      description = "Where they hold the time. Default: the Kafka record's own.")
  private @Nullable String time;

  @Option(
      names = "--missing",
      paramLabel = "VALUE",
      split = ",",
      description = "Ratings that mean \"not rated\", such as 0 or 99.")
  private @Nullable List<String> missing;

  @Option(
      names = "--matrix",
      paramLabel = "ID",
      description = "The matrix that the topic fills. Default: the topic's name.")
  private @Nullable String matrix;

  @Option(
      names = "--table",
      negatable = true,
      description = "The topic stands for a table: a key has the entry of its latest record.")
  private @Nullable Boolean table;

  /** The subscription that these options describe, if there is one. */
  List<Section> subscriptions() {
    Map<String, @Nullable Object> given = new HashMap<>();
    given.put("topic", topic);
    given.put("row", row);
    given.put("column", column);
    given.put("value", value);
    given.put("time", time);
    given.put("missing", missing);
    given.put("matrix", matrix);
    given.put("table", table);
    given.values().removeIf(option -> option == null);
    if (given.isEmpty()) {
      return List.of();
    }
    if (topic == null || row == null || column == null) {
      throw new InputException("a subscription needs --topic, --row and --column together");
    }
    return Configuration.load(null, Map.of("subscriptions", List.of(given)))
        .sections("subscriptions");
  }
}
