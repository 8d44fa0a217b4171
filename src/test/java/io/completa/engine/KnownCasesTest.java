package io.completa.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.completa.testing.Certified;
import io.completa.testing.KnownCase;
import io.completa.testing.Patterns;
import java.io.IOException;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

class KnownCasesTest {
  private static Report check(KnownCase known) {
    Settings settings = Settings.of(known.matrixKind(), known.rank());
    Snapshot snapshot = Patterns.monitor(settings, known.pattern()).snapshot();
    return Certified.verified(snapshot.analyze(known.rank(), null, Control.NONE)).report();
  }

  @Test
  void statusAndFreedomAreRight() throws IOException {
    SoftAssertions softly = new SoftAssertions();
    for (KnownCase known : KnownCase.all()) {
      Report report = check(known);
      softly.assertThat(report.status()).as(known.name()).isIn(known.status());
      softly
          .assertThat(report.degreesOfFreedom())
          .as(known.name())
          .isEqualTo(known.degreesOfFreedom());
    }
    softly.assertAll();
  }

  @Test
  void minorsProveMostOfWhatTheStressTestMisses() throws IOException {
    long proven =
        KnownCase.all().stream()
            .filter(known -> known.unique() && check(known).status() == Status.UNIQUELY_COMPLETABLE)
            .count();

    assertThat(proven).isGreaterThanOrEqualTo(25);
  }
}
