package io.completa.formats.files.entries;

import io.completa.engine.Monitor;
import io.completa.formats.InputException;
import io.completa.formats.SafeText;
import io.completa.formats.values.BadValue;
import io.completa.formats.values.Times;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The times of a file's entries, under each way to read 01/02/2024 that still fits them all. */
public final class TimeList {
  /** How to read 01/02/2024. */
  public enum DateOrder {
    DMY,
    MDY
  }

  /** In microseconds, up to the last entry that has a time. */
  private final LongArrayList dayFirst = new LongArrayList();

  private final LongArrayList monthFirst = new LongArrayList();
  private final boolean strict;
  private boolean dayFirstFits;
  private boolean monthFirstFits;
  private @Nullable String ambiguous;
  private @Nullable String fault;

  /**
   * An empty list. With no date order, the file's dates must show it.
   *
   * @param strict whether a time that cannot be read is its line's fault, or only a {@link #flaw}
   */
  public TimeList(@Nullable DateOrder order, boolean strict) {
    this.strict = strict;
    dayFirstFits = order != DateOrder.MDY;
    monthFirstFits = order != DateOrder.DMY;
  }

  /** Sets the next entry's time, or throws {@link BadValue} and leaves the list as it was. */
  void add(int entry, @Nullable String text) {
    if (text == null || fault != null) {
      return;
    }
    try {
      Times.Readings time = fitting(text);
      while (dayFirst.size() <= entry) {
        dayFirst.add(dayFirst.size() == entry ? time.dayFirst() : Times.IMPOSSIBLE);
        monthFirst.add(monthFirst.size() == entry ? time.monthFirst() : Times.IMPOSSIBLE);
      }
    } catch (BadValue e) {
      if (strict) {
        throw e;
      }
      fault = e.getMessage();
    }
  }

  public boolean isEmpty() {
    return dayFirst.isEmpty() && fault == null;
  }

  /** Why these cannot be the entries' times; null if they can. */
  public @Nullable String flaw() {
    if (fault != null || isAmbiguous()) {
      return fault != null ? fault : twoWays();
    }
    try {
      IntStream.range(0, dayFirst.size())
          .mapToLong(this::millis)
          .filter(time -> time != Monitor.NO_TIME)
          .forEach(Times::checked);
      return null;
    } catch (BadValue e) {
      return e.getMessage();
    }
  }

  /** Whether all are small numbers, which may be counts, years or days and not seconds. */
  public boolean areSmall() {
    return !dayFirst.isEmpty()
        && IntStream.range(0, dayFirst.size())
            .mapToLong(this::millis)
            .allMatch(time -> time >= 0 && time < Times.FIRST_PLAUSIBLE);
  }

  /** An entry's time in milliseconds since 1970, or {@link Monitor#NO_TIME}. */
  public long millis(int entry) {
    long micros = micros(dayFirstFits ? dayFirst : monthFirst, entry);
    return micros == Times.IMPOSSIBLE ? Monitor.NO_TIME : Math.floorDiv(micros, 1000);
  }

  /** The positions of so many entries by time. Ties keep the file's order. */
  public int[] order(int entries) {
    int[] order = sorted(dayFirstFits ? dayFirst : monthFirst, entries);
    if (isAmbiguous() && !Arrays.equals(order, sorted(monthFirst, entries))) {
      throw new InputException(twoWays());
    }
    return order;
  }

  private Times.Readings fitting(String text) {
    Times.Readings time = Times.parse(text);
    boolean dayFits = dayFirstFits && time.dayFirst() != Times.IMPOSSIBLE;
    boolean monthFits = monthFirstFits && time.monthFirst() != Times.IMPOSSIBLE;
    if (!dayFits && !monthFits) {
      throw new BadValue(
          SafeText.quoted(text)
              + " is no date with the "
              + (dayFirstFits ? "day" : "month")
              + " first");
    }
    dayFirstFits = dayFits;
    monthFirstFits = monthFits;
    ambiguous = ambiguous == null && time.dayFirst() != time.monthFirst() ? text : ambiguous;
    return time;
  }

  private boolean isAmbiguous() {
    return ambiguous != null && dayFirstFits && monthFirstFits;
  }

  private String twoWays() {
    return "dates such as "
        + SafeText.quoted(String.valueOf(ambiguous))
        + " can be read two ways; pass --date-order dmy or --date-order mdy";
  }

  private static long micros(LongArrayList times, int entry) {
    return entry < times.size() ? times.getLong(entry) : Times.IMPOSSIBLE;
  }

  private static int[] sorted(LongArrayList times, int entries) {
    int[] order = IntStream.range(0, entries).toArray();
    IntArrays.mergeSort(order, (a, b) -> Long.compare(micros(times, a), micros(times, b)));
    return order;
  }
}
