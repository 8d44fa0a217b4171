package io.completa.tables;

import static org.assertj.core.api.Assertions.assertThat;

import io.completa.engine.Cell;
import io.completa.engine.Kind;
import io.completa.engine.Monitor;
import io.completa.engine.Settings;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
  private static final Settings RECTANGULAR = Settings.of(Kind.RECTANGULAR, 1);

  private record Entry(String row, String column) {
    Entry as(Kind kind) {
      return kind == Kind.GRAM && row.compareTo(column) > 0
          ? new Entry(/* row= */ column, /* column= */ row)
          : this;
    }
  }

  private Monitor monitor = new Monitor("m", RECTANGULAR);
  private Tables tables = new Tables("m", monitor);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theMatrixEqualsItsTablesThroughChangesRestoresAndAChangeOfKind(int seed) {
    Random random = new Random(seed);
    Map<RowChange, Entry> model = new HashMap<>();
    for (int step = 1; step <= 20_000; step++) {
      int number = random.nextInt(400);
      RowKey key = RowKey.of(List.of(number % 3 == 0 ? "key" + number : "" + number));
      RowChange set = new RowChange("table" + random.nextInt(2), RowChange.Action.SET, key);
      int choice = random.nextInt(3000);
      if (choice == 0) {
        apply(set.with(RowChange.Action.TRUNCATE), "", "");
        model.keySet().removeIf(row -> row.table().equals(set.table()));
      } else if (choice < 1000) {
        apply(choice < 300 ? set : set.with(RowChange.Action.DELETE), "", "");
        model.remove(set);
      } else {
        Entry entry = new Entry(id(random, step), id(random, step));
        apply(set, entry.row(), entry.column());
        model.put(set, entry);
      }
      if (step == 12_000) {
        monitor.configure(Settings.of(Kind.GRAM, 1));
      }
      if (step % 100 == 0) {
        Kind kind = monitor.settings().kind();
        assertThat(entries())
            .isEqualTo(model.values().stream().map(e -> e.as(kind)).collect(Collectors.toSet()));
      }
      if (step % 5000 == 0) {
        restore();
      }
    }
  }

  @Test
  void looseEntriesSurviveARestoreAndOnlyTheyCanBeRetractedByName() {
    tables.add("a", "x");
    apply(new RowChange("t", RowChange.Action.SET, RowKey.NONE), "b", "x");
    restore();
    assertThat(tables.entryOf(new RowChange("t", RowChange.Action.KEEP, RowKey.NONE)))
        .isEqualTo(new Cell("b", "x"));
    assertThat(tables.retract("b", "x", Monitor.NO_TIME).complaint()).contains("delete that row");
    assertThat(tables.retract("a", "x", Monitor.NO_TIME).changed()).isTrue();
    assertThat(entries()).containsExactly(new Entry("b", "x"));
  }

  @Test
  void anIntegerKeyTakesAtMost24BytesWhileTheTableGrowsAndShrinks() {
    KeyMap keys = new KeyMap();
    int most = 300_000;
    for (int i = 0; i < 2 * most; i++) {
      keys.put(RowKey.of(List.of("" + 7L * (i % most))), i < most ? i + 1 : KeyMap.ABSENT);
      if (i % 500 == 0) {
        assertThat(keys.bytes()).isLessThan(24 * keys.size() + 8000);
      }
    }
    assertThat(keys.size()).isZero();
  }

  @Test
  void storedKeysNeverChange() {
    assertThat(
            Stream.of(
                    List.of("300"),
                    List.of("1", "2"),
                    List.of("007"),
                    List.of("9223372036854775808"))
                .map(parts -> new RowChange("t", RowChange.Action.SET, RowKey.of(parts)).toBytes())
                .map(HexFormat.of()::formatHex))
        .containsExactly(
            "532c01",
            "530200008000000080",
            "53ec363f26a180f71d175c93e6d715a3b2",
            "53a75f02035be7fd6261431c3eb1e9dcfd");
  }

  /** Few enough to collide; the words change as time goes on, and so leave unused ones behind. */
  private static String id(Random random, int step) {
    int id = random.nextInt(24);
    return id < 12 ? Integer.toString(id) : "word" + (id + step / 200);
  }

  private void apply(RowChange change, String row, String column) {
    tables.apply(RowChange.parse(change.table(), change.toBytes()), row, column);
  }

  /** Replays a frozen copy onto the state itself, which must not change, and then onto nothing. */
  private void restore() {
    Tables.Frozen frozen = tables.frozen();
    frozen.forEach((change, row, column) -> assertThat(replay(change, row, column)).isFalse());
    long size = tables.size();
    monitor = new Monitor("m", monitor.settings());
    tables = new Tables("m", monitor);
    frozen.forEach(this::replay);
    assertThat(tables.size()).isEqualTo(size);
  }

  private boolean replay(RowChange change, String row, String column) {
    return (change == null ? tables.add(row, column) : tables.apply(change, row, column)).changed();
  }

  private Set<Entry> entries() {
    Set<Entry> entries = new HashSet<>();
    Kind kind = monitor.settings().kind();
    monitor.snapshot().forEachEntry((row, column) -> entries.add(new Entry(row, column).as(kind)));
    return entries;
  }
}
