package dev.xsdtable.schema.internal.infer;

import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.regex.Pattern;

/**
 * The type that some texts look like.
 *
 * <p>A text has a type only if it is spelt the plain way, and every destination can hold it whole.
 * So {@code 02134}, {@code +49}, {@code 7E2} and a time with nanoseconds are strings.
 */
enum TextKind {
  /** No text has been seen. */
  UNSEEN("string"),
  BOOLEAN("boolean"),
  INTEGER("long"),
  DECIMAL("decimal"),
  DATE("date"),
  TIME("time"),
  LOCAL_DATE_TIME("dateTime"),
  ZONED_DATE_TIME("dateTime"),
  STRING("string");

  /** Every longer text is a string. */
  static final int LONGEST = 48;

  private static final String DAY = "\\d{4}-\\d\\d-\\d\\d";
  private static final String CLOCK = "([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d{1,6})?";
  private static final Pattern INTEGER_FORM = Pattern.compile("0|-?[1-9]\\d{0,18}");
  private static final Pattern DECIMAL_FORM =
      Pattern.compile("(?!-0\\.0+$)-?(0|[1-9]\\d{0,19})\\.\\d{1,18}");
  private static final Pattern DATE_FORM = Pattern.compile(DAY);
  private static final Pattern TIME_FORM = Pattern.compile(CLOCK);
  private static final Pattern LOCAL_FORM = Pattern.compile(DAY + "T" + CLOCK);
  private static final Pattern ZONED_FORM =
      Pattern.compile(DAY + "T" + CLOCK + "(Z|[-+]((0\\d|1[0-3]):[0-5]\\d|14:00))");

  private final String xsdType;

  TextKind(String xsdType) {
    this.xsdType = xsdType;
  }

  /** Returns the local name of the built-in type. */
  String xsdType() {
    return xsdType;
  }

  /** Returns the kind that covers the texts so far, and this one. */
  TextKind with(CharSequence text) {
    if (this == STRING) {
      return STRING;
    }
    TextKind other = of(text.toString());
    if (this == UNSEEN || this == other) {
      return other;
    }
    return isNumber() && other.isNumber() ? DECIMAL : STRING;
  }

  private boolean isNumber() {
    return this == INTEGER || this == DECIMAL;
  }

  private static TextKind of(String text) {
    if (text.equals("true") || text.equals("false")) {
      return BOOLEAN;
    }
    if (INTEGER_FORM.matcher(text).matches()) {
      return new BigInteger(text).bitLength() < Long.SIZE ? INTEGER : STRING;
    }
    if (DECIMAL_FORM.matcher(text).matches()) {
      return DECIMAL;
    }
    try {
      return temporal(text);
    } catch (DateTimeException noSuchDay) {
      return STRING;
    }
  }

  private static TextKind temporal(String text) {
    if (DATE_FORM.matcher(text).matches()) {
      return inRange(LocalDate.parse(text).getYear(), DATE);
    }
    if (LOCAL_FORM.matcher(text).matches()) {
      return inRange(LocalDateTime.parse(text).getYear(), LOCAL_DATE_TIME);
    }
    if (ZONED_FORM.matcher(text).matches()) {
      return inRange(
          OffsetDateTime.parse(text).withOffsetSameInstant(ZoneOffset.UTC).getYear(),
          ZONED_DATE_TIME);
    }
    return TIME_FORM.matcher(text).matches() ? TIME : STRING;
  }

  private static TextKind inRange(int year, TextKind kind) {
    return year >= 1 && year <= 9999 ? kind : STRING;
  }
}
