package io.completa.engine;

import io.completa.accuracy.GainField;
import io.completa.accuracy.fit.Fit;
import io.completa.accuracy.fit.Fitter;
import io.completa.accuracy.fit.Model;
import io.completa.accuracy.fit.Ratings;
import io.completa.advice.CellQuery;
import io.completa.pattern.Changes;
import io.completa.pattern.Graph;
import io.completa.pattern.PatternView;
import io.completa.proof.CertificateWriter;
import io.completa.rigidity.CheckContext;
import io.completa.search.OutOfTime;
import io.completa.search.SearchResult;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One check of a {@link Snapshot} at one rank. Immutable, and safe to use from any thread. */
public final class Analysis {
  private final Snapshot snapshot;
  private final PatternView view;
  private final SearchResult found;
  private final Verdict verdict;
  private final Report report;
  private final @Nullable Stability stability;
  private final @Nullable Completion completion;

  /** What {@link #completion} has fitted by itself. */
  private volatile @Nullable Completion fittedOnDemand;

  Analysis(Snapshot snapshot, Verdict verdict, Report report) {
    this(snapshot, verdict, report, null, null);
  }

  private Analysis(
      Snapshot snapshot,
      Verdict verdict,
      Report report,
      @Nullable Stability stability,
      @Nullable Completion completion) {
    this.completion = completion;
    this.stability = stability;
    this.snapshot = snapshot;
    this.view = snapshot.view();
    this.verdict = verdict;
    this.found = verdict.found;
    this.report = report;
  }

  public Report report() {
    return report;
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  /** About the heap that it keeps, beyond its snapshot. */
  public long bytes() {
    return found.bytes()
        + (stability == null ? 0 : stability.field.bytes())
        + (completion == null ? 0 : completion.fit.bytes());
  }

  /**
   * This analysis with the noise gain of its core measured. That takes longer than most checks, so
   * it is a step of its own. If the time is up first, it returns this analysis as it is.
   *
   * @param previous an earlier result of this method, from which the solves start; one of another
   *     matrix or model is ignored
   */
  public Analysis withNoiseGain(@Nullable Analysis previous, Control control) {
    if (found.core.size() == 0) {
      return new Analysis(
          snapshot, verdict, report.with(report.quality().withNoiseGain(null)), null, completion);
    }
    Stability earlier = previous == null ? null : previous.stability;
    Changes changes = previous == null || earlier == null ? null : view.since(previous.view);
    GainField start = earlier == null || changes == null ? null : earlier.field;
    CheckContext context = snapshot.context(control, true);
    try {
      GainField field =
          GainField.measure(
              found,
              report.offsets(),
              start,
              changes != null && changes.removed().isEmpty(),
              context);
      GainField.Percentiles gains = field.percentiles();
      Report.NoiseGain gain =
          new Report.NoiseGain(
              gains.median(),
              gains.p95(),
              gains.samplingError(),
              field.converged(),
              context.iterations());
      return new Analysis(
          snapshot,
          verdict,
          report.with(report.quality().withNoiseGain(gain)),
          new Stability(snapshot, found, field),
          completion);
    } catch (OutOfTime stopped) {
      return this;
    }
  }

  /**
   * The gains of single cells and lines, and the weak points; null unless the report has a noise
   * gain.
   */
  public @Nullable Stability stability() {
    return stability;
  }

  /**
   * This analysis with the ratings fitted by its model. Its report has the error to expect, unless
   * the {@linkplain Completion#notes notes} say why that cannot be told. If no entry has a rating,
   * or the time is up first, it returns this analysis as it is.
   *
   * @param previous an earlier result of this method, from which the fit starts; one of another
   *     matrix or model is ignored
   */
  public Analysis withFit(@Nullable Analysis previous, Control control) {
    Settings settings = snapshot.settings();
    Model model = new Model(report.rank(), settings.offsets(), settings.scaleColumns());
    Completion earlier =
        previous != null && view.follows(previous.view) ? previous.completion : null;
    CheckContext context = snapshot.context(control, true);
    context.willHold(Fitter.bytes(view.graph(), model));
    Ratings ratings = new Ratings(view.graph(), view::rating, view::id, model.scaleColumns());
    if (ratings.count() == 0) {
      return this;
    }
    try {
      Fit fit =
          new Fitter(ratings, model, found.core.members().toArray(), context)
              .fit(earlier == null ? null : earlier.fit);
      Fit.Errors errors = fit.errors();
      Report.Accuracy accuracy =
          errors == null
              ? null
              : new Report.Accuracy(
                  errors.absolute(),
                  errors.noise(),
                  ratings.count(),
                  ratings.unnumbered(),
                  ratings.ignored(),
                  fit.heldOut(),
                  errors.relative());
      return new Analysis(
          snapshot,
          verdict,
          report.with(report.quality().withAccuracy(accuracy)),
          stability,
          new Completion(view, found, fit));
    } catch (OutOfTime stopped) {
      return this;
    }
  }

  /**
   * The estimates of the cells, from {@link #withFit}. Without that step, the first call fits the
   * ratings if the settings have {@link Settings#withValues values}. Null if there is no fit.
   */
  public @Nullable Completion completion() {
    if (completion == null && fittedOnDemand == null && snapshot.settings().values()) {
      fittedOnDemand = withFit(null, Control.NONE).completion;
    }
    return completion != null ? completion : fittedOnDemand;
  }

  /** Whether {@link #withFit} has found ratings, and had the time to fit them. */
  public boolean fitted() {
    return completion != null;
  }

  /**
   * This analysis with a forecast in its report. If the time is up first, it returns this analysis
   * as it is.
   */
  public Analysis withForecast(Control control) {
    try {
      Report.Forecast forecast = Forecasts.of(verdict, snapshot, snapshot.context(control, true));
      return new Analysis(
          snapshot,
          verdict,
          report.with(report.quality().withForecast(forecast)),
          stability,
          completion);
    } catch (OutOfTime stopped) {
      return this;
    }
  }

  /**
   * This analysis {@link #withNoiseGain}, {@link #withFit} and {@link #withForecast}, as far as the
   * settings ask for them.
   */
  public Analysis measured(@Nullable Analysis previous, Control control) {
    Settings settings = snapshot.settings();
    Analysis gained = settings.noiseGain() ? withNoiseGain(previous, control) : this;
    Analysis fitted = settings.values() ? gained.withFit(previous, control) : gained;
    return settings.forecast() ? fitted.withForecast(control) : fitted;
  }

  /**
   * Where the core has most of the entries, and every line outside it only lacks entries: a scope
   * in which those lines wait outside. Otherwise null. Costs O(1).
   */
  public @Nullable Scope scopeWithoutNewcomers() {
    return verdict.withoutNewcomers();
  }

  public boolean coreHasRow(String id) {
    return inCore(view.row(id));
  }

  public boolean coreHasColumn(String id) {
    return inCore(view.column(id));
  }

  /** Visits the row and column of each observed entry of the core. */
  public void forEachCoreEntry(BiConsumer<String, String> action) {
    forEachCoreRating((row, column, rating) -> action.accept(row, column));
  }

  /** The same, with each entry's rating. */
  public void forEachCoreRating(Snapshot.RatingVisitor action) {
    view.forEachEntry(
        found::inCore, (row, column, rating, time) -> action.accept(row, column, rating));
  }

  /**
   * Writes the proof of the core as JSON in ASCII, for the command {@code verify}. Without a core
   * it has no rows, columns or steps.
   */
  public void writeCertificate(Appendable out) throws IOException {
    CertificateWriter.write(found.core, view, report.rank(), report.offsets(), out);
  }

  /** The causes, and one page of the rows and columns outside the core. */
  public Blockers blockers(int offset, int limit) {
    if (offset < 0 || limit < 0) {
      throw new IllegalArgumentException("a page's offset and limit cannot be negative");
    }
    Graph graph = view.graph();
    long[] outside =
        IntStream.range(0, graph.size())
            .filter(v -> graph.degree(v) > 0 && !found.inCore(v))
            .mapToLong(v -> (long) found.edgesToCore(v) << 32 | v)
            .sorted()
            .toArray();
    List<Blockers.Item> empty = new ArrayList<>();
    for (Side side : verdict.sides()) {
      Blockers.Axis axis = side.column() ? Blockers.Axis.COLUMN : Blockers.Axis.ROW;
      side.listedOutside(view)
          .forEach(id -> empty.add(new Blockers.Item(axis, id, 0, 0, found.rank)));
    }
    List<Blockers.Item> items = new ArrayList<>(empty.stream().skip(offset).limit(limit).toList());
    for (int i = Math.max(0, offset - empty.size());
        i < outside.length && items.size() < limit;
        i++) {
      int v = (int) outside[i];
      int inCore = (int) (outside[i] >> 32);
      Blockers.Axis axis = graph.isColumn(v) ? Blockers.Axis.COLUMN : Blockers.Axis.ROW;
      items.add(new Blockers.Item(axis, view.id(v), graph.degree(v), inCore, found.rank - inCore));
    }
    List<String> causes = verdict.causes();
    return new Blockers(causes, empty.size() + outside.length, List.copyOf(items));
  }

  /**
   * Unobserved entries to collect, the most useful first. Observing the whole list makes the rows
   * and columns that have entries uniquely completable; declared ones without an entry have no id
   * to suggest. If the settings ask for the noise gain, what is left of the limit goes to lowering
   * it. Empty while the matrix is too small.
   */
  public List<Cell> suggest(int limit, Control control) {
    return new Suggestions(this, limit, control).among(null, snapshot.settings().noiseGain());
  }

  /**
   * The same, from the cells that can really be collected. Those that are not {@linkplain
   * Snapshot#isMissing missing} are passed over.
   */
  public List<Cell> suggest(int limit, Collection<Cell> candidates, Control control) {
    return new Suggestions(this, limit, control).among(candidates, snapshot.settings().noiseGain());
  }

  /**
   * What to collect next in one row or column: first what brings it into the core, then what brings
   * others in, and then what lowers the noise gain. One that has no entry yet gets the busiest of
   * the other side.
   */
  public List<Cell> suggestFor(Blockers.Axis axis, String id, int limit, Control control) {
    return new Suggestions(this, limit, control).along(axis, id);
  }

  /** What the entries say about one cell. A row or column without entries leaves its cells free. */
  public CellStatus cell(String row, String column, Control control) {
    int a = view.row(row);
    int b = view.column(column);
    if (a < 0 || b < 0) {
      return CellStatus.FREE;
    }
    if (view.graph().adjacent(a, b)) {
      return CellStatus.OBSERVED;
    }
    return switch (CellQuery.run(found, a, b, snapshot.context(control, false))) {
      case UNIQUE -> CellStatus.UNIQUELY_DETERMINED;
      case FINITE -> CellStatus.FINITELY_DETERMINED;
      case FREE -> CellStatus.FREE;
      case UNDECIDED -> CellStatus.UNDECIDED;
    };
  }

  Verdict verdict() {
    return verdict;
  }

  private boolean inCore(int vertex) {
    return vertex >= 0 && found.inCore(vertex);
  }
}
