package io.completa.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.completa.engine.Monitor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EntryFormatTest {
  private static final double[] RATINGS = {Double.NaN, 4.5, 3.7, 0, -0.0, -1e300, Double.MIN_VALUE};

  /** Laid out from the description in {@link EntryWriter}. Never change it. */
  @Test
  void versionThreeHasThisLayoutAndVersionTwoIsStillRead() {
    EntryWriter writer = new EntryWriter();
    writer.append("a", "x", false, "in", 3, 100);
    writer.key("t", new byte[] {7}).rating(4.5).time(5, true).append("a", "y", false, "in", 3, 101);
    writer.key("t", new byte[] {8}).time(4, false).append("", "", true, "in", 3, 101);
    assertThat(HexFormat.of().formatHex(writer.toBytes()))
        .isEqualTo(
            "c07a450301" + "0402696e036401610178" + "7a2a017401070179c024" + "29050001080000");

    EntryReader old =
        new EntryReader(
            HexFormat.of()
                .parseHex(
                    "c07a4502" + "0402696e036401610178" + "3a017401070179c024" + "090001080000"));
    for (EntryReader now = new EntryReader(writer.toBytes()); now.next(); ) {
      assertThat(old.next()).isTrue();
      assertThat(
              text(old.row(), old.column(), old.retraction(), old.table(), old.key(), old.rating()))
          .isEqualTo(
              text(
                  now.row(), now.column(), now.retraction(), now.table(), now.key(), now.rating()));
      assertThat(old.source()).isEqualTo(now.source());
      assertThat(old.time()).isEqualTo(Monitor.NO_TIME);
    }
  }

  @Test
  void keysAndRatingsSurviveTheLogAndACopyOfAnyPartIntoAChunk() {
    Random random = new Random(1);
    EntryWriter log = new EntryWriter();
    List<String> written = new ArrayList<>();
    for (int i = 0; i < 2000; i++) {
      String row = "é".repeat(random.nextInt(3));
      String column = "c" + random.nextInt(9);
      String table = "t" + random.nextInt(2);
      byte[] key = random.nextBoolean() ? new byte[random.nextInt(3)] : null;
      double rating = RATINGS[random.nextInt(RATINGS.length)];
      boolean retraction = random.nextBoolean();
      if (key != null) {
        random.nextBytes(key);
        log.key(table, key);
      }
      log.rating(rating).append(row, column, retraction, "in", random.nextInt(2), 7L * i);
      written.add(text(row, column, retraction, table, key, rating));
    }
    assertThat(read(log)).isEqualTo(written);

    EntryWriter chunk = new EntryWriter(StoredFormat.RECTANGULAR_CHUNK);
    List<String> copied = new ArrayList<>();
    EntryReader change = new EntryReader(log.toBytes());
    for (int i = 0; change.next(); i++) {
      assertThat(change.source().offset()).isEqualTo(7L * i);
      if (random.nextBoolean()) {
        chunk.copy(change, true);
        copied.add(written.get(i));
      }
    }
    assertThat(read(chunk)).isEqualTo(copied);
  }

  private static List<String> read(EntryWriter writer) {
    List<String> changes = new ArrayList<>();
    for (EntryReader c = new EntryReader(writer.toBytes()); c.next(); ) {
      changes.add(text(c.row(), c.column(), c.retraction(), c.table(), c.key(), c.rating()));
    }
    return changes;
  }

  private static String text(
      String row, String column, boolean retraction, String table, byte[] key, double rating) {
    return List.of(row, column, retraction, key == null ? "" : table + Arrays.toString(key), rating)
        .toString();
  }
}
