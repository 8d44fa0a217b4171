package io.completa.alerts;

import io.completa.config.Section;
import io.completa.engine.Report;
import io.completa.engine.Settings;
import io.completa.formats.ReportJson;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A rule's conditions on what is measured after the status.
 *
 * @param noiseGain the most that the 95th percentile may be
 * @param error the most that the expected error may be
 */
record QualityLimits(@Nullable Double noiseGain, @Nullable Double error) {

  static QualityLimits from(Section rule) {
    return new QualityLimits(limit(rule, "max-noise-gain"), limit(rule, "max-error"));
  }

  boolean any() {
    return noiseGain != null || error != null;
  }

  /** A gain whose solves did not converge is too low, so it meets no limit. */
  boolean metBy(Report report) {
    Report.NoiseGain gain = report.noiseGain();
    Report.Accuracy accuracy = report.accuracy();
    return (noiseGain == null || (gain != null && gain.converged() && gain.p95() <= noiseGain))
        && (error == null || (accuracy != null && accuracy.error() <= error));
  }

  /** The figures that are limited, as words that follow a matrix's name. */
  List<String> findings(Report report) {
    List<String> findings = new ArrayList<>();
    Report.Accuracy accuracy = report.accuracy();
    if (error != null && accuracy != null) {
      findings.add(
          "has an expected error of %s (wanted: at most %s)"
              .formatted(ReportJson.significant(accuracy.error()), error));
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
    if (error != null && !settings.values()) {
      causes.add("max-error needs the setting values, which is off for this matrix");
    }
    for (Report report : measured) {
      Report.Accuracy accuracy = report.accuracy();
      if (error != null && accuracy != null && accuracy.noise() > error) {
        causes.add(
            "no amount of data reaches max-error = %s at rank %d, where the noise is about %s"
                .formatted(error, report.rank(), ReportJson.significant(accuracy.noise())));
      }
    }
    return causes;
  }

  private static @Nullable Double limit(Section rule, String key) {
    return rule.has(key) ? rule.number(key, 0, 1e12) : null;
  }
}
