package io.completa.cli;

import io.completa.engine.Analysis;
import io.completa.engine.Report;
import io.completa.formats.EntriesCsv;
import io.completa.formats.InputException;
import io.completa.formats.SafeText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The files that {@code --core-out} names. They are checked before any long work starts. */
final class CoreFiles {
  private final @Nullable String template;
  private final boolean ratings;
  private final List<String> inputs;

  CoreFiles(
      @Nullable String template,
      boolean ratings,
      List<String> matrices,
      List<Integer> ranks,
      List<String> inputs) {
    this.ratings = ratings;
    this.template = template;
    this.inputs = inputs;
    if (template == null) {
      return;
    }
    if (template.equals("-")) {
      throw new InputException("--core-out needs a file; standard output carries the reports");
    }
    Set<Path> taken = new HashSet<>();
    try {
      for (String matrix : matrices) {
        for (int rank : ranks) {
          Path path = path(template, matrix, rank);
          if (!taken.add(path)) {
            throw new InputException(
                "--core-out holds one core; check one file at one rank, or put {rank} and {matrix}"
                    + " in its name");
          }
          requireUsable(path);
        }
      }
    } catch (InvalidPathException e) {
      throw new InputException("Java cannot name " + e.getInput() + "; set LC_ALL=C.UTF-8", e);
    }
  }

  void write(Analysis analysis, Consumer<String> notes) {
    if (template == null) {
      return;
    }
    Report report = analysis.report();
    Path path = path(template, report.matrix(), report.rank());
    requireUsable(path);
    try (Writer csv = Files.newBufferedWriter(path)) {
      EntriesCsv.writeCore(analysis, ratings, line -> append(csv, line));
    } catch (IOException | UncheckedIOException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new InputException(path + ": cannot write the core: " + cause.getMessage(), e);
    }
    String what = report.core().rows() == 0 ? "only a header: there is no core" : "the core";
    notes.accept(SafeText.terminal(path + ": wrote " + what + " at rank " + report.rank()));
  }

  private static void append(Writer csv, String line) {
    try {
      csv.write(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path path(String template, String matrix, int rank) {
    return Path.of(
        template
            .replace("{rank}", Integer.toString(rank))
            .replace("{matrix}", matrix.replaceAll("[/\\\\]", "_")));
  }

  private void requireUsable(Path path) {
    OutputFiles.requireWritable(path, "--core-out");
    OutputFiles.requireNoInput(path, "--core-out", inputs);
  }
}
