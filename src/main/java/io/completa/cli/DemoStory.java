package io.completa.cli;

import static io.completa.cli.DemoRatings.FILMS;
import static io.completa.cli.DemoRatings.NOISE;
import static io.completa.cli.DemoRatings.RANK;
import static io.completa.cli.DemoRatings.USERS;

import io.completa.alerts.AlertEvent;
import io.completa.cli.EventFeed.Event;
import io.completa.engine.Analysis;
import io.completa.engine.Cell;
import io.completa.engine.Completion;
import io.completa.engine.Report;
import io.completa.engine.Status;
import io.completa.formats.ReportWords;
import io.completa.matrix.Job;
import io.completa.service.Server;
import io.completa.store.Definition;
import io.completa.store.Setting;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.ToDoubleFunction;
import org.apache.kafka.clients.producer.KafkaProducer;

/**
 * Plays generated ratings into Kafka, first exact, then with noise and then from endless newcomers,
 * and narrates what the service makes of them. Only the ratings are scripted: each status, estimate
 * and alert comes from the running service, and is compared with the matrix that they were drawn
 * from.
 */
final class DemoStory {
  static final String MATRIX = "movies";

  private static final String NOISY = "noisy-movies";
  private static final String PLATFORM = "platform";
  private static final String READY = "launch-ready";
  private static final String UNIQUE = "uniquely-completable";
  private static final String ACCURATE = "accurate";
  private static final double MAX_ERROR = 0.4;

  /** The alert rules of the story. */
  static final Map<String, Object> RULES =
      Map.of(
          "alerts.rules." + UNIQUE + ".match", "*" + MATRIX,
          "alerts.rules." + ACCURATE, Map.of("match", NOISY, "max-error", MAX_ERROR),
          "alerts.rules." + READY, Map.of("match", PLATFORM, "status", UNIQUE, "once", true));

  /** An error this small is rounding. */
  private static final double EXACT = 1e-6;

  private static final int BATCH = 1000;
  private static final int MOST_BATCHES = 12;

  private final Server server;
  private final PrintWriter out;
  private final EventFeed feed;
  private final KafkaProducer<byte[], byte[]> producer;
  private final DemoRatings ratings = new DemoRatings();
  private final Map<String, Event> alerts = new HashMap<>();
  private final long started = System.nanoTime();
  private double nextCoverage = Double.MIN_VALUE;
  private boolean unique;

  DemoStory(Server server, PrintWriter out) {
    this.server = server;
    this.out = out;
    this.feed = new EventFeed(server.cluster(), false, out::println);
    this.producer = server.cluster().producer(Map.of(), Map.of());
  }

  /** Returns once the last alert has been read from its topic. */
  void tell() throws InterruptedException, ExecutionException {
    try (feed) {
      Definition closed =
          Definition.NONE
              .with(Setting.ROWS, USERS)
              .with(Setting.COLUMNS, FILMS)
              .with(Setting.VALUES, true);
      DemoStream exact = open(MATRIX, closed.with(Setting.RANKS, List.of(RANK, 3)), ratings::exact);
      untilUnique(exact);
      List<Cell> determining = List.copyOf(exact.rated());
      complete(exact);
      untilAccurate(open(NOISY, closed, ratings::noisy), determining);
      untilLaunch();
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  private DemoStream open(String matrix, Definition definition, ToDoubleFunction<Cell> rating)
      throws InterruptedException, ExecutionException {
    server
        .matrices()
        .define(matrix, definition.over(Definition.NONE.with(Setting.RANKS, List.of(RANK))))
        .get();
    alerts.clear();
    unique = false;
    return new DemoStream(matrix, rating, server, producer, this::narrate);
  }

  private void untilUnique(DemoStream stream) throws InterruptedException, ExecutionException {
    print(
        "%s users rate %s films (generated). When do the ratings determine all the rest?%n",
        USERS, FILMS);
    Analysis analysis = stream.play(ratings.unasked(), Duration.ofSeconds(14));
    while (analysis.report().status() != Status.UNIQUELY_COMPLETABLE) {
      Analysis open = analysis;
      List<Cell> wanted =
          server.matrices().query(open, control -> open.suggest(USERS * FILMS, control)).get();
      if (wanted.isEmpty()) {
        throw new IllegalStateException("nothing is suggested for " + open.report());
      }
      out.println();
      say("The ratings dry up: " + open.report().reason() + ".");
      say("Completa suggests " + wanted.size() + " entries to collect. Asking for just those...");
      out.println();
      analysis = stream.play(wanted, Duration.ofSeconds(4));
    }
    awaitUnique(stream);
    int sent = stream.rated().size();
    print(
        "%nAt rank %d, these %,d ratings determine the other %,d. What are they?%n",
        RANK, sent, USERS * FILMS - sent);
  }

  private void awaitUnique(DemoStream stream) throws InterruptedException {
    // The two come from different topics, so either may arrive first.
    stream.until(() -> unique && alerts.containsKey(UNIQUE));
    say(Objects.requireNonNull(alerts.get(UNIQUE)).describe());
  }

  /** With few ratings to spare the one completion is hard to find, so more may be needed. */
  private void complete(DemoStream stream) throws InterruptedException {
    for (int batch = 0; ; batch++) {
      Completion completion = Objects.requireNonNull(stream.measured(Job.Work.FIT).completion());
      double error = ratings.error(completion, stream.rated(), ratings::exact);
      say(
          String.format(
              Locale.ROOT,
              "%,5d ratings: the completed entries are off the generated truth by %.1g (root mean square)",
              stream.rated().size(),
              error));
      if (error < EXACT || batch == MOST_BATCHES) {
        for (Cell cell : ratings.besides(stream.rated(), 3)) {
          double estimate = completion.estimate(cell.row(), cell.column(), 0.9).value();
          print(
              "%13s%-8s  %-8s  completed %.4f, truth %.4f",
              "", cell.row(), cell.column(), estimate, ratings.exact(cell));
        }
        return;
      }
      stream.play(ratings.besides(stream.rated(), BATCH / 4), Duration.ofSeconds(1));
    }
  }

  private void untilAccurate(DemoStream stream, List<Cell> determining)
      throws InterruptedException {
    print("%nReal ratings are noisy. The same stream again, each rating off by about %s.", NOISE);
    print("When is the error of a prediction at most %s?%n", MAX_ERROR);
    stream.play(determining, Duration.ofSeconds(2));
    awaitUnique(stream);
    for (int batch = 0; compare(stream) > MAX_ERROR && batch < MOST_BATCHES; batch++) {
      stream.play(ratings.besides(stream.rated(), BATCH), Duration.ofSeconds(1));
    }
    stream.until(() -> alerts.containsKey(ACCURATE));
    Event alert = Objects.requireNonNull(alerts.get(ACCURATE));
    say(alert.describe());
    print(
        "%nUnique after %,d ratings, and accurate after %,d.",
        determining.size(), alert.report().entries());
  }

  private void untilLaunch() throws InterruptedException, ExecutionException {
    Set<String> titles = DemoRatings.launchTitles();
    print("%nOn a platform, newcomers never stop arriving, so the whole matrix is never unique.");
    print(
        "The scope: %d launch titles, and the users who have rated 3 of them. When is that?%n",
        titles.size());
    Definition scope =
        Definition.NONE
            .with(Setting.COLUMN_IDS, Optional.of(titles))
            .with(Setting.MIN_ROW_ENTRIES, 3);
    DemoStream stream = open(PLATFORM, scope.with(Setting.FORECAST, true), ratings::noisy);
    List<Cell> visits = ratings.visits();
    for (int part = 0; part < 4; part++) {
      stream.play(
          visits.subList(part * visits.size() / 4, (part + 1) * visits.size() / 4),
          Duration.ofSeconds(2));
      Report report = stream.measured(Job.Work.FORECAST).report();
      if (report.status() != Status.UNIQUELY_COMPLETABLE) {
        say(
            String.format(
                Locale.ROOT,
                "%,5d ratings in scope. %s",
                report.entries(),
                ScopeSummary.forecast(Objects.requireNonNull(report.forecast()))));
      } else if (!alerts.containsKey(READY)) {
        stream.until(() -> alerts.containsKey(READY));
      }
    }
    Analysis last = stream.measured(Job.Work.FORECAST);
    print(
        "%nThe alert fired once, and newcomers went on arriving. %s",
        ScopeSummary.leftOut(last.snapshot().settings(), last.report()).orElseThrow());
  }

  /** Tells the error that the service expects beside the true one, and returns the former. */
  private double compare(DemoStream stream) throws InterruptedException {
    Analysis fitted = stream.measured(Job.Work.FIT);
    double expected = Objects.requireNonNull(fitted.report().accuracy()).error();
    double found =
        ratings.error(Objects.requireNonNull(fitted.completion()), stream.rated(), ratings::noisy);
    say(
        String.format(
            Locale.ROOT,
            "%,5d ratings: Completa expects an error of %.2f; new ratings show %.2f",
            stream.rated().size(),
            expected,
            found));
    return expected;
  }

  private void narrate(DemoStream stream) throws InterruptedException {
    for (Event event : feed.poll(Duration.ofMillis(100))) {
      AlertEvent alert = event.alert();
      if (event.report().matrix().equals(stream.matrix()) && event.report().rank() == RANK) {
        if (alert == null) {
          say(event.describe());
          unique = event.report().status() == Status.UNIQUELY_COMPLETABLE;
        } else {
          alerts.put(alert.rule(), event);
          if (alert.rule().equals(READY)) {
            say(event.describe());
          }
        }
      }
    }
    if (stream.matrix().equals(MATRIX)) {
      stream.analysis().map(Analysis::report).ifPresent(this::narrateCore);
    }
  }

  private void narrateCore(Report report) {
    Report.Core core = report.core();
    if (core.coverage() >= nextCoverage && core.coverage() < 1) {
      say(
          String.format(
              Locale.ROOT,
              "%,5d ratings: %s %3d users x %3d films, %s of all cells",
              report.entries(),
              nextCoverage < 0.1 ? "a core appears," : "the core grows,",
              core.rows(),
              core.columns(),
              ReportWords.percent(core.coverage())));
      nextCoverage = core.coverage() + 0.12;
    }
  }

  private void say(String line) {
    print("%3d s  %s", Duration.ofNanos(System.nanoTime() - started).toSeconds(), line);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not a dependency.
  private void print(String format, Object... values) {
    out.println(String.format(Locale.ROOT, format, values));
  }
}
