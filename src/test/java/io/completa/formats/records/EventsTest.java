package io.completa.formats.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Topics that carry times, and more than ratings. */
class EventsTest {
  private static final String IDS = "row = u, column = m, ";

  @Test
  void passesOverOtherEventsAndRetractsOnSome() {
    Decoding topic =
        new Decoding(
            IDS
                + "only { type = [rated, edited], site.id = 7.0 }, retract-when { type = withdrawn }");

    assertThat(topic.of("{'type':'edited','site':{'id':7},'u':1,'m':2}")).isEqualTo("+t/1/2");
    assertThat(topic.of("{'type':'withdrawn','site':{'id':7},'u':1,'m':2}")).isEqualTo("-t/1/2");
    assertThat(topic.of("{'type':'withdrawn','site':{'id':8},'u':1,'m':2}"))
        .isEqualTo("passed over");
    assertThat(topic.of("{'type':'viewed','site':{'id':7}}")).isEqualTo("passed over");
    assertThat(topic.of("{'u':1,'m':2}")).isEqualTo("passed over");
    assertThat(topic.of("[{'type':'viewed'},{'type':'rated','site':{'id':7},'u':1,'m':3}]"))
        .isEqualTo("+t/1/3");
    assertThat(new Decoding(IDS + "only { \"@header.h\" = other }").of("{'u':1,'m':2}", null))
        .isEqualTo("passed over");
  }

  @Test
  void aRowOfATableLosesItsEntryWhenItStopsMeetingTheConditions() {
    for (String condition : List.of("only { hidden = false }", "retract-when { hidden = true }")) {
      Decoding table = new Decoding(IDS + "time = source.ts_ms, " + condition);
      String event =
          "{'op':'%s','after':{'u':1,'m':2,'hidden':%s},'source':{'ts_ms':1500000000001}}";

      assertThat(table.of("{'id':5}", event.formatted("c", false)))
          .isEqualTo("SET:t/1/2 at 2017-07-14T02:40:00.001Z");
      table.of("{'id':5}", event.formatted("u", true));

      assertThat(table.entries()).isEmpty();
      assertThat(table.rejections).isEmpty();
    }
  }

  @Test
  void saysSoWhenNothingMeetsTheConditions() {
    Decoding topic = new Decoding(IDS + "only { typo = rated }");
    IntStream.range(0, 3000).forEach(i -> topic.of("{'type':'rated','u':1,'m':2}"));

    assertThat(topic.warnings).singleElement().asString().contains("passed over", "\"type\"");
    assertThat(topic.id()).isNotEqualTo(new Decoding(IDS + "only { type = rated }").id());
    assertThatThrownBy(() -> new Decoding(IDS + "only { type = [] }"))
        .hasMessageContaining("only must give");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'at':1500000000                                | +t/1/2 at 2017-07-14T02:40:00Z
          'at':'2017-07-14 04:40+02'                     | +t/1/2 at 2017-07-14T02:40:00Z
          'at':{'seconds':1500000000,'nanos':250000000}  | +t/1/2 at 2017-07-14T02:40:00.250Z
          'at':'01/02/2017'                              | two ways
          'at':'2200-01-01'                              | over a day ahead
          'at':'soon'                                    | neither a number nor a date
          'at':null                                      | at is null
          'when':1500000000                              | in the record
          """)
  void readsATimeOrSaysWhyNot(String field, String expected) {
    assertThat(new Decoding(IDS + "time = at").of("{'u':1,'m':2," + field + "}"))
        .contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'row':1,'op':'delete-row'                            | -m/1/
          'column':2,'op':'delete-column'                      | -m//2
          'row':1,'column':2,'op':'delete-row'                 | takes no column
          'row':'','op':'delete-row'                           | row is empty
          'row':1,'column':2,'op':'delete','time':1500000000   | -m/1/2 at 2017-07-14T02:40:00Z
          """)
  void theEntriesTopicErasesWholeLines(String fields, String expected) {
    assertThat(
            new Decoding("row = u, column = m")
                .of(Decoding.ENTRIES, null, Decoding.bytes("{'matrix':'m'," + fields + "}")))
        .contains(expected);
  }
}
