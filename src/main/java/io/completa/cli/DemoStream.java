package io.completa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.completa.config.SetupException;
import io.completa.engine.Analysis;
import io.completa.engine.Cell;
import io.completa.matrix.Job;
import io.completa.service.Server;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Plays one matrix's ratings into Kafka, and follows what the service makes of them. */
final class DemoStream {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final String matrix;
  private final ToDoubleFunction<Cell> rating;
  private final Server server;
  private final KafkaProducer<byte[], byte[]> producer;
  private final Narrator narrator;
  private final Set<Cell> rated = new LinkedHashSet<>();

  /** Tells what has happened since it was last called, and takes a moment if nothing has. */
  interface Narrator {
    void narrate(DemoStream stream) throws InterruptedException;
  }

  DemoStream(
      String matrix,
      ToDoubleFunction<Cell> rating,
      Server server,
      KafkaProducer<byte[], byte[]> producer,
      Narrator narrator) {
    this.matrix = matrix;
    this.rating = rating;
    this.server = server;
    this.producer = producer;
    this.narrator = narrator;
  }

  String matrix() {
    return matrix;
  }

  /** The cells sent so far, in their order. */
  Set<Cell> rated() {
    return rated;
  }

  /** Sends the cells evenly over the time, and returns the analysis that covers them. */
  Analysis play(List<Cell> cells, Duration time) throws InterruptedException {
    long begun = System.nanoTime();
    int next = 0;
    while (next < cells.size()) {
      long due = cells.size() * (System.nanoTime() - begun) / time.toNanos();
      for (; next < Math.min(due, cells.size()); next++) {
        send(cells.get(next));
      }
      narrator.narrate(this);
    }
    until(() -> analysis().filter(this::coversAll).isPresent());
    return analysis().orElseThrow();
  }

  private void send(Cell cell) {
    String entry =
        JsonNodeFactory.instance
            .objectNode()
            .put("matrix", matrix)
            .put("row", cell.row())
            .put("column", cell.column())
            .put("value", rating.applyAsDouble(cell))
            .toString();
    String topic = server.cluster().topics().entries();
    // An entry that fails to arrive is missed by until.
    var unused = producer.send(new ProducerRecord<>(topic, entry.getBytes(UTF_8)));
    rated.add(cell);
  }

  /** The service's latest check. */
  Optional<Analysis> analysis() {
    return server.matrices().find(matrix).flatMap(view -> view.analysis(DemoRatings.RANK));
  }

  /** Waits for one of the service's measurements to cover all the ratings sent. */
  Analysis measured(Job.Work work) throws InterruptedException {
    until(() -> latest(work).filter(this::coversAll).isPresent());
    return latest(work).orElseThrow();
  }

  private Optional<Analysis> latest(Job.Work work) {
    return server
        .matrices()
        .find(matrix)
        .flatMap(view -> view.results().of(work, DemoRatings.RANK));
  }

  private boolean coversAll(Analysis analysis) {
    return analysis.snapshot().entries() >= rated.size();
  }

  /** Narrates until the condition holds. */
  void until(BooleanSupplier done) throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new SetupException("the demo stalled; COMPLETA_LOG=INFO shows the service's log");
      }
      narrator.narrate(this);
    }
  }
}
