package io.completa.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import io.completa.engine.Report;
import io.completa.store.Command;
import io.completa.store.EntryWriter;
import io.completa.store.Write;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** What a matrix asks to have done, and what it makes of the results. */
class JobsTest {
  private final FakeTopics store = new FakeTopics();
  private final Matrix matrix =
      FakeTopics.create(
          "m",
          FakeTopics.policy(
              """
              defaults { ranks = [1], offsets = true, values = true, noise-gain = true }
              alerts.rules {
                uniquely-completable.enabled = false
                stable.max-noise-gain = 100
                good.max-relative-error = 0.7
              }"""));
  private final Map<Job.Work, Check> running = new EnumMap<>(Job.Work.class);
  private final Random random = new Random(1);
  private Instant now = FakeTopics.NOON;

  @Test
  void aGainThatNeverEndsHoldsUpNoFitAndEachHasItsOwnAge() {
    rate(0, 10);
    finish(Job.Work.CHECK, Job.Work.FIT);
    Check gain = running.get(Job.Work.NOISE_GAIN);
    now = now.plusSeconds(1);
    rate(10, 15);
    now = now.plusSeconds(30);
    finish(Job.Work.CHECK, Job.Work.FIT);

    assertThat(matrix.awaits(gain)).isTrue();
    assertThat(report().accuracy().ratings()).isEqualTo(150);
    assertThat(matrix.view().results().jobs())
        .map(job -> job.age(now))
        .containsExactly(0., 31., 0.);
    assertThat(fired()).containsExactly("good");

    finish(Job.Work.NOISE_GAIN);
    assertThat(matrix.view().results().jobs())
        .map(job -> job.result().report().entries() + " " + job.age(now))
        .containsExactly("150 0.0", "100 30.0", "150 0.0");
    assertThat(fired()).containsExactly("good", "stable");
  }

  @Test
  void aFitDecidesNoRuleOnAGainOfAnEarlierPattern() {
    rate(0, 1);
    finish(Job.Work.CHECK, Job.Work.FIT, Job.Work.NOISE_GAIN);
    assertThat(report().quality().noiseGainMeasured()).isTrue();
    assertThat(report().accuracy()).isNull();
    assertThat(matrix.view().notes()).anyMatch(note -> note.contains("cannot be told yet"));

    rate(1, 10);
    finish(Job.Work.CHECK);
    assertThat(report().quality().noiseGainMeasured()).as("\"no core\" beside a core").isFalse();
    finish(Job.Work.NOISE_GAIN, Job.Work.FIT);
    assertThat(fired()).containsExactly("stable", "good");

    Matrix restored =
        store.restore(
            "m",
            FakeTopics.policy(
                """
        defaults { ranks = [1], offsets = true, values = true, noise-gain = true }
        alerts.rules {
          uniquely-completable.enabled = false
          stable { max-noise-gain = 100, resolve-after = 0s }
          good.max-relative-error = 0.7
        }"""));
    store.check(restored, now);
    store.finish(restored, FakeTopics.start(restored, Job.Work.FIT, 1, now), now);
    assertThat(restored.view().firing()).hasSize(2);
    assertThat(restored.deadline()).isEmpty();
  }

  @Test
  void aFailedJobIsRepeatedAfterAPauseAndOnlyThatOne() {
    rate(0, 10);
    finish(Job.Work.CHECK, Job.Work.NOISE_GAIN);
    matrix.finished(running.get(Job.Work.FIT), new Job.Failed("no luck", 0), now);
    assertThat(matrix.view().failure()).isEqualTo("no luck");
    assertThat(matrix.plan(now))
        .isEqualTo(new Job.Plan(List.of(), Optional.of(now.plusSeconds(1))));

    now = now.plusSeconds(1);
    finish(Job.Work.FIT);
    assertThat(matrix.view().failure()).isNull();
    assertThat(matrix.view().upToDate()).isTrue();
    assertThat(matrix.plan(now)).isEqualTo(new Job.Plan(List.of(), Optional.empty()));
  }

  private void rate(int fromRow, int toRow) {
    EntryWriter writer = new EntryWriter();
    for (int cell = 10 * fromRow; cell < 10 * toRow; cell++) {
      writer.rating(cell % 10 + random.nextGaussian()).append("r" + cell / 10, "c" + cell % 10);
    }
    store.commit(matrix.apply((Command.Entries) Command.parse(writer.toBytes()), now));
  }

  private void finish(Job.Work... works) {
    for (Job.Work work : works) {
      matrix.plan(now).start().forEach(job -> running.put(job.key().work(), (Check) job));
      store.finish(matrix, running.remove(work), now);
    }
  }

  private Report report() {
    return matrix.view().reports().get(0);
  }

  private List<String> fired() {
    return store.events(Write.Topic.ALERTS).stream().map(one -> one.get("rule").asText()).toList();
  }
}
