package io.completa.checker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.completa.engine.Kind;
import io.completa.engine.Status;
import io.completa.testing.Certified;
import io.completa.testing.KnownCase;
import io.completa.testing.Patterns;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Certificates that are wrong in one way each. Tests write JSON with single quotes. */
class VerifierTest {
  /** A pattern is its rows, as 1 and 0 between slashes. A Gram pattern's starts with a g. */
  private static Verifier verifier(int rank, String pattern, String steps, double work) {
    String[] rows = pattern.replace("g", "").split("/", -1);
    Verifier verifier =
        new Verifier(
            Certified.read(
                "{'version':1,'kind':'%s','rank':%d,'rows':%s,'columns':%s,'steps':[%s]}"
                    .formatted(
                        pattern.startsWith("g") ? "gram" : "rectangular",
                        rank,
                        ids(rows.length),
                        ids(rows[0].length()),
                        steps)
                    .replace('\'', '"')),
            new SplittableRandom(1),
            work);
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < rows[row].length(); column++) {
        verifier.observe(
            "" + row,
            "" + column,
            rows[row].charAt(column) == '0'
                && !(pattern.startsWith("g") && rows[column].charAt(row) == '1'));
      }
    }
    return verifier;
  }

  private static List<String> ids(int count) {
    return IntStream.range(0, count).mapToObj(i -> "'" + i + "'").toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          2 | 111/111/110 | {'rule':'seed','rows':[0,1],'columns':[3,4]} |
          2 | 111/111/100 | {'rule':'seed','rows':[0,1],'columns':[3,4]} | no block holds
          2 | 111/111/110 | {'rule':'seed','rows':[0,2],'columns':[3,5]} | full d x d
          2 | 111/111/110 | {'rule':'seed','rows':[0],'columns':[3,4]} | full d x d
          2 | 111/111/110 | {'rule':'seed','rows':[0,0],'columns':[3,4]} | twice
          2 | 111/111/110 | {'rule':'seed','rows':[3,4],'columns':[0,1]} | a row for a column
          2 | 111/111/110 | {'rule':'seed','rows':[0,1],'columns':[3,6]} | does not exist
          2 | 111/111/110 | {'rule':'trust'} | unknown
          2 | 111/111/110 | | no block holds
          2 | g111/010/001 | {'rule':'seed','rows':[0,1],'columns':[0,1]} | no block holds
          2 | g0011/0011/0000/0000 | {'rule':'seed','rows':[0,1],'columns':[2,3]} | must be its columns
          2 | 11100/11100/11111/00111/00111 | {'rule':'seed','rows':[0,1],'columns':[5,6]},{'rule':'seed','rows':[3,4],'columns':[8,9]} | no block holds
          1 | g011/001/000 | {'rule':'cycle','lines':[0,1,2]} |
          1 | g010/001/000 | {'rule':'cycle','lines':[0,1,2]} | not known
          1 | g0101/0010/0001/0000 | {'rule':'cycle','lines':[0,1,2,3]} | must be odd
          2 | g011/001/000 | {'rule':'cycle','lines':[0,1,2]} | of rank 1
          2 | 011/101/111 | {'rule':'minor','rows':[0,1,2],'columns':[3,4,5]} | only its first cell
          2 | 111/101/111 | {'rule':'minor','rows':[0,1,2],'columns':[3,4,5]} | only its first cell
          2 | 011/101/111 | {'rule':'minor','rows':[0,2],'columns':[3,5]} | d + 1 rows
          2 | 011/101/111 | {'rule':'known','rows':[0],'columns':[3]} | not known
          2 | 111/111/111 | {'rule':'seed','rows':[0,1],'columns':[3,4]},{'rule':'known','rows':[0],'columns':[1]} | not known
          2 | 111/111/100 | {'rule':'seed','rows':[0,1],'columns':[3,4]},{'rule':'invent','pinned':[0],'rows':[2]} | next number
          2 | 111/111/100 | {'rule':'invent','pinned':[0,3],'rows':[6]} | no block holds its pinned
          2 | 111/111/100 | {'rule':'invent','rows':[6],'columns':[7]} | no block holds its pinned
          2 | 111100/111010/111011/000111/000111/000111 | SEEDS,MAP |
          2 | 111100/111010/111001/000111/000111/000111 | SEEDS,MAP | leave their map open
          2 | 111100/111010/111000/100111/010111/000111 | SEEDS,MAP | leave their map open
          2 | 111100/111010/111011/000111/000111/000111 | MAP | two blocks
          2 | 111/111/111 | {'rule':'stress','lines':[0,1,2,3,4,5],'fixed':[0,1,2]} |
          2 | 0111/1011/1101/1110 | {'rule':'stress','lines':[0,1,2,3,4,5,6,7],'fixed':[0,1,2,3]} | do not fix
          2 | 0111/1011/1101/1110 | {'rule':'stress','lines':[0,1,2,3,4,5,6,7],'fixed':[0,4]} | of one side
          2 | 0111/1011/1101/1110 | {'rule':'stress','lines':[0,1,2,3,4,5,6,7],'fixed':[0]} | fewer than d
          2 | 111/100/111 | {'rule':'stress','lines':[0,1,2,3,4,5],'fixed':[0,1]} | invertible
          2 | 111/111/100 | {'rule':'stress','lines':[0,1,3,4,5],'fixed':[0,1,2]} | not among its lines
          2 | 111/111/111 | {'rule':'stress','lines':[0],'pinned':[3,4,5]} | no block holds its pinned
          2 | g000111/000111/000111/000000/000000/000000 | {'rule':'stress','lines':[0,1,2,3,4,5],'fixed':[0,1,2]} | orthogonal
          2 | 1101/1110/1110/1011/1001 | {'rule':'anchor','lines':[0,1,2,3,4,5,6,7,8],'fixed':[5]} |
          2 | 1101/1110/1110/1011/1000 | {'rule':'anchor','lines':[0,1,2,3,4,5,6,7,8],'fixed':[5]} | motion left
          2 | 0111/1011/1101/1110 | {'rule':'anchor','lines':[0,1,2,3,4,5,6,7],'fixed':[4]} | not full
          2 | 0111/1011/1101/1110 | {'rule':'anchor','lines':[0,1,2,3,4,5,6,7]} | d - 1 anchors
          3 | 11111/10111/11011/11101/11110 | {'rule':'anchor','lines':[0,1,2,3,4,5,6,7,8,9],'fixed':[0,5]} | of one side
          2 | g111/010/001 | {'rule':'anchor','lines':[0,1,2],'fixed':[0]} | rectangular
          1 | 111/111/110 | {'rule':'higher','rank':2,'lines':[0,1,2,3,4,5],'groups':[0,0,0,0,0,0]} |
          2 | 0111/1011/1101/1110 | {'rule':'higher','rank':2,'lines':[0,1,2,3,4,5,6,7],'groups':[0,0,0,0,0,0,0,0]} | must be above
          2 | 0111/1011/1101/1110 | {'rule':'higher','rank':3,'lines':[0,1,2,3,4,5,6,7],'groups':[0,0,0,0,0,0,0,0]} | motion left
          2 | 0111/1011/1101/1110 | {'rule':'higher','rank':5,'lines':[0,1,2,3,4,5,6,7],'groups':[0,0,0,0,0,0,0,0]} | fewer rows
          1 | 111/111/110 | {'rule':'higher','rank':2,'lines':[0,1,2,3,4,5],'groups':[0,0,0]} | needs a group
          """)
  void acceptsAStepOnlyWithAllItsPremises(int rank, String pattern, String steps, String refusal) {
    String all =
        Objects.toString(steps, "")
            .replace(
                "SEEDS",
                "{'rule':'seed','rows':[0,1],'columns':[6,7]},{'rule':'seed','rows':[4,5],'columns':[10,11]}")
            .replace("MAP", "{'rule':'map','pinned':[0,1,2,6,7,8],'lines':[3,4,5,9,10,11]}");
    Verifier verifier = verifier(rank, pattern, all, 1e9);
    if (refusal == null) {
      assertThat(verifier.verify()).isTrue();
    } else {
      assertThatThrownBy(verifier::verify)
          .isInstanceOfSatisfying(Refusal.class, e -> assertThat(e.tooLarge()).isFalse())
          .hasMessageContaining(refusal);
    }
  }

  /** It keeps each random step that is accepted, so the steps can build on one another. */
  @Test
  void noStepsProveAPatternThatIsKnownNotToBeUnique() throws IOException {
    Random random = new Random(1);
    int accepted = 0;
    for (KnownCase known : KnownCase.all()) {
      if (!List.of(Status.FINITELY_COMPLETABLE).equals(List.copyOf(known.status()))
          || known.pattern().size() > 40) {
        continue;
      }
      boolean gram = known.matrixKind() == Kind.GRAM;
      int rows =
          known.pattern().stream()
                  .mapToInt(e -> Math.max(e.row(), gram ? e.column() : 0))
                  .max()
                  .orElseThrow()
              + 1;
      int columns =
          gram
              ? rows
              : known.pattern().stream().mapToInt(Patterns.Entry::column).max().orElseThrow() + 1;
      String pattern =
          IntStream.range(0, rows)
              .mapToObj(
                  i ->
                      IntStream.range(0, columns)
                          .mapToObj(
                              j -> known.pattern().contains(new Patterns.Entry(i, j)) ? "1" : "0")
                          .collect(Collectors.joining()))
              .collect(Collectors.joining("/", gram ? "g" : "", ""));
      List<String> steps = new ArrayList<>();
      for (int attempt = 0; attempt < 40; attempt++) {
        steps.add(
            anyStep(known.rank(), rows, gram ? 0 : rows, gram ? rows : rows + columns, random));
        Throwable refusal =
            org.assertj.core.api.Assertions.catchThrowable(
                verifier(known.rank(), pattern, String.join(",", steps), 1e9)::verify);
        assertThat(refusal).as("%s: %s", known.name(), steps).isInstanceOf(Refusal.class);
        if (refusal.getMessage().startsWith("step")) {
          steps.remove(steps.size() - 1);
        }
      }
      accepted += steps.size();
    }
    assertThat(accepted).isGreaterThan(50);
  }

  private static String anyStep(int rank, int rows, int firstColumn, int lines, Random random) {
    List<Integer> all = some(0, lines, lines - random.nextInt(3), random);
    int pins = random.nextBoolean() ? 0 : random.nextInt(all.size() + 1);
    List<Integer> free = all.subList(pins, all.size());
    String rule =
        List.of("seed", "minor", "cycle", "map", "stress", "anchor", "higher")
            .get(random.nextInt(7));
    int size = rule.equals("minor") ? rank + 1 : rank;
    List<Integer> fixed =
        rule.equals("anchor")
            ? some(firstColumn, lines, rank - 1, random)
            : free.stream().filter(v -> v < rows && random.nextInt(6) > 0).toList();
    return "{'rule':'%s','rows':%s,'columns':%s,'lines':%s,'pinned':%s,'fixed':%s,'rank':%d,'groups':%s}"
        .formatted(
            rule,
            some(0, rows, size, random),
            some(firstColumn, lines, size, random),
            free,
            all.subList(0, pins),
            fixed,
            rank + random.nextInt(2),
            Collections.nCopies(all.size(), 0));
  }

  private static List<Integer> some(int from, int to, int count, Random random) {
    return random
        .ints(from, to)
        .distinct()
        .limit(Math.max(0, Math.min(count, to - from)))
        .sorted()
        .boxed()
        .toList();
  }

  @Test
  void aStepThatIsTooLargeIsNotChecked() {
    Verifier verifier =
        verifier(2, "111/111/111", "{'rule':'stress','lines':[0,1,2,3,4,5],'fixed':[0,1,2]}", 3000);

    assertThatThrownBy(verifier::verify)
        .isInstanceOfSatisfying(Refusal.class, e -> assertThat(e.tooLarge()).isTrue());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'version':1            | 'version':2                   | version 1
          'rank':1               | 'rank':1.5                    | not the JSON
          'rank':1               | 'rank':0                      | impossible
          'rank':1               | 'rank':2                      | claims no core
          'rank':1               | 'rank':1,'rank':1             | not the JSON
          'kind':'rectangular'   | 'kind':'gram'                 | must be its rows
          'kind':'rectangular',  |                               | its kind
          ['a','b']              | ['a','a']                     | twice
          ['a','b']              | ['a',null]                    | not the JSON
          'steps':[]             | 'steps':[null]                | not the JSON
          'steps':[]             | 'steps':[{'lines':[null]}]    | not the JSON
          'steps':[]             | 'steps':[{}]                  | rule is unknown
          ,'steps':[]            |                               | lacks
          []}                    | [                             | not the JSON
          """)
  void refusesABrokenCertificate(String sound, String broken, String refusal) {
    String json =
        "{'version':1,'kind':'rectangular','rank':1,'rows':['a','b'],'columns':['x','y'],'steps':[]}"
            .replace(sound, Objects.toString(broken, ""));

    assertThatThrownBy(() -> Certified.verifier(Certified.read(json.replace('\'', '"'))).verify())
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(refusal);
  }

  @Test
  void refusesAHugeCertificateBeforeItIsRead() {
    String json = "{\"steps\":[" + "{},".repeat(100_000);

    assertThatThrownBy(
            () ->
                Certificate.read(
                    new ByteArrayInputStream(json.getBytes(StandardCharsets.UTF_8)), 10_000))
        .hasMessageContaining("too large");
  }
}
