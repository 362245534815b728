package dev.xsdtable.runtime.internal.row.wire;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;

/**
 * The Storage Write API's numbers for dates and times. TIME and DATETIME are bit fields, not counts
 * since an epoch: from the low end, 20 bits of microsecond, 6 of second, 6 of minute, 5 of hour, 5
 * of day, 4 of month, and the year.
 */
public final class CivilTime {
  public static final long MICROS_PER_SECOND = 1_000_000;
  public static final int SECONDS_PER_DAY = 86_400;

  private CivilTime() {}

  /** Returns a TIME. */
  public static long packTime(int hour, int minute, int second, int micro) {
    return ((long) hour << 32) | ((long) minute << 26) | ((long) second << 20) | micro;
  }

  /** Returns a DATETIME, given its packed time. */
  public static long packDateTime(int year, int month, int day, long time) {
    return ((long) year << 46) | ((long) month << 42) | ((long) day << 37) | time;
  }

  /** Reads a TIME, or the time of a DATETIME. */
  public static LocalTime time(long packed) {
    return LocalTime.of(
        (int) (packed >> 32) & 0x1F,
        (int) (packed >> 26) & 0x3F,
        (int) (packed >> 20) & 0x3F,
        (int) (packed & 0xFFFFF) * 1000);
  }

  /** Reads a DATETIME. */
  public static LocalDateTime dateTime(long packed) {
    return LocalDate.of(
            (int) (packed >> 46), (int) (packed >> 42) & 0xF, (int) (packed >> 37) & 0x1F)
        .atTime(time(packed));
  }

  /** Reads a TIMESTAMP. */
  public static Instant instant(long epochMicros) {
    return Instant.ofEpochSecond(
        Math.floorDiv(epochMicros, MICROS_PER_SECOND),
        Math.floorMod(epochMicros, MICROS_PER_SECOND) * 1000);
  }

  /** Returns the days from 1970-01-01 to a date of year 0 or later. */
  public static int epochDay(int year, int month, int day) {
    // Years that start in March end with their leap day; 400 are added to stay positive.
    int y = year + 400 - (month <= 2 ? 1 : 0);
    int dayOfYear = (153 * (month <= 2 ? month + 9 : month - 3) + 2) / 5 + day - 1;
    return y * 365 + y / 4 - y / 100 + y / 400 + dayOfYear - 865_565;
  }
}
