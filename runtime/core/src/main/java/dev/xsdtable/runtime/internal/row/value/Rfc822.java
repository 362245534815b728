package dev.xsdtable.runtime.internal.row.value;

import static java.util.Map.entry;

import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The dates of e-mail and RSS, such as {@code Tue, 05 Mar 2024 09:30:00 +0100}. Java's own
 * formatter for them lacks the named zones and the years of two digits.
 */
final class Rfc822 {
  private static final List<String> DAYS = List.of("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN");
  private static final List<String> MONTHS =
      List.of("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC");

  /** Without the military letters, whose signs the RFC has the wrong way round. */
  private static final Map<String, Integer> ZONE_HOURS =
      Map.ofEntries(
          entry("UT", 0),
          entry("UTC", 0),
          entry("GMT", 0),
          entry("Z", 0),
          entry("EST", -5),
          entry("EDT", -4),
          entry("CST", -6),
          entry("CDT", -5),
          entry("MST", -7),
          entry("MDT", -6),
          entry("PST", -8),
          entry("PDT", -7));

  private static final Pattern FORM =
      Pattern.compile(
          "(?:(?<weekday>[A-Z]{3})\\s*+,\\s*+)?(?<day>\\d\\d?)\\s++(?<month>[A-Z]{3})\\s++"
              + "(?<year>\\d\\d|\\d{4})\\s++(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d))?"
              + "\\s*+(?<zone>[+-]\\d\\d:?\\d\\d|[A-Z]{1,3})(?:\\s*+\\([^()]*+\\))?");

  private static final int MAX_LENGTH = 100;

  private Rfc822() {}

  /** Returns null for other text, and for a date that does not fall on its own day of the week. */
  static @Nullable OffsetDateTime parse(char[] text, int start, int end) {
    if (end - start > MAX_LENGTH) {
      return null;
    }
    Matcher form = FORM.matcher(new String(text, start, end - start).toUpperCase(Locale.ROOT));
    if (!form.matches()) {
      return null;
    }
    int year = number(form, "year");
    if (form.group("year").length() == 2) {
      year += year < 50 ? 2000 : 1900; // As RFC 2822 says.
    }
    try {
      Integer hours = ZONE_HOURS.get(form.group("zone"));
      OffsetDateTime time =
          OffsetDateTime.of(
              year,
              MONTHS.indexOf(form.group("month")) + 1,
              number(form, "day"),
              number(form, "hour"),
              number(form, "minute"),
              number(form, "second"),
              0,
              hours != null ? ZoneOffset.ofHours(hours) : ZoneOffset.of(form.group("zone")));
      String weekday = form.group("weekday");
      return weekday == null || DAYS.indexOf(weekday) + 1 == time.getDayOfWeek().getValue()
          ? time
          : null;
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static int number(Matcher form, String group) {
    return form.group(group) == null ? 0 : Integer.parseInt(form.group(group));
  }
}
