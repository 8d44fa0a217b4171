package io.completa.http;

import io.completa.alerts.AlertEvent;
import io.completa.alerts.Awaited;
import io.completa.alerts.MatrixAlerts;
import io.completa.alerts.Rules;
import io.completa.alerts.Samples;
import io.completa.engine.Analysis;
import io.completa.engine.Blockers;
import io.completa.engine.Control;
import io.completa.engine.Kind;
import io.completa.engine.Monitor;
import io.completa.engine.Report;
import io.completa.engine.Settings;
import io.completa.engine.Snapshot;
import io.completa.engine.Status;
import io.completa.matrix.History;
import io.completa.matrix.InstanceStatus;
import io.completa.matrix.IntakeStatus;
import io.completa.matrix.Job;
import io.completa.matrix.JobResults;
import io.completa.matrix.Matrices;
import io.completa.matrix.MatrixView;
import io.completa.store.Command;
import io.completa.store.Definition;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** The real engine and alert rules without Kafka, and with states that a test can dictate. */
final class InMemoryMatrices implements Matrices {
  private static final Rules RULES = Samples.settings("").rules();

  volatile String notReady;
  volatile boolean live = true;
  volatile Function<String, Owner> owners = matrix -> new Owner.Here();
  volatile List<URI> peers = List.of();
  volatile IntakeStatus intake = IntakeStatus.NONE;
  volatile int queued;

  /** When set, it is the answer to every query. */
  volatile CompletableFuture<Object> stuck;

  private final Map<String, Hosted> matrices = new ConcurrentHashMap<>();

  private static final class Hosted {
    final String name;
    final Monitor monitor;
    final MatrixAlerts alerts;
    final Map<Integer, Status> statuses = new HashMap<>();
    final List<History.Change> changes = new ArrayList<>();
    final List<AlertEvent> events = new ArrayList<>();
    final List<History.Sample> samples = new ArrayList<>();
    volatile MatrixView view;
    Instant behindSince;
    List<String> notes = List.of();

    Hosted(String name) {
      this.name = name;
      this.monitor = new Monitor(name, Settings.of(Kind.RECTANGULAR, 1, 2));
      this.alerts = RULES.start(name);
    }

    Hosted check() {
      Snapshot snapshot = monitor.snapshot();
      List<MatrixView.Progress> jobs = new ArrayList<>();
      Instant now = Instant.now();
      for (int rank : monitor.settings().ranks()) {
        Analysis analysis = snapshot.analyze(rank, null, Control.NONE).measured(null, Control.NONE);
        Report report = analysis.report();
        for (Job.Work work : Job.Work.values()) {
          if (work.wantedBy(monitor.settings())) {
            jobs.add(
                new MatrixView.Progress(
                    new Job.Key(work, rank), analysis, now, behindSince, false, null));
          }
        }
        Status previous = statuses.put(rank, report.status());
        if (previous != report.status()) {
          changes.add(new History.Change(now, changes.size() + 1L, previous, report));
        }
        samples.add(History.Sample.of(report, now));
        events.addAll(
            alerts.observe(
                report, Awaited.NOTHING, analysis::coreHasRow, analysis::coreHasColumn, now));
      }
      History history =
          new History(List.copyOf(changes), List.copyOf(events), List.copyOf(samples));
      view =
          new MatrixView(
              name,
              monitor.settings(),
              monitor.entries(),
              true,
              new JobResults(jobs),
              alerts.firing(),
              history,
              notes,
              null,
              false);
      return this;
    }
  }

  private void change(String matrix, Consumer<Monitor> change) {
    matrices.compute(
        matrix,
        (name, old) -> {
          Hosted hosted = old == null ? new Hosted(name) : old;
          change.accept(hosted.monitor);
          return hosted.check();
        });
  }

  /** Turns every measurement on, and rates a block with noise around a matrix of rank 1. */
  void rate(String matrix, int rows, int columns, String... notes) {
    Random random = new Random(1);
    change(
        matrix,
        monitor -> {
          monitor.configure(monitor.settings().withNoiseGain(true).withValues(true));
          for (int i = 0; i < rows * columns; i++) {
            double rating =
                (1 + i / columns % 2) * (1 + i % columns % 3) + 0.1 * random.nextGaussian();
            if (i % 7 != 1) {
              monitor.add("u" + i / columns, "m" + i % columns, rating);
            }
          }
        });
    matrices.get(matrix).notes = List.of(notes);
    change(matrix, monitor -> {});
  }

  /** Puts a change of status at the end of the matrix's history. */
  void announceEarly(String matrix, Report report) {
    Instant soon = Instant.now().plusSeconds(5);
    matrices.get(matrix).changes.add(new History.Change(soon, 9, null, report));
    change(matrix, monitor -> {});
  }

  /** Makes the matrix's reports out of date since then. */
  void behindSince(String matrix, Instant time) {
    matrices.get(matrix).behindSince = time;
    change(matrix, monitor -> {});
  }

  /** Adds entries, given as a row and a column in turn, and checks. */
  void add(String matrix, String... ids) {
    change(
        matrix,
        monitor -> {
          for (int i = 0; i < ids.length; i += 2) {
            monitor.add(ids[i], ids[i + 1]);
          }
        });
  }

  /** Adds the whole block of rows u0, u1… and columns m0, m1…. */
  void fill(String matrix, int rows, int columns) {
    change(
        matrix,
        monitor -> {
          for (int i = 0; i < rows * columns; i++) {
            monitor.add("u" + i / columns, "m" + i % columns);
          }
        });
  }

  @Override
  public Optional<String> whyNotReady() {
    return Optional.ofNullable(notReady);
  }

  @Override
  public boolean live() {
    return live;
  }

  @Override
  public Collection<MatrixView> hosted() {
    return matrices.values().stream().map(hosted -> hosted.view).toList();
  }

  @Override
  public Optional<MatrixView> find(String matrix) {
    return Optional.ofNullable(matrices.get(matrix)).map(hosted -> hosted.view);
  }

  @Override
  public Owner owner(String matrix) {
    return owners.apply(matrix);
  }

  @Override
  public List<URI> peers() {
    return peers;
  }

  @Override
  @SuppressWarnings("unchecked")
  public <T> CompletableFuture<T> query(Analysis about, Function<Control, T> work) {
    return stuck != null
        ? (CompletableFuture<T>) stuck
        : CompletableFuture.supplyAsync(() -> work.apply(Control.NONE));
  }

  @Override
  public CompletableFuture<Void> define(String matrix, Definition definition) {
    try {
      Settings settings =
          definition.over(Definition.of(Settings.of(Kind.RECTANGULAR, 2))).toSettings();
      change(matrix, monitor -> monitor.configure(settings));
      return CompletableFuture.completedFuture(null);
    } catch (IllegalArgumentException e) {
      return CompletableFuture.failedFuture(new Refused(e.getMessage()));
    }
  }

  @Override
  public CompletableFuture<Boolean> remove(
      String matrix, Function<String, Command.Request> what, Duration patience) {
    if (what.apply("id") instanceof Command.Erase line && matrices.containsKey(matrix)) {
      Blockers.Axis axis = line.row().isEmpty() ? Blockers.Axis.COLUMN : Blockers.Axis.ROW;
      change(matrix, monitor -> monitor.removeLine(axis, line.row() + line.column()));
      return CompletableFuture.completedFuture(true);
    }
    return CompletableFuture.completedFuture(matrices.remove(matrix) != null);
  }

  @Override
  public CompletableFuture<Snapshot> entries(String matrix) {
    return CompletableFuture.completedFuture(matrices.get(matrix).monitor.snapshot());
  }

  @Override
  public InstanceStatus status() {
    return new InstanceStatus(URI.create("http://127.0.0.1"), intake, 0, 0, queued, 1 << 20, 1);
  }
}
