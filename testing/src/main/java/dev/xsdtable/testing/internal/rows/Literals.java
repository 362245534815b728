package dev.xsdtable.testing.internal.rows;

import com.google.protobuf.ByteString;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Values written as text, as load jobs and the Write API's string fields take them. */
final class Literals {
  private static final String DATE = "(?<y>\\d{4})-(?<mo>\\d\\d?)-(?<d>\\d\\d?)";
  private static final String TIME =
      "(?<h>\\d\\d?):(?<mi>\\d\\d?)(?::(?<s>\\d\\d?)(?:\\.(?<f>\\d{1,6}))?)?";
  private static final String DATETIME = DATE + "(?:[ Tt]" + TIME + ")?";
  private static final Pattern DATE_TEXT = Pattern.compile(DATE);
  private static final Pattern TIME_TEXT = Pattern.compile(TIME);
  private static final Pattern DATETIME_TEXT = Pattern.compile(DATETIME);
  private static final Pattern TIMESTAMP_TEXT =
      Pattern.compile(DATETIME + " ?(?:[Zz]|UTC|(?<zone>[+-]\\d\\d(?::?\\d\\d)?))?");
  private static final Pattern INTEGER = Pattern.compile("[+-]?\\d+");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d{1,3})?");

  private Literals() {}

  /** Returns the stored value of a text in a column of any type but RECORD. */
  static Object parse(Column column, String text) {
    try {
      return switch (column.type()) {
        case STRING, GEOGRAPHY -> Values.string(column, text);
        case BYTES -> Values.bytes(column, ByteString.copyFrom(Base64.getDecoder().decode(text)));
        case INT64 -> Long.parseLong(match(INTEGER, text).group());
        case FLOAT64 -> float64(text);
        case BOOL -> bool(text);
        case NUMERIC, BIGNUMERIC -> decimal(column, text);
        case DATE -> date(match(DATE_TEXT, text));
        case TIME -> time(match(TIME_TEXT, text));
        case DATETIME -> dateTime(match(DATETIME_TEXT, text));
        case TIMESTAMP -> Values.timestamp(column, micros(text));
        case JSON -> JsonValues.normalize(column, text);
        case RECORD -> throw new BadRow(column, "Flat value specified for record field");
      };
    } catch (IllegalArgumentException | ArithmeticException | DateTimeException e) {
      throw BadRow.invalid(column, '"' + text + '"');
    }
  }

  private static Matcher match(Pattern pattern, String text) {
    Matcher match = pattern.matcher(text);
    if (!match.matches()) {
      throw new IllegalArgumentException();
    }
    return match;
  }

  private static double float64(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "nan" -> Double.NaN;
      case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> Values.float64(Double.parseDouble(match(NUMBER, text).group()));
    };
  }

  private static boolean bool(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "t", "yes", "y", "1" -> true;
      case "false", "f", "no", "n", "0" -> false;
      default -> throw new IllegalArgumentException();
    };
  }

  private static BigDecimal decimal(Column column, String text) {
    BigDecimal value = new BigDecimal(match(NUMBER, text).group());
    return Values.decimal(
        column, value.setScale(column.type().maxScale(), RoundingMode.UNNECESSARY));
  }

  private static LocalDate date(Matcher match) {
    if (part(match, "y") == 0) {
      throw new IllegalArgumentException();
    }
    return LocalDate.of(part(match, "y"), part(match, "mo"), part(match, "d"));
  }

  /** Second 60 rolls into the next minute. */
  private static Duration sinceMidnight(Matcher match) {
    String fraction = Objects.requireNonNullElse(match.group("f"), "");
    int nanos = Integer.parseInt((fraction + "000000000").substring(0, 9));
    int second = part(match, "s");
    LocalTime time = LocalTime.of(part(match, "h"), part(match, "mi"), second == 60 ? 0 : second);
    return Duration.ofSeconds(time.toSecondOfDay() + (second == 60 ? 60L : 0L), nanos);
  }

  private static LocalTime time(Matcher match) {
    return LocalTime.MIDNIGHT.plus(sinceMidnight(match));
  }

  private static LocalDateTime dateTime(Matcher match) {
    return date(match).atStartOfDay().plus(sinceMidnight(match));
  }

  /** A bare number counts seconds. */
  private static long micros(String text) {
    if (NUMBER.matcher(text).matches()) {
      return new BigDecimal(text).movePointRight(6).longValueExact();
    }
    Matcher match = match(TIMESTAMP_TEXT, text);
    ZoneOffset zone = ZoneOffset.of(Objects.requireNonNullElse(match.group("zone"), "Z"));
    return RestRows.micros(dateTime(match).toInstant(zone));
  }

  private static int part(Matcher match, String group) {
    return Integer.parseInt(Objects.requireNonNullElse(match.group(group), "0"));
  }
}
