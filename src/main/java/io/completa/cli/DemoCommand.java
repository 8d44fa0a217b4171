package io.completa.cli;

import io.completa.config.Configuration;
import io.completa.service.Server;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code demo}: the whole service in a temporary folder, with a {@link DemoStory} played to it. */
@Command(
    description =
        "Runs the whole service on generated ratings, until they are unique and then accurate, and on an open stream.")
final class DemoCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Option(
      names = "--exit",
      description = "Stop once the last alert has fired, instead of serving on.")
  private boolean exit;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description = "The page's port. Default: 8080, or any free port if that is taken.")
  private @Nullable Integer httpPort;

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "The broker's port. Default: 9092, or any free port if that is taken.")
  private @Nullable Integer kafkaPort;

  private @Nullable Server running;
  private volatile boolean stopped;

  @Override
  public Integer call() throws IOException, InterruptedException, ExecutionException {
    PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
    if (System.getProperty("completa.log") == null && System.getenv("COMPLETA_LOG") == null) {
      System.setProperty("completa.log", "ERROR");
    }
    out.println("Starting Completa and an embedded Kafka broker...");
    Path folder = Files.createTempDirectory("completa-demo");
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(folder)));
    try {
      Server server = start(folder);
      out.println();
      out.println("  Live page: " + server.url() + "/#matrix=" + DemoStory.MATRIX);
      out.println("  Kafka:     " + server.cluster().bootstrapServers());
      out.println();
      new DemoStory(server, out).tell();
      if (!exit) {
        out.println();
        out.println("Still serving at " + server.url() + "; Ctrl-C stops, and removes the data.");
        server.awaitFailure();
      }
    } catch (RuntimeException | ExecutionException e) {
      // Ctrl-C takes the service away from under the story.
      if (!stopped) {
        throw e;
      }
    } finally {
      stop(folder);
    }
    return 0;
  }

  private synchronized Server start(Path folder) {
    Map<String, Object> settings = new HashMap<>(DemoStory.RULES);
    settings.put("kafka.embedded.data-dir", folder.toString());
    settings.put("kafka.embedded.port", kafkaPort == null ? ifFree(9092) : kafkaPort);
    settings.put("http.port", httpPort == null ? ifFree(8080) : httpPort);
    running = Server.start(Configuration.load(null, settings));
    return running;
  }

  private synchronized void stop(Path folder) {
    if (stopped) {
      return;
    }
    stopped = true;
    if (running != null) {
      running.close();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException | UncheckedIOException e) {
      System.err.println("completa: could not remove " + folder);
    }
  }

  /** The port, or 0 for any other if it is taken. */
  private static int ifFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      return 0;
    }
  }
}
