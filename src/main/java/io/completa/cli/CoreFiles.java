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

/**
 * The files that an option names, one for each core. They are checked before any long work starts.
 */
final class CoreFiles {
  private interface Content {
    void write(Analysis analysis, Writer out) throws IOException;
  }

  private final String option;
  private final String what;
  private final @Nullable String template;
  private final List<String> inputs;
  private final Content content;

  private CoreFiles(
      String option, String what, @Nullable String template, List<String> inputs, Content content) {
    this.option = option;
    this.what = what;
    this.template = template;
    this.inputs = inputs;
    this.content = content;
  }

  static CoreFiles entries(@Nullable String template, boolean ratings, List<String> inputs) {
    return new CoreFiles(
        "--core-out",
        "the core",
        template,
        inputs,
        (analysis, out) -> EntriesCsv.writeCore(analysis, ratings, line -> append(out, line)));
  }

  static CoreFiles certificates(@Nullable String template, List<String> inputs) {
    return new CoreFiles(
        "--certificate", "the certificate", template, inputs, Analysis::writeCertificate);
  }

  void requireRoomFor(List<String> matrices, List<Integer> ranks) {
    if (template == null) {
      return;
    }
    if (template.equals("-")) {
      throw new InputException(option + " needs a file; standard output carries the reports");
    }
    Set<Path> taken = new HashSet<>();
    try {
      for (String matrix : matrices) {
        for (int rank : ranks) {
          Path path = path(template, matrix, rank);
          if (!taken.add(path)) {
            throw new InputException(
                option
                    + " holds one core; check one file at one rank, or put {rank} and {matrix}"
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
    try (Writer out = Files.newBufferedWriter(path)) {
      content.write(analysis, out);
    } catch (IOException | UncheckedIOException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new InputException(path + ": cannot write " + what + ": " + cause.getMessage(), e);
    }
    String written = report.core().rows() == 0 ? "only a header: there is no core" : what;
    notes.accept(SafeText.terminal(path + ": wrote " + written + " at rank " + report.rank()));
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
    OutputFiles.requireWritable(path, option);
    OutputFiles.requireNoInput(path, option, inputs);
  }
}
