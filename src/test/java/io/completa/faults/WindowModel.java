package io.completa.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.completa.engine.Kind;
import io.completa.engine.Report;
import io.completa.engine.Scope;
import io.completa.engine.Snapshot;
import io.completa.formats.ReportJson;
import io.completa.harness.Client;
import io.completa.testing.TimedCells;
import java.time.Duration;
import java.util.List;
import java.util.Random;

/** A matrix with a window and least counts, whose records come late, retract and erase. */
final class WindowModel {
  static final String NAME = "windowed";
  static final String CONFIG =
      "window = 400ms, min-row-entries = 2, min-column-entries = 3, values = true";

  private static final Scope SCOPE =
      Scope.ALL.withWindow(Duration.ofMillis(400)).withMinEntries(2, 3);

  private final TimedCells model = new TimedCells(Kind.RECTANGULAR);
  private long now = 1_700_000_000_000L;

  /** Makes a change, and returns its record. */
  String next(Random random) {
    now += 3;
    String row = "r" + random.nextInt(30);
    String column = "c" + random.nextInt(20);
    long time = now - (random.nextInt(4) == 0 ? random.nextInt(900) : 0);
    int choice = random.nextInt(100);
    if (choice == 0) {
      model.removeRow(row);
      return "{\"matrix\":\"%s\",\"row\":\"%s\",\"op\":\"delete-row\"}".formatted(NAME, row);
    } else if (choice < 20) {
      model.remove(row, column, time);
      return at(time, Client.retraction(NAME, row, column));
    }
    model.add(row, column, choice, time);
    return at(time, Client.rating(NAME, row, column, choice));
  }

  /** Fails unless the service reports what a filter from scratch gives. */
  void verify(JsonNode matrix) {
    assertThat(matrix.path("upToDate").asBoolean()).isTrue();
    assertThat(matrix.path("entries").asInt()).isEqualTo(model.cells.size());
    for (int rank = 1; rank <= 2; rank++) {
      Report expected = model.check(SCOPE, rank);
      Report found = ReportJson.fromJson(matrix.path("reports").path(rank - 1));
      assertThat(List.of(found.status(), found.rows(), found.columns(), found.entries()))
          .isEqualTo(
              List.of(expected.status(), expected.rows(), expected.columns(), expected.entries()));
    }
  }

  /** Fails unless these are the cells, with their ratings and times. */
  void verify(Snapshot stored) {
    assertThat(model.of(stored)).isEqualTo(model.cells);
  }

  private static String at(long time, String record) {
    return "{\"time\":" + time + "," + record.substring(1);
  }
}
