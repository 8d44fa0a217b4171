package io.completa.bench.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.completa.harness.Broker;
import io.completa.harness.Client;
import io.completa.harness.ServeProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The topics and the service process of one benchmark. */
final class Bench implements AutoCloseable {
  final Client client;
  private final Broker broker;
  private final Path directory;
  private ServeProcess serve;

  Bench(Broker broker, Path directory, String name) {
    this.broker = broker;
    this.directory = directory.resolve(name);
    client = new Client(broker.address(), name + ".");
  }

  /** Starts the service, with the given JVM options and those of {@code -Dbench.java}. */
  ServeProcess serve(String config, String... javaOptions) {
    return serve(ServeProcess.JAR, config, javaOptions);
  }

  ServeProcess serve(Path jar, String config, String... javaOptions) {
    List<String> options = new ArrayList<>(List.of(javaOptions));
    options.addAll(Arrays.asList(System.getProperty("bench.java", "").split(" ", -1)));
    options.removeIf(String::isEmpty);
    String[] flags = {
      "--bootstrap-servers", broker.address(), "--topic-prefix", client.topics().prefix()
    };
    serve = new ServeProcess(directory, options, config, flags).withJar(jar);
    return serve.start().awaitReady();
  }

  /** Other topics on the same broker. */
  Bench beside(String name) {
    return new Bench(broker, directory, name);
  }

  /** Sends a record to the entries topic without waiting. */
  void post(String json) {
    var unused = client.post(client.topics().entries(), 0, null, json.getBytes(UTF_8));
  }

  /** Waits for as long as the service lives. */
  void await(Duration every, BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      serve.requireAlive();
      LockSupport.parkNanos(every.toNanos());
    }
  }

  /** The bytes of the service's heap that are live after a full collection. */
  long liveHeap() {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    try {
      Process histogram =
          new ProcessBuilder(jcmd, "" + serve.handle().pid(), "GC.class_histogram").start();
      String text = new String(histogram.getInputStream().readAllBytes(), UTF_8).strip();
      return Long.parseLong(text.substring(text.lastIndexOf(' ') + 1));
    } catch (IOException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The share of one core that the service uses over the next while. */
  double cpuShare(Duration during) {
    Duration before = serve.handle().info().totalCpuDuration().orElseThrow();
    long start = System.nanoTime();
    await(Duration.ofMillis(200), () -> System.nanoTime() - start > during.toNanos());
    Duration used = serve.handle().info().totalCpuDuration().orElseThrow().minus(before);
    return (double) used.toNanos() / (double) (System.nanoTime() - start);
  }

  static double secondsSince(long start) {
    return (double) (System.nanoTime() - start) / 1e9;
  }

  static double percentile(List<Double> values, double share) {
    return values.stream().sorted().toList().get((int) Math.ceil(share * values.size()) - 1);
  }

  @Override
  public void close() {
    if (serve != null) {
      serve.signal("TERM");
      serve.awaitExit();
    }
    client.close();
  }
}
