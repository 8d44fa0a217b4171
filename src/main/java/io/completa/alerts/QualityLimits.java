package io.completa.alerts;

import io.completa.config.Section;
import io.completa.engine.Report;
import io.completa.engine.Settings;
import io.completa.formats.ReportJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A rule's conditions on what is measured after the status.
 *
 * @param noiseGain the most that the 95th percentile may be
 */
record QualityLimits(@Nullable Double noiseGain, List<ErrorLimit> errors) {

  /** The most that the expected error may be, in the ratings' units or as a share. */
  record ErrorLimit(String key, double most, boolean relative) {
    /** Null while it cannot be told. */
    @Nullable Double of(Report report) {
      Report.Accuracy accuracy = report.accuracy();
      return accuracy == null
          ? null
          : relative ? accuracy.relativeError() : Double.valueOf(accuracy.error());
    }
  }

  static QualityLimits from(Section rule) {
    return new QualityLimits(
        rule.has("max-noise-gain") ? limit(rule, "max-noise-gain") : null,
        Stream.of("max-error", "max-relative-error")
            .filter(rule::has)
            .map(key -> new ErrorLimit(key, limit(rule, key), key.contains("relative")))
            .toList());
  }

  boolean any() {
    return noiseGain != null || !errors.isEmpty();
  }

  boolean waitFor(Awaited awaited) {
    return (noiseGain != null && awaited.noiseGain()) || (!errors.isEmpty() && awaited.error());
  }

  /** A gain whose solves did not converge is too low, so it meets no limit. */
  boolean metBy(Report report) {
    Report.NoiseGain gain = report.noiseGain();
    return (noiseGain == null || (gain != null && gain.converged() && gain.p95() <= noiseGain))
        && errors.stream()
            .allMatch(
                limit -> Objects.requireNonNullElse(limit.of(report), Double.NaN) <= limit.most);
  }

  /** The figures that are limited, as words that follow a matrix's name. */
  List<String> findings(Report report) {
    List<String> findings = new ArrayList<>();
    for (ErrorLimit limit : errors) {
      Double error = limit.of(report);
      findings.add(
          error == null
              ? "has no error that can be told"
              : "has %s error of %s (wanted: at most %s)"
                  .formatted(
                      limit.relative ? "a relative" : "an expected",
                      ReportJson.significant(error),
                      limit.most));
    }
    Report.NoiseGain gain = report.noiseGain();
    if (noiseGain != null && gain != null) {
      findings.add(
          "has a noise gain of up to %s in 95%% of the core's cells (wanted: at most %s)"
              .formatted(ReportJson.significant(gain.p95()), noiseGain));
    }
    return findings;
  }

  /** Why the limits cannot be met, given the settings and these measured reports. */
  List<String> obstacles(Settings settings, List<Report> measured) {
    List<String> causes = new ArrayList<>();
    if (noiseGain != null && !settings.noiseGain()) {
      causes.add("max-noise-gain needs the setting noise-gain, which is off for this matrix");
    }
    for (ErrorLimit limit : errors) {
      if (!settings.values()) {
        causes.add(limit.key + " needs the setting values, which is off for this matrix");
      }
      for (Report report : measured) {
        Report.Accuracy accuracy = report.accuracy();
        Double error = limit.of(report);
        double noise =
            accuracy == null || error == null ? 0 : error * accuracy.noise() / accuracy.error();
        // With scaled columns the noise is in no one unit, so its share is not known.
        if (noise > limit.most && !(limit.relative && settings.scaleColumns())) {
          causes.add(
              "no amount of data reaches %s = %s at rank %d, where the noise is about %s"
                  .formatted(limit.key, limit.most, report.rank(), ReportJson.significant(noise)));
        }
      }
    }
    return causes;
  }

  private static double limit(Section rule, String key) {
    return rule.number(key, 0, 1e12);
  }
}
