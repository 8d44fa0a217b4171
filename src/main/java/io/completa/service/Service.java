package io.completa.service;

import io.completa.actors.Actors;
import io.completa.engine.Analysis;
import io.completa.engine.Control;
import io.completa.engine.Snapshot;
import io.completa.formats.records.Subscriptions;
import io.completa.kafka.Await;
import io.completa.kafka.Cluster;
import io.completa.kafka.GroupMember;
import io.completa.kafka.Instance;
import io.completa.kafka.KafkaSettings;
import io.completa.kafka.Roster;
import io.completa.kafka.StateOrigin;
import io.completa.kafka.TopicKeeper;
import io.completa.kafka.host.Assignment;
import io.completa.kafka.host.Host;
import io.completa.kafka.host.HostedPartition;
import io.completa.kafka.host.Requests;
import io.completa.kafka.intake.Backlog;
import io.completa.kafka.intake.Intake;
import io.completa.matrix.Counters;
import io.completa.matrix.HeapBudget;
import io.completa.matrix.InstanceStatus;
import io.completa.matrix.Matrices;
import io.completa.matrix.MatrixView;
import io.completa.matrix.Policy;
import io.completa.store.Command;
import io.completa.store.Definition;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;

/** One instance of the service, without its HTTP front: the intake, and the matrices it hosts. */
public final class Service implements Matrices, AutoCloseable {
  /** The heap of an idle instance, and of the records that a busy one has in flight. */
  private static final long OVERHEAD = 56 << 20;

  private static final long BROKER_OVERHEAD = 32 << 20;

  private final Instance instance;
  private final Subscriptions subscriptions;
  private final HeapBudget budget;
  private final Deletions deletions;
  private final Policy policy;
  private final TopicKeeper keeper;
  private final Actors actors;
  private final Assignment assignment = new Assignment();
  private final Backlog backlog;
  private final Watchdog watchdog;
  private final Requests requests;
  private final List<GroupMember> members = new ArrayList<>();
  private final List<Thread> helpers = new ArrayList<>();
  private volatile boolean wasReady;
  private volatile boolean closing;

  /**
   * Connects, and creates the topics that are missing. Nothing is read until {@link #start}.
   *
   * @param url where other instances reach this one's HTTP server
   */
  public Service(
      Cluster cluster,
      KafkaSettings settings,
      Policy policy,
      Subscriptions subscriptions,
      URI url,
      MeterRegistry meters) {
    this.policy = policy;
    this.subscriptions = subscriptions;
    cluster.requireReachable();
    Admin admin = cluster.admin();
    keeper = new TopicKeeper(cluster, settings, admin);
    try {
      StateOrigin.verifyAll(cluster, admin);
      String id = settings.instanceId(url);
      Counters counters = new Counters(meters);
      instance =
          new Instance(
              cluster, admin, keeper.prepare(), id, url, counters, new CompletableFuture<>());
      requests = new Requests(instance);
    } catch (RuntimeException e) {
      admin.close(Duration.ZERO);
      throw e instanceof KafkaException ? cluster.explain(e) : e;
    }
    budget =
        new HeapBudget(
            Runtime.getRuntime().maxMemory(),
            OVERHEAD + (settings.embedded() ? BROKER_OVERHEAD : 0));
    actors = new Actors(policy, budget, instance.counters());
    deletions = new Deletions(instance, subscriptions.topics().asMatchPredicate());
    backlog = new Backlog(instance.layout().partitions());
    watchdog = new Watchdog(instance);
    lagGauge(meters, "intake", backlog::inputLag);
    lagGauge(meters, "log", assignment::logLag);
  }

  /** Starts taking in the subscribed topics, and hosting matrices. */
  public void start() {
    members.add(Intake.start(instance, subscriptions, policy.limits().records(), keeper, backlog));
    members.add(
        Host.start(
            new Host.Parts(
                instance, actors, assignment, backlog, requests::answer, watchdog::nudge)));
    helpers.add(instance.start("roster", watchdog::keepRoster));
    helpers.add(instance.start("chores", () -> watchdog.doChores(keeper, assignment::positions)));
  }

  /** Completes with the cause when the instance cannot go on. */
  public CompletableFuture<Throwable> failure() {
    return instance.fatal().copy();
  }

  @Override
  public Optional<String> whyNotReady() {
    Optional<String> trouble = trouble();
    if (trouble.isPresent()) {
      return trouble;
    }
    // A newcomer gets its partitions only in the second round of a rebalance.
    if (!backlog.intakeJoined() || !(wasReady || hasItsShare())) {
      return Optional.of("joining the consumer group");
    }
    if (assignment.all().stream().anyMatch(HostedPartition::warmingUp)) {
      return Optional.of("checking the restored matrices");
    }
    wasReady = true;
    return Optional.empty();
  }

  @Override
  public boolean live() {
    return !instance.fatal().isDone();
  }

  @Override
  public Collection<MatrixView> hosted() {
    boolean vouched = trouble().isEmpty();
    List<MatrixView> views = new ArrayList<>();
    for (HostedPartition hosted : assignment.all()) {
      if (!replaced(hosted)) {
        for (String matrix : hosted.matrices()) {
          hosted.find(matrix).ifPresent(view -> views.add(vouched ? view : view.stale()));
        }
      }
    }
    return views;
  }

  @Override
  public Optional<MatrixView> find(String matrix) {
    return assignment
        .get(instance.layout().partitionOf(matrix))
        .flatMap(hosted -> hosted.find(matrix))
        .map(view -> trouble().isEmpty() ? view : view.stale());
  }

  @Override
  public Owner owner(String matrix) {
    int partition = instance.layout().partitionOf(matrix);
    if (assignment.get(partition).filter(hosted -> !replaced(hosted)).isPresent()) {
      return new Owner.Here();
    }
    URI peer = watchdog.roster().owners().get(partition);
    return peer == null ? new Owner.Nobody() : new Owner.Peer(peer);
  }

  @Override
  public List<URI> peers() {
    return watchdog.roster().peers();
  }

  @Override
  public <T> CompletableFuture<T> query(Analysis about, Function<Control, T> work) {
    return actors.query(about, work);
  }

  @Override
  public CompletableFuture<Void> define(String matrix, Definition definition) {
    try {
      policy.settings(matrix, definition);
    } catch (Refused e) {
      return CompletableFuture.failedFuture(e);
    }
    return request(matrix, id -> new Command.Define(id, definition)).thenAccept(found -> {});
  }

  @Override
  public CompletableFuture<Boolean> remove(
      String matrix, Function<String, Command.Request> what, Duration patience) {
    if (closing || !watchdog.inTouch()) {
      return unavailable();
    }
    return patience.isZero()
        ? request(matrix, what)
        : deletions.clearance(patience).thenCompose(clear -> request(matrix, what));
  }

  @Override
  public CompletableFuture<Snapshot> entries(String matrix) {
    return assignment
        .get(instance.layout().partitionOf(matrix))
        .filter(hosted -> !hosted.closed())
        .map(hosted -> hosted.entries(matrix))
        .orElseGet(this::unavailable);
  }

  @Override
  public InstanceStatus status() {
    return new InstanceStatus(
        instance.url(),
        backlog.status(),
        assignment.logLag(),
        actors.checksRunning(),
        actors.checksQueued(),
        budget.capacity(),
        budget.used());
  }

  /** Leaves the consumer groups, so that the other instances take over at once. */
  @Override
  public void close() {
    closing = true;
    members.forEach(GroupMember::stop);
    helpers.forEach(helper -> Await.join(helper, Duration.ZERO));
    Duration patience = Duration.ofSeconds(watchdog.inTouch() ? 5 : 0);
    members.forEach(member -> member.awaitStopped(patience));
    deletions.close();
    requests.close();
    actors.close();
    instance.admin().close(Duration.ZERO);
  }

  private CompletableFuture<Boolean> request(
      String matrix, Function<String, Command.Request> withId) {
    int limit = policy.limits().records().idLength();
    if (matrix.isEmpty() || matrix.codePointCount(0, matrix.length()) > limit) {
      return CompletableFuture.failedFuture(
          new Refused(
              "a matrix's name must have 1 to completa.limits.id-length = "
                  + limit
                  + " characters"));
    }
    if (closing || !watchdog.inTouch()) {
      return unavailable();
    }
    return requests.send(matrix, withId);
  }

  private <T> CompletableFuture<T> unavailable() {
    return CompletableFuture.failedFuture(new Unavailable(trouble().orElse("try again")));
  }

  private Optional<String> trouble() {
    if (closing || !live()) {
      return Optional.of("stopping");
    }
    if (!watchdog.inTouch()) {
      return Optional.of("Kafka is out of reach");
    }
    return assignment.trouble();
  }

  /** Whether every partition is restored here or hosted elsewhere. */
  private boolean hasItsShare() {
    Roster roster = watchdog.roster();
    for (int partition = 0; partition < instance.layout().partitions(); partition++) {
      if (assignment.get(partition).isEmpty() && !roster.owners().containsKey(partition)) {
        return false;
      }
    }
    return roster.settled();
  }

  /**
   * Whether the broker has said, since the partition was restored, that another instance hosts it.
   */
  private boolean replaced(HostedPartition hosted) {
    Roster roster = watchdog.roster();
    return roster.owners().containsKey(hosted.partition())
        && roster.asked() - hosted.restoredAt() > 0;
  }

  private static void lagGauge(MeterRegistry meters, String stage, Supplier<Number> lag) {
    Gauge.builder("completa.consumer.lag", lag)
        .description("Records that this instance has yet to read")
        .tag("stage", stage)
        .register(meters);
  }
}
