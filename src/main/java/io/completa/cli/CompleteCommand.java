package io.completa.cli;

import io.completa.engine.Analysis;
import io.completa.engine.Cell;
import io.completa.engine.Completion;
import io.completa.engine.RankChoice;
import io.completa.engine.Report;
import io.completa.engine.Settings;
import io.completa.engine.Snapshot;
import io.completa.formats.InputException;
import io.completa.formats.SafeText;
import io.completa.formats.Words;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Fits a file's ratings, and writes estimates of its cells as CSV. */
@Command(description = "Estimates the missing entries of a ratings file, each with an interval.")
final class CompleteCommand implements Callable<Integer> {
  private static final String HEADER = "row,column,estimate,low,high,inCore\n";

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "Ratings; - is standard input.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--rank",
      paramLabel = "D",
      description = "The model's rank. Default: the lowest that predicts best.")
  private @Nullable Integer rank;

  @Option(
      names = "--cells",
      paramLabel = "FILE",
      description =
          "The cells to estimate, under the header row,column. Default: all missing ones.")
  private @Nullable String cellsFile;

  @Option(
      names = "--level",
      paramLabel = "P",
      description = "The probability that a new rating is between low and high. Default: 0.9.")
  private double level = 0.9;

  @Option(names = "--out", paramLabel = "FILE", description = "Default: standard output.")
  private @Nullable Path out;

  @Mixin private ModelOptions model = new ModelOptions();

  @Mixin private FileOptions fileOptions = new FileOptions();

  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public Integer call() {
    if (!(level > 0 && level < 1)) {
      throw new InputException("--level must be between 0 and 1, such as 0.9");
    }
    List<FileOptions.MatrixFiles> matrices = fileOptions.matrices(files);
    if (matrices.size() > 1) {
      throw new InputException("complete takes one matrix; add --together if these files are one");
    }
    if (out != null) {
      OutputFiles.requireWritable(out, "--out");
      OutputFiles.requireNoInput(out, "--out", files);
      OutputFiles.requireNoInput(out, "--out", cellsFile == null ? List.of() : List.of(cellsFile));
    }

    List<Cell> cells = cellsFile == null ? null : CellFile.read(cellsFile, "--cells");
    try (ProgressBar bar = new ProgressBar(spec.commandLine().getErr())) {
      Snapshot snapshot =
          new MatrixReader(matrices.get(0).name(), this::settings, true, bar)
              .read(matrices.get(0).files(), fileOptions);
      Analysis analysis =
          rank == null
              ? RankChoice.search(snapshot, bar)
              : snapshot.analyze(rank, null, bar).withFit(null, bar);
      Report report = analysis.report();
      Completion completion = analysis.completion();
      if (completion == null) {
        throw new InputException(report.matrix() + ": no rating is in scope");
      }
      if (rank == null) {
        bar.note(
            (report.accuracy() == null
                    ? "Chose rank %d, the lowest, since the ranks cannot be compared yet."
                    : "Chose rank %d: no higher one that was tried predicts better.")
                .formatted(report.rank()));
      }
      String told = String.join(" ", QualityWords.accuracy(analysis));
      bar.note(SafeText.terminal(report.matrix() + ": " + report.status() + ". " + told));
      ScopeSummary.leftOut(snapshot.settings(), report).ifPresent(bar::note);
      long strangers =
          cells == null
              ? 0
              : cells.stream().filter(cell -> !analysis.snapshot().spans(cell)).count();
      if (strangers > 0) {
        bar.note(
            "--cells: "
                + Words.count(strangers, "cell is", "cells are")
                + " in a row or column without entries"
                + (report.leftOut() == null ? "" : " in scope")
                + ", which is taken for that of a typical rating");
      }
      write(completion, cells, bar);
    }
    return 0;
  }

  private Settings settings(int rows, int columns, boolean gram) {
    return model
        .settings(new int[] {rank == null ? 1 : rank}, rows, columns, gram)
        .withValues(true);
  }

  private void write(Completion completion, @Nullable List<Cell> cells, ProgressBar bar) {
    try (Writer csv =
        out == null
            ? new BufferedWriter(new Checked(spec.commandLine().getOut()), 1 << 16)
            : Files.newBufferedWriter(out)) {
      csv.write(HEADER);
      if (cells == null) {
        completion.forEachMissing(level, bar, (cell, estimate) -> append(csv, cell, estimate));
      }
      for (int i = 0; cells != null && i < cells.size(); i++) {
        bar.progress("completing", (double) i / cells.size());
        Cell cell = cells.get(i);
        append(csv, cell, completion.estimate(cell.row(), cell.column(), level));
      }
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(
          "cannot write " + (out == null ? "to standard output" : out + ": " + e.getMessage()), e);
    }
  }

  private static void append(Writer csv, Cell cell, Completion.Estimate estimate) {
    String ids = SafeText.csvLine(cell.row(), cell.column());

    try {
      csv.write(ids, 0, ids.length() - 1);
      csv.write(
          ","
              + number(estimate.value())
              + ","
              + number(estimate.low())
              + ","
              + number(estimate.high())
              + ","
              + estimate.inCore()
              + "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String number(double value) {
    return value == 0 || Math.abs(Math.log10(Math.abs(value))) < 15
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** Standard output, which stays open, and fails once nobody reads it. */
  private static final class Checked extends Writer {
    private final PrintWriter target;

    Checked(PrintWriter target) {
      this.target = target;
    }

    @Override
    public void write(char[] text, int from, int length) throws IOException {
      target.write(text, from, length);
      flush();
    }

    @Override
    public void flush() throws IOException {
      if (target.checkError()) {
        throw new IOException("closed");
      }
    }

    @Override
    public void close() {}
  }
}
