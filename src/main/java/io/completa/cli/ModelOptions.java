package io.completa.cli;

import io.completa.engine.Kind;
import io.completa.engine.Settings;
import io.completa.formats.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The options of every command that judges a file: the model, the scope and the solver's settings.
 */
final class ModelOptions {
  private static final Pattern SHAPE = Pattern.compile("(\\d{1,9})[x×,](\\d{1,9})");

  @Option(
      names = "--kind",
      paramLabel = "K",
      description = "rectangular or gram. Default: rectangular, unless the file says symmetric.")
  private @Nullable Kind kind;

  @Option(
      names = "--offsets",
      description = "The model has an offset for each row and column. Permits --rank 0.")
  private boolean offsets;

  @Option(
      names = "--scale-columns",
      description = "Standardise each column before the ratings are fitted.")
  private boolean scaleColumns;

  @Option(
      names = "--shape",
      paramLabel = "ROWSxCOLUMNS",
      description = "The matrix's size, so that rows and columns without an entry count.")
  private @Nullable String shape;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds the randomised tests.")
  private @Nullable Long seed;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      description = "The budget of one solve. Raise it after INCONCLUSIVE.")
  private @Nullable Integer maxIterations;

  @Mixin private ScopeOptions scope = new ScopeOptions();

  /** The settings for a file that declares this shape, and whether it is symmetric. */
  Settings settings(int[] ranks, int rows, int columns, boolean gram) {
    Matcher size = SHAPE.matcher(shape == null ? "0x0" : shape);
    if (!size.matches()) {
      throw new InputException("--shape must be like 900x400, not " + shape);
    }
    try {
      Settings settings =
          Settings.of(kind != null ? kind : gram ? Kind.GRAM : Kind.RECTANGULAR, offsets, ranks)
              .withScaleColumns(scaleColumns)
              .withScope(scope.scope())
              .withShape(
                  Math.max(rows, Integer.parseInt(size.group(1))),
                  Math.max(columns, Integer.parseInt(size.group(2))));
      settings = seed == null ? settings : settings.withSeed(seed);
      return maxIterations == null ? settings : settings.withMaxIterations(maxIterations);
    } catch (IllegalArgumentException e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    }
  }
}
