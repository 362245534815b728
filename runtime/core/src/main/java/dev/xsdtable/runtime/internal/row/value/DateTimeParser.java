package dev.xsdtable.runtime.internal.row.value;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.xsdtable.runtime.internal.row.wire.CivilTime;
import dev.xsdtable.runtime.internal.row.wire.Words;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * Reads dates and times into its own fields, without allocating. Not thread-safe.
 *
 * <p>Beyond XSD's spelling it takes what has only one reading: a space for the {@code T}, lower
 * case, slashes or missing zeros in a date that starts with its year, no seconds, a comma before
 * the fraction, {@code +0200}, {@code +02} or {@code UTC} for a zone, a bare date for its midnight
 * and a midnight for its date, and the dates of {@link Rfc822}. The {@code read} methods take text
 * with no white space round it, and throw {@link BadValueException}.
 */
public final class DateTimeParser {
  private static final int NO_ZONE = Integer.MIN_VALUE;
  private static final int MAX_OFFSET = 18 * 3600;
  private static final int[] NANOS_PER_DIGIT = {
    100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1_000, 100, 10, 1
  };

  private static final long DATE_LAYOUT = layout("0000-00-");
  private static final long SHORT_DATE_LAYOUT = layout("00-00-00");
  private static final long TIME_LAYOUT = layout("00:00:00");
  private static final long ZONE_LAYOUT = layout("00:00");

  int year;
  int month;
  int day;
  int hour;
  int minute;
  int second;
  int nano;

  /** Whether the fraction has digits other than zero after its ninth. */
  boolean beyondNanos;

  private int offset;
  private char[] text = new char[0];
  private int at;
  private int end;

  /** Reads an {@code xs:dateTime}, and takes {@code zone} if it has none. */
  public static OffsetDateTime parseDateTime(String text, ZoneId zone) {
    DateTimeParser parser = new DateTimeParser();
    char[] chars = text.strip().toCharArray();
    parser.readDateTime(chars, 0, chars.length);
    LocalDateTime local = parser.localDateTime();
    return parser.hasZone()
        ? local.atOffset(ZoneOffset.ofTotalSeconds(parser.offset))
        : local.atOffset(zone.getRules().getOffset(local));
  }

  /** Reads an {@code xs:date}, without its zone. */
  public static LocalDate parseDate(String text) {
    DateTimeParser parser = new DateTimeParser();
    char[] chars = text.strip().toCharArray();
    parser.readDate(chars, 0, chars.length);
    return LocalDate.of(parser.year, parser.month, parser.day);
  }

  /** Reads an {@code xs:time}, without its zone. */
  public static LocalTime parseTime(String text) {
    DateTimeParser parser = new DateTimeParser();
    char[] chars = text.strip().toCharArray();
    parser.readTime(chars, 0, chars.length);
    return LocalTime.of(parser.hour, parser.minute, parser.second, parser.nano);
  }

  void readDateTime(char[] text, int start, int end) {
    open(text, start, end);
    if (!dateAndTime()) {
      throw BadValueException.of(text, start, end, "is not a dateTime");
    }
    if (hour == 24) {
      set(LocalDate.of(year, month, day).plusDays(1));
      hour = 0;
    }
  }

  void readDate(char[] text, int start, int end) {
    open(text, start, end);
    if (!dateAndTime() || hour != 0 || !onTheHour()) {
      throw BadValueException.of(text, start, end, "is not a date");
    }
  }

  void readTime(char[] text, int start, int end) {
    open(text, start, end);
    if (!time() || !zone()) {
      throw BadValueException.of(text, start, end, "is not a time");
    }
    hour %= 24;
  }

  /**
   * Reads a date or a dateTime in XSD's own layout from UTF-8, a word at a time, and returns false
   * for all else.
   */
  boolean readUsual(byte[] utf8, int start, int end) {
    int length = end - start;
    long date = pairs(Words.at(utf8, start), DATE_LAYOUT, 0xFF0000FF00000000L);
    long next = Words.at(utf8, start + 2);
    long days = pairs(next, SHORT_DATE_LAYOUT, 0x0000FF0000FF0000L);
    year = lane(date, 0) * 100 + lane(date, 2);
    month = lane(date, 5);
    day = lane(days, 6);
    set(LocalTime.MIDNIGHT);
    if ((length != 10 && length < 19) || date == -1 || days == -1 || !dateExists()) {
      return false;
    } else if (length == 10) {
      return true;
    }
    long time = pairs(Words.at(utf8, start + 11), TIME_LAYOUT, 0x0000FF0000FF0000L);
    hour = lane(time, 0);
    minute = lane(time, 3);
    second = lane(time, 6);
    return utf8[start + 10] == 'T'
        && hour < 24
        && minute < 60
        && second < 60
        && readUsualEnd(utf8, start + 19, end);
  }

  /** Reads the fraction and the zone, if there are any. */
  private boolean readUsualEnd(byte[] utf8, int from, int end) {
    int zone = from;
    if (from < end && utf8[from] == '.') {
      for (zone++; zone < end && isDigit((char) utf8[zone]) && zone - from <= 9; zone++) {
        nano += (utf8[zone] - '0') * NANOS_PER_DIGIT[zone - from - 1];
      }
    }
    if (zone == from + 1) {
      return false;
    } else if (end - zone <= 1) {
      offset = zone == end ? NO_ZONE : 0;
      return zone == end || utf8[zone] == 'Z';
    }
    long time = pairs(Words.head(utf8, zone + 1, end), ZONE_LAYOUT, 0xFFFFFF0000FF0000L);
    int seconds = lane(time, 0) * 3600 + lane(time, 3) * 60;
    offset = utf8[zone] == '-' ? -seconds : seconds;
    return end - zone == 6
        && (utf8[zone] == '+' || utf8[zone] == '-')
        && lane(time, 3) < 60
        && seconds <= MAX_OFFSET;
  }

  /**
   * Holds a word against a layout, whose zeros stand for digits and whose {@code fixed} bytes for
   * themselves. Returns in each byte the number that it makes with the next, or -1 for a misfit.
   */
  private static long pairs(long word, long layout, long fixed) {
    long digits = word ^ layout;
    long misfits = ((digits | (digits + Words.ONES * 0x76)) & Words.HIGH) | (digits & fixed);
    return misfits == 0 ? digits * 10 + (digits >>> 8) : -1;
  }

  private static int lane(long word, int lane) {
    return (int) (word >>> (8 * lane)) & 0xFF;
  }

  private static long layout(String text) {
    return Words.at(text.getBytes(US_ASCII), 0);
  }

  /** Takes a Java value's date. */
  void set(LocalDate date) {
    year = date.getYear();
    month = date.getMonthValue();
    day = date.getDayOfMonth();
  }

  /** Takes a Java value's time, which has no zone until {@link #set(ZoneOffset)}. */
  void set(LocalTime time) {
    hour = time.getHour();
    minute = time.getMinute();
    second = time.getSecond();
    nano = time.getNano();
    beyondNanos = false;
    offset = NO_ZONE;
  }

  void set(ZoneOffset zone) {
    offset = zone.getTotalSeconds();
  }

  boolean hasZone() {
    return offset != NO_ZONE;
  }

  /** Returns the zone in seconds east of UTC, if {@link #hasZone}. */
  int offset() {
    return offset;
  }

  /** Returns the seconds since the epoch, were this UTC. The year must be from 0 to 10,000. */
  long localEpochSecond() {
    long days = CivilTime.epochDay(year, month, day);
    return days * CivilTime.SECONDS_PER_DAY + hour * 3600L + minute * 60L + second;
  }

  LocalDateTime localDateTime() {
    return LocalDateTime.of(year, month, day, hour, minute, second, nano);
  }

  private void open(char[] text, int start, int end) {
    this.text = text;
    this.at = start;
    this.end = end;
    set(LocalTime.MIDNIGHT);
  }

  private boolean dateAndTime() {
    int start = at;
    if (date() && optionalTime() && zone()) {
      return true;
    }
    OffsetDateTime mail = Rfc822.parse(text, start, end);
    if (mail != null) {
      set(mail.toLocalDate());
      set(mail.toLocalTime());
      set(mail.getOffset());
    }
    return mail != null;
  }

  private boolean date() {
    char[] t = text;
    int p = at;
    if (end - p >= 10 && t[p + 4] == '-' && t[p + 7] == '-') {
      // XSD's own layout, by position.
      int century = twoDigits(t, p);
      int rest = twoDigits(t, p + 2);
      month = twoDigits(t, p + 5);
      day = twoDigits(t, p + 8);
      if ((century | rest | month | day) >= 0) {
        year = century * 100 + rest;
        at = p + 10;
        return dateExists();
      }
    }
    boolean negative = take('-');
    int size = number(4, 8);
    year = negative ? -size : size;
    char separator = at < end ? t[at++] : ' ';
    month = number(1, 2);
    day = take(separator) ? number(1, 2) : -1;
    return size >= 0 && (separator == '-' || separator == '/') && dateExists();
  }

  private boolean dateExists() {
    return month >= 1
        && month <= 12
        && day >= 1
        && (day <= 28 || day <= Month.of(month).length(Year.isLeap(year)));
  }

  private boolean optionalTime() {
    return !(take('T') || take(' ') || take('t')) || time();
  }

  private boolean time() {
    char[] t = text;
    int p = at;
    boolean hasSeconds = true;
    if (end - p >= 8 && t[p + 2] == ':' && t[p + 5] == ':') {
      hour = twoDigits(t, p);
      minute = twoDigits(t, p + 3);
      second = twoDigits(t, p + 6);
      at = p + 8;
    } else {
      hour = number(1, 2);
      minute = take(':') ? number(2, 2) : -1;
      hasSeconds = take(':');
      second = hasSeconds ? number(2, 2) : 0;
    }
    if (hasSeconds && (take('.') || take(',')) && !fraction()) {
      return false;
    }
    return (hour | minute | second) >= 0
        && minute < 60
        && second < 60
        && (hour < 24 || (hour == 24 && onTheHour()));
  }

  private boolean onTheHour() {
    return (minute | second | nano) == 0 && !beyondNanos;
  }

  private boolean fraction() {
    int start = at;
    for (; at < end && isDigit(text[at]); at++) {
      int digit = text[at] - '0';
      if (at - start < NANOS_PER_DIGIT.length) {
        nano += digit * NANOS_PER_DIGIT[at - start];
      } else {
        beyondNanos |= digit != 0;
      }
    }
    return at > start;
  }

  /** Reads the zone, if there is one, and returns whether that was the end of the text. */
  private boolean zone() {
    if (at == end) {
      return true;
    }
    take(' ');
    if (take('Z') || take('z')) {
      offset = 0;
      return at == end;
    }
    boolean west = take('-');
    if (!west && !take('+')) {
      offset = 0;
      return TokenEncoder.isWord("utc", text, at, end);
    }
    int hours = number(2, 2);
    int minutes = take(':') || at < end ? number(2, 2) : 0;
    int seconds = hours * 3600 + minutes * 60;
    offset = west ? -seconds : seconds;
    return at == end && (hours | minutes) >= 0 && minutes < 60 && seconds <= MAX_OFFSET;
  }

  private boolean take(char c) {
    if (at < end && text[at] == c) {
      at++;
      return true;
    }
    return false;
  }

  /** Reads up to {@code most} digits, and returns -1 if there are fewer than {@code least}. */
  private int number(int least, int most) {
    int start = at;
    int value = 0;
    while (at < end && at - start < most && isDigit(text[at])) {
      value = value * 10 + (text[at++] - '0');
    }
    return at - start < least ? -1 : value;
  }

  private static int twoDigits(char[] text, int at) {
    char tens = text[at];
    char units = text[at + 1];
    return isDigit(tens) && isDigit(units) ? (tens - '0') * 10 + (units - '0') : -1;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
