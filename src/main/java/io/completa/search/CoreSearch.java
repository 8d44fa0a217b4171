package io.completa.search;

import static java.util.Objects.requireNonNull;

import io.completa.pattern.Changes;
import io.completa.pattern.Graph;
import io.completa.proof.CoreAndRivals;
import io.completa.proof.Findings;
import io.completa.proof.Freedom;
import io.completa.proof.GrowingBlock;
import io.completa.proof.MotionCount;
import io.completa.proof.Motions;
import io.completa.proof.RankOneRule;
import io.completa.rigidity.CheckContext;
import io.completa.rigidity.Part;
import io.completa.rigidity.WarmStart;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One check of a graph at one rank: carries the proven blocks over, works on the open parts until
 * nothing joins, and counts the motions that are left.
 */
public final class CoreSearch {
  /** A check that takes less than this tells nothing before its end. */
  private static final long FIRST_NEWS_NANOS = 20_000_000;

  private final int vertices;
  private final CheckContext context;
  private final CoreAndRivals blocks;
  private final PartSearch search;

  /** The parts that yielded nothing, by {@link #key}, with what is known of their motions. */
  private final Long2ObjectOpenHashMap<Motions> barren = new Long2ObjectOpenHashMap<>();

  /** The parts on which a test ran out of budget. The next check tries them again. */
  private final LongOpenHashSet undecided = new LongOpenHashSet();

  private @Nullable OpenRegion open;
  private @Nullable OpenRegion told;
  private long nextNews = System.nanoTime() + FIRST_NEWS_NANOS;

  private CoreSearch(CoreAndRivals blocks, int vertices, CheckContext context) {
    this.vertices = vertices;
    this.context = context;
    this.blocks = blocks;
    this.search = new PartSearch(blocks, context);
  }

  /** Checks a graph from scratch. {@code vertices} counts those that have an edge. */
  public static SearchResult fresh(Graph graph, int vertices, int rank, CheckContext context) {
    return fresh(graph, vertices, rank, context, early -> {});
  }

  /** The same, handing {@code news} what is proven so far whenever a long check has gained. */
  public static SearchResult fresh(
      Graph graph, int vertices, int rank, CheckContext context, Consumer<SearchResult> news) {
    return new CoreSearch(new CoreAndRivals(graph, rank), vertices, context).finish(news);
  }

  /** Checks a graph that differs by the changes from the one that {@code earlier} describes. */
  public static SearchResult after(
      SearchResult earlier,
      Changes changes,
      int vertices,
      CheckContext context,
      Consumer<SearchResult> news) {
    CoreAndRivals blocks = CoreAndRivals.after(earlier.findings, changes);
    CoreSearch check = new CoreSearch(blocks, vertices, context);
    context.warmStart = earlier.warmStart.copy();
    GrowingBlock core = blocks.core();
    boolean finished = earlier.ending == Ending.FINISHED;
    if (changes.removed().isEmpty() && blocks.replacements() == 0) {
      boolean onlyInside =
          core.size() == earlier.core.size()
              && 2 * (core.edges() - earlier.core.edges()) == changes.added().size();
      // An edge inside a small core may complete a larger block that runs through it.
      boolean mayRival = earlier.openVertices() > 0 && core.size() < PartSearch.MOST_TRIED_TOGETHER;
      check.open = earlier.open.after(new IntArrayList(changes.added()), blocks);
      if (onlyInside && !mayRival && finished) {
        return check.result(
            blocks.close(), check.open, earlier.freedom, Ending.FINISHED, earlier.barren);
      }
    }
    check.barren.putAll(earlier.barren);
    if (changes.removed().isEmpty() && finished && earlier.open.rivalry) {
      // All seeds have been tried, and whatever grows from an old one now, grows from a new one
      // too.
      check.search.sowOnlyThrough(new IntArrayList(changes.added()));
    }
    return check.finish(news);
  }

  /** Every block that the search finds without {@link Closure}. */
  static CoreAndRivals allBlocks(Graph graph, int rank, CheckContext context) {
    CoreSearch check = new CoreSearch(new CoreAndRivals(graph, rank), graph.size(), context);
    do {
      check.exhaust(part -> check.search.improve(part, true, false) == null);
    } while (check.search.improveAll(check.open().parts, false));
    return check.blocks;
  }

  /** Whether a block holds two vertices, also among the small blocks that a check passes over. */
  public static boolean inOneBlock(SearchResult found, int a, int b, CheckContext context) {
    CoreSearch check =
        new CoreSearch(
            CoreAndRivals.after(found.findings, Changes.none(found.graph)),
            found.graph.size(),
            context);
    check.exhaust(
        part ->
            !check.blocks.holds(a, b)
                && Arrays.stream(part.vertices).anyMatch(v -> v == a || v == b)
                && check.search.improve(part, true, false) == null);
    return check.blocks.holds(a, b);
  }

  private SearchResult finish(Consumer<SearchResult> news) {
    context.betweenSteps(() -> tell(news));
    try {
      do {
        exhaust(this::improve);
      } while (open().rivalry && blocks.rank > 1 && search.improveAll(open().parts, true));
      return counted();
    } catch (OutOfTime stopped) {
      return soFar(open());
    } finally {
      context.betweenSteps(() -> {});
    }
  }

  /** Telling takes at most a tenth of the time. */
  private void tell(Consumer<SearchResult> news) {
    long start = System.nanoTime();
    if (start >= nextNews && open != null && (told == null || !told.isCurrent(blocks))) {
      told = open.updated(blocks);
      news.accept(soFar(told));
      nextNews = start + 10 * (System.nanoTime() - start);
    }
  }

  private SearchResult soFar(OpenRegion region) {
    Freedom freedom = new MotionCount(blocks, vertices, context).byCounting(region.parts);
    Ending ending = region.parts.isEmpty() ? Ending.FINISHED : Ending.UNFINISHED;
    return result(blocks.findings(), region, freedom, ending, new Long2ObjectOpenHashMap<>());
  }

  private SearchResult counted() {
    List<Part> parts = open().parts;
    Motions[] motions = new Motions[parts.size()];
    Arrays.setAll(motions, i -> barren.get(key(parts.get(i))));
    Freedom freedom = new MotionCount(blocks, vertices, context).of(parts, motions);
    boolean gaveUp = !freedom.exact() && freedom.least() <= 0;
    Long2ObjectOpenHashMap<Motions> kept = new Long2ObjectOpenHashMap<>(parts.size());
    for (int i = 0; i < motions.length; i++) {
      if (undecided.contains(key(parts.get(i)))) {
        gaveUp = true;
      } else {
        kept.put(key(parts.get(i)), motions[i]);
      }
    }
    OpenRegion region = open();
    return result(blocks.close(), region, freedom, gaveUp ? Ending.GAVE_UP : Ending.FINISHED, kept);
  }

  private SearchResult result(
      Findings findings,
      OpenRegion region,
      Freedom freedom,
      Ending ending,
      Long2ObjectOpenHashMap<Motions> kept) {
    boolean wanted = ending != Ending.FINISHED || context.warmStart.isSmall();
    return new SearchResult(
        blocks.graph,
        blocks.rank,
        findings,
        region,
        freedom,
        ending,
        kept,
        wanted ? context.warmStart.copy() : new WarmStart());
  }

  /** Tries each open part, until a round gains nothing. */
  private void exhaust(Predicate<Part> attempt) {
    for (boolean gained = true; gained; ) {
      gained = false;
      OpenRegion region = open();
      for (int i = 0;
          i < region.parts.size() && blocks.replacements() == region.replacements;
          i++) {
        context.checkCancelled();
        Part part = region.parts.get(i);
        // A rival can span parts, and so bring some of this one into the core.
        if (!gained || Arrays.stream(part.vertices).noneMatch(blocks::inCore)) {
          gained |= attempt.test(part);
        }
      }
    }
  }

  private OpenRegion open() {
    open = open == null ? OpenRegion.of(blocks) : open.updated(blocks);
    return open;
  }

  private long key(Part part) {
    return part.fingerprint + (requireNonNull(open).rivalry ? 1 : 0);
  }

  private boolean improve(Part part) {
    if (barren.containsKey(key(part))) {
      return false;
    }
    boolean rivalry = requireNonNull(open).rivalry;
    int exhausted = context.exhausted;
    Motions motions;
    if (blocks.rank == 1) {
      if (rivalry && RankOneRule.apply(blocks, part.vertices[0])) {
        return true;
      }
      Graph graph = blocks.graph;
      boolean rigid = !graph.bipartite() && new RankOneRule(graph, part.vertices[0]).hasOddCycle();
      motions = new Motions(rigid ? 0 : 1, true);
    } else {
      motions = search.improve(part, rivalry, true);
      if (motions == null) {
        return true;
      }
    }
    barren.put(key(part), motions);
    if (context.exhausted > exhausted) {
      undecided.add(key(part));
    }
    return false;
  }
}
