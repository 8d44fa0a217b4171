package io.completa.promises;

import static org.assertj.core.api.Assertions.assertThat;

import io.completa.harness.Api;
import io.completa.harness.Broker;
import io.completa.harness.Client;
import io.completa.harness.ServeProcess;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** A running service on its embedded broker, whose data can be packed into one file and back. */
final class Installation implements AutoCloseable {
  /** The transaction that keeps the release's host from reading the end of its log. */
  static final String OBSTACLE = "obstacle";

  private static final String DATA = "completa-data";

  /** Nothing expires, so that a recording reads the same at any age. */
  private static final String CONFIGURATION =
      """
      completa {
        kafka.instance-id = upgraded
        kafka.embedded { port = %d, properties { "log.retention.ms" = -1 } }
        defaults.ranks = [1]
        alerts.rules.uniquely-completable { match = movies, resolve-after = 0s }
        subscriptions = [
          { topic = ratings, matrix = movies, row = user, column = film }
          { topic = shop, format = debezium, row = user_id, column = item_id }
          { topic = orders, format = debezium, matrix-from = tenant, row = user, column = item }
        ]
      }
      """;

  final ServeProcess process;
  final Api api;
  final Client client;

  /** Starts on whatever data the folder holds. */
  Installation(Path folder) {
    int port = Broker.freePort();
    process = new ServeProcess(folder, ServeProcess.QUICK_START, CONFIGURATION.formatted(port));
    api = process.start().api();
    client = new Client("127.0.0.1:" + port, "completa.");
  }

  /** Runs {@code export} or {@code import} against it. */
  void run(String command, Path export) throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process run =
        new ProcessBuilder(
                java,
                "-jar",
                ServeProcess.JAR.toString(),
                command,
                export.toString(),
                "--bootstrap-servers",
                client.cluster().bootstrapServers())
            .redirectErrorStream(true)
            .start();
    String printed = new String(run.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(run.waitFor()).as(printed).isZero();
  }

  /** All that has been announced or rejected, sorted. */
  List<String> events() {
    return Stream.of("completa.status", "completa.alerts", "completa.rejected")
        .flatMap(topic -> client.read(topic).stream().map(event -> topic + " " + event))
        .sorted()
        .toList();
  }

  static void pack(Path folder, Path archive) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive));
        Stream<Path> files = Files.walk(folder.resolve(DATA))) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        zip.putNextEntry(new ZipEntry(folder.relativize(file).toString()));
        Files.copy(file, zip);
      }
    }
  }

  static void unpack(Path archive, Path folder) throws IOException {
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(archive))) {
      for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
        Path file = folder.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip, file);
      }
    }
  }

  @Override
  public void close() {
    client.close();
    process.close();
  }
}
