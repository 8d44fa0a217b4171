package io.completa.formats;

import io.completa.engine.Scope;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The parts of a scope as users write them. Bad text throws {@link IllegalArgumentException}. */
public final class ScopeText {
  private static final Pattern LENGTH = Pattern.compile("(\\d{1,12}(?:\\.\\d{1,9})?) ?([a-z]+)");

  /** From the longest. The first name is the one that is written. */
  private enum Unit {
    WEEK(604_800_000, "w|weeks?"),
    DAY(86_400_000, "d|days?"),
    HOUR(3_600_000, "h|hours?"),
    MINUTE(60_000, "m|mins?|minutes?"),
    SECOND(1000, "s|seconds?"),
    MILLISECOND(1, "ms|millis|milliseconds?");

    final long millis;
    final String names;

    Unit(long millis, String names) {
      this.millis = millis;
      this.names = names;
    }

    /** The longest unit up to a day in which the length is whole. */
    static Unit of(Duration length) {
      return Arrays.stream(values())
          .skip(1)
          .filter(unit -> length.toMillis() % unit.millis == 0)
          .findFirst()
          .orElseThrow();
    }
  }

  private ScopeText() {}

  /** Reads a window such as {@code 90d}. A number needs its unit. */
  public static Duration window(String text) {
    Matcher parts = LENGTH.matcher(text.strip());
    for (Unit unit : Unit.values()) {
      if (parts.matches() && parts.group(2).matches(unit.names)) {
        Duration length =
            Duration.ofMillis(
                Math.round(Double.parseDouble(parts.group(1)) * (double) unit.millis));
        try {
          return Objects.requireNonNull(Scope.ALL.withWindow(length).window());
        } catch (IllegalArgumentException e) {
          break;
        }
      }
    }
    throw new IllegalArgumentException(
        "must be a length of time from 1ms to 365000d, such as 90d, 12h or 30min");
  }

  /** What {@link #window(String)} reads back. */
  public static String window(Duration length) {
    Unit unit = Unit.of(length);
    return length.toMillis() / unit.millis + unit.names.substring(0, unit.names.indexOf('|'));
  }

  /** A window in words, as in "90 days". */
  public static String inWords(Duration length) {
    Unit unit = Unit.of(length);
    String name = unit.name().toLowerCase(Locale.ROOT);
    return Words.count(length.toMillis() / unit.millis, name, name + "s");
  }

  /** Reads a UTF-8 file with one id a line. Blank lines, and space around an id, do not count. */
  public static Set<String> ids(String file) {
    String text;
    try {
      text = Files.readString(Path.of(file));
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException("needs UTF-8 text, which " + file + " is not", e);
    } catch (IOException | InvalidPathException e) {
      throw new IllegalArgumentException("cannot be read from the file " + file, e);
    }
    Set<String> ids =
        text.replaceFirst("^\uFEFF", "")
            .lines()
            .map(String::strip)
            .filter(id -> !id.isEmpty())
            .collect(Collectors.toUnmodifiableSet());
    if (ids.isEmpty() || text.indexOf(0) >= 0) {
      throw new IllegalArgumentException(
          "needs UTF-8 text with one id a line, and " + file + " has none");
    }
    return ids;
  }
}
