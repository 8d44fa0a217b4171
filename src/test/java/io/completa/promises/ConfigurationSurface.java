package io.completa.promises;

import io.completa.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The configuration's keys and choices, as {@code serve} lists them when it refuses a wrong one.
 */
final class ConfigurationSurface {
  private static final Pattern LISTED = Pattern.compile("(?:keys here are|must be one of) (.*)");
  private static final String SUBSCRIPTION = "subscriptions = [{ topic = t, row = r, column = c, ";

  /** For each block or choice, a configuration that has something unknown there. */
  private static final Map<String, String> PROBES =
      Map.ofEntries(
          Map.entry("completa", "unknown = 1"),
          block("defaults"),
          block("checks"),
          block("limits"),
          block("kafka"),
          block("kafka.topics"),
          block("kafka.embedded"),
          block("http"),
          block("http.token"),
          block("metrics"),
          block("alerts"),
          block("alerts.rules.NAME"),
          block("alerts.receivers.NAME"),
          choice("defaults.kind"),
          choice("alerts.rules.NAME.status"),
          choice("alerts.receivers.NAME.type"),
          Map.entry("matrices[]", "matrices = [{ unknown = 1 }]"),
          Map.entry("subscriptions[]", SUBSCRIPTION + "unknown = 1 }]"),
          Map.entry("subscriptions[].avro", SUBSCRIPTION + "avro.unknown = 1 }]"),
          Map.entry("subscriptions[].protobuf", SUBSCRIPTION + "protobuf.unknown = 1 }]"),
          Map.entry("subscriptions[].from", SUBSCRIPTION + "from = unknown }]"),
          Map.entry("subscriptions[].format", SUBSCRIPTION + "format = unknown }]"),
          Map.entry("subscriptions[].key-format", SUBSCRIPTION + "key-format = unknown }]"));

  private ConfigurationSurface() {}

  static List<String> ofThisBuild() throws IOException, ReflectiveOperationException {
    List<String> lines = new ArrayList<>();
    for (Map.Entry<String, String> probe : PROBES.entrySet()) {
      String refusal = serve(probe.getValue());
      Matcher listed = LISTED.matcher(refusal);
      if (!listed.find()) {
        throw new IllegalStateException(probe.getValue() + " was answered with: " + refusal);
      }
      Pattern.compile(", ")
          .splitAsStream(listed.group(1))
          .forEach(name -> lines.add(probe.getKey() + " takes " + name));
    }
    return lines;
  }

  /** The port is impossible, so that no service starts even if the configuration is accepted. */
  private static String serve(String configuration)
      throws IOException, ReflectiveOperationException {
    Method run =
        Main.class.getDeclaredMethod("run", PrintWriter.class, PrintWriter.class, String[].class);
    run.setAccessible(true);
    Path file = Files.createTempFile("probe", ".conf");
    try {
      Files.writeString(file, "completa { " + configuration + " }");
      StringWriter printed = new StringWriter();
      PrintWriter out = new PrintWriter(printed);
      String[] args = {"serve", "--config", file.toString(), "--http-port", "-1"};
      run.invoke(null, out, out, args);
      return printed.toString();
    } finally {
      Files.delete(file);
    }
  }

  private static Map.Entry<String, String> block(String path) {
    return Map.entry(path, path + ".unknown = 1");
  }

  private static Map.Entry<String, String> choice(String path) {
    return Map.entry(path, path + " = unknown");
  }
}
