package io.completa.engine;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How a matrix is judged. Immutable. Bad values throw {@link IllegalArgumentException}. */
public final class Settings {
  static final int MAX_RANK = 1000;
  private static final int DEFAULT_MAX_ITERATIONS = 20_000;

  private final Kind kind;
  private final List<Integer> ranks;
  private final boolean offsets;

  /** Never changed once it is here. */
  private final Draft options;

  /** Settings while they are changed. */
  private static final class Draft {
    int declaredRows;
    int declaredColumns;
    long seed = 1;
    int maxIterations = DEFAULT_MAX_ITERATIONS;
    boolean noiseGain;
    boolean values;
    boolean scaleColumns;
    boolean forecast;
    Scope scope = Scope.ALL;
  }

  private Settings(Kind kind, boolean offsets, List<Integer> ranks, Draft draft) {
    this.kind = Objects.requireNonNull(kind, "kind");
    this.offsets = offsets;
    this.ranks = ranks;
    this.options = draft;
  }

  /** Settings for a matrix that is judged at each of the given ranks, in their order. */
  public static Settings of(Kind kind, int... ranks) {
    return of(kind, false, ranks);
  }

  /**
   * The same for a model that may have an offset for each row and each column beside its rank. Only
   * a rectangular matrix can, and its rank can then be 0.
   */
  public static Settings of(Kind kind, boolean offsets, int... ranks) {
    require(!offsets || kind != Kind.GRAM, "offsets need a rectangular matrix, not a Gram matrix");
    require(ranks.length > 0, "at least one rank is needed");
    Settings settings =
        new Settings(kind, offsets, Arrays.stream(ranks).distinct().boxed().toList(), new Draft());
    settings.ranks.forEach(settings::requireRank);
    return settings;
  }

  /**
   * Declares the least size of the matrix, so that rows and columns without an entry count. Zero
   * declares nothing. A Gram matrix is square.
   */
  public Settings withShape(int rows, int columns) {
    require(rows >= 0 && columns >= 0, "a declared shape cannot be negative");
    require(
        kind != Kind.GRAM || rows == columns,
        "a Gram matrix is square, not " + rows + " by " + columns);
    return with(
        draft -> {
          draft.declaredRows = rows;
          draft.declaredColumns = columns;
        });
  }

  /** Sets the seed of the randomised tests. The default is 1. */
  public Settings withSeed(long seed) {
    return with(draft -> draft.seed = seed);
  }

  /** Sets how many LSQR iterations one solve may take. The default is 20,000. */
  public Settings withMaxIterations(int maxIterations) {
    require(maxIterations > 0, "max-iterations must be at least 1, not " + maxIterations);
    return with(draft -> draft.maxIterations = maxIterations);
  }

  /**
   * Sets whether {@link Monitor#check} measures the noise gain, and suggestions go on to lower it.
   */
  public Settings withNoiseGain(boolean noiseGain) {
    return with(draft -> draft.noiseGain = noiseGain);
  }

  /** Sets whether {@link Monitor#check} fits the ratings, and reports the error to expect. */
  public Settings withValues(boolean values) {
    return with(draft -> draft.values = values);
  }

  /**
   * Sets whether each column is standardised before the fit. A Gram matrix has no columns of its
   * own.
   */
  public Settings withScaleColumns(boolean scaleColumns) {
    require(
        !scaleColumns || kind != Kind.GRAM,
        "scale-columns needs a rectangular matrix, not a Gram matrix");
    return with(draft -> draft.scaleColumns = scaleColumns);
  }

  /** Sets the part of the matrix that is judged. */
  public Settings withScope(Scope scope) {
    return with(draft -> draft.scope = Objects.requireNonNull(scope, "scope"));
  }

  /** Sets whether {@link Monitor#check} forecasts when the matrix will be unique. */
  public Settings withForecast(boolean forecast) {
    return with(draft -> draft.forecast = forecast);
  }

  private Settings with(Consumer<Draft> change) {
    Draft draft = new Draft();
    draft.declaredRows = options.declaredRows;
    draft.declaredColumns = options.declaredColumns;
    draft.seed = options.seed;
    draft.maxIterations = options.maxIterations;
    draft.noiseGain = options.noiseGain;
    draft.values = options.values;
    draft.scaleColumns = options.scaleColumns;
    draft.forecast = options.forecast;
    draft.scope = options.scope;
    change.accept(draft);
    return new Settings(kind, offsets, ranks, draft);
  }

  public boolean offsets() {
    return offsets;
  }

  public boolean noiseGain() {
    return options.noiseGain;
  }

  public boolean values() {
    return options.values;
  }

  public boolean scaleColumns() {
    return options.scaleColumns;
  }

  public boolean forecast() {
    return options.forecast;
  }

  public Scope scope() {
    return options.scope;
  }

  /** Whether the reports depend on the entries' times. */
  public boolean usesTimes() {
    return forecast() || scope().window() != null;
  }

  public Kind kind() {
    return kind;
  }

  public List<Integer> ranks() {
    return ranks;
  }

  public int declaredRows() {
    return options.declaredRows;
  }

  public int declaredColumns() {
    return options.declaredColumns;
  }

  public long seed() {
    return options.seed;
  }

  public int maxIterations() {
    return options.maxIterations;
  }

  /** The lowest rank of the model. */
  int lowestRank() {
    return offsets ? 0 : 1;
  }

  /** The length of a row's or a column's point. An offset is one more coordinate. */
  int dimension(int rank) {
    return offsets ? rank + 1 : rank;
  }

  void requireRank(int rank) {
    require(
        rank >= lowestRank() && rank <= MAX_RANK,
        "a rank must be from "
            + lowestRank()
            + " to "
            + MAX_RANK
            + ", not "
            + rank
            + (rank == 0 ? "; rank 0 needs offsets" : ""));
  }

  static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  private List<Object> fields() {
    return List.of(
        kind,
        ranks,
        declaredRows(),
        declaredColumns(),
        seed(),
        maxIterations(),
        offsets,
        noiseGain(),
        values(),
        scaleColumns(),
        forecast(),
        scope());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Settings that && fields().equals(that.fields());
  }

  @Override
  public int hashCode() {
    return fields().hashCode();
  }

  @Override
  public String toString() {
    return "Settings" + fields();
  }
}
