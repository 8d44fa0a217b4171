package io.completa.matrix;

import io.completa.engine.Analysis;
import io.completa.store.Write;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.concurrent.TimeUnit;

/** Counts what an instance does, from any thread. */
public final class Counters {
  private final Counter read;
  private final Counter passedOver;
  private final Counter received;
  private final Counter rejected;
  private final Counter iterations;
  private final Counter failures;
  private final Counter statusChanges;
  private final Timer checks;

  public Counters(MeterRegistry meters) {
    read = counter(meters, "records.read", "Input records taken in, the rejected included");
    passedOver =
        counter(meters, "records.passed.over", "Input records that meet no subscription's only");
    received = counter(meters, "entries.received", "Additions and retractions, repeats included");
    rejected = counter(meters, "records.rejected", "Records written to the rejected topic");
    iterations = counter(meters, "lsqr.iterations", "LSQR iterations of finished checks");
    failures = counter(meters, "check.failures", "Checks and matrices that failed");
    statusChanges = counter(meters, "status.changes", "Records written to the status topic");
    checks =
        Timer.builder("completa.check")
            .description("The time to check one matrix at one rank")
            .register(meters);
  }

  public void read(int records, int ofThosePassedOver) {
    passedOver.increment(ofThosePassedOver);
    read.increment(records);
  }

  public void committed(Write write) {
    if (write.topic() == Write.Topic.STATUS) {
      statusChanges.increment();
    } else if (write.topic() == Write.Topic.REJECTED) {
      rejected.increment();
    }
  }

  public void applied(int entries) {
    received.increment(entries);
  }

  public void checked(Analysis analysis, long nanos) {
    checks.record(nanos, TimeUnit.NANOSECONDS);
    iterations.increment((double) analysis.report().solver().iterations());
  }

  public void failed() {
    failures.increment();
  }

  private static Counter counter(MeterRegistry meters, String name, String description) {
    return Counter.builder("completa." + name).description(description).register(meters);
  }
}
