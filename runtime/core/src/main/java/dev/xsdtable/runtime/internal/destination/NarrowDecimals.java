package dev.xsdtable.runtime.internal.destination;

import dev.xsdtable.runtime.internal.row.BadRecordException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.Supplier;

/** Fits BIGNUMERIC into DECIMAL(38,18), since DuckDB and Spark take no more than 38 digits. */
public final class NarrowDecimals {
  public static final int PRECISION = 38;

  /** The digits after the point that a BIGNUMERIC keeps. */
  public static final int SCALE = 18;

  private NarrowDecimals() {}

  /**
   * Returns a value with its finer digits dropped, which the caller must count.
   *
   * @param destination whose DECIMAL it is, for the message
   * @throws BadRecordException if it is too large
   */
  public static BigDecimal narrow(BigDecimal value, String destination, Supplier<String> column) {
    BigDecimal narrowed = value.setScale(SCALE, RoundingMode.DOWN);
    if (narrowed.precision() > PRECISION) {
      throw new BadRecordException(
          column.get(),
          ("\"" + value.stripTrailingZeros().toPlainString() + "\" is too large for " + destination)
              + "'s DECIMAL(38,18); map it to NUMERIC or STRING");
    }
    return narrowed;
  }
}
