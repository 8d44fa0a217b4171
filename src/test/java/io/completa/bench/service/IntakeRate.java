package io.completa.bench.service;

import io.completa.harness.Api;
import io.completa.harness.Client;
import io.completa.harness.ServeProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Entries a second from the topic to the actors, beside a bare consumer that parses the same
 * records with Jackson. Each round fills a new matrix from a backlog of one entry a record, with
 * checks at rank 2 running as usual. The first round does not count. The next ones still pay for
 * compiling, and for the first touch of each page as the heap grows; the last ones show what is
 * sustained.
 */
final class IntakeRate {
  private static final int RECORDS = 2_000_000;
  private static final int ROUNDS = 15;
  private static final int COUNTED = 5;

  /** The service is paused while each backlog is written, and must stay in its groups. */
  private static final String PATIENT = "completa.kafka.properties.session.timeout.ms = 300000\n";

  private IntakeRate() {}

  static void run(Bench bench) {
    ServeProcess serve = bench.serve(PATIENT);
    List<Double> ratios = new ArrayList<>();
    for (int round = 0; round <= ROUNDS; round++) {
      writeBacklog(bench, serve, round);
      double bare = bareRate(bench.client, (long) round * RECORDS);
      double service = takeIn(bench, serve, round);
      System.out.printf(
          "intake, round %d: service %,.0f a second, bare consumer %,.0f, ratio %.2f%n",
          round, service, bare, service / bare);
      if (round > 0) {
        ratios.add(service / bare);
      }
    }
    System.out.printf(
        "intake: median ratio %.2f after the start, and %.2f sustained (target: at least 0.45)%n",
        Bench.percentile(ratios.subList(0, COUNTED), 0.5),
        Bench.percentile(ratios.subList(ROUNDS - COUNTED, ROUNDS), 0.5));
  }

  /**
   * This build with no scope and with a window, and the jar of {@code -Dbench.release}, in turns.
   * The window is shorter than the writing of a backlog, so entries leave it all the time.
   */
  static void besideRelease(Bench bench) {
    try (Bench old = bench.beside("release");
        Bench windowed = bench.beside("windowed")) {
      List<Bench> benches = List.of(old, bench, windowed);
      List<ServeProcess> services =
          List.of(
              old.serve(Path.of(System.getProperty("bench.release")), PATIENT),
              bench.serve(PATIENT),
              windowed.serve(PATIENT + "completa.defaults.window = 1s"));
      List<Double> plain = new ArrayList<>();
      List<Double> window = new ArrayList<>();
      for (int round = 0; round <= ROUNDS; round++) {
        double[] rates = new double[3];
        for (int turn = 0; turn < rates.length; turn++) {
          int i = (turn + round) % rates.length;
          writeBacklog(benches.get(i), services.get(i), round);
          rates[i] = takeIn(benches.get(i), services.get(i), round);
        }
        System.out.printf(
            "intake, round %d: release %,.0f a second, no scope %,.0f, window %,.0f%n",
            round, rates[0], rates[1], rates[2]);
        plain.add(rates[1] / rates[0]);
        window.add(rates[2] / rates[1]);
      }
      System.out.printf(
          "intake: with no scope %.2f times the release's, and with a window %.2f times that (medians)%n",
          Bench.percentile(plain.subList(1, plain.size()), 0.5),
          Bench.percentile(window.subList(1, window.size()), 0.5));
    }
  }

  private static void writeBacklog(Bench bench, ServeProcess serve, int round) {
    serve.signal("STOP");
    Ratings ratings = new Ratings(100_000, 20_000);
    for (int i = 0; i < RECORDS; i++) {
      bench.post(ratings.next("round" + round));
    }
    bench.client.flush();
  }

  /** Returns the entries a second, and deletes the matrix once it has been checked. */
  private static double takeIn(Bench bench, ServeProcess serve, int round) {
    Api api = serve.api();
    double total = (round + 1.0) * RECORDS;
    long start = System.nanoTime();
    serve.signal("CONT");
    bench.await(
        Duration.ofMillis(100), () -> api.metric("completa_entries_received_total") >= total);
    double rate = RECORDS / Bench.secondsSince(start);
    String matrix = "round" + round;
    bench.await(Duration.ofMillis(100), () -> api.matrix(matrix).path("upToDate").asBoolean());
    api.call("DELETE", "/api/v1/matrices/" + matrix, "");
    return rate;
  }

  /** With the same fetch settings as the service's intake. */
  private static double bareRate(Client client, long from) {
    Map<String, ?> tuning =
        Map.of(
            "max.poll.records", 5_000,
            "max.partition.fetch.bytes", 2 << 20,
            "receive.buffer.bytes", -1);
    try (var consumer = client.cluster().consumer(tuning, Map.of())) {
      TopicPartition partition = new TopicPartition(client.topics().entries(), 0);
      consumer.assign(List.of(partition));
      consumer.endOffsets(List.of(partition));
      consumer.seek(partition, from);
      long start = System.nanoTime();
      for (int read = 0; read < RECORDS; ) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
          read += Client.parse(record.value()).has("row") ? 1 : 0;
        }
      }
      return RECORDS / Bench.secondsSince(start);
    }
  }
}
