package io.completa.advice;

import io.completa.linalg.Echelon;
import io.completa.linalg.Modular;
import io.completa.pattern.Graph;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Framework;
import io.completa.rigidity.Regions;
import io.completa.rigidity.exact.ExactSolver;
import io.completa.search.SearchResult;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Entries that bring loosely joined vertices into the core: first one for each of their motions,
 * each of which removes one, and then as few more as put them under stress.
 *
 * <p>The entries join vertices at random. That spreads them, so that no small piece is rigid by
 * itself, and one further entry tends to put everything under stress at once.
 */
final class Bracing {
  /** How many times it may check the pattern with further entries, in all and for one entry. */
  private static final int MOST_CHECKS = 60;

  private static final int CHECKS_FOR_ONE = 4;

  /** The sampled motions take a word for each unknown, and their elimination is cubic. */
  private static final int MOST_MOTIONS = 1_500;

  private static final double MOST_WORDS = 2e7;

  private final CheckContext context;
  private final IntArrayList edges = new IntArrayList();
  private final int[] wanted;

  /** The edges that may be chosen, two places each; null for all. */
  private final @Nullable IntArrayList candidates;

  private SearchResult result;

  private Bracing(
      SearchResult found, int[] wanted, @Nullable IntArrayList candidates, CheckContext context) {
    this.context = context;
    this.wanted = wanted;
    this.candidates = candidates;
    this.result = found;
  }

  /**
   * Null if there is nothing to brace, or too much. It gives up at {@code most} entries.
   *
   * @param wanted the vertices to bring in
   * @param candidates edges among those and the core
   */
  static @Nullable Bracing of(
      SearchResult found,
      int[] wanted,
      @Nullable IntArrayList candidates,
      int most,
      CheckContext context) {
    Bracing bracing = new Bracing(found, wanted, candidates, context);
    if (wanted.length == 0 || !bracing.removeMotions()) {
      return null;
    }
    for (int checks = 0;
        checks < MOST_CHECKS && bracing.edges.size() / 2 < most && !bracing.isDone();
        checks += CHECKS_FOR_ONE) {
      bracing.addStress();
    }
    return bracing;
  }

  /** Two places each. */
  IntArrayList edges() {
    return edges;
  }

  /** What a check finds once they are observed. */
  SearchResult result() {
    return result;
  }

  boolean isDone() {
    return outside(result).length == 0;
  }

  private boolean removeMotions() {
    Framework framework = wantedFramework();
    ExactSolver solver =
        ExactSolver.of(framework, context, Modular.SMALL, 4 * context.effort.exactFirst());
    int count = solver == null ? Integer.MAX_VALUE : solver.motions() - framework.trivialMotions();
    double words = (double) count * framework.rank * framework.size();
    if (solver == null || count > MOST_MOTIONS || words > MOST_WORDS) {
      return false;
    }
    context.willHold(Long.BYTES * (words + 2.0 * count * count));
    List<ExactSolver.Strain> motions = Stream.generate(solver::motion).limit(count).toList();
    Echelon removed = new Echelon(Modular.SMALL, count);
    long[] left = removed.randomNullVector(context.random);
    Int2IntOpenHashMap numbers =
        new Int2IntOpenHashMap(framework.names(), IntStream.range(0, framework.size()).toArray());
    for (int round = 0;
        round < (candidates == null ? 20 * framework.rank : 1) && removed.rank() < count;
        round++) {
      IntArrayList pairs =
          candidates == null ? pairs(framework.names(), framework.names()) : shuffled(candidates);
      for (int i = 0; i < pairs.size() && removed.rank() < count; i += 2) {
        context.checkCancelled();
        int a = numbers.get(pairs.getInt(i));
        int b = numbers.get(pairs.getInt(i + 1));
        long[] strains = motions.stream().mapToLong(motion -> motion.between(a, b)).toArray();
        if (Modular.SMALL.dot(strains, 0, left, 0, count) != 0 && removed.add(strains)) {
          edges.addElements(edges.size(), pairs.elements(), i, 2);
          left = removed.randomNullVector(context.random);
        }
      }
    }
    result = result.with(edges, context);
    return true;
  }

  /** The wanted vertices, with the core pinned and some of its members at hand as partners. */
  private Framework wantedFramework() {
    IntArrayList partners = new IntArrayList();
    IntStream members =
        candidates != null
            ? candidates.intStream().filter(result::inCore).distinct()
            : IntStream.concat(someOfTheCore(false), someOfTheCore(true));
    members.forEach(v -> partners.addAll(IntArrayList.of(wanted[0], v)));
    context.willHold(60.0 * Arrays.stream(wanted).mapToLong(result.graph::degree).sum());
    return new Regions(result.graph, result.rank)
        .extract(wanted, result::inCore, (a, b) -> true, partners)
        .withoutLastEdges(partners.size() / 2);
  }

  private IntStream someOfTheCore(boolean columns) {
    return result
        .core
        .members()
        .filter(v -> result.graph.isColumn(v) == columns)
        .limit(4L * result.rank + wanted.length / 8);
  }

  /** Adds the best of a few entries at the vertices that growth could not bring in. */
  private void addStress() {
    int[] outside = outside(result);
    int[] stuck =
        new Regions(result.graph, result.rank).core(outside, result::inCore, result.rank + 1);
    int[] starts = stuck.length > 0 ? stuck : outside;
    IntArrayList pairs = candidates == null ? new IntArrayList() : shuffled(candidates);
    int[] core = result.core.members().toArray();
    for (int round = 0;
        candidates == null && round < 200 && pairs.size() < 4 * CHECKS_FOR_ONE;
        round++) {
      int[] start = {starts[context.random.nextInt(starts.length)]};
      pairs.addAll(pairs(start, core.length > 0 && round % 2 == 1 ? core : starts));
    }
    SearchResult best = null;
    IntArrayList bestEdge = new IntArrayList();
    for (int i = 0, checks = 0; i < pairs.size() && checks < CHECKS_FOR_ONE; i += 2) {
      int a = pairs.getInt(i);
      int b = pairs.getInt(i + 1);
      if (isMissing(a, b) && !(result.inCore(a) && result.inCore(b))) {
        SearchResult tried = result.with(IntArrayList.of(a, b), context);
        checks = outside(tried).length == 0 ? CHECKS_FOR_ONE : checks + 1;
        if (best == null || tried.core.size() > best.core.size()) {
          best = tried;
          bestEdge = IntArrayList.of(a, b);
        }
      }
    }
    edges.addAll(bestEdge);
    result = best == null ? result : best;
  }

  private int[] outside(SearchResult found) {
    return Arrays.stream(wanted).filter(v -> !found.inCore(v)).toArray();
  }

  /** Each start with a random end, where that makes a missing edge; in random order. */
  private IntArrayList pairs(int[] starts, int[] ends) {
    IntArrayList pairs = new IntArrayList();
    for (int start : starts) {
      int end = ends[context.random.nextInt(ends.length)];
      if (isMissing(start, end)) {
        pairs.addAll(IntArrayList.of(start, end));
      }
    }
    return shuffled(pairs);
  }

  private boolean isMissing(int a, int b) {
    Graph graph = result.graph;
    return (!graph.bipartite() || graph.isColumn(a) != graph.isColumn(b)) && !graph.adjacent(a, b);
  }

  private IntArrayList shuffled(IntArrayList pairs) {
    int[] ends = pairs.toIntArray();
    for (int i = ends.length / 2 - 1; i > 0; i--) {
      IntArrays.swap(ends, 2 * i, 2 * context.random.nextInt(i + 1), 2);
    }
    return IntArrayList.wrap(ends);
  }
}
