package io.completa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.completa.harness.Api;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
  @TempDir private Path serving;
  @TempDir private Path exiting;

  /** The story mostly waits, so its two endings are played at once. */
  @Test
  void tellsItsStoryWithoutLogsAndLeavesNothingBehind() throws IOException {
    try (Program serves = Program.completa(serving, "demo", "--http-port=0", "--kafka-port=0");
        Program exits =
            Program.completa(exiting, "demo", "--exit", "--http-port=0", "--kafka-port=0")) {
      assertThat(exits.awaitExit()).as(exits.err()).isZero();
      assertThat(exits.out())
          .containsSubsequence(
              "Live page: http://127.0.0.1:",
              "generated",
              "NOT_COMPLETABLE",
              "a core appears",
              "the core grows",
              "Completa suggests",
              "UNIQUELY_COMPLETABLE",
              "ALERT uniquely-completable firing",
              "off the generated truth",
              "noisy-movies, rank 2: ALERT uniquely-completable firing",
              "Completa expects an error of",
              "noisy-movies, rank 2: ALERT accurate firing",
              "newcomers never stop",
              "Forecast: unique after",
              "went on arriving")
          .containsOnlyOnce("ALERT launch-ready")
          .doesNotContain("INFO", "WARN", "Still serving");

      assertThat(exits.out()).containsPattern("completed (\\S+), truth \\1\\R");
      Matcher counts =
          Pattern.compile("Unique after (\\d+) ratings. and accurate after (\\d+)")
              .matcher(exits.out().replaceAll("(?<=\\d),(?=\\d)", ""));
      assertThat(counts.find()).isTrue();
      assertThat(Integer.parseInt(counts.group(2)))
          .isGreaterThan(Integer.parseInt(counts.group(1)) * 3 / 2);

      serves.awaitText("Still serving");
      Api api =
          new Api(URI.create(serves.out().replaceFirst("(?s).*?(http://\\S+).*", "$1")), null);
      assertThat(api.matrix("movies").at("/alerts/0/state").asText()).isEqualTo("firing");
      assertThat(api.get("/").body()).contains("<title>Completa</title>");
      assertThat(serving).isDirectoryContaining("glob:**/completa-demo*");
      serves.process().destroy();
      serves.awaitExit();

      assertThat(exits.err() + serves.err()).isEmpty();
      assertThat(serving).isDirectoryNotContaining("glob:**/completa-demo*");
      assertThat(exiting).isDirectoryNotContaining("glob:**/completa-demo*");
    }
  }
}
