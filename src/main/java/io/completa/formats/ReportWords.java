package io.completa.formats;

import io.completa.engine.Report;
import io.completa.engine.Status;
import java.util.Locale;

/** A report in the few words that fit a notification. */
public final class ReportWords {
  private ReportWords() {}

  /** A status as it reads in a sentence. */
  public static String words(Status status) {
    return status.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** Whether a report's bound leaves no room for a core, at its rank or any higher one. */
  public static boolean rulesOutACore(Report report) {
    Report.Bound bound = report.core().bound();
    return bound != null
        && Math.min(bound.rows(), bound.columns()) <= report.rank() + (report.offsets() ? 1 : 0);
  }

  /** The size and the coverage. */
  public static String figures(Report report) {
    return String.format(
        Locale.ROOT,
        "%,d x %,d, %,d %s, core %s",
        report.rows(),
        report.columns(),
        report.entries(),
        report.entries() == 1 ? "entry" : "entries",
        percent(report.core().coverage()));
  }

  /** Rounded down, so that only a whole matrix shows as 100%. */
  public static String percent(double share) {
    if (share > 0 && share < 0.001) {
      return "under 0.1%";
    }
    double tenths = share < 1 ? Math.min(999, Math.floor(share * 1000 + 1e-9)) : 1000;
    return String.format(Locale.ROOT, "%.1f%%", tenths / 10);
  }
}
