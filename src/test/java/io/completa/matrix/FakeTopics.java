package io.completa.matrix;

import com.fasterxml.jackson.databind.JsonNode;
import io.completa.alerts.AlertSettings;
import io.completa.config.Configuration;
import io.completa.config.Section;
import io.completa.engine.Control;
import io.completa.engine.Kind;
import io.completa.harness.Client;
import io.completa.store.Command;
import io.completa.store.Definition;
import io.completa.store.EntryWriter;
import io.completa.store.PartitionState;
import io.completa.store.Setting;
import io.completa.store.StoredMatrix;
import io.completa.store.Write;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What one partition of the state topic, and the event topics, would hold after some writes. */
public final class FakeTopics {
  public static final Instant NOON = Instant.parse("2026-01-01T12:00:00Z");

  /** The state once it is fully compacted. */
  public final Map<String, byte[]> state = new HashMap<>();

  private final List<Write> uncompacted = new ArrayList<>();
  private final List<Write> events = new ArrayList<>();

  public static Policy policy(String config) {
    Section root = Configuration.parse("completa {" + config + "}");
    return new Policy(root, AlertSettings.from(root).rules());
  }

  /** A definition of those that are not null. */
  public static Definition definition(
      Kind kind, List<Integer> ranks, Integer rows, Integer columns) {
    Definition definition = kind == null ? Definition.NONE : Definition.NONE.withKind(kind);
    definition = ranks == null ? definition : definition.with(Setting.RANKS, ranks);
    definition = rows == null ? definition : definition.with(Setting.ROWS, rows);
    return columns == null ? definition : definition.with(Setting.COLUMNS, columns);
  }

  /** A new matrix with all the memory that it wants. */
  public static Matrix create(String name, Policy policy) {
    return new Matrix(name, new StoredMatrix(), policy, HeapBudget.unlimited(), NOON);
  }

  /** A batch of changes such as "a x" and "-a x", from consecutive offsets of the topic "in". */
  public static Command.Entries batch(String... changes) {
    EntryWriter writer = new EntryWriter();
    for (int i = 0; i < changes.length; i++) {
      boolean retraction = changes[i].startsWith("-");
      String[] ids = changes[i].substring(retraction ? 1 : 0).split(" ", 2);
      writer.append(ids[0], ids[1], retraction, "in", 3, 100 + i);
    }
    return (Command.Entries) Command.parse(writer.toBytes());
  }

  public static Set<String> pattern(Matrix matrix) {
    Set<String> entries = new HashSet<>();
    matrix.contents().orElseThrow().snapshot().forEachEntry((r, c) -> entries.add(r + " " + c));
    return entries;
  }

  public synchronized void commit(List<Write> writes) {
    for (Write write : writes) {
      if (write.topic() == Write.Topic.STATE) {
        state.compute(write.key(), (key, old) -> write.value());
        uncompacted.add(write);
      } else {
        events.add(write);
      }
    }
  }

  public void put(String key, byte[] value) {
    commit(List.of(new Write(Write.Topic.STATE, key, value)));
  }

  /** Applies a {@link #batch}, and commits. */
  public void apply(Matrix matrix, String... changes) {
    commit(matrix.apply(batch(changes), NOON));
  }

  /** Checks every rank, and commits. */
  public void check(Matrix matrix, Instant now) {
    for (int rank : matrix.checkable() ? matrix.settings().ranks() : List.<Integer>of()) {
      finish(matrix, start(matrix, Job.Work.CHECK, rank, now), now);
    }
  }

  static Check start(Matrix matrix, Job.Work work, int rank, Instant now) {
    return matrix.start(new Job.Key(work, rank), now);
  }

  /** Runs a job that has been started, and commits and returns what it brings. */
  List<Write> finish(Matrix matrix, Check check, Instant now) {
    List<Write> writes =
        matrix.finished(check, new Job.Analysed(check.run(Control.NONE), Duration.ZERO), now);
    commit(writes);
    return writes;
  }

  /** Replaces the chunks with a snapshot if that is due, and says whether it was. */
  public boolean rewrite(Matrix matrix) {
    return rewrite(matrix, NOON) > 0;
  }

  /** The same at a time. Returns in how many shares the snapshot was written. */
  public int rewrite(Matrix matrix, Instant now) {
    for (int shares = 0; ; ) {
      Rewrite due = matrix.newRewrite(now).orElse(null);
      if (due != null) {
        long changes = due.run(chunk -> commit(matrix.rewritePart(due, chunk)));
        commit(matrix.finished(due, new Job.Written(changes), now));
        shares++;
      }
      PatternLoad load = matrix.newRewriteLoad(now).orElse(null);
      if (load == null) {
        return shares;
      }
      run(load);
    }
  }

  public synchronized List<JsonNode> events(Write.Topic topic) {
    return events.stream()
        .filter(w -> w.topic() == topic)
        .map(w -> Client.parse(w.value()))
        .toList();
  }

  public synchronized PartitionState index() {
    PartitionState index = new PartitionState();
    for (int offset = 0; offset < uncompacted.size(); offset++) {
      index.put(uncompacted.get(offset).key(), offset, uncompacted.get(offset).value());
    }
    return index;
  }

  public synchronized byte[] valueAt(long offset) {
    return uncompacted.get((int) offset).value();
  }

  public void run(PatternLoad load) {
    PatternLoad.runAll(List.of(load), index(), this::valueAt);
  }

  public Matrix restore(String name, Policy policy) {
    return restore(name, policy, HeapBudget.unlimited());
  }

  public Matrix restore(String name, Policy policy, HeapBudget budget) {
    Matrix matrix = new Matrix(name, index().matrix(name), policy, budget, NOON);
    if (matrix.needsLoad()) {
      PatternLoad load = matrix.newLoad(false);
      run(load);
      matrix.loaded(load, NOON);
    }
    matrix.settleAccount(NOON);
    return matrix;
  }

  long bytes() {
    return state.entrySet().stream()
        .mapToLong(e -> e.getKey().length() + e.getValue().length)
        .sum();
  }
}
