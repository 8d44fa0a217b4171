package io.completa.bench.service;

import io.completa.harness.Broker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Utils;

/**
 * Measures {@code target/completa.jar}, run as a process of its own against a broker in this one.
 * The arguments name the benchmarks to run; none runs all.
 */
public final class ServiceBenchmarks {
  private ServiceBenchmarks() {}

  public static void main(String[] args) throws IOException {
    Map<String, Consumer<Bench>> all = new LinkedHashMap<>();
    all.put("intake", IntakeRate::run);
    all.put("intake-scope", IntakeRate::besideRelease);
    all.put("latency", Latency::run);
    all.put("fresh", Freshness::run);
    all.put("large", Memory::oneLargeMatrix);
    all.put("huge", Scale::run);
    all.put("many", Memory::manySmallMatrices);
    List<String> wanted = args.length == 0 ? List.copyOf(all.keySet()) : List.of(args);
    if (!all.keySet().containsAll(wanted)) {
      System.err.println("the benchmarks are " + String.join(", ", all.keySet()));
      System.exit(2);
    }
    Path directory = Files.createTempDirectory("completa-bench");
    try (Broker broker = new Broker(directory.resolve("broker"))) {
      for (String name : wanted) {
        try (Bench bench = new Bench(broker, directory, name)) {
          all.get(name).accept(bench);
        }
      }
    } finally {
      Utils.delete(directory.toFile());
    }
  }
}
