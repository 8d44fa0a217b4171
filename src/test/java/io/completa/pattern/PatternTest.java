package io.completa.pattern;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PatternTest {
  private static String key(boolean bipartite, String row, String column) {
    return bipartite || row.compareTo(column) <= 0 ? row + " " + column : column + " " + row;
  }

  private static Set<String> entries(PatternView view) {
    List<String> entries = new ArrayList<>();
    view.forEachEntry(
        v -> true, (r, c, rating, time) -> entries.add(key(view.graph().bipartite(), r, c)));
    Set<String> distinct = new HashSet<>(entries);
    assertThat(distinct.size()).isEqualTo(entries.size());
    return distinct;
  }

  private static List<String> named(PatternView view, IntList edges) {
    List<String> entries = new ArrayList<>();
    for (int i = 0; i < edges.size(); i += 2) {
      int row = view.graph().isColumn(edges.getInt(i)) ? 1 : 0;
      String first = view.id(edges.getInt(i + row));
      entries.add(key(view.graph().bipartite(), first, view.id(edges.getInt(i + 1 - row))));
    }
    return entries.stream().sorted().toList();
  }

  private static List<String> minus(Set<String> a, Set<String> b) {
    return a.stream().filter(entry -> !b.contains(entry)).sorted().toList();
  }

  /** At 130 ids the degrees swing about the length at which a row starts to keep an index. */
  @ParameterizedTest
  @CsvSource({"true, 6, 5", "false, 6, 5", "true, 130, 6000", "false, 130, 3000"})
  void viewsAndTheirDifferencesFollowASet(boolean bipartite, int ids, int changesPerView) {
    Random random = new Random(ids);
    Pattern pattern = new Pattern(bipartite);
    Set<String> model = new HashSet<>();
    List<PatternView> views = new ArrayList<>();
    List<Set<String>> models = new ArrayList<>();
    for (int round = 0; round < 30; round++) {
      double adding = round % 10 < 7 ? 1 : 0.4;
      for (int i = 0; i < changesPerView; i++) {
        String row = "" + random.nextInt(ids);
        String column = "" + random.nextInt(ids);
        String key = key(bipartite, row, column);
        boolean add = random.nextDouble() < adding;
        boolean changed = add ? pattern.add(row, column) : pattern.remove(row, column);
        assertThat(changed).isEqualTo(add ? model.add(key) : model.remove(key));
      }
      views.add(pattern.view());
      models.add(Set.copyOf(model));
    }
    for (int i = 0; i < views.size(); i++) {
      assertThat(entries(views.get(i)).equals(models.get(i))).isTrue();
      int earlier = random.nextInt(i + 1);
      Changes changes = views.get(i).since(views.get(earlier));
      assertThat(named(views.get(i), changes.added()))
          .isEqualTo(minus(models.get(i), models.get(earlier)));
      assertThat(named(views.get(i), changes.removed()))
          .isEqualTo(minus(models.get(earlier), models.get(i)));
    }
  }

  @ParameterizedTest
  @CsvSource({"true, 12", "false, 12", "true, 150", "false, 150", "true, 5000"})
  void addingManyAtOnceEqualsAddingEach(boolean bipartite, int ids) {
    Random random = new Random(ids);
    Pattern many = new Pattern(bipartite);
    Pattern each = new Pattern(bipartite);
    for (int round = 0; round < 200; round++) {
      int count = random.nextInt(400);
      List<String> rows = random.ints(count, 0, ids).mapToObj(i -> "an id " + i).toList();
      List<String> columns = random.ints(count, 0, ids).mapToObj(i -> "an id " + i).toList();
      BitSet expected = new BitSet();
      for (int i = 0; i < count; i++) {
        expected.set(i, each.add(rows.get(i), columns.get(i)));
      }
      assertThat(many.addAll(rows, columns, null)).isEqualTo(expected);
      for (int i = 0; i < count / 10; i++) {
        assertThat(many.remove(rows.get(i), columns.get(i)))
            .isEqualTo(each.remove(rows.get(i), columns.get(i)));
      }
    }
    assertThat(entries(many.view())).isEqualTo(entries(each.view()));
  }

  @Test
  void idsThatPackAlikeStayApart() {
    List<String> ids =
        List.of("", "\0", "\0\0", "a", "\0a", "\u0001a", "á", "12345678", "012345678", "112345678");
    Pattern pattern = new Pattern(true);
    ids.forEach(id -> pattern.add(id, id));
    PatternView view = pattern.view();

    assertThat(view.graph().size()).isEqualTo(2 * ids.size());
    assertThat(ids).allMatch(id -> view.id(view.column(id)).equals(id));
  }

  @Test
  void aViewKnowsOnlyTheIdsThatHadEntriesAtItsTime() {
    Pattern pattern = new Pattern(true);
    pattern.add("7", "007");
    pattern.add("gone", "007");
    pattern.remove("gone", "007");
    PatternView view = pattern.view();
    pattern.add("later", "7");

    assertThat(view.id(view.row("7"))).isEqualTo("7");
    assertThat(List.of(view.row("007"), view.row("gone"), view.row("later"), view.column("7")))
        .containsOnly(-1);
    assertThat(List.of(view.rows(), view.columns())).containsExactly(1, 1);
    assertThat(view.since(pattern.view())).isNull();
    assertThat(view.since(new Pattern(true).view())).isNull();
  }
}
