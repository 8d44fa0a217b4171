package io.completa.cli;

import io.completa.cli.FileOptions.MatrixFiles;
import io.completa.engine.Analysis;
import io.completa.engine.Cell;
import io.completa.engine.RankChoice;
import io.completa.engine.Report;
import io.completa.engine.Settings;
import io.completa.engine.Snapshot;
import io.completa.engine.Stability;
import io.completa.engine.Status;
import io.completa.formats.InputException;
import io.completa.formats.ReportJson;
import io.completa.formats.SafeText;
import io.completa.formats.Words;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Judges ratings files with the engine alone. */
@Command(description = "Says whether the missing entries of ratings files are determined.")
final class CheckCommand implements Callable<Integer> {
  /** Stands for the ranks of a walk, which are not known beforehand. */
  private static final int[] FIRST_RANKS = {1, 2};

  private enum Requirement {
    UNIQUE,
    FINITE
  }

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "Ratings, or a folder of them; - is standard input.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--rank",
      paramLabel = "D",
      split = ",",
      description = "The ranks to test. Default: rising ranks, until the core vanishes.")
  private int[] ranks = {};

  @Option(names = "--json", description = "Print one report a line, as JSON.")
  private boolean json;

  @Option(
      names = "--require",
      paramLabel = "unique|finite",
      description = "Exit with 1 unless every file is proven so at every rank.")
  private @Nullable Requirement requirement;

  @Option(
      names = "--core-out",
      paramLabel = "FILE",
      description =
          "Write the core's entries as CSV. {rank} and {matrix} in the name are filled in.")
  private @Nullable String coreOut;

  @Option(names = "--with-ratings", description = "Write the core's ratings too, to train on.")
  private boolean withRatings;

  @Option(
      names = "--certificate",
      paramLabel = "FILE",
      description = "Write the core's proof, for verify. {rank} and {matrix} are filled in.")
  private @Nullable String certificate;

  @Option(
      names = "--forecast",
      description = "Say how many more entries it takes if they keep coming as they have.")
  private boolean forecast;

  @Option(
      names = "--suggest",
      paramLabel = "N",
      description = "Name up to N entries to collect next, the most useful first.")
  private @Nullable Integer suggest;

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      description = "Stop after this long, such as 10s, and report what is proven by then.")
  private @Nullable String timeLimit;

  @Option(
      names = "--candidates",
      paramLabel = "FILE",
      description = "The cells that can be collected, under the header row,column. For --suggest.")
  private @Nullable String candidatesFile;

  @Option(
      names = "--noise-gain",
      description = "Say how much noise in the ratings grows in the completed entries.")
  private boolean noiseGain;

  @Option(
      names = "--weak-points",
      paramLabel = "N",
      description =
          "Name up to N unstable lines, weak joints and critical entries. Implies --noise-gain.")
  private @Nullable Integer weakPoints;

  @Option(names = "--values", description = "Fit the ratings, and say what error to expect.")
  private boolean values;

  private List<Cell> candidates = List.of();

  @Mixin private ModelOptions model = new ModelOptions();

  @Mixin private FileOptions fileOptions = new FileOptions();

  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public Integer call() throws IOException {
    BooleanSupplier timeIsUp = CheckControl.timer(timeLimit);
    Settings settings = settings(0, 0, false);
    if (withRatings && coreOut == null) {
      throw new InputException("--with-ratings needs --core-out");
    }
    if (suggest != null && suggest < 0) {
      throw new InputException("--suggest cannot be negative");
    }
    if (weakPoints != null && weakPoints < 0) {
      throw new InputException("--weak-points cannot be negative");
    }
    if (settings.scaleColumns() && !values) {
      throw new InputException("--scale-columns needs --values");
    }
    if (candidatesFile != null && suggest == null) {
      throw new InputException("--candidates needs --suggest");
    }
    if (requirement != null && ranks.length == 0) {
      throw new InputException("--require needs --rank");
    }
    List<MatrixFiles> matrices = fileOptions.matrices(files);
    List<String> names = matrices.stream().map(MatrixFiles::name).toList();
    List<CoreFiles> cores =
        List.of(
            CoreFiles.entries(coreOut, withRatings, files),
            CoreFiles.certificates(certificate, files));
    if (certificate != null && certificate.equals(coreOut)) {
      throw new InputException("--certificate and --core-out name the same file");
    }
    cores.forEach(output -> output.requireRoomFor(names, settings.ranks()));
    candidates = candidatesFile == null ? List.of() : CellFile.read(candidatesFile, "--candidates");
    PrintWriter err = spec.commandLine().getErr();
    int exit = 0;
    for (MatrixFiles matrix : matrices) {
      try (ProgressBar bar = new ProgressBar(err)) {
        Snapshot snapshot =
            new MatrixReader(matrix.name(), this::settings, values || withRatings, bar)
                .read(matrix.files(), fileOptions);
        boolean met = check(snapshot, cores, bar, new CheckControl(bar, timeIsUp));
        exit = Math.max(exit, met ? 0 : Failures.REQUIREMENT_NOT_MET);
      } catch (InputException e) {
        exit = Math.max(exit, Failures.report(e, err));
      }
    }
    if (spec.commandLine().getOut().checkError()) {
      throw new InputException("cannot write to standard output");
    }
    return exit;
  }

  /** Prints one matrix's reports, and says whether they meet the requirement. */
  private boolean check(
      Snapshot snapshot, List<CoreFiles> cores, ProgressBar bar, CheckControl control) {
    PrintWriter out = spec.commandLine().getOut();
    Summary summary = new Summary(out, coreOut != null, suggest != null);
    long unusable = candidates.stream().filter(cell -> !snapshot.isMissing(cell)).count();
    if (unusable > 0) {
      bar.note(
          "--candidates: passed over "
              + Words.count(unusable, "cell that is", "cells that are")
              + " observed, or in a row or column without entries");
    }
    List<Report> reports = new ArrayList<>();
    Set<String> notes = new LinkedHashSet<>();
    Consumer<Analysis> print =
        analysis -> {
          RankFindings findings = examine(analysis, control);
          cores.forEach(output -> output.write(analysis, bar::note));
          bar.clear();
          if (json) {
            out.println(SafeText.terminal(ReportJson.compact(findings.toJson())));
            notes.addAll(QualityWords.notes(findings.measured()));
          } else {
            summary.add(analysis, findings);
          }
          reports.add(findings.report());
        };
    if (ranks.length == 0) {
      snapshot.analyzeRanks(control, print);
      summary.nameHighestRank();
    } else {
      snapshot
          .settings()
          .ranks()
          .forEach(rank -> print.accept(snapshot.analyze(rank, null, control)));
    }
    notes.forEach(note -> bar.note(SafeText.terminal(snapshot.matrix() + ": " + note)));
    RankChoice choice = RankChoice.among(reports);
    if (choice != null) {
      choice.notes().forEach(json ? bar::note : out::println);
    }
    summary.finish();
    return reports.stream().map(Report::status).allMatch(this::meets);
  }

  /** Does what was asked for beyond the status. */
  private RankFindings examine(Analysis checked, CheckControl control) {
    Analysis analysis = checked.measured(null, control);

    List<Cell> suggestions = null;
    if (suggest != null) {
      suggestions =
          suggest == 0
              ? List.of()
              : candidatesFile == null
                  ? analysis.suggest(suggest, control)
                  : analysis.suggest(suggest, candidates, control);
    }
    Stability stability = analysis.stability();
    return new RankFindings(
        analysis,
        suggestions,
        stability == null || weakPoints == null ? null : stability.weakPoints(weakPoints, control));
  }

  private boolean meets(Status status) {
    return requirement == null
        || status == Status.UNIQUELY_COMPLETABLE
        || (requirement == Requirement.FINITE && status == Status.FINITELY_COMPLETABLE);
  }

  private Settings settings(int rows, int columns, boolean gram) {
    return model
        .settings(ranks.length > 0 ? ranks : FIRST_RANKS, rows, columns, gram)
        .withNoiseGain(noiseGain || weakPoints != null)
        .withValues(values)
        .withForecast(forecast);
  }
}
