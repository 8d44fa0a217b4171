package io.completa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.completa.testing.Patterns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyCommandTest {
  private static final String CELLS =
      "row,column\n\"é \"\"1\"\"\",x\n\"é \"\"1\"\"\",y\nb,x\nb,y\nb,z\nc,y\nc,z\n";

  @TempDir Path folder;

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  @Test
  void acceptsWhatCheckWroteOnlyOnDataThatHasItsEntries() throws IOException {
    String data = write("data.csv", CELLS);
    String proof = folder.resolve("proof-{rank}.json").toString();
    assertThat(Run.of("check", "--offsets", "--rank=0,1", "--certificate", proof, data).exit())
        .isZero();
    String first = proof.replace("{rank}", "0");

    assertThat(Run.of("verify", "--json", data, first).out())
        .isEqualToIgnoringNewLines(
            "{\"kind\":\"rectangular\",\"rank\":0,\"offsets\":true,\"rows\":3,\"columns\":3,\"whole\":true}");
    assertThat(Run.of("verify", write("more.csv", CELLS + "d,x\n"), first).out())
        .contains("3 x 3", "entries outside it");

    Run poorer = Run.of("verify", write("less.csv", CELLS.replace("b,z\nc,y\n", "")), first);
    assertThat(poorer.exit()).isOne();
    assertThat(poorer.out()).isEmpty();
    assertThat(poorer.err()).contains("is refused");
    assertThat(Run.of("verify", data, proof.replace("{rank}", "1")).err())
        .contains("claims no core");
    assertThat(Run.of("verify", "--effort=1e-12", data, first).err())
        .contains("is not checked", "--effort");
    assertThat(Run.of("verify", data, data).exit()).isOne();
    assertThat(Run.of("verify", data, proof).exit()).isEqualTo(2);
  }

  @Test
  void claimsAHighestRankOnlyWhereTheBoundShowsIt() throws IOException {
    StringBuilder ring = new StringBuilder("row,column\n");
    Patterns.shifts(30, 1, true, 0, 1, 3)
        .forEach(e -> ring.append("r" + e.row() + ",c" + e.column() + "\n"));

    assertThat(Run.of("check", write("ring.csv", ring.toString())).out())
        .contains("is 1 so far", "may have missed");
    assertThat(Run.of("check", write("data.csv", CELLS)).out())
        .contains("The highest rank with a core is 1");
  }
}
