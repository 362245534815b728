package dev.xsdtable.testing.internal.rows;

import com.google.protobuf.ByteString;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;

/** What each column type can hold. Each method returns the value as stored, or throws BadRow. */
final class Values {
  private static final long MIN_DAY = -719_162;
  private static final long MAX_DAY = 2_932_896;
  private static final long MIN_MICROS = -62_135_596_800_000_000L;
  private static final long MAX_MICROS = 253_402_300_799_999_999L;

  private Values() {}

  static String string(Column column, String text) {
    checkLength(column, text.codePointCount(0, text.length()));
    return text;
  }

  static ByteString bytes(Column column, ByteString bytes) {
    checkLength(column, bytes.size());
    return bytes;
  }

  private static void checkLength(Column column, int length) {
    if (column.maxLength() > 0 && length > column.maxLength()) {
      throw new BadRow(
          column,
          "%s(%s) has maximum length %s but got a value with length %s"
              .formatted(column.type(), column.maxLength(), column.maxLength(), length));
    }
  }

  /** Negative zero is stored as zero. */
  static double float64(double value) {
    return value == 0 ? 0.0 : value;
  }

  /** Rounds to the column's scale, as the service silently does, and then checks the range. */
  static BigDecimal decimal(Column column, BigDecimal value) {
    BigDecimal rounded = value.setScale(column.scale(), column.rounding());
    boolean fits;
    if (column.precision() > 0) {
      fits = rounded.precision() <= column.precision();
    } else if (column.type() == ColumnType.NUMERIC) {
      fits = rounded.precision() <= 38;
    } else {
      fits = rounded.unscaledValue().bitLength() < 256;
    }
    if (!fits) {
      throw new BadRow(column, column.type() + " value is out of range: " + value.toPlainString());
    }
    BigDecimal shortest = rounded.stripTrailingZeros();
    return shortest.scale() < 0 ? shortest.setScale(0) : shortest;
  }

  static LocalDate date(Column column, long epochDay) {
    if (epochDay < MIN_DAY || epochDay > MAX_DAY) {
      throw new BadRow(column, "Date field value is out of range: " + epochDay);
    }
    return LocalDate.ofEpochDay(epochDay);
  }

  static Instant timestamp(Column column, long micros) {
    if (micros < MIN_MICROS || micros > MAX_MICROS) {
      throw new BadRow(column, "Timestamp field value is out of range: " + micros);
    }
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }

  /** Unpacks 5 bits of hour, 6 of minute, 6 of second and 20 of microsecond. */
  static LocalTime packedTime(Column column, long packed) {
    long hour = packed >>> 32;
    int minute = (int) (packed >>> 26) & 63;
    int second = (int) (packed >>> 20) & 63;
    int micros = (int) packed & 0xFFFFF;
    if (hour > 23 || minute > 59 || second > 59 || micros > 999_999) {
      throw BadRow.invalid(column, packed);
    }
    return LocalTime.of((int) hour, minute, second, micros * 1000);
  }

  /** Unpacks 14 bits of year, 4 of month and 5 of day, above the 37 of a time. */
  static LocalDateTime packedDateTime(Column column, long packed) {
    long year = packed >>> 46;
    if (year < 1 || year > 9999) {
      throw BadRow.invalid(column, packed);
    }
    try {
      return LocalDate.of((int) year, (int) (packed >>> 42) & 15, (int) (packed >>> 37) & 31)
          .atTime(packedTime(column, packed & ((1L << 37) - 1)));
    } catch (DateTimeException e) {
      throw BadRow.invalid(column, packed);
    }
  }
}
