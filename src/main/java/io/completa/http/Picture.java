package io.completa.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.completa.engine.Analysis;
import io.completa.engine.Control;
import io.completa.engine.Kind;
import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * A pattern of any size as a small grid of counts. Each axis has the core first and the fullest
 * first within each part, and no bin mixes the two parts. Costs two passes over the entries.
 */
final class Picture {
  private static final int BINS = 96;

  private Picture() {}

  static ObjectNode of(Analysis analysis, Control control) {
    Axis rows = new Axis();
    Axis columns = new Axis();
    forEachCell(
        analysis,
        control,
        (row, column) -> {
          rows.ids.addTo(row, 1);
          columns.ids.addTo(column, 1);
        });
    rows.arrange(analysis::coreHasRow, analysis.report().rows());
    columns.arrange(analysis::coreHasColumn, analysis.report().columns());
    int[][] counts = new int[rows.sizes.length][columns.sizes.length];
    forEachCell(
        analysis,
        control,
        (row, column) -> counts[rows.ids.getInt(row)][columns.ids.getInt(column)]++);

    ObjectNode json = ApiJson.object();
    rows.describe(json.putObject("rows"));
    columns.describe(json.putObject("columns"));
    ArrayNode grid = json.putArray("counts");
    for (int[] line : counts) {
      Arrays.stream(line).forEach(grid.addArray()::add);
    }
    return json;
  }

  /** An entry of a Gram matrix fills two cells. */
  private static void forEachCell(
      Analysis analysis, Control control, BiConsumer<String, String> action) {
    boolean gram = analysis.report().kind() == Kind.GRAM;
    analysis
        .snapshot()
        .inScope()
        .forEachEntry(
            (first, second) -> {
              if (control.cancelled()) {
                throw new CancellationException();
              }
              action.accept(first, second);
              if (gram && !first.equals(second)) {
                action.accept(second, first);
              }
            });
  }

  private static final class Axis {
    /** Each id's number of cells, and after {@link #arrange} its bin. */
    final Object2IntLinkedOpenHashMap<String> ids = new Object2IntLinkedOpenHashMap<>();

    int[] sizes = new int[0];
    int coreBins;

    /** The total includes declared rows or columns that have no entry, and so no id. */
    void arrange(Predicate<String> inCore, int total) {
      List<String> core = new ArrayList<>();
      List<String> rest = new ArrayList<>();
      ids.keySet().stream()
          .sorted(Comparator.<String>comparingInt(ids::getInt).reversed().thenComparing(id -> id))
          .forEachOrdered(id -> (inCore.test(id) ? core : rest).add(id));
      int outside = total - core.size();
      coreBins = bins(core.size(), total);
      sizes = new int[coreBins + bins(outside, total)];
      spread(core, core.size(), 0, coreBins);
      spread(rest, outside, coreBins, sizes.length - coreBins);
    }

    private static int bins(int part, int total) {
      return part == 0 ? 0 : (int) Math.min(part, Math.max(1, (long) BINS * part / total));
    }

    private void spread(List<String> named, int size, int firstBin, int bins) {
      for (int bin = 0; bin < bins; bin++) {
        int from = (int) ((long) size * bin / bins);
        int to = (int) ((long) size * (bin + 1) / bins);
        sizes[firstBin + bin] = to - from;
        for (int i = from; i < Math.min(to, named.size()); i++) {
          ids.put(named.get(i), firstBin + bin);
        }
      }
    }

    void describe(ObjectNode json) {
      Arrays.stream(sizes).forEach(json.put("coreBins", coreBins).putArray("bins")::add);
    }
  }
}
