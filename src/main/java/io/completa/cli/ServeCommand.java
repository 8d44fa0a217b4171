package io.completa.cli;

import io.completa.service.Server;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Runs the service, on an embedded Kafka broker unless brokers are given.")
final class ServeCommand implements Callable<Integer> {
  @Option(
      names = "--rank",
      split = ",",
      paramLabel = "RANK",
      description = "The ranks to check where the configuration names none. Default: 2.")
  private @Nullable List<Integer> ranks;

  @Option(
      names = "--offsets",
      description = "Give models row and column offsets. Permits --rank 0.")
  private @Nullable Boolean offsets;

  @Option(names = "--noise-gain", description = "Measure the noise gain of each core.")
  private @Nullable Boolean noiseGain;

  @Option(names = "--values", description = "Store the ratings, and estimate the missing ones.")
  private @Nullable Boolean values;

  @Option(names = "--scale-columns", description = "Standardise each column before the fit.")
  private @Nullable Boolean scaleColumns;

  @Option(
      names = "--forecast",
      description = "Say how many more entries each matrix needs, and when.")
  private @Nullable Boolean forecast;

  @Mixin private final ScopeOptions scope = new ScopeOptions();

  @Mixin private final KafkaOptions kafka = new KafkaOptions();

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Where the embedded broker keeps its data. Default: completa-data.")
  private @Nullable Path dataDir;

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "The embedded broker's port; 0 picks a free one. Default: 9092.")
  private @Nullable Integer kafkaPort;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description = "The port of the page and the API; 0 picks a free one. Default: 8080.")
  private @Nullable Integer httpPort;

  @Mixin private final SubscriptionOptions subscription = new SubscriptionOptions();

  @Override
  public Integer call() {
    Map<String, Object> flags = new HashMap<>();
    flags.put("defaults.ranks", ranks);
    flags.put("defaults.offsets", offsets);
    flags.put("defaults.noise-gain", noiseGain);
    flags.put("defaults.values", values);
    flags.put("defaults.scale-columns", scaleColumns);
    flags.put("defaults.forecast", forecast);
    scope.asDefaults(flags);
    flags.put("kafka.embedded.data-dir", dataDir == null ? null : dataDir.toString());
    flags.put("kafka.embedded.port", kafkaPort);
    flags.put("http.port", httpPort);
    flags.values().removeIf(Objects::isNull);
    try (Server server = new Server(kafka.configuration(flags), subscription.subscriptions())) {
      Runtime.getRuntime().addShutdownHook(new Thread(() -> stopOnSignal(server)));
      server.awaitReady();
      log()
          .info(
              "Ready: Kafka at {}, page at {}", server.cluster().bootstrapServers(), server.url());
      server.awaitFailure();
    }
    return 0;
  }

  /**
   * Hands over and exits with 0, where the JVM would exit with the signal's code. An exit that a
   * library forces after a fatal error keeps its code, and waits for nothing.
   */
  private static void stopOnSignal(Server server) {
    if (Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().matches("SIG[A-Z]+ handler"))) {
      server.close();
      log().info("Stopped");
      Runtime.getRuntime().halt(0);
    }
  }

  /** Not a constant, so that printing the help does not start the logging framework. */
  private static Logger log() {
    return LoggerFactory.getLogger(ServeCommand.class);
  }
}
