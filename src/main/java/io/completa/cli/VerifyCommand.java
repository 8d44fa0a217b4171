package io.completa.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.completa.checker.Certificate;
import io.completa.checker.Refusal;
import io.completa.checker.Verifier;
import io.completa.formats.InputException;
import io.completa.formats.ReportJson;
import io.completa.formats.SafeText;
import io.completa.formats.files.RatingFile;
import io.completa.formats.files.entries.EntrySink;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Replays a certificate on a ratings file, with the checker alone. */
@Command(description = "Checks a certificate of check against the data, independently and exactly.")
final class VerifyCommand implements Callable<Integer> {
  /** A certificate takes up to this many times its size in memory. */
  private static final int HEAP_FOR_A_BYTE = 64;

  @Parameters(
      index = "0",
      paramLabel = "DATA",
      description = "Ratings, or a folder of them; - is standard input.")
  private String data = "";

  @Parameters(
      index = "1",
      paramLabel = "CERTIFICATE",
      description = "What check --certificate wrote.")
  private Path certificateFile = Path.of("");

  @Option(names = "--json", description = "Print what is proven as JSON.")
  private boolean json;

  @Option(
      names = "--effort",
      paramLabel = "N",
      description = "Allow N times the usual work, which is a few minutes.")
  private double effort = 1;

  @Mixin private FileOptions fileOptions = new FileOptions();
  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public Integer call() throws IOException {
    if (!(effort > 0)) {
      throw new InputException("--effort must be above 0");
    }
    PrintWriter err = spec.commandLine().getErr();
    try (InputStream in = Files.newInputStream(certificateFile);
        ProgressBar bar = new ProgressBar(err)) {
      Certificate certificate =
          Certificate.read(in, Runtime.getRuntime().maxMemory() / HEAP_FOR_A_BYTE);
      Verifier verifier =
          new Verifier(certificate, new SecureRandom(), effort * Verifier.USUAL_WORK);
      RatingFile.read(
          List.of(data), fileOptions.toReadOptions(null, false), sink(verifier), bar::note);
      spec.commandLine().getOut().println(proven(certificate, verifier.verify()));
      return 0;
    } catch (Refusal e) {
      String advice =
          String.valueOf(e.getMessage()).contains("products") ? "; --effort allows more" : "";
      err.println(
          SafeText.terminal(
              certificateFile
                  + (e.tooLarge() ? " is not checked: " : " is refused: ")
                  + e.getMessage()
                  + advice));
      return Failures.REQUIREMENT_NOT_MET;
    }
  }

  private String proven(Certificate claim, boolean whole) {
    if (json) {
      return ReportJson.compact(
          JsonNodeFactory.instance
              .objectNode()
              .put("kind", claim.kind())
              .put("rank", claim.rank())
              .put("offsets", claim.offsets())
              .put("rows", claim.rows().size())
              .put("columns", claim.columns().size())
              .put("whole", whole));
    }
    return String.format(
        Locale.ROOT,
        "Verified: a %s block of %,d x %,d is uniquely completable at rank %d%s. %s",
        claim.kind(),
        claim.rows().size(),
        claim.columns().size(),
        claim.rank(),
        claim.offsets() ? " with offsets" : "",
        whole ? "It holds every entry." : "The data has entries outside it.");
  }

  private static EntrySink sink(Verifier verifier) {
    return new EntrySink() {
      @Override
      public void accept(
          String row, String column, double rating, @Nullable String time, boolean retraction) {
        verifier.observe(row, column, retraction);
      }

      @Override
      public void declare(int rows, int columns, boolean gram) {
        // A certificate is about the lines that it names.
      }
    };
  }
}
