package io.completa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckCommandTest {
  /** A full 3 by 3 block, and a row with one entry. */
  private static final String RATINGS =
      "user,item\na,x\na,y\na,z\nb,x\nb,y\nb,z\n=c,x\n=c,y\n=c,z\nd\u001b[2J,x\n";

  @TempDir private Path folder;
  private String file;

  @BeforeEach
  void write() throws IOException {
    file = Files.writeString(folder.resolve("ratings.csv"), RATINGS).toString();
  }

  private static List<JsonNode> reports(Run run) throws IOException {
    return new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(run.out()).readAll();
  }

  @Test
  void printsAReportForEachFileAndRankInOrder() throws IOException {
    String other = Files.writeString(folder.resolve("other.dat"), "1::2::3\n").toString();
    Run run = Run.of("check", "--json", "--rank", "2,1", file, other);
    assertThat(run.exit()).isZero();
    assertThat(reports(run))
        .extracting(
            r -> r.get("matrix").asText() + " " + r.get("rank") + " " + r.get("status").asText())
        .containsExactly(
            "ratings.csv 2 NOT_COMPLETABLE",
            "ratings.csv 1 UNIQUELY_COMPLETABLE",
            "other.dat 2 TOO_SMALL",
            "other.dat 1 TOO_SMALL");
    assertThat(run.err()).contains("comma-separated; header on line 1");
  }

  @Test
  void withoutARankItWalksUpUntilTheCoreVanishes() throws IOException {
    assertThat(reports(Run.of("check", "--json", file)))
        .extracting(r -> r.get("rank") + " " + r.at("/core/rows") + " " + r.at("/core/bound/rows"))
        .containsExactly("1 4 4", "2 3 3", "3 0 0");
    assertThat(Run.of("check", file).out()).contains("The highest rank with a core is 2.");
  }

  @Test
  void aTimeLimitLeavesWhatIsProvenAndSaysSo() throws IOException {
    JsonNode report =
        reports(Run.of("check", "--json", "--rank", "2", "--time-limit", "0s", file)).get(0);
    assertThat(report.get("status").asText()).isEqualTo("NOT_COMPLETABLE");
    assertThat(report.get("settled").asBoolean()).isFalse();
    assertThat(report.get("reason").asText()).contains("the search is not finished");
    assertThat(Run.of("check", "--rank", "2", "--time-limit", "1h", "--json", file).out())
        .contains("\"settled\":true");
  }

  @Test
  void offsetsPermitRankZeroAndCountAsOneMoreRank() throws IOException {
    assertThat(reports(Run.of("check", "--json", "--offsets", file)))
        .extracting(r -> r.get("rank") + " " + r.get("offsets") + " " + r.at("/core/rows"))
        .containsExactly("0 true 4", "1 true 3", "2 true 0");
    assertThat(Run.of("check", "--rank", "1", "--offsets", "--kind", "gram", file).err())
        .contains("rectangular");
  }

  @Test
  void theNoiseGainIsAbsentUnlessAskedForAndNullWithoutACore() throws IOException {
    List<JsonNode> asked =
        reports(Run.of("check", "--json", "--rank", "1,3", "--weak-points", "1", file));
    assertThat(asked.get(0).at("/noiseGain/p95").asDouble())
        .isGreaterThan(asked.get(0).at("/noiseGain/median").asDouble());
    assertThat(asked.get(0).at("/weakPoints/lines/0/entries").asInt()).isOne();
    assertThat(asked.get(1).get("noiseGain").isNull()).isTrue();
    assertThat(Run.of("check", "--json", "--rank", "1", file).out()).doesNotContain("noiseGain");
    assertThat(Run.of("check", "--rank", "1", "--noise-gain", file).out())
        .containsPattern(
            "An error of 0.1 in the ratings becomes about 0.\\d+ in a typical missing cell");
  }

  @Test
  void candidatesLimitTheSuggestions() throws IOException {
    Path cells =
        Files.writeString(folder.resolve("cells.csv"), "column,row\nz,d\u001b[2J\nx,a\nq,a\n");
    Run run =
        Run.of(
            "check",
            "--json",
            "--rank",
            "2",
            "--suggest",
            "5",
            "--candidates",
            cells.toString(),
            file);
    assertThat(reports(run).get(0).get("suggestions"))
        .extracting(cell -> cell.get("column").asText())
        .containsExactly("z");
    assertThat(run.err()).contains("passed over 2 cells");
  }

  @Test
  void theSummaryHasALineForEachRankAndTheNextStep() {
    assertThat(Run.of("check", "--rank", "1,2", file).out().lines())
        .satisfiesExactly(
            line -> assertThat(line).isEqualTo("ratings.csv: 4 rows, 3 columns, 10 entries"),
            line -> assertThat(line).isEqualTo("  rank 1: UNIQUELY_COMPLETABLE"),
            line ->
                assertThat(line).contains("rank 2: NOT_COMPLETABLE", "core 3 x 3 (75.0% of cells)"),
            line -> assertThat(line).startsWith("Note: only newcomers"),
            line -> assertThat(line).startsWith("Next: for rank 2, collect at least 1 more entry"));
  }

  @Test
  void requireSetsTheExitCode() {
    assertThat(Run.of("check", "--rank", "1", "--require", "unique", file).exit()).isZero();
    assertThat(Run.of("check", "--rank", "1", "--require", "finite", file).exit()).isZero();
    assertThat(Run.of("check", "--rank", "2,1", "--require", "finite", file).exit()).isOne();
  }

  @Test
  void finiteIsNotEnoughForUnique() throws IOException {
    String loops = Files.writeString(folder.resolve("g.csv"), "row,column\n1,1\n2,2\n").toString();
    assertThat(Run.of("check", "--rank=1", "--kind=gram", "--require=finite", loops).exit())
        .isZero();
    assertThat(Run.of("check", "--rank=1", "--kind=gram", "--require=unique", loops).exit())
        .isOne();
  }

  @Test
  void theCoreFileReadsBackAsAUniqueMatrix() throws IOException {
    String template = folder.resolve("core-{rank}.csv").toString();
    assertThat(Run.of("check", "--rank", "1,2", "--core-out", template, file).exit()).isZero();
    Path core = folder.resolve("core-2.csv");
    assertThat(Files.readAllLines(core))
        .hasSize(10)
        .startsWith("row,column")
        .contains("a,x", "\"'=c\",z");
    assertThat(Files.readAllLines(folder.resolve("core-1.csv"))).hasSize(11);
    assertThat(Run.of("check", "--rank", "2", "--require", "unique", core.toString()).exit())
        .isZero();
  }

  @Test
  void suggestionsAreSafeForATerminalAndExactInJson() throws IOException {
    assertThat(Run.of("check", "--rank", "2", "--suggest", "5", file).out())
        .contains("row d\\u001b[2J, column ")
        .doesNotContain("\u001b");
    List<JsonNode> reports =
        reports(Run.of("check", "--json", "--rank", "2,1", "--suggest", "5", file));
    assertThat(reports.get(0).get("suggestions").findValuesAsText("row"))
        .containsExactly("d\u001b[2J");
    assertThat(reports.get(1).get("suggestions")).isEmpty();
  }

  @Test
  void aDeclaredShapeOrKindCounts() throws IOException {
    JsonNode shaped =
        reports(Run.of("check", "--json", "--rank", "1", "--shape", "5x3", file)).get(0);
    assertThat(shaped.get("status").asText()).isEqualTo("NOT_COMPLETABLE");
    String symmetric =
        Files.writeString(
                folder.resolve("s.mtx"),
                "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n1 1\n2 1\n")
            .toString();
    assertThat(Run.of("check", "--json", "--rank", "1", symmetric).out())
        .contains("\"kind\":\"gram\"", "\"rows\":3,\"columns\":3,\"entries\":2");
    assertThat(Run.of("check", "--json", "--rank", "1", "--kind", "rectangular", symmetric).out())
        .contains("\"kind\":\"rectangular\"", "\"entries\":3");
  }

  @Test
  void headerFlagsGoBothWays() {
    assertThat(Run.of("check", "--rank", "1", "--no-header", file).out()).contains("11 entries");
    assertThat(Run.of("check", "--rank", "1", "--header", file).out()).contains("10 entries");
  }

  @Test
  void aBrokenFileGetsNoVerdictAndTheOthersDo() throws IOException {
    String broken = Files.writeString(folder.resolve("broken.csv"), RATINGS + "e\n").toString();
    Run run = Run.of("check", "--json", "--rank", "2", "--require", "unique", broken, file);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("completa: " + broken + ": line 12: 1 field");
    assertThat(reports(run))
        .extracting(r -> r.get("matrix").asText())
        .containsExactly("ratings.csv");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          chek FILE                                  | did you mean check?
          check FILE --require unique                | --rank
          check FILE --time-limit soon               | --time-limit
          check FILE --core-out FILE.core            | {rank}
          check FILE --rank 0                        | a rank must be from 1
          check FILE --rank two                      | 'two'
          check FILE --rank 1 --kind square          | --kind
          check FILE --rank 1 --format xml           | --format must be
          check FILE --rank 1 --shape 5              | --shape must be
          check FILE --rank 1 --max-iterations 0     | max-iterations
          check FILE --rank 1 --suggest -1           | --suggest
          check FILE --rank 1 --encoding klingon     | --encoding
          check FILE.none --rank 1                   | no such file
          check FILE --rank 1,2 --core-out FILE.core | {rank}
          check FILE --rank 1 --core-out FILE        | would overwrite the input
          check FILE --rank 1 --core-out FILE.d/core | a directory that exists
          send FILE --matrix m --rate 0              | --rate
          send FILE --matrix m --order-by when       | field "when" is not a field
          """)
  void badUsageIsOneLineAndExitTwo(String command, String cause) {
    String[] args = command.split(" ", -1);
    for (int i = 0; i < args.length; i++) {
      args[i] = args[i].replace("FILE", file);
    }
    Run run = Run.of(args);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err().lines())
        .singleElement()
        .asString()
        .startsWith("completa: ")
        .contains(cause);
  }

  @Test
  void sendRefusesAnIdThatTheServiceWouldReject() throws IOException {
    Path wordy = Files.writeString(folder.resolve("long.csv"), RATINGS + "e," + "x".repeat(1025));
    assertThat(Run.of("send", wordy.toString(), "--matrix", "m").err())
        .contains("line 12: the column's id is longer than limits.id-length");
  }

  @Test
  void theProgressBarShowsOnlyLongWorkOnATerminal() {
    StringWriter terminal = new StringWriter();
    StringWriter log = new StringWriter();
    AtomicLong nanos = new AtomicLong();
    try (ProgressBar bar = new ProgressBar(new PrintWriter(terminal), true, nanos::get);
        ProgressBar off = new ProgressBar(new PrintWriter(log), false, nanos::get)) {
      bar.progress("solving", 0.1);
      assertThat(terminal.toString()).isEmpty();
      nanos.set(1_000_000_000);
      bar.progress("solving", 0.5);
      off.progress("solving", 0.5);
      assertThat(terminal.toString()).isEqualTo("\r[############------------]  50% solving");
    }
    assertThat(terminal.toString()).endsWith("  \r");
    assertThat(log.toString()).isEmpty();
  }
}
