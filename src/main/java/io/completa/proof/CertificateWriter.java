package io.completa.proof;

import io.completa.pattern.Graph;
import io.completa.pattern.PatternView;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.IntFunction;

/** Writes the proof of a block as JSON, with one step a line. */
public final class CertificateWriter {
  private static final int VERSION = 1;

  private final Appendable out;
  private final Int2IntOpenHashMap numbers = new Int2IntOpenHashMap();
  private int next;

  private CertificateWriter(Appendable out) {
    this.out = out;
    numbers.defaultReturnValue(-1);
  }

  /** The rank is the model's, which with offsets is one less than the block's. */
  public static void write(
      ProvenBlock block, PatternView view, int rank, boolean offsets, Appendable out)
      throws IOException {
    Graph graph = view.graph();
    int[] rows = block.members().filter(v -> !graph.isColumn(v)).sorted().toArray();
    int[] columns = block.members().filter(graph::isColumn).sorted().toArray();
    CertificateWriter writer = new CertificateWriter(out);
    writer.number(rows);
    writer.number(columns);
    out.append(
        "{\"version\":" + VERSION + ",\"kind\":\"" + (graph.bipartite() ? "rectangular" : "gram"));
    out.append("\",\"rank\":" + rank + ",\"offsets\":" + offsets + ",\n");
    writer.list("\"rows\"", rows, v -> quoted(view.id(v)));
    writer.list(",\n\"columns\"", graph.bipartite() ? columns : rows, v -> quoted(view.id(v)));
    out.append(",\n\"steps\":[");
    String separator = "\n";
    for (Step step : Proof.of(block.groups).inOrder()) {
      out.append(separator);
      writer.write(step);
      separator = ",\n";
    }
    out.append("\n]}\n");
  }

  private void write(Step step) throws IOException {
    if (step.rule.equals("invent")) {
      number(step.vertices.getOrDefault("rows", new int[0]));
      number(step.vertices.getOrDefault("columns", new int[0]));
    }
    out.append("{\"rule\":\"" + step.rule + "\"");
    for (var list : step.vertices.entrySet()) {
      list(",\"" + list.getKey() + "\"", list.getValue(), v -> Integer.toString(numbers.get(v)));
    }
    if (step.rank > 0) {
      list(",\"rank\":" + step.rank + ",\"groups\"", step.groups, Integer::toString);
    }
    out.append('}');
  }

  private void number(int[] vertices) {
    Arrays.stream(vertices).forEach(v -> numbers.put(v, next++));
  }

  private void list(String name, int[] items, IntFunction<String> text) throws IOException {
    out.append(name).append(":[");
    for (int i = 0; i < items.length; i++) {
      out.append(i == 0 ? "" : ",").append(text.apply(items[i]));
    }
    out.append(']');
  }

  /** All but printable ASCII is escaped, so that any id survives any encoding. */
  private static String quoted(String id) {
    StringBuilder text = new StringBuilder("\"");
    for (int i = 0; i < id.length(); i++) {
      char c = id.charAt(i);
      if (c < ' ' || c > '~' || c == '"' || c == '\\') {
        text.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        text.append(c);
      }
    }
    return text.append('"').toString();
  }
}
