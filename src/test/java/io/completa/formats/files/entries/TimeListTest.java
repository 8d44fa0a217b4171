package io.completa.formats.files.entries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.completa.formats.files.entries.TimeList.DateOrder;
import io.completa.formats.values.BadValue;
import io.completa.formats.values.Times;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeListTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1503694502                          | 2017-08-25T20:55:02Z
          1503694502.5                        | 2017-08-25T20:55:02.5Z
          1503694502500                       | 2017-08-25T20:55:02.5Z
          1503694502500000000                 | 2017-08-25T20:55:02.5Z
          1,503,694,502                       | 2017-08-25T20:55:02Z
          2017-08-25                          | 2017-08-25T00:00:00Z
          2017/8/25 20:55                     | 2017-08-25T20:55:00Z
          2017-08-25T20:55:02.500Z            | 2017-08-25T20:55:02.5Z
          2017-08-26T02:25:02+05:30           | 2017-08-25T20:55:02Z
          2017-08-25 22:55:02+02              | 2017-08-25T20:55:02Z
          2017-08-25 15:55:02 -0500           | 2017-08-25T20:55:02Z
          2017-08-25 20:55:02 UTC             | 2017-08-25T20:55:02Z
          20170825                            | 2017-08-25T00:00:00Z
          20170825205502                      | 2017-08-25T20:55:02Z
          20170825T205502Z                    | 2017-08-25T20:55:02Z
          25.08.2017 20:55                    | 2017-08-25T20:55:00Z
          25/08/17                            | 2017-08-25T00:00:00Z
          8/25/2017 8:55:02 PM                | 2017-08-25T20:55:02Z
          8/25/2017 12:05 AM                  | 2017-08-25T00:05:00Z
          08 25, 2017                         | 2017-08-25T00:00:00Z
          25-Aug-17                           | 2017-08-25T00:00:00Z
          August 25th, 2017                   | 2017-08-25T00:00:00Z
          Fri, 25 Aug 2017 20:55:02 GMT       | 2017-08-25T20:55:02Z
          Fri Aug 25 13:55:02 -0700 2017      | 2017-08-25T20:55:02Z
          Fri Aug 25 13:55:02 PDT 2017        | 2017-08-25T20:55:02Z
          2017年8月25日                        | 2017-08-25T00:00:00Z
          """)
  void readsTheUsualSpellings(String text, Instant expected) {
    Times.Readings time = Times.parse(text);
    assertThat(Math.max(time.dayFirst(), time.monthFirst()))
        .isEqualTo(expected.toEpochMilli() * 1000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "soon", "2017-13-01", "31/31/2017", "2017-08-25 25:00", "1e900"})
  void refusesWhatIsNoTime(String text) {
    assertThatThrownBy(() -> Times.parse(text)).isInstanceOf(BadValue.class);
  }

  @Test
  void ordersByValueAndKeepsTiesInPlace() {
    assertThat(order(null, "10", "9", "10", "-1")).containsExactly(3, 1, 0, 2);
    assertThat(order(null, "1503694503", "1503694502500", "2017-08-25")).containsExactly(2, 1, 0);
  }

  @Test
  void oneTellingDateSettlesDayAndMonthForTheFile() {
    assertThat(order(null, "01/02/2024", "02/01/2024", "13/01/2024")).containsExactly(1, 2, 0);
    assertThat(order(null, "01/02/2024", "02/01/2024", "01/13/2024")).containsExactly(0, 2, 1);
    assertThatThrownBy(() -> order(null, "13/01/2024", "01/13/2024"))
        .hasMessageContaining("day first");
  }

  @Test
  void asksOnlyWhenTheTwoReadingsGiveDifferentOrders() {
    assertThat(order(null, "01/03/2024", "01/02/2024")).containsExactly(1, 0);
    assertThatThrownBy(() -> order(null, "01/02/2024", "02/01/2024"))
        .hasMessageContaining("--date-order");
    assertThat(order(DateOrder.DMY, "01/02/2024", "02/01/2024")).containsExactly(1, 0);
  }

  private static int[] order(DateOrder dateOrder, String... times) {
    TimeList list = new TimeList(dateOrder, true);
    for (int i = 0; i < times.length; i++) {
      list.add(i, times[i]);
    }
    return list.order(times.length);
  }
}
