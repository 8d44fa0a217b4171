package io.completa.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.completa.engine.Cell;
import io.completa.harness.Api;
import io.completa.harness.Client;
import io.completa.harness.ServeProcess;
import io.completa.harness.Wait;
import io.completa.matrix.FakeTopics;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;

/** Instances of the service under traffic, and the comparison with the model after a fault. */
final class Rig implements AutoCloseable {
  private static final String CONFIG =
      """
      completa {
        defaults.ranks = [1, 2]
        matrices = [
          { match = "hard*", ranks = [20], max-iterations = 100000000 }
          { match = windowed, %s }
          { match = "*6", values = true }
          { match = "*1", values = true, noise-gain = true }
        ]
        alerts.rules.uniquely-completable.resolve-after = 0s
        kafka.topics { input-partitions = 3, internal-partitions = 6, output-partitions = 2 }
        kafka.properties {
          session.timeout.ms = 4000, heartbeat.interval.ms = 300, transaction.timeout.ms = 8000
        }
      }"""
          .formatted(WindowModel.CONFIG);

  private final Random random;
  private final Client client;
  private final List<ServeProcess> instances = new ArrayList<>();
  private final Traffic traffic;

  /** Starts the instances with these flags, which must make them use that broker. */
  Rig(Path directory, long seed, String broker, int count, String... flags) {
    random = new Random(seed);
    client = new Client(broker, "completa.");
    try {
      for (int i = 0; i < count; i++) {
        Path own = directory.resolve("instance" + i);
        instances.add(
            new ServeProcess(own, ServeProcess.QUICK_START, CONFIG, flags)
                .with("COMPLETA_HTTP_TOKEN", "the-token-of-the-fault-suite")
                .start());
      }
      instances.forEach(ServeProcess::awaitReady);
    } catch (RuntimeException e) {
      instances.forEach(ServeProcess::kill);
      throw e;
    }
    traffic = new Traffic(client, seed);
  }

  Random random() {
    return random;
  }

  Client client() {
    return client;
  }

  Traffic traffic() {
    return traffic;
  }

  List<ServeProcess> instances() {
    return instances;
  }

  ServeProcess anyInstance() {
    return instances.get(random.nextInt(instances.size()));
  }

  /** Lets a random time pass, so that the next fault lands anywhere. */
  void passTime(int atMostMillis) {
    LockSupport.parkNanos(Duration.ofMillis(random.nextInt(atMostMillis)).toNanos());
  }

  /** Fails unless every instance, the events and the stored patterns agree with the model. */
  void verify(List<ServeProcess> running) {
    running.forEach(ServeProcess::awaitReady);
    List<Api> apis = running.stream().map(ServeProcess::api).toList();
    traffic.verify(apis);
    Wait.asserted(this::verifyStoredPatterns);
  }

  private void verifyStoredPatterns() {
    FakeTopics state = new FakeTopics();
    client.scan(
        client.topics().state(),
        record -> {
          String key = new String(record.key(), StandardCharsets.UTF_8);
          if (!key.contains("/hard")) {
            state.put(key, record.value());
          }
        });
    assertThat(state.index().matrices()).hasSize(traffic.models().size() + 1);
    traffic
        .windowed()
        .verify(state.restore(WindowModel.NAME, FakeTopics.policy("")).snapshot().orElseThrow());
    for (Model model : traffic.models()) {
      Map<Cell, Double> stored = new HashMap<>();
      state
          .restore(model.name(), FakeTopics.policy(""))
          .snapshot()
          .orElseThrow()
          .forEachRating((row, column, rating) -> stored.put(new Cell(row, column), rating));
      Map<Cell, Double> expected = new HashMap<>(model.ratings());
      boolean valuesOn = model.name().matches(".*[16]");
      expected.replaceAll((cell, rating) -> valuesOn ? rating : Double.NaN);
      assertThat(stored).isEqualTo(expected);
    }
  }

  @Override
  public void close() {
    instances.forEach(ServeProcess::kill);
    client.close();
    try {
      traffic.stop();
    } catch (RuntimeException e) {
      // A send that was waiting for the broker fails now that the client is closed.
    }
  }
}
