package io.completa.matrix;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.config.SetupException;
import io.completa.engine.Analysis;
import io.completa.engine.Kind;
import io.completa.engine.Settings;
import io.completa.engine.Snapshot;
import io.completa.store.ChunkReplay;
import io.completa.store.Command;
import io.completa.store.Definition;
import io.completa.store.MatrixContents;
import io.completa.store.Setting;
import io.completa.store.StoredMatrix;
import io.completa.store.Write;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The decisions about one matrix: events go in, and the records to write come out. It does no I/O,
 * reads no clock, and belongs to one thread at a time.
 *
 * <p>It stores its entries whatever happens. It is checked, and announces anything, only while they
 * are in memory and its ledger and definition are in order.
 */
public final class Matrix implements AutoCloseable {
  /** An actor, its mailbox and the objects here, when all are empty. */
  private static final long EMPTY_BYTES = 3 << 10;

  /** How a matrix stands to one export. */
  public enum ImportState {
    /** Nothing of it is stored. */
    ABSENT,
    RUNNING,
    DONE,
    /** It exists, and did not come from that export. */
    OTHER
  }

  private final String name;
  private final Policy policy;
  private final PatternKeeper pattern;
  private final HeapBudget budget;
  private final Analyses analyses;
  private Ledger ledger;
  private Settings settings;

  /** What is wrong with the stored ledger, which is left as it is until a PUT. */
  private @Nullable String damage;

  /** Why the configuration does not allow the definition. */
  private @Nullable String refusal;

  /** A matrix as it is stored, without loading it: see {@link #newLoad}. */
  public Matrix(String name, StoredMatrix stored, Policy policy, HeapBudget budget, Instant now) {
    this.name = name;
    this.policy = policy;
    this.budget = budget;
    this.analyses = new Analyses(policy);
    try {
      ledger = Ledger.open(name, policy.alerts(), stored.ledger());
    } catch (SetupException e) {
      throw e;
    } catch (RuntimeException e) {
      ledger = Ledger.open(name, policy.alerts(), null);
      damage =
          "its settings and history could not be restored: %s; a PUT starts them afresh"
              .formatted(e.getMessage());
    }
    settings = policy.settings(name, Definition.NONE);
    Kind kind = ledger.definition().kind() != null ? ledger.definition().kind() : stored.kind();
    pattern =
        new PatternKeeper(name, stored, Objects.requireNonNullElse(kind, settings.kind()), budget);
    followDefinition(now);
  }

  public String name() {
    return name;
  }

  public long entries() {
    return pattern.entries();
  }

  public Settings settings() {
    return settings;
  }

  /** Says so if the stored entries hold on to a setting that the configuration would change. */
  public Optional<String> keptSetting() {
    return KeptSettings.note(settings, ledger.definition(), policy.settings(name, Definition.NONE));
  }

  public List<Write> apply(Command.Entries batch, Instant now) {
    long limit = ledger.importing() ? Long.MAX_VALUE : policy.limits().maxEntriesPerMatrix();
    PatternKeeper.Applied applied = pattern.apply(batch, limit);
    if (pattern.contents() == null) {
      analyses.clear(now);
    } else if (applied.changed()) {
      analyses.changed(pattern.entries(), now);
    }
    return applied.writes();
  }

  /**
   * Replaces the definition. Stored entries change their kind, or lose their ratings, only if it
   * says so.
   *
   * @throws Matrices.Refused if that cannot be done; nothing has changed then
   */
  public List<Write> define(Definition wanted, Instant now) {
    boolean merged = pattern.kindOfEntries() == Kind.GRAM;
    if (merged && wanted.kind() == Kind.RECTANGULAR) {
      throw new Matrices.Refused(
          "a gram matrix with entries cannot become rectangular; delete it and send them again");
    }
    // Its chunks may all be from before it became one.
    Definition definition = merged ? wanted.withKind(Kind.GRAM) : wanted;
    Settings next = settingsOf(definition);
    boolean rated = settings.values() || ledger.keptValues();
    if (!next.equals(settings) || damage != null || refusal != null) {
      use(next, now);
    }
    List<Write> writes = new ArrayList<>();
    if (rated && definition.sets(Setting.VALUES, false) && !pattern.nothingStored()) {
      writes.addAll(apply(Command.Entries.erasing("", ""), now));
    }
    damage = null;
    refusal = null;
    writes.addAll(ledger.define(definition, next, now));
    return writes;
  }

  /**
   * Starts or ends an import. In between the matrix is not checked, so nothing is announced about a
   * part of it. An import replaces no matrix that exists.
   *
   * @throws Matrices.Refused if the export cannot be read; nothing has changed then
   */
  public List<Write> importStep(Command.Import step, Instant now) {
    JsonNode exported = step.ledger();
    ImportState state = importState(step.id());
    if (exported == null && state == ImportState.RUNNING) {
      return ledger.markImport(step.id(), false, now);
    } else if (exported != null && state == ImportState.ABSENT) {
      ledger = Ledger.imported(name, policy, exported);
      followDefinition(now);
      return ledger.markImport(step.id(), true, now);
    }
    return List.of();
  }

  public ImportState importState(String export) {
    if (ledger.isFrom(export)) {
      return ledger.importing() ? ImportState.RUNNING : ImportState.DONE;
    }
    boolean exists = ledger.stored() || damage != null || !pattern.nothingStored();
    return exists ? ImportState.OTHER : ImportState.ABSENT;
  }

  /** What is missing from the matrix or its past, though its chunks are sound. */
  public Optional<String> flaw() {
    return Optional.ofNullable(
        ledger.importing()
            ? "its import has not finished; if that was interrupted, run it again"
            : damage);
  }

  /** What {@link #importStep} needs to go on from here, but for the entries. */
  public ObjectNode export() {
    return ledger.export(settings);
  }

  /** Removes everything. The object is of no further use. */
  public List<Write> forget(Instant now) {
    List<Write> writes = new ArrayList<>(ledger.forget(now));
    writes.addAll(pattern.removeAll());
    close();
    return writes;
  }

  public boolean checkable() {
    return halt() == null && pattern.contents() != null;
  }

  /** Starts the jobs that are due. The caller runs them, and stops those no longer awaited. */
  public Job.Plan plan(Instant now) {
    MatrixContents contents = pattern.contents();
    Job.Plan checks =
        contents != null && halt() == null
            ? analyses.plan(contents, budget, now)
            : new Job.Plan(List.of(), Optional.empty());
    return new Job.Plan(
        Stream.<Job>concat(checks.start().stream(), newRewrite(now).stream()).toList(),
        Stream.of(checks.deadline(), pattern.rewriter().wakesAt(now))
            .flatMap(Optional::stream)
            .min(Instant::compareTo));
  }

  /** Starts a job of a matrix that is {@link #checkable}, whether or not it is due. */
  Check start(Job.Key key, Instant now) {
    return analyses.start(key, Objects.requireNonNull(pattern.contents()), now);
  }

  /** Starts or goes on to replace the stored chunks with a snapshot, if that is due. */
  Optional<Rewrite> newRewrite(Instant now) {
    return pattern.newRewrite(now);
  }

  /** Starts a load that a rewrite waits for. It may run once all earlier writes are committed. */
  public Optional<PatternLoad> newRewriteLoad(Instant now) {
    return Optional.ofNullable(pattern.rewriter().nextLoad(now));
  }

  /**
   * False once the job has ended, or its result would be dropped, as after a change of settings.
   */
  public boolean awaits(Job job) {
    return job instanceof Check check
        ? analyses.awaits(check)
        : pattern.rewriter().isWriting(((Rewrite) job).generation());
  }

  /** Announces what a running check has proven so far. The rank stays out of date. */
  public List<Write> interim(Check check, Analysis early, Instant now) {
    return awaits(check) && analyses.interim(check, early) ? observe(check, now) : List.of();
  }

  public List<Write> rewritePart(Rewrite rewrite, byte[] chunk) {
    return pattern.rewritePart(rewrite.generation(), chunk);
  }

  /**
   * Takes the result of a job, and announces what it has changed.
   *
   * @throws IllegalStateException if a rewrite has failed
   */
  public List<Write> finished(Job job, Job.Result result, Instant now) {
    if (!awaits(job)) {
      return List.of();
    } else if (result instanceof Job.Written written) {
      return pattern.rewriter().written(written.changes(), now);
    } else if (job instanceof Check check && result instanceof Job.Analysed done) {
      analyses.finished(check, done, now);
      return observe(check, now);
    } else if (job instanceof Check check) {
      analyses.ended(check, result instanceof Job.Failed failed ? failed : null, now);
      return List.of();
    }
    throw new IllegalStateException("its chunks could not be rewritten: " + result);
  }

  /** When an alert's hold runs out. */
  public Optional<Instant> deadline() {
    return checkable() ? ledger.deadline() : Optional.empty();
  }

  public List<Write> tick(Instant now) {
    return checkable() ? ledger.tick(now) : List.of();
  }

  /** The entries as they are now; empty while the matrix is set aside. */
  public Optional<Snapshot> snapshot() {
    return Optional.ofNullable(pattern.contents()).map(MatrixContents::snapshot);
  }

  /** Likewise, with a copy of the keys of its tables. */
  public Optional<MatrixContents.Frozen> contents() {
    return Optional.ofNullable(pattern.contents()).map(MatrixContents::frozen);
  }

  /** Tells the budget what the matrix holds. Returns true if it has now been set aside for that. */
  public boolean settleAccount(Instant now) {
    MatrixContents contents = pattern.contents();
    long results = contents == null ? 0 : analyses.bytes(contents);
    if (pattern.charge(EMPTY_BYTES + ledger.bytes(), results)) {
      return false;
    }
    pattern.setAside(null);
    analyses.clear(now);
    return true;
  }

  /** Sets what runs, on any thread, when {@link #settleAccount} must be called to make room. */
  public void onEviction(Runnable action) {
    pattern.onEviction(action);
  }

  /**
   * Drops all memory after a fault, since it cannot be trusted, and goes back to what is stored.
   */
  public void fail(String cause, Instant now) {
    pattern.setAside(cause);
    analyses.clear(now);
    ledger = ledger.reopen();
  }

  /** Whether it is set aside, and no load is under way. */
  public boolean needsLoad() {
    return pattern.waiting();
  }

  /** Whether nothing is wrong, so that the load should start at once. */
  public boolean awaitsTimes() {
    return pattern.awaitsTimes();
  }

  /** Whether a load has a chance. */
  public boolean mayFit() {
    return pattern.mayFit();
  }

  /**
   * Starts to bring it into memory. The load may run once all earlier writes are committed.
   *
   * @param tentative whether it gives way to any matrix that is in memory
   */
  public PatternLoad newLoad(boolean tentative) {
    return pattern.newLoad(tentative, false);
  }

  /** Likewise for an export, which has the entries' times. */
  public PatternLoad newLoadWithTimes() {
    return pattern.newLoad(false, true);
  }

  /** Takes a load that is done. Returns how many of its changes could not be applied. */
  public long loaded(PatternLoad load, Instant now) {
    ChunkReplay replay = pattern.loaded(load);
    if (replay == null) {
      return 0;
    }
    followDefinition(now);
    return replay.rejected();
  }

  public MatrixView view() {
    JobResults results = analyses.results();
    String failure =
        Stream.concat(
                Stream.of(pattern.absence(), halt()),
                results.jobs().stream().map(MatrixView.Progress::failure))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    return new MatrixView(
        name,
        settings,
        pattern.entries(),
        true,
        results,
        ledger.firing(),
        ledger.history(),
        Stream.of(
                ledger.notes(settings, results.all(Job.Work.FIT)).stream(),
                results.notes(),
                ScopeNotes.of(results.all(Job.Work.CHECK)))
            .flatMap(notes -> notes)
            .toList(),
        failure,
        pattern.contents() == null);
  }

  /** Gives its memory back to the budget. */
  @Override
  public void close() {
    pattern.close();
  }

  private List<Write> observe(Check check, Instant now) {
    JobResults results = analyses.results();
    Analysis latest = results.of(Job.Work.CHECK, check.key().rank()).orElseThrow();
    return ledger.observe(
        latest,
        results.measured(latest.report()),
        check.key().work() != Job.Work.CHECK,
        analyses.awaitedAfter(check),
        settings,
        now);
  }

  private @Nullable String halt() {
    return flaw().orElse(refusal);
  }

  /** Uses the ledger's definition, or none of it if the configuration no longer allows it. */
  private void followDefinition(Instant now) {
    Definition definition = ledger.definition();
    if (pattern.kindOfEntries() == Kind.GRAM) {
      definition = definition.withKind(Kind.GRAM);
    }
    Settings next;
    try {
      next = settingsOf(definition);
      refusal = null;
    } catch (Matrices.Refused e) {
      next =
          settingsOf(
              definition.kind() == null
                  ? Definition.NONE
                  : Definition.NONE.withKind(definition.kind()));
      refusal = "it is not checked until a PUT mends its settings: " + e.getMessage();
    }
    use(next, now);
    if (definition.sets(Setting.VALUES, false)) {
      pattern.forgetRatings();
    }
  }

  private Settings settingsOf(Definition wanted) {
    return policy.settings(
        name, KeptSettings.fill(wanted, pattern.kindOfEntries(), ledger.keptValues()));
  }

  private void use(Settings next, Instant now) {
    pattern.configure(next);
    settings = next;
    analyses.reset(next, now);
    if (pattern.contents() == null) {
      analyses.clear(now);
    }
    ledger.show(next.ranks());
  }
}
