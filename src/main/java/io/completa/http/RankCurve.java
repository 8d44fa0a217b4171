package io.completa.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.engine.Analysis;
import io.completa.engine.Control;
import io.completa.engine.Report;
import io.completa.engine.Snapshot;
import io.completa.formats.ReportJson;
import io.completa.formats.ReportWords;
import io.completa.matrix.HeapBudget;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The core at rising ranks, as far as the time and the heap allow. */
final class RankCurve implements Control {
  private final Control pool;
  private final long deadline;

  private RankCurve(Control pool, Duration limit) {
    this.pool = pool;
    deadline = System.nanoTime() + limit.toNanos();
  }

  static ObjectNode of(Snapshot snapshot, Duration limit, Control control) {
    List<Report> reports = new ArrayList<>();
    boolean whole = true;
    try {
      snapshot.analyzeRanks(
          new RankCurve(control, limit), (Analysis at) -> reports.add(at.report()));
    } catch (HeapBudget.NoRoom e) {
      if (reports.isEmpty()) {
        throw e;
      }
      whole = false;
    }
    int highest =
        reports.stream().filter(at -> at.core().rows() > 0).mapToInt(Report::rank).max().orElse(0);
    whole &= reports.stream().anyMatch(at -> at.rank() == highest + 1 && at.settled());
    ObjectNode json = ApiJson.object().put("highestRank", highest).put("complete", whole);
    json.put(
        "proven",
        reports.stream().anyMatch(at -> at.rank() <= highest + 1 && ReportWords.rulesOutACore(at)));
    ArrayNode list = json.putArray("reports");
    reports.forEach(report -> list.add(ReportJson.toJson(report)));
    return json;
  }

  @Override
  public boolean cancelled() {
    return pool.cancelled();
  }

  @Override
  public boolean timeIsUp() {
    return System.nanoTime() - deadline > 0;
  }

  @Override
  public void willHold(long bytes) {
    pool.willHold(bytes);
  }
}
