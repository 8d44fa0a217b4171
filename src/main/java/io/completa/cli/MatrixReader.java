package io.completa.cli;

import io.completa.engine.Monitor;
import io.completa.engine.Settings;
import io.completa.engine.Snapshot;
import io.completa.formats.InputException;
import io.completa.formats.SafeText;
import io.completa.formats.ScopeWords;
import io.completa.formats.files.RatingFile;
import io.completa.formats.files.entries.EntryList;
import io.completa.formats.files.entries.EntrySink;
import io.completa.formats.files.entries.TimeList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the files of one matrix into a monitor. */
final class MatrixReader implements EntrySink {
  static final String SMALL_TIMES =
      "warning: the times are small numbers, and are taken for seconds since 1970";

  /** Gives the settings for a file that declares its shape. */
  @FunctionalInterface
  interface Declared {
    Settings settings(int rows, int columns, boolean gram);
  }

  private final Monitor monitor;
  private final Declared declared;
  private final boolean ratings;
  private final ProgressBar bar;

  /** The entries that wait for the last date to show how all are read; null with no times. */
  private @Nullable EntryList held;

  private long read;
  private boolean anyRating;

  /** It keeps the ratings if asked to. */
  MatrixReader(String matrix, Declared declared, boolean ratings, ProgressBar bar) {
    this.monitor = new Monitor(matrix, declared.settings(0, 0, false));
    this.declared = declared;
    this.ratings = ratings;
    this.bar = bar;
  }

  Snapshot read(List<String> files, FileOptions options) {
    Settings settings = monitor.settings();
    boolean needsTimes = settings.scope().window() != null || options.timeField() != null;
    TimeList times = options.newTimes(needsTimes);
    EntryList entries = new EntryList(times);
    held = needsTimes || settings.usesTimes() ? entries : null;
    RatingFile.read(
        files, options.toReadOptions(options.timeField(), held != null), this, bar::note);

    String flaw =
        times.isEmpty()
            ? "--window needs the entries' times; name their field with --time"
            : times.flaw();
    if (flaw != null && needsTimes) {
      throw new InputException(files.get(0) + ": " + flaw);
    } else if (flaw != null && !times.isEmpty()) {
      bar.note(SafeText.terminal("warning: the times are not used: " + flaw));
    } else if (times.areSmall()) {
      bar.note(SMALL_TIMES);
    }
    for (int i = 0; i < entries.size(); i++) {
      long time = flaw == null ? times.millis(i) : Monitor.NO_TIME;
      apply(entries.row(i), entries.column(i), entries.rating(i), time, entries.isRetraction(i));
    }
    held = null;
    Snapshot snapshot = monitor.snapshot();
    if (ratings && !anyRating) {
      throw noRatings(snapshot.matrix());
    }
    ScopeWords.untimed(snapshot).ifPresent(fact -> bar.note("warning: " + fact));
    return snapshot;
  }

  @Override
  public void accept(
      String row, String column, double rating, @Nullable String time, boolean retraction) {
    double kept = ratings ? rating : Double.NaN;
    anyRating |= !Double.isNaN(kept);
    if (held != null) {
      held.add(row, column, kept, time, retraction);
    } else {
      apply(row, column, kept, Monitor.NO_TIME, retraction);
    }
    bar.entriesRead(++read);
  }

  @Override
  public void declare(int rows, int columns, boolean gram) {
    monitor.configure(declared.settings(rows, columns, gram));
  }

  static InputException noRatings(String matrix) {
    return new InputException(
        matrix + ": no entry has a number to fit; name the rating's field with --value");
  }

  private void apply(String row, String column, double rating, long time, boolean retraction) {
    if (retraction) {
      monitor.remove(row, column, time);
    } else {
      monitor.add(row, column, rating, time);
    }
  }
}
