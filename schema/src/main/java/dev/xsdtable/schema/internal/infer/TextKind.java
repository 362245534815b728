package dev.xsdtable.schema.internal.infer;

import dev.xsdtable.schema.ColumnType;
import java.math.BigInteger;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * The type that some texts look like.
 *
 * <p>A text has a type only if it is spelt the plain way, and every destination can hold it whole.
 * So {@code 02134}, {@code +49}, {@code 7E2} and a time with nanoseconds are strings.
 */
public enum TextKind {
  /** No text has been seen. */
  UNSEEN("string", "(?!)"),
  BOOLEAN("boolean", "true|false"),
  INTEGER("long", "0|-?[1-9]\\d{0,18}"),
  DECIMAL("decimal", "(?!-0\\.0+$)-?(?:0|[1-9]\\d{0,19})\\.\\d{1,18}"),
  DATE("date", Parts.DAY),
  TIME("time", Parts.CLOCK),
  LOCAL_DATE_TIME("dateTime", Parts.DAY + "T" + Parts.CLOCK),
  ZONED_DATE_TIME("dateTime", Parts.DAY + "T" + Parts.CLOCK + Parts.ZONE),
  STRING("string", "(?s).*");

  /** Every longer text is a string. */
  public static final int LONGEST = 48;

  private static final int SAFE_LONG_LENGTH = 18;

  private final String xsdType;
  private final Pattern form;

  TextKind(String xsdType, String form) {
    this.xsdType = xsdType;
    this.form = Pattern.compile(form);
  }

  /** Returns the local name of the built-in type. */
  String xsdType() {
    return xsdType;
  }

  /** Returns the type of the column that {@link #xsdType} gives. */
  public ColumnType columnType() {
    return switch (this) {
      case UNSEEN, STRING -> ColumnType.STRING;
      case BOOLEAN -> ColumnType.BOOL;
      case INTEGER -> ColumnType.INT64;
      case DECIMAL -> ColumnType.BIGNUMERIC;
      case DATE -> ColumnType.DATE;
      case TIME -> ColumnType.TIME;
      case LOCAL_DATE_TIME, ZONED_DATE_TIME -> ColumnType.TIMESTAMP;
    };
  }

  /** Returns the kind that covers the texts so far, and this one. */
  public TextKind with(String text) {
    if (this == STRING || accepts(text)) {
      return this;
    }
    if (this == INTEGER || this == DECIMAL) {
      return INTEGER.accepts(text) || DECIMAL.accepts(text) ? DECIMAL : STRING;
    }
    return this == UNSEEN
        ? Arrays.stream(values()).filter(kind -> kind.accepts(text)).findFirst().orElseThrow()
        : STRING;
  }

  private boolean accepts(String text) {
    return form.matcher(text).matches()
        && switch (this) {
          case INTEGER ->
              text.length() <= SAFE_LONG_LENGTH || new BigInteger(text).bitLength() < Long.SIZE;
          case DATE, LOCAL_DATE_TIME -> isRealDay(text);
          case ZONED_DATE_TIME -> isRealDay(text) && staysInRange(text);
          default -> true;
        };
  }

  private static boolean isRealDay(String text) {
    int year = Integer.parseInt(text, 0, 4, 10);
    Month month = Month.of(Integer.parseInt(text, 5, 7, 10));
    return year > 0 && Integer.parseInt(text, 8, 10, 10) <= month.length(Year.isLeap(year));
  }

  /** An offset can carry the first or the last year out of BigQuery's range. */
  private static boolean staysInRange(String text) {
    if (!text.startsWith("0001") && !text.startsWith("9999")) {
      return true;
    }
    int year = OffsetDateTime.parse(text).withOffsetSameInstant(ZoneOffset.UTC).getYear();
    return year >= 1 && year <= 9999;
  }

  /** The patterns that several kinds share. */
  private static final class Parts {
    static final String DAY = "\\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[1-3]\\d)";
    static final String CLOCK = "(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{1,6})?";
    static final String ZONE = "(?:Z|[-+](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))";
  }
}
