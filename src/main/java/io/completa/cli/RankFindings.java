package io.completa.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.engine.Analysis;
import io.completa.engine.Cell;
import io.completa.engine.Report;
import io.completa.engine.Stability;
import io.completa.formats.ReportJson;
import io.completa.formats.WeakPointsJson;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that {@code check} says of one matrix at one rank. Null is what was not asked for. */
record RankFindings(
    Analysis measured,
    @Nullable List<Cell> suggestions,
    Stability.@Nullable WeakPoints weakPoints) {
  Report report() {
    return measured.report();
  }

  ObjectNode toJson() {
    ObjectNode json = ReportJson.toJson(report());
    if (suggestions != null) {
      json.set("suggestions", ReportJson.toJson(suggestions));
    }
    if (weakPoints != null) {
      json.set("weakPoints", WeakPointsJson.toJson(weakPoints));
    }
    return json;
  }
}
