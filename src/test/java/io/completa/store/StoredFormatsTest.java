package io.completa.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.completa.actors.Actors;
import io.completa.actors.FakeHome;
import io.completa.alerts.AlertSettings;
import io.completa.config.Configuration;
import io.completa.config.Section;
import io.completa.engine.Kind;
import io.completa.engine.Settings;
import io.completa.harness.Wait;
import io.completa.kafka.Layout;
import io.completa.matrix.Counters;
import io.completa.matrix.HeapBudget;
import io.completa.matrix.MatrixView;
import io.completa.matrix.Outcome;
import io.completa.matrix.Policy;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/** Opens records that version 1 of each format wrote. Never regenerate them: add new ones. */
class StoredFormatsTest {
  private final List<String[]> fixtures;
  private final FakeHome home = new FakeHome();
  private final Map<String, MatrixView> views = home.views;
  private long offset = 42;

  StoredFormatsTest() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("stored-v1.txt")) {
      String text = new String(in.readAllBytes(), UTF_8);
      fixtures = text.lines().filter(l -> !l.startsWith("#")).map(l -> l.split(" ")).toList();
    }
  }

  @Test
  void everyFormatOfVersionOneHasAFixture() {
    assertThat(fixtures.stream().map(line -> line[2].substring(0, 8)).distinct())
        .hasSameSizeAs(EnumSet.complementOf(EnumSet.of(StoredFormat.IMPORT, StoredFormat.ERASE)));
  }

  @Test
  void opensTheLayoutAndPlacesMatricesWhereItDid() {
    List<Layout> layouts = new ArrayList<>();
    forEach("layout", (key, value) -> layouts.add(Layout.parse(value)));
    assertThat(layouts).containsExactly(new Layout(12, "log-id", "state-id"));
    assertThat(List.of("movies", "people", "é"))
        .map(layouts.get(0)::partitionOf)
        .containsExactly(6, 7, 3);
  }

  @Test
  void opensTheStateAndGoesOnWithTheLog() {
    forEach("state", home.topics::put);
    assertThat(home.topics.index().position()).isEqualTo(new LogPosition(42, null));
    Section root = Configuration.parse("completa.defaults.ranks = [1]");
    Policy policy = new Policy(root, AlertSettings.from(root).rules());
    try (Actors actors =
        new Actors(policy, HeapBudget.unlimited(), new Counters(new SimpleMeterRegistry()))) {
      Actors.Partition partition = home.restore(actors);
      Wait.until(
          "both checks", () -> views.values().stream().filter(MatrixView::upToDate).count() == 2);
      assertThat(cells("movies")).containsOnly("a x", "a é", "007 x");
      assertThat(views.get("movies").firing())
          .singleElement()
          .extracting("id")
          .isEqualTo("026c386a-5a82-380a-a1cc-74eac46a9d88");
      assertThat(views.get("movies").history().changes())
          .extracting("sequence")
          .containsExactly(1L, 2L);
      assertThat(views.get("movies").history().alerts()).hasSize(1);
      assertThat(views.get("movies").history().samples()).hasSize(2);
      assertThat(views.get("people").settings())
          .isEqualTo(Settings.of(Kind.GRAM, 2, 3).withShape(5, 5));
      assertThat(views.get("people").entries()).isEqualTo(2);
      assertThat(home.outcomes).as("nothing is announced again").noneMatch(Outcome::urgent);

      forEach("log", (key, value) -> partition.deliver(key, offset++, Command.parse(value)));
      Wait.asserted(
          () -> {
            assertThat(views).containsOnlyKeys("movies");
            assertThat(views.get("movies").upToDate()).isTrue();
            assertThat(views.get("movies").settings().ranks()).containsExactly(1, 4);
            assertThat(cells("movies")).containsOnly("a x", "a é", "b y", "b z");
            assertThat(views.get("movies").history().changes())
                .filteredOn(change -> change.report().rank() == 1)
                .extracting("sequence")
                .containsExactly(1L, 2L, 3L);
          });
    }
  }

  @Test
  void aDamagedLogRecordIsReadOrRefusedAndNeverBreaksTheReader() {
    Random random = new Random(1);
    List<Throwable> refusals = new ArrayList<>();
    forEach(
        "log",
        (key, value) -> {
          for (int i = 0; i < 500; i++) {
            byte[] damaged = Arrays.copyOf(value, 5 + random.nextInt(value.length));
            damaged[4 + random.nextInt(damaged.length - 4)] = (byte) random.nextInt();
            try {
              Command.parse(damaged);
            } catch (RuntimeException e) {
              refusals.add(e);
            }
          }
        });
    assertThat(refusals).isNotEmpty().hasOnlyElementsOfType(IllegalArgumentException.class);
  }

  private List<String> cells(String matrix) {
    List<String> cells = new ArrayList<>();
    views.get(matrix).analyses().get(0).snapshot().forEachEntry((r, c) -> cells.add(r + " " + c));
    return cells;
  }

  private void forEach(String topic, BiConsumer<String, byte[]> action) {
    fixtures.stream()
        .filter(line -> line[0].equals(topic))
        .forEach(line -> action.accept(line[1], HexFormat.of().parseHex(line[2])));
  }
}
