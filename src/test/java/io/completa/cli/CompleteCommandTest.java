package io.completa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompleteCommandTest {
  private static final String HEADER = "row,column,estimate,low,high,inCore";

  @TempDir private Path folder;
  private String file;

  /** A multiplication table with two gaps. */
  @BeforeEach
  void write() throws IOException {
    file =
        save(
            "ratings.csv",
            "user,item,rating\na,x,1\na,y,2\na,z,3\nb,x,2\nb,y,4\n=c,y,9\n=c,y,6\n=c,z,9\n");
  }

  private String save(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  @Test
  void withNoRankItSaysWhichItChoseAndWhyThereIsNoError() {
    Run run = Run.of("complete", file);
    assertThat(run.exit()).isZero();
    assertThat(run.err()).contains("Chose rank 1, the lowest", "The error cannot be told yet");
  }

  @Test
  void writesEveryMissingCell() {
    Run run = Run.of("complete", file, "--rank", "1");
    assertThat(run.exit()).isZero();
    assertThat(run.out().lines())
        .satisfiesExactly(
            line -> assertThat(line).isEqualTo(HEADER),
            line -> assertThat(line).matches("b,z,6,[\\d.]+,[\\d.]+,true"),
            line -> assertThat(line).startsWith("\"'=c\",x,3,"));
    assertThat(run.err()).contains("UNIQUELY_COMPLETABLE", "The error cannot be told yet");
  }

  @Test
  void writesTheGivenCellsInTheirOrder() throws IOException {
    String cells = save("cells.csv", "row,column\nb,z\nnew,x\na,x\nb,z\n");
    Path out = folder.resolve("out.csv");
    Run run = Run.of("complete", file, "--rank", "1", "--cells", cells, "--out", out.toString());

    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("1 cell is in a row or column without entries");
    assertThat(
            Files.readAllLines(out).stream()
                .skip(1)
                .map(line -> line.replaceAll("(,[-.\\d]+){3}", "")))
        .containsExactly("b,z,true", "new,x,false", "a,x,true", "b,z,true");
  }

  @Test
  void checkNamesTheRankThatTheRatingsSupport() throws IOException {
    Random random = new Random(1);
    double[] factors = random.doubles(400, -2, 2).toArray();
    StringBuilder text = new StringBuilder("user,item,rating\n");
    for (int cell = 0; cell < 100 * 100; cell += 1 + random.nextInt(4)) {
      int i = cell / 100;
      int j = cell % 100;
      double rating =
          factors[i] * factors[100 + j]
              + factors[200 + i] * factors[300 + j]
              + 0.3 * random.nextGaussian();
      text.append(i).append(',').append(j).append(',').append(rating).append('\n');
    }
    String noisy = save("noisy.csv", text.toString());

    assertThat(Run.of("check", noisy, "--rank", "1,2,4", "--values").out())
        .contains("The ratings support rank 2", "Expect an error of 0.3");
    assertThat(Run.of("check", noisy, "--rank", "2", "--values", "--json").out())
        .contains("\"accuracy\":{\"error\":0.3");
    assertThat(Run.of("check", noisy, "--rank", "2", "--json").out()).doesNotContain("accuracy");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """

          complete FILE --rank 1 --level 90           | --level
          complete FILE --rank 0                      | rank 0 needs offsets
          complete FILE --rank 1 --out FILE           | would overwrite the input
          complete FILE --rank 1 --cells FILE         | header row,column
          complete FILE --rank 1 --value none         | no entry has a number
          check FILE --rank 1 --values --value none   | no entry has a number
          check FILE --rank 1 --scale-columns         | --values
          """)
  void badUsageExitsWithTwoAndTheCause(String command, String cause) {
    Run run = Run.of(command.replace("FILE", file).split(" ", -1));
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(cause);
  }
}
