package io.completa.formats.files.context;

import io.completa.formats.InputException;
import io.completa.formats.Words;
import io.completa.formats.values.Missing;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over one file: what the user said about it, and the account of how it went. */
public final class ReadContext {
  private final String name;
  private final ReadOptions options;

  private final Missing missing;
  private final List<String> how = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private long skipped;
  private String firstSkipped = "";

  public ReadContext(String name, ReadOptions options) {
    this.name = name;
    this.options = options;

    this.missing = new Missing(options.missing());
  }

  public ReadOptions options() {
    return options;
  }

  public Missing missing() {
    return missing;
  }

  /** Adds a few words to the account of how the file was read. */
  public void describe(String words) {
    how.add(words);
  }

  public void warn(String warning) {
    warnings.add(warning);
  }

  /** A line cannot be read: stops, unless such lines are to be skipped. */
  public void bad(long line, String cause) {
    if (!options.skipBadLines()) {
      throw error(line, cause + " (--skip-bad-lines goes on without such lines)");
    }
    if (skipped++ == 0) {
      firstSkipped = "line " + line + ": " + cause;
    }
  }

  public InputException error(long line, String cause) {
    return error("line " + line + ": " + cause);
  }

  public InputException error(String cause) {
    return new InputException(name + ": " + cause);
  }

  /** Stops at a doubt, with the options that would settle it, the likeliest first. */
  public InputException ask(String doubt, List<String> answers) {
    return error(Question.text(doubt, answers));
  }

  /** Refuses options that this format would otherwise pass over in silence. */
  public void refuseFields(String format, boolean hasTimes) {
    if (options.row() != null || options.column() != null || options.value() != null) {
      throw error("--row, --column and --value do not apply to " + format);
    }
    if (options.choosesColumns()) {
      throw error("--columns and --skip-columns do not apply to " + format);
    }
    if (options.time() != null && !hasTimes) {
      throw error("--order-by or --time does not apply to " + format);
    }
  }

  String name() {
    return name;
  }

  /** How the file was read. */
  String method() {
    return String.join("; ", how);
  }

  List<String> warnings() {
    return warnings;
  }

  /** How many lines were skipped and why, or null if none was. */
  @Nullable String skips() {
    return skipped == 0
        ? null
        : "skipped "
            + Words.count(skipped, "bad line", "bad lines")
            + "; the first is "
            + firstSkipped;
  }
}
