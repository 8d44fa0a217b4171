package io.completa.matrix;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.alerts.AlertEvent;
import io.completa.alerts.Awaited;
import io.completa.alerts.MatrixAlerts;
import io.completa.alerts.Rules;
import io.completa.engine.Analysis;
import io.completa.engine.Report;
import io.completa.engine.Settings;
import io.completa.engine.Status;
import io.completa.store.Definition;
import io.completa.store.PartitionState;
import io.completa.store.Setting;
import io.completa.store.StoredFormat;
import io.completa.store.Write;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What has been announced about one matrix, with its definition and its history. Every method that
 * returns events returns the ledger's new record with them, so that committing them together
 * announces each exactly once.
 */
final class Ledger {
  private static final int MAX_BYTES = 512 << 10;

  /** A sample is not worth a write of its own more often than this. */
  private static final Duration SAMPLES_EVERY = Duration.ofSeconds(30);

  private record Announced(long sequence, Status status) {}

  private final String matrix;
  private final Rules rules;
  private final Map<Integer, Announced> announced = new TreeMap<>();
  private final Timeline timeline = new Timeline();
  private final MatrixAlerts alerts;
  private Definition definition = Definition.NONE;

  /** The settings last in force, for an export. Version 1 did not store them. */
  private @Nullable Definition inForce;

  /** What that was last made from. */
  private @Nullable Settings enforced;

  /** The export that the matrix came from. */
  private @Nullable String importId;

  private boolean importing;
  private List<Integer> shown = List.of();
  private byte @Nullable [] saved;
  private long savedRevision;
  private Instant savedAt = Instant.EPOCH;

  private Ledger(String matrix, Rules rules, @Nullable JsonNode json) {
    this.matrix = matrix;
    this.rules = rules;
    alerts =
        json == null
            ? rules.start(matrix)
            : rules.restore(matrix, json.path("alertState").asText().getBytes(UTF_8));
    savedRevision = alerts.revision();
    if (json == null) {
      return;
    }
    definition = Definition.fromJson(json.path("definition"));
    inForce = json.has("settings") ? Definition.fromJson(json.path("settings")) : null;
    importId = json.path("import").path("id").textValue();
    importing = json.path("import").path("running").asBoolean();
    for (JsonNode rank : json.path("announced")) {
      Status status = Status.valueOf(rank.path("status").asText());
      announced.put(
          rank.path("rank").asInt(), new Announced(rank.path("sequence").asLong(), status));
    }
    timeline.readFrom(json);
  }

  /** Opens a stored ledger, or with null starts one. */
  static Ledger open(String matrix, Rules rules, byte @Nullable [] stored) {
    Ledger ledger =
        new Ledger(matrix, rules, stored == null ? null : StoredFormat.LEDGER.read(stored));
    ledger.saved = stored;
    return ledger;
  }

  /**
   * Reads what {@link #export} made. Where this configuration would give the matrix other settings
   * than it had, those become its definition.
   *
   * @throws Matrices.Refused if it is something else
   */
  static Ledger imported(String matrix, Policy policy, JsonNode json) {
    Ledger ledger;
    try {
      ledger = new Ledger(matrix, policy.alerts(), json);
    } catch (RuntimeException e) {
      throw new Matrices.Refused("its settings and history cannot be read: " + e.getMessage());
    }
    Definition had = ledger.inForce;
    if (had != null && !policy.gives(matrix, ledger.definition, had)) {
      ledger.definition = had.over(ledger.definition);
    }
    return ledger;
  }

  /** The ledger as it was last written. */
  Ledger reopen() {
    Ledger again = open(matrix, rules, saved);
    again.show(shown);
    return again;
  }

  /** The ledger as JSON, with the given settings if it has not stored those in force. */
  ObjectNode export(Settings assumed) {
    Definition settings = inForce;
    if (settings == null) {
      // Version 1 kept samples of exactly the ranks in force.
      List<Integer> sampled = timeline.sampledRanks();
      boolean agree = sampled.isEmpty() || Set.copyOf(sampled).equals(Set.copyOf(assumed.ranks()));
      settings =
          Definition.of(assumed).abridged().with(Setting.RANKS, agree ? assumed.ranks() : sampled);
    }
    ObjectNode json = toJson().without("import");
    return json.set("settings", settings.withKind(assumed.kind()).toJson());
  }

  boolean stored() {
    return saved != null;
  }

  boolean importing() {
    return importing;
  }

  boolean isFrom(String export) {
    return export.equals(importId);
  }

  List<Write> markImport(String export, boolean running, Instant now) {
    importId = export;
    importing = running;
    return save(new ArrayList<>(), true, now);
  }

  /** Sets the ranks whose samples the history shows. */
  void show(List<Integer> ranks) {
    shown = ranks;
    timeline.show(ranks);
  }

  /** Roughly the heap that it takes. */
  long bytes() {
    return timeline.bytes() + (saved == null ? 0 : saved.length);
  }

  /** Whether the settings last in force stored ratings. */
  boolean keptValues() {
    return inForce != null && inForce.sets(Setting.VALUES, true);
  }

  List<String> notes(Settings settings, List<Analysis> fits) {
    return alerts.notes(settings, fits.stream().map(Analysis::report).toList());
  }

  /**
   * Announces what a check or a measurement at one rank has changed.
   *
   * @param merged the analysis's report with the latest measurements, which alerts heed only when
   *     they have just been made
   */
  List<Write> observe(
      Analysis analysis,
      Report merged,
      boolean justMeasured,
      Awaited awaited,
      Settings settings,
      Instant now) {
    List<Write> writes = new ArrayList<>();
    boolean reconfigured = enforce(settings, now, writes);
    Report report = analysis.report();
    announce(report, now, writes);

    announce(
        alerts.observe(
            justMeasured ? merged : report,
            awaited,
            analysis::coreHasRow,
            analysis::coreHasColumn,
            now),
        writes);
    boolean sampled = timeline.sample(merged, now);
    return save(writes, reconfigured || (sampled && now.isAfter(savedAt.plus(SAMPLES_EVERY))), now);
  }

  /** Announces the alerts whose hold has run out. */
  List<Write> tick(Instant now) {
    List<Write> writes = new ArrayList<>();
    announce(alerts.tick(now), writes);
    return save(writes, false, now);
  }

  List<Write> define(Definition next, Settings settings, Instant now) {
    definition = next;
    List<Write> writes = new ArrayList<>();
    enforce(settings, now, writes);
    return save(writes, true, now);
  }

  /** Resolves every incident and removes the ledger's record. */
  List<Write> forget(Instant now) {
    List<Write> writes = new ArrayList<>();
    announce(alerts.retainRanks(List.of(), now), writes);
    writes.add(new Write(Write.Topic.STATE, PartitionState.ledgerKey(matrix), null));
    return writes;
  }

  Definition definition() {
    return definition;
  }

  Optional<Instant> deadline() {
    return alerts.deadline();
  }

  List<AlertEvent> firing() {
    return alerts.firing();
  }

  History history() {
    return timeline.history();
  }

  /** Resolves the incidents at other ranks, and says whether the settings are new. */
  private boolean enforce(Settings settings, Instant now, List<Write> writes) {
    announce(alerts.retainRanks(settings.ranks(), now), writes);
    if (settings.equals(enforced)) {
      return false;
    }
    enforced = settings;
    Definition before = inForce;
    inForce = Definition.of(settings).abridged();
    return !inForce.equals(before);
  }

  private void announce(Report report, Instant now, List<Write> writes) {
    Announced last = announced.get(report.rank());
    if (last == null || last.status() != report.status()) {
      var change =
          last == null
              ? new History.Change(now, 1, null, report)
              : new History.Change(now, last.sequence() + 1, last.status(), report);
      announced.put(report.rank(), new Announced(change.sequence(), report.status()));
      timeline.add(change);
      writes.add(Write.event(Write.Topic.STATUS, matrix, change.toJson()));
    }
  }

  private void announce(List<AlertEvent> events, List<Write> writes) {
    for (AlertEvent event : events) {
      timeline.add(event);
      writes.add(new Write(Write.Topic.ALERTS, matrix, event.toJson()));
    }
  }

  private List<Write> save(List<Write> writes, boolean anyway, Instant now) {
    if (anyway || !writes.isEmpty() || alerts.revision() != savedRevision) {
      byte[] value = toBytes();
      while (value.length > MAX_BYTES) {
        if (!timeline.halve()) {
          throw new IllegalStateException("the open incidents are too many to store");
        }
        value = toBytes();
      }
      writes.add(new Write(Write.Topic.STATE, PartitionState.ledgerKey(matrix), value));
      saved = value;
      savedRevision = alerts.revision();
      savedAt = now;
    }
    return writes;
  }

  private byte[] toBytes() {
    return StoredFormat.LEDGER.write(toJson());
  }

  private ObjectNode toJson() {
    ObjectNode json = StoredFormat.JSON.createObjectNode();
    json.set("definition", definition.toJson());
    if (inForce != null) {
      json.set("settings", inForce.toJson());
    }
    if (importId != null) {
      json.putObject("import").put("id", importId).put("running", importing);
    }
    ArrayNode ranks = json.putArray("announced");
    announced.forEach(
        (rank, last) ->
            ranks
                .addObject()
                .put("rank", rank)
                .put("sequence", last.sequence())
                .put("status", last.status().name()));
    json.put("alertState", new String(alerts.state(), UTF_8));
    timeline.writeTo(json);
    return json;
  }
}
