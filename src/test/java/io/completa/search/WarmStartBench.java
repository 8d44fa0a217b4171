package io.completa.search;

import io.completa.engine.Kind;
import io.completa.pattern.Pattern;
import io.completa.pattern.PatternView;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Effort;
import io.completa.testing.Patterns;
import io.completa.testing.Patterns.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * LSQR iterations over generated streams that cross the threshold. The warm and the cold run both
 * keep the core between checks, and differ only in whether solves start from the last solutions.
 */
public final class WarmStartBench {
  private static final int RANK = 8;
  private static final int SIZE = 400;
  private static final int ENTRIES = 10_000;
  private static final int ENTRIES_PER_CHECK = 200;

  /** At this size, exact elimination would otherwise leave LSQR nothing to do. */
  private static final Effort LSQR_ONLY = new Effort(1, 20_000, 0, 0);

  private WarmStartBench() {}

  private enum Start {
    WARM,
    COLD,
    SCRATCH
  }

  public static void run() {
    List<Entry> entries =
        List.copyOf(Patterns.uniform(Kind.RECTANGULAR, SIZE, SIZE, ENTRIES, 0, new Random(1)));
    for (int retractEvery : new int[] {Integer.MAX_VALUE, 200}) {
      long warm = iterations(entries, retractEvery, Start.WARM);
      long cold = iterations(entries, retractEvery, Start.COLD);
      System.out.printf(
          "warm (%s): %d iterations; %d with cold starts (%.0f%% saved); %d from scratch%n",
          retractEvery > ENTRIES ? "additions only" : "one entry in " + retractEvery + " retracted",
          warm,
          cold,
          100 - 100.0 * warm / cold,
          iterations(entries, retractEvery, Start.SCRATCH));
    }
  }

  private static long iterations(List<Entry> entries, int retractEvery, Start start) {
    Random random = new Random(2);
    Pattern pattern = new Pattern(true);
    List<Entry> present = new ArrayList<>();
    PatternView before = pattern.view();
    SearchResult last = CoreSearch.fresh(before.graph(), 0, RANK, new CheckContext(LSQR_ONLY));
    long iterations = 0;
    for (int i = 1; i <= entries.size(); i++) {
      Entry entry = entries.get(i - 1);
      pattern.add("" + entry.row(), "" + entry.column());
      present.add(entry);
      if (i % retractEvery == 0) {
        Entry gone = present.remove(random.nextInt(present.size()));
        pattern.remove("" + gone.row(), "" + gone.column());
      }
      if (i % ENTRIES_PER_CHECK == 0) {
        PatternView view = pattern.view();
        CheckContext context = new CheckContext(LSQR_ONLY);
        int vertices = view.rows() + view.columns();
        last =
            start == Start.SCRATCH
                ? CoreSearch.fresh(view.graph(), vertices, RANK, context)
                : CoreSearch.after(last, view.since(before), vertices, context, early -> {});
        iterations += context.iterations();
        before = view;
        if (start == Start.COLD) {
          last.warmStart.clear();
        }
      }
    }
    return iterations;
  }
}
