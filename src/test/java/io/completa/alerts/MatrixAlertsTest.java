package io.completa.alerts;

import static io.completa.alerts.AlertEvent.State.FIRING;
import static io.completa.alerts.AlertEvent.State.RESOLVED;
import static io.completa.engine.Status.FINITELY_COMPLETABLE;
import static io.completa.engine.Status.INCONCLUSIVE;
import static io.completa.engine.Status.NOT_COMPLETABLE;
import static io.completa.engine.Status.UNIQUELY_COMPLETABLE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.completa.engine.Kind;
import io.completa.engine.Report;
import io.completa.engine.Settings;
import io.completa.engine.Status;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatrixAlertsTest {
  private static final Rules DEFAULT = Samples.settings("").rules();

  private static Rules only(String rule) {
    return Samples.settings("rules { uniquely-completable.enabled = false, r { " + rule + " } }")
        .rules();
  }

  private static Instant at(int second) {
    return Instant.ofEpochSecond(second);
  }

  private static List<AlertEvent> see(MatrixAlerts alerts, Report report, int second) {
    return alerts.observe(
        report, Awaited.NOTHING, Set.of("u1", "u2")::contains, Set.of("m1")::contains, at(second));
  }

  private static List<AlertEvent> see(MatrixAlerts alerts, Status status, int second) {
    return see(alerts, Samples.report("movies", 2, status, 0.5), second);
  }

  @Test
  void theDefaultRuleFiresAtOnceAndResolvesAfterThirtySeconds() {
    MatrixAlerts alerts = DEFAULT.start("movies");
    assertThat(see(alerts, NOT_COMPLETABLE, 0)).isEmpty();
    AlertEvent fired = see(alerts, UNIQUELY_COMPLETABLE, 1).get(0);
    assertThat(fired.state()).isEqualTo(FIRING);
    assertThat(alerts.firing()).containsExactly(fired);
    assertThat(alerts.deadline()).isEmpty();

    assertThat(see(alerts, NOT_COMPLETABLE, 10)).isEmpty();
    assertThat(see(alerts, INCONCLUSIVE, 20)).isEmpty();
    assertThat(alerts.deadline()).contains(at(40));
    assertThat(alerts.tick(at(39))).isEmpty();
    Report last = Samples.report("movies", 2, INCONCLUSIVE, 0.5);
    assertThat(alerts.tick(at(40)))
        .containsExactly(
            new AlertEvent(
                fired.id(), fired.rule(), RESOLVED, at(40), at(1), last, "is inconclusive"));
    assertThat(see(alerts, UNIQUELY_COMPLETABLE, 41).get(0).id()).isNotEqualTo(fired.id());
  }

  @Test
  void anUnsettledCoreCanFireAnAlertAndNeverResolvesOne() {
    MatrixAlerts alerts = only("coverage = 0.5, resolve-after = 10s").start("movies");
    assertThat(see(alerts, Samples.unsettled(NOT_COMPLETABLE, 0.6), 0)).hasSize(1);
    assertThat(see(alerts, Samples.unsettled(NOT_COMPLETABLE, 0.1), 1)).isEmpty();
    assertThat(alerts.tick(at(100))).isEmpty();

    // Nor does it break the hold that a settled one has begun.
    Report settled = Samples.report("movies", 2, NOT_COMPLETABLE, 0.2);
    see(alerts, settled, 100);
    see(alerts, Samples.unsettled(NOT_COMPLETABLE, 0.1), 105);
    assertThat(alerts.tick(at(110))).singleElement().extracting("report").isEqualTo(settled);
  }

  @Test
  void aProvenStatusCountsWhileItsCoreIsNotSettled() {
    MatrixAlerts alerts = only("status = UNIQUELY_COMPLETABLE, resolve-after = 0s").start("movies");
    see(alerts, UNIQUELY_COMPLETABLE, 0);
    assertThat(see(alerts, Samples.unsettled(NOT_COMPLETABLE, 0), 1)).hasSize(1);
  }

  @Test
  void limitsOnTheGainAndTheErrorWaitForTheirMeasurement() {
    MatrixAlerts alerts =
        only("max-noise-gain = 2, max-error = 1, resolve-after = 0s").start("movies");
    Report plain = Samples.report("movies", 2, UNIQUELY_COMPLETABLE, 1);
    assertThat(see(alerts, measured(plain, 2.1, 0.9), 0)).isEmpty();
    assertThat(see(alerts, measured(plain, 1.9, 1.1), 1)).isEmpty();
    assertThat(see(alerts, measured(plain, 1.9, 0.9), 2))
        .extracting("state")
        .containsExactly(FIRING);
    assertThat(alerts.observe(plain, new Awaited(true, true), id -> true, id -> true, at(3)))
        .isEmpty();
    assertThat(see(alerts, plain, 4))
        .as("with both off")
        .extracting("state")
        .containsExactly(RESOLVED);

    Settings values = Settings.of(Kind.RECTANGULAR, 2).withValues(true);
    assertThat(alerts.notes(values, List.of(measured(plain, 1, 3))))
        .containsExactly(
            "rule r cannot fire: max-noise-gain needs the setting noise-gain, which is off for this matrix",
            "rule r cannot fire: no amount of data reaches max-error = 1.0 at rank 2, where the noise is about 1.5");
  }

  private static Report measured(Report report, double p95, double error) {
    return report.with(
        report
            .quality()
            .withNoiseGain(new Report.NoiseGain(0.5, p95, 0, true, 0))
            .withAccuracy(new Report.Accuracy(error, error / 2, 100, 0, 0, 10)));
  }

  @Test
  void aNewUsersFirstRatingPagesNobody() {
    MatrixAlerts alerts = DEFAULT.start("movies");
    assertThat(see(alerts, UNIQUELY_COMPLETABLE, 0)).hasSize(1);
    for (int second = 10; second < 200; second += 25) {
      assertThat(see(alerts, NOT_COMPLETABLE, second)).isEmpty();
      assertThat(see(alerts, UNIQUELY_COMPLETABLE, second + 20)).isEmpty();
    }
    assertThat(alerts.tick(at(1000))).isEmpty();
  }

  @Test
  void theHoldForFiringStartsAgainAfterAnInterruption() {
    MatrixAlerts alerts = only("status = UNIQUELY_COMPLETABLE, fire-after = 10s").start("movies");
    see(alerts, UNIQUELY_COMPLETABLE, 0);
    see(alerts, NOT_COMPLETABLE, 9);
    see(alerts, UNIQUELY_COMPLETABLE, 10);
    assertThat(alerts.tick(at(19))).isEmpty();
    assertThat(alerts.tick(at(20))).extracting(AlertEvent::state).containsExactly(FIRING);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          status = FINITELY_COMPLETABLE                  | FINITELY_COMPLETABLE | 0.5 | true
          status = FINITELY_COMPLETABLE                  | UNIQUELY_COMPLETABLE | 1   | true
          status = UNIQUELY_COMPLETABLE                  | FINITELY_COMPLETABLE | 0.5 | false
          status = inconclusive                          | INCONCLUSIVE         | 0.5 | true
          coverage = 0.5                                 | NOT_COMPLETABLE      | 0.5 | true
          coverage = 0.51                                | NOT_COMPLETABLE      | 0.5 | false
          coverage = 0                                   | NOT_COMPLETABLE      | 0   | false
          core-rows = [u1, u2], core-columns = m1        | NOT_COMPLETABLE      | 0.5 | true
          core-rows = [u1, u3]                           | NOT_COMPLETABLE      | 0.5 | false
          core-columns = [u1]                            | NOT_COMPLETABLE      | 0.5 | false
          coverage = 0.1, status = TOO_SMALL             | NOT_COMPLETABLE      | 0.5 | false
          coverage = 0.1, min-rows = 20, min-columns = 10, min-entries = 100 | NOT_COMPLETABLE | 0.5 | true
          coverage = 0.1, min-rows = 21                  | NOT_COMPLETABLE      | 0.5 | false
          coverage = 0.1, min-columns = 11               | NOT_COMPLETABLE      | 0.5 | false
          coverage = 0.1, min-entries = 101              | NOT_COMPLETABLE      | 0.5 | false
          coverage = 0.1, match = ["x", "mov*"], ranks = [1, 2] | NOT_COMPLETABLE | 0.5 | true
          coverage = 0.1, match = "books-*"              | NOT_COMPLETABLE      | 0.5 | false
          coverage = 0.1, ranks = 5                      | NOT_COMPLETABLE      | 0.5 | false
          """)
  void conditions(String rule, Status status, double coverage, boolean fires) {
    assertThat(see(only(rule).start("movies"), Samples.report("movies", 2, status, coverage), 0))
        .hasSize(fires ? 1 : 0);
  }

  @Test
  void uniquenessIsLostOnlyAfterItWasHadEvenBeforeARestart() {
    Rules rules = only("uniqueness-lost = true, resolve-after = 0s");
    MatrixAlerts alerts = rules.start("movies");
    assertThat(see(alerts, NOT_COMPLETABLE, 0)).isEmpty();
    assertThat(see(alerts, UNIQUELY_COMPLETABLE, 1)).isEmpty();
    alerts = rules.restore("movies", alerts.state());
    assertThat(see(alerts, FINITELY_COMPLETABLE, 2))
        .extracting(AlertEvent::state)
        .containsExactly(FIRING);
    assertThat(see(alerts, UNIQUELY_COMPLETABLE, 3))
        .extracting(AlertEvent::state)
        .containsExactly(RESOLVED);
  }

  @Test
  void aRestoredHoldWaitsForACheck() throws IOException {
    byte[] stored;
    try (InputStream in = getClass().getResourceAsStream("state-v1.json")) {
      stored = in.readAllBytes();
    }
    MatrixAlerts alerts = DEFAULT.restore("movies", stored);
    assertThat(alerts.deadline()).isEmpty();
    assertThat(alerts.tick(at(500))).isEmpty();
    assertThat(see(alerts, UNIQUELY_COMPLETABLE, 501)).isEmpty();

    assertThat(see(DEFAULT.restore("movies", stored), NOT_COMPLETABLE, 35))
        .extracting(AlertEvent::id)
        .containsExactly("5b1e0c0e-7f0a-3c51-9d55-0c6f4f3f2a10");
  }

  @Test
  void aLaterVersionIsRefused() {
    assertThatThrownBy(() -> DEFAULT.restore("movies", "{\"version\":2}".getBytes(UTF_8)))
        .hasMessageContaining("version 2");
  }

  @Test
  void incidentsOfARankOrARuleThatIsGoneResolveAtOnce() {
    MatrixAlerts alerts = DEFAULT.start("movies");
    AlertEvent two = see(alerts, UNIQUELY_COMPLETABLE, 0).get(0);
    AlertEvent five = see(alerts, Samples.report("movies", 5, UNIQUELY_COMPLETABLE, 1), 0).get(0);
    assertThat(alerts.retainRanks(List.of(2), at(1)))
        .extracting(AlertEvent::id)
        .containsExactly(five.id());

    MatrixAlerts changed = only("coverage = 0.9").restore("movies", alerts.state());
    assertThat(see(changed, UNIQUELY_COMPLETABLE, 2))
        .extracting(AlertEvent::id)
        .containsExactly(two.id());
    assertThat(changed.firing()).isEmpty();
  }

  @Test
  void restartsAtRandomMomentsChangeNothingButIds() {
    Rules rules =
        Samples.settings(
                "rules.lost { uniqueness-lost = true, fire-after = 7s, resolve-after = 3s }")
            .rules();
    Random random = new Random(1);
    MatrixAlerts steady = rules.start("movies");
    MatrixAlerts restarted = rules.start("movies");
    byte[] stored = restarted.state();
    List<AlertEvent> expected = new ArrayList<>();
    List<AlertEvent> actual = new ArrayList<>();
    for (int second = 0; second < 20_000; second += random.nextInt(25)) {
      Status status = random.nextInt(3) == 0 ? UNIQUELY_COMPLETABLE : NOT_COMPLETABLE;
      if (random.nextBoolean()) {
        restarted = rules.restore("movies", stored);
      }
      long revision = restarted.revision();
      expected.addAll(see(steady, status, second));
      actual.addAll(see(restarted, status, second));
      stored = restarted.revision() == revision ? stored : restarted.state();
    }
    assertThat(actual)
        .hasSizeGreaterThan(200)
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("id")
        .containsExactlyElementsOf(expected);
    for (String rule : List.of("lost", "uniquely-completable")) {
      List<AlertEvent> events = actual.stream().filter(e -> e.rule().equals(rule)).toList();
      for (int i = 1; i < events.size(); i++) {
        assertThat(events.get(i).id().equals(events.get(i - 1).id())).isEqualTo(i % 2 == 1);
      }
    }
  }

  @Test
  void aRuleThatFiresOnceRemembersThatThroughARestart() {
    Rules rules = only("status = uniquely-completable, once = true, resolve-after = 0s");
    MatrixAlerts alerts = rules.start("movies");
    assertThat(see(alerts, UNIQUELY_COMPLETABLE, 0))
        .extracting(AlertEvent::state)
        .containsExactly(FIRING);
    assertThat(see(alerts, NOT_COMPLETABLE, 1))
        .extracting(AlertEvent::state)
        .containsExactly(RESOLVED);

    alerts = rules.restore("movies", alerts.state());

    assertThat(see(alerts, UNIQUELY_COMPLETABLE, 2)).isEmpty();
    assertThat(alerts.deadline()).isEmpty();
    assertThat(see(alerts, Samples.report("movies", 3, UNIQUELY_COMPLETABLE, 1), 3)).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          min-core-rows = 10      | has 10 rows in the core (wanted: 10)
          min-core-rows = 11      |
          min-core-columns = 8    | has 8 columns in the core (wanted: 8)
          min-core-columns = 9    |
          min-core-share = 0.9    | has 90.0% of its entries in the core (wanted: 90.0%)
          min-core-share = 0.91   |
          core-rows = [u1, u2]    | has 2 of 2 named rows in the core
          """)
  void aMessageLeadsWithTheConditionThatWasMet(String condition, String finding) {
    Report report =
        new Report(
            "movies",
            Kind.RECTANGULAR,
            2,
            NOT_COMPLETABLE,
            "why",
            20,
            10,
            100,
            1L,
            new Report.Core(10, 8, 0.4, null, 90L),
            new Report.Solver(0, 1));

    assertThat(
            see(only(condition).start("movies"), report, 0).stream()
                .map(event -> AlertEvent.parse(event.toJson()).finding()))
        .isEqualTo(Stream.ofNullable(finding).toList());
  }
}
