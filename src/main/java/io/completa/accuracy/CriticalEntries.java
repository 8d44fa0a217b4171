package io.completa.accuracy;

import io.completa.pattern.Graph;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.rigidity.Regions;
import io.completa.search.Ending;
import io.completa.search.SearchResult;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the entries whose retraction would cost the core more than one row or column. The probes
 * only nominate: each entry is retracted from a copy, which is then checked. The nominees are the
 * links of weak joints, the entries that least squares must fit exactly, and those that hold up a
 * chain of growth.
 */
public final class CriticalEntries {
  /** The checks that it may make: this over the core's edges times the rank, within bounds. */
  private static final double WORK = 2e6;

  private static final int FEWEST_CHECKS = 24;
  private static final int MOST_CHECKS = 300;

  /** An entry with less slack than this is all but fitted exactly. */
  private static final double TIGHT = 0.02;

  /** An edge of the pattern, and what the core would lose with it. */
  public record Entry(int a, int b, int lostRows, int lostColumns) {}

  private CriticalEntries() {}

  /** The costliest first. */
  public static List<Entry> of(
      SearchResult found, GainField field, List<WeakJoints.Joint> joints, CheckContext context) {
    Framework core = field.core;
    double checks = Math.max(FEWEST_CHECKS, Math.min(MOST_CHECKS, WORK / core.edges() / core.rank));
    LongOpenHashSet tried = new LongOpenHashSet();
    List<Entry> critical = new ArrayList<>();
    IntArrayList nominees = nominees(field, joints);
    for (int i = 0; i < nominees.size() && tried.size() < checks; i += 2) {
      int a = core.name(nominees.getInt(i));
      int b = core.name(nominees.getInt(i + 1));
      if (tried.add(Framework.edgeKey(a, b))) {
        context.progress("retracting entries").accept(tried.size() / checks);
        SearchResult after = found.without(a, b, context);
        // The core that is left may be another block altogether.
        int[] lost = found.core.members().filter(v -> !after.inCore(v)).toArray();
        int columns = (int) Arrays.stream(lost).filter(found.graph::isColumn).count();
        if (lost.length > 1 && after.ending == Ending.FINISHED) {
          critical.add(new Entry(a, b, lost.length - columns, columns));
        }
      }
    }
    critical.sort(Comparator.comparingInt(entry -> -entry.lostRows - entry.lostColumns));
    return critical;
  }

  private static IntArrayList nominees(GainField field, List<WeakJoints.Joint> joints) {
    Framework core = field.core;
    Graph graph = core.graph();
    IntArrayList nominees = new IntArrayList();
    joints.stream()
        .filter(joint -> joint.links().size() / 2 <= 2 * core.rank * core.rank + 2)
        .forEach(joint -> nominees.addAll(joint.links()));

    IntArrayList grown = new IntArrayList();
    new Regions(graph, core.rank)
        .core(IntStream.range(0, core.free).toArray(), Regions::noPins, core.rank + 1, grown);
    IntOpenHashSet isGrown = new IntOpenHashSet(grown);
    double[] slack = new double[core.edges()];
    long[] edgeKeys = GainField.edgeKeys(core);
    field.draws.forEach(draw -> draw.addSlack(edgeKeys, slack));
    int[] tight =
        IntStream.range(0, core.edges())
            .filter(
                e ->
                    slack[e] < TIGHT * field.draws.size()
                        && !isGrown.contains(core.from(e))
                        && !isGrown.contains(core.to(e)))
            .toArray();
    IntArrays.quickSort(tight, (e, f) -> Double.compare(slack[e], slack[f]));
    Arrays.stream(tight).forEach(e -> nominees.addAll(IntArrayList.of(core.from(e), core.to(e))));

    for (int i = grown.size() - 1; i >= 0; i--) {
      int v = grown.getInt(i);
      if (Arrays.stream(graph.neighbours(v)).anyMatch(w -> w != v && isGrown.contains(w))) {
        Arrays.stream(graph.neighbours(v)).forEach(w -> nominees.addAll(IntArrayList.of(v, w)));
      }
    }
    return nominees;
  }
}
