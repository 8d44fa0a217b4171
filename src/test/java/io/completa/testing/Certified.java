package io.completa.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.completa.checker.Certificate;
import io.completa.checker.Verifier;
import io.completa.engine.Analysis;
import io.completa.engine.Report;
import io.completa.pattern.PatternView;
import io.completa.proof.CertificateWriter;
import io.completa.proof.ProvenBlock;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SplittableRandom;

/** Hands the proof of a core to the checker, which throws unless it holds. */
public final class Certified {
  private Certified() {}

  /** Returns the analysis, once its core is verified on the entries in scope. */
  public static Analysis verified(Analysis analysis) {
    Report report = analysis.report();
    if (report.core().rows() > 0) {
      StringBuilder json = new StringBuilder();
      try {
        analysis.writeCertificate(json);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      Certificate certificate = read(json.toString());
      Verifier verifier = verifier(certificate);
      analysis
          .snapshot()
          .inScope()
          .forEachEntry((row, column) -> verifier.observe(row, column, false));
      assertThat(verifier.verify()).isEqualTo(report.core().entries() == report.entries());
      assertThat(List.of(certificate.rows().size(), certificate.columns().size()))
          .containsExactly(report.core().rows(), report.core().columns());
    }
    return analysis;
  }

  /** The same for a block, unless it is empty. */
  public static void verify(ProvenBlock block, PatternView view, int rank) {
    if (block.size() > 0) {
      StringBuilder json = new StringBuilder();
      try {
        CertificateWriter.write(block, view, rank, false, json);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      Verifier verifier = verifier(read(json.toString()));
      view.forEachEntry(
          v -> true, (row, column, rating, time) -> verifier.observe(row, column, false));
      verifier.verify();
    }
  }

  public static Certificate read(String json) {
    try {
      return Certificate.read(
          new ByteArrayInputStream(json.getBytes(StandardCharsets.UTF_8)), 1 << 24);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Verifier verifier(Certificate certificate) {
    return new Verifier(certificate, new SplittableRandom(7), Verifier.USUAL_WORK);
  }
}
