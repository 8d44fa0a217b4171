package io.completa.formats.values;

import io.completa.formats.SafeText;
import io.completa.pattern.TimedLists;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads times as microseconds since 1970. One without an offset is taken as UTC. */
public final class Times {
  /** Stands for a reading that is not a date, such as month 13. */
  public static final long IMPOSSIBLE = Long.MIN_VALUE;

  /** In milliseconds. An earlier time was probably a count, a year or a number of days. */
  public static final long FIRST_PLAUSIBLE = 100_000_000_000L;

  private static final long FURTHEST_AHEAD = Duration.ofDays(1).toMillis();
  private static final Pattern DIGITS_ONLY =
      Pattern.compile(
          "((?:19|20)\\d\\d)(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])(?:([01]\\d|2[0-3])([0-5]\\d)([0-5]\\d))?");
  private static final Pattern ISO =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,9})?Z");
  private static final int LONGEST = 100;
  private static final long MICROS = 1_000_000;
  private static final Pattern CLOCK =
      Pattern.compile(
          "t?(?<!\\d)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d+))?)? ?(?:([ap])\\.?m\\.?)?"
              + " ?(z|utc|gmt|[ecmp][sd]t|ces?t)? ?([+-]\\d\\d?(?::?\\d\\d)?)?(?: ?[\\[(].*[\\])])?");
  private static final Pattern COMPACT =
      Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)t(\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern TOKEN = Pattern.compile("(\\d+)(?:st|nd|rd|th)?|[a-z]+");
  private static final Pattern WEEKDAY =
      Pattern.compile("(mon|tue|wed|thu|fri|sat|sun)[a-z]*|at|of");
  private static final Map<String, Integer> ZONE_HOURS =
      Map.of(
          "est", -5, "edt", -4, "cst", -6, "cdt", -5, "mst", -7, "mdt", -6, "pst", -8, "pdt", -7,
          "cet", 1, "cest", 2);

  private Times() {}

  /** A time under each way to read 01/02/2024. For other spellings the two are equal. */
  public record Readings(long dayFirst, long monthFirst) {}

  /** Reads one time by itself, in milliseconds, or throws {@link BadValue}. */
  public static long millis(String text) {
    Readings time = parse(text);
    if (time.dayFirst() != time.monthFirst()
        && Math.min(time.dayFirst(), time.monthFirst()) != IMPOSSIBLE) {
      throw new BadValue(
          "the time " + SafeText.quoted(text) + " can be read two ways; write the year first");
    }
    long millis = Math.floorDiv(Math.max(time.dayFirst(), time.monthFirst()), 1000);
    if (Math.abs(millis) >= TimedLists.REACH) {
      throw new BadValue(
          "the time " + SafeText.quoted(text) + " is not between the years 1692 and 2247");
    }
    return millis;
  }

  /** Whether a time is so far ahead of the clock that it would empty a window. */
  public static boolean isAhead(long millis) {
    return millis > System.currentTimeMillis() + FURTHEST_AHEAD;
  }

  /** Throws {@link BadValue} unless an entry can have this time. */
  public static long checked(long millis) {
    if (isAhead(millis) || millis <= -TimedLists.REACH) {
      throw new BadValue(
          "the time "
              + Instant.ofEpochMilli(millis)
              + (millis > 0 ? " is over a day ahead of the clock" : " is before 1692"));
    }
    return millis;
  }

  /** Reads a number or a date, or throws {@link BadValue}. */
  public static Readings parse(String text) {
    Readings readings = new Readings(IMPOSSIBLE, IMPOSSIBLE);
    try {
      boolean grouped = text.indexOf(',') > 0 && text.matches("\\d{1,3}(,\\d{3}){2,6}");
      BigDecimal number = Scalars.number(grouped ? text.replace(",", "") : text);
      Matcher digits = text.length() == 8 || text.length() == 14 ? DIGITS_ONLY.matcher(text) : null;
      if (digits != null && digits.matches() && isDay(digits)) {
        readings =
            date(digits.replaceFirst(digits.group(4) == null ? "$1-$2-$3" : "$1-$2-$3 $4:$5:$6"));
      } else if (number == null && ISO.matcher(text).matches()) {
        Instant time = Instant.parse(text);
        long micros = time.getEpochSecond() * MICROS + time.getNano() / 1000;
        readings = new Readings(micros, micros);
      } else if (number != null) {
        readings = new Readings(epoch(number), epoch(number));
      } else if (text.length() <= LONGEST) {
        readings = date(Normalizer.normalize(text, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT));
      }
    } catch (DateTimeException | ArithmeticException | NumberFormatException e) {
      throw notATime(text);
    }
    if (readings.dayFirst() == IMPOSSIBLE && readings.monthFirst() == IMPOSSIBLE) {
      throw notATime(text);
    }
    return readings;
  }

  private static boolean isDay(Matcher digits) {
    return at(
            digits.group(1),
            Integer.parseInt(digits.group(2)),
            Integer.parseInt(digits.group(3)),
            0)
        != IMPOSSIBLE;
  }

  private static BadValue notATime(String text) {
    return new BadValue("the time " + SafeText.quoted(text) + " is neither a number nor a date");
  }

  /** The size tells seconds from milli-, micro- and nanoseconds, for any time after 1973. */
  private static long epoch(BigDecimal number) {
    int digits = number.precision() - number.scale();
    int shift = digits <= 11 ? 6 : digits <= 14 ? 3 : digits <= 17 ? 0 : -3;
    return number.movePointRight(shift).toBigInteger().longValueExact();
  }

  private static Readings date(String spelled) {
    String text = COMPACT.matcher(spelled).replaceFirst("$1-$2-$3 $4:$5:$6");
    Matcher clock = CLOCK.matcher(text);
    long micros = 0;
    if (clock.find()) {
      micros = timeOfDay(clock);
      text = text.substring(0, clock.start()) + " " + text.substring(clock.end());
    }
    List<String> numbers = new ArrayList<>();
    int month = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      if (token.group(1) != null) {
        numbers.add(token.group(1));
      } else if (!WEEKDAY.matcher(token.group()).matches()) {
        month = month(token.group());
      }
    }
    if (numbers.size() != (month == 0 ? 3 : 2)) {
      return new Readings(IMPOSSIBLE, IMPOSSIBLE);
    }
    int first = Integer.parseInt(numbers.get(0));
    int second = Integer.parseInt(numbers.get(1));
    String last = numbers.get(numbers.size() - 1);
    long certain;
    if (numbers.get(0).length() == 4) {
      certain = at(numbers.get(0), month == 0 ? second : month, Integer.parseInt(last), micros);
    } else if (month != 0) {
      certain = at(last, month, first, micros);
    } else if (text.contains(".")) {
      certain = at(last, second, first, micros);
    } else {
      return new Readings(at(last, second, first, micros), at(last, first, second, micros));
    }
    return new Readings(certain, certain);
  }

  private static int month(String word) {
    for (Month month : Month.values()) {
      if (word.length() >= 3 && month.name().toLowerCase(Locale.ROOT).startsWith(word)) {
        return month.getValue();
      }
    }
    throw new DateTimeException(word);
  }

  private static long timeOfDay(Matcher clock) {
    int hour = Integer.parseInt(clock.group(1));
    if (clock.group(5) != null) {
      hour = hour % 12 + (clock.group(5).equals("p") ? 12 : 0);
    }
    int second = clock.group(3) == null ? 0 : Integer.parseInt(clock.group(3));
    long seconds = LocalTime.of(hour, Integer.parseInt(clock.group(2)), second).toSecondOfDay();
    if (clock.group(7) != null) {
      seconds -= ZoneOffset.of(clock.group(7)).getTotalSeconds();
    } else if (clock.group(6) != null) {
      seconds -= 3600L * ZONE_HOURS.getOrDefault(clock.group(6), 0);
    }
    String fraction = clock.group(4) == null ? "" : clock.group(4);
    return seconds * MICROS + Long.parseLong((fraction + "000000").substring(0, 6));
  }

  private static long at(String yearText, int month, int day, long micros) {
    int year = Integer.parseInt(yearText);
    if (yearText.length() == 2) {
      year += year < 69 ? 2000 : 1900;
    } else if (yearText.length() != 4) {
      return IMPOSSIBLE;
    }
    try {
      return LocalDate.of(year, month, day).toEpochDay() * 86_400 * MICROS + micros;
    } catch (DateTimeException e) {
      return IMPOSSIBLE;
    }
  }
}
