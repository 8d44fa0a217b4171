package io.completa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Scopes, times and forecasts on the command line. */
class ScopeCommandTest {
  @TempDir Path folder;

  /** A block of 4 by 4 on the first days of March, and a newcomer in January. */
  private String ratings(String timeField, String format) throws IOException {
    StringBuilder csv = new StringBuilder("user,item,rating," + timeField + "\n");
    csv.append("new,m0,3,").append(format.formatted(2, 1)).append('\n');
    for (int i = 0; i < 16; i++) {
      csv.append(
          "u%d,m%d,%d,%s\n"
              .formatted(i / 4, i % 4, (1 + i / 4) * (1 + i % 4), format.formatted(1 + i % 4, 3)));
    }
    return write("ratings.csv", csv.toString());
  }

  private String ratings() throws IOException {
    return ratings("date", "2024-%2$02d-%1$02d");
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  @Test
  void printsTheScopeThatLetsNewcomersWait() throws IOException {
    String advice =
        Run.of("check", "--rank", "2", ratings())
            .out()
            .lines()
            .filter(line -> line.contains("only newcomers"))
            .findAny()
            .orElseThrow();

    Run pasted =
        Run.of(
            ("check --rank 2 " + advice.replaceFirst(".*pass  ", "") + " " + ratings()).split(" "));

    assertThat(pasted.out())
        .contains("UNIQUELY_COMPLETABLE", "leaves out 1 row, 0 columns and 1 entry");
  }

  @Test
  void aWindowNeedsTimesThatCanBeReadOnlyOneWay() throws IOException {
    assertThat(Run.of("check", "--rank=2", "--window=2d", ratings()).out())
        .contains("4 rows, 3 columns, 12 entries", "window of 2 days");

    String slashes = ratings("seen", "%02d/%02d/2024");
    assertThat(Run.of("check", "--window=2d", slashes).err())
        .contains("name their field with --time");
    assertThat(Run.of("check", "--window=2d", "--time=seen", slashes).err())
        .contains("--date-order");
    assertThat(
            Run.of("check", "--rank=2", "--window=2d", "--time=seen", "--date-order=dmy", slashes)
                .out())
        .contains("12 entries");

    assertThat(Run.of("check", "--window=2", ratings()).err())
        .contains("--window must be a length of time");
    assertThat(Run.of("check", "--window=2d", ratings("date", "2200-%2$02d-%1$02d")).err())
        .contains("ahead of the clock");
    assertThat(Run.of("check", "--window=2d", ratings("time", "4500%d.%d")).err())
        .contains("small numbers");
  }

  @Test
  void namesTheListedLinesThatHaveNoEntry() throws IOException {
    String ids = write("ids.txt", "\uFEFFm0\r\nm1 \r\n\r\nm2\r\nm33\r\n");

    assertThat(Run.of("check", "--rank=2", "--column-ids", ids, ratings()).out())
        .contains("4 columns", "no entry in scope: column \"m33\".");
    assertThat(Run.of("check", "--row-ids", write("none.txt", "\n"), ratings()).err())
        .contains("--row-ids needs", "has none");
  }

  @Test
  void completesTheCoreThatCheckWrote() throws IOException {
    String core = folder.resolve("core.csv").toString();
    Run.of("check", "--rank=2", "--core-out", core, "--with-ratings", ratings());

    Run run =
        Run.of("complete", "--rank=1", "--cells", write("cells.csv", "row,column\nu2,m3\n"), core);

    assertThat(Files.readAllLines(Path.of(core))).hasSize(17).contains("u2,m3,12.0");
    assertThat(Double.parseDouble(run.out().lines().toList().get(1).split(",", -1)[2]))
        .isCloseTo(12, org.assertj.core.data.Offset.offset(0.01));
  }

  @Test
  void readsAnExportWithItsTimesAndItsEntriesThatHaveNoNumber() throws IOException {
    String export =
        write(
            "export.csv",
            "row,column,rating,time\na,x,1.0,2024-01-01T00:00:00Z\na,y,\"\",2024-01-02T00:00:00Z\nb,x,\"\",\nb,y,,\n");

    assertThat(Run.of("check", "--rank=1", export).out()).contains("3 entries");
    Run run = Run.of("check", "--rank=1", "--window=1h", export);
    assertThat(run.out()).contains("1 row, 1 column, 1 entry");
    assertThat(run.err()).contains("leaves out 1 entry that has no time");
  }
}
