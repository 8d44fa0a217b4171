package io.completa.matrix;

import static io.completa.matrix.FakeTopics.policy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.completa.config.SetupException;
import io.completa.engine.Kind;
import io.completa.engine.Settings;
import io.completa.store.Definition;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolicyTest {
  private final Policy policy =
      policy(
          """
          defaults.ranks = [3]
          matrices = [
            { match = "panel-*", rows = 20, columns = 4, max-iterations = 7 }
            { match = "p*", kind = gram, ranks = [1, 2], rows = 9 }
          ]""");

  @Test
  void theFirstMatchingRuleLiesOnTopOfTheDefaults() {
    assertThat(policy.settings("other", Definition.NONE))
        .isEqualTo(Settings.of(Kind.RECTANGULAR, 3));
    assertThat(policy.settings("panel-1", Definition.NONE))
        .isEqualTo(Settings.of(Kind.RECTANGULAR, 3).withShape(20, 4).withMaxIterations(7));
    assertThat(policy.settings("people", Definition.NONE))
        .isEqualTo(Settings.of(Kind.GRAM, 1, 2).withShape(9, 9));
  }

  @Test
  void aDefinitionLiesOnTopOfTheRule() {
    assertThat(policy.settings("panel-1", FakeTopics.definition(null, List.of(5), 30, null)))
        .isEqualTo(Settings.of(Kind.RECTANGULAR, 5).withShape(30, 4).withMaxIterations(7));
    assertThat(policy.settings("panel-1", FakeTopics.definition(Kind.GRAM, null, null, null)))
        .isEqualTo(Settings.of(Kind.GRAM, 3).withMaxIterations(7));
    assertThatThrownBy(
            () -> policy.settings("m", FakeTopics.definition(null, List.of(101), null, null)))
        .isInstanceOf(Matrices.Refused.class)
        .hasMessage("rank 101 is above completa.limits.rank = 100");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "defaults.rank = 2 | completa.defaults.rank is not a known key",
        "defaults.ranks = [] | completa.defaults.ranks is wrong: at least one rank",
        "defaults.ranks = [9], limits.rank = 8 | rank 9 is above completa.limits.rank = 8",
        "matrices = [{ranks = [1]}] | completa.matrices[0].match is missing",
        "matrices = [{match = a, kind = square}] | kind must be one of rectangular, gram",
        "defaults {kind = gram, rows = 2, columns = 3} | columns must equal rows",
        "limits.matrices = 0 | completa.limits.matrices must be a whole number",
      })
  void aWrongKeyIsNamed(String config, String message) {
    assertThatThrownBy(() -> policy(config))
        .isInstanceOf(SetupException.class)
        .hasMessageContaining(message);
  }

  @Test
  void cheapChecksFollowAtOnceAndSlowOnesBackOffUntilEntriesStop() {
    LongFunction<Instant> at = FakeTopics.NOON::plusMillis;
    Pace pace = policy.newPace();
    pace.ended(at.apply(0), Duration.ofMillis(1));
    pace.changed(at.apply(0));
    assertThat(pace.due(at.apply(0), false)).isEqualTo(at.apply(0));

    pace.ended(at.apply(0), Duration.ofSeconds(2));
    pace.changed(at.apply(1000));
    assertThat(pace.due(at.apply(1000), false))
        .as("until it has been quiet")
        .isEqualTo(at.apply(2000));
    pace.changed(at.apply(7500));
    assertThat(pace.due(at.apply(7500), true)).as("a fit").isEqualTo(at.apply(7500));
    assertThat(pace.due(at.apply(7500), false)).as("four times the cost").isEqualTo(at.apply(8000));
    pace.changed(at.apply(8000));
    assertThat(pace.due(at.apply(8000), false)).isEqualTo(at.apply(8000));
    assertThat(pace.due(at.apply(-60_000), false))
        .as("a clock set back")
        .isEqualTo(at.apply(-60_000));
  }
}
