package dev.xsdtable.runtime.internal.row.wire;

import dev.xsdtable.schema.ColumnType;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * NUMERIC and BIGNUMERIC on the wire: the value times 10^9 or 10^38, in little-endian two's
 * complement. Each way has a plain version through {@link BigInteger}, and one in {@code long}
 * words for the values that most files hold.
 */
public final class Decimals {
  /** What {@link #readExactly} returns when the value does not fit. */
  public static final long NO_FIT = Long.MIN_VALUE;

  /** The most fraction digits for which {@link #readExactly} is worth a try. */
  public static final int MOST_KEPT = 18;

  private static final int MAX_SCALE = 38;
  private static final long[] TEN_LOW = new long[MAX_SCALE + 1];
  private static final long[] TEN_HIGH = new long[MAX_SCALE + 1];

  /** For each k, the number that gives 1 when multiplied by 5^k, modulo 2^64. */
  private static final long[] FIVE_INVERSE = new long[MAX_SCALE + 1];

  static {
    TEN_LOW[0] = 1;
    FIVE_INVERSE[0] = 1;
    for (int k = 1; k <= MAX_SCALE; k++) {
      TEN_LOW[k] = TEN_LOW[k - 1] * 10;
      TEN_HIGH[k] = TEN_HIGH[k - 1] * 10 + highWord(10, TEN_LOW[k - 1]);
      FIVE_INVERSE[k] = FIVE_INVERSE[k - 1] * 0xCCCCCCCCCCCCCCCDL;
    }
  }

  private Decimals() {}

  /** Returns the fraction digits that the type holds. */
  public static int scale(ColumnType type) {
    return type == ColumnType.NUMERIC ? 9 : MAX_SCALE;
  }

  /** Writes a value that is already multiplied by its column's scale. */
  public static void write(RowWriter out, int field, BigInteger scaled) {
    out.writeBytes(field, reverse(scaled.toByteArray(), 0, scaled.bitLength() / 8 + 1));
  }

  /** Writes {@code digits} times 10^{@code power}, for a power from 0 to 38. */
  public static void write(RowWriter out, int field, long digits, int power) {
    long low = digits * TEN_LOW[power];
    long carried = highWord(digits, TEN_LOW[power]);
    long product = digits * TEN_HIGH[power];
    long middle = product + carried;
    out.writeLittleEndian(field, low, middle, topWord(digits, power, product, carried));
  }

  /** Reads the decimal of {@code length} bytes at the cursor, without trailing fraction zeros. */
  public static BigDecimal read(RowReader in, int length, int scale) {
    BigDecimal value = readUnstripped(in, length, scale).stripTrailingZeros();
    return value.scale() < 0 ? value.setScale(0) : value;
  }

  private static BigDecimal readUnstripped(RowReader in, int length, int scale) {
    // Stripping a BigInteger takes a long division for each zero.
    for (int kept = leastKept(in, length, scale); kept <= Math.min(scale, MOST_KEPT); kept++) {
      long digits = readExactly(in, length, scale - kept);
      if (digits != NO_FIT) {
        return BigDecimal.valueOf(digits, kept);
      }
    }
    return new BigDecimal(new BigInteger(reverse(in.bytes(), in.position(), length)), scale);
  }

  /**
   * Returns how many fraction digits to try first for the decimal at the cursor: two, as for money,
   * unless it must have more. Each zero that it ends in takes a zero bit.
   */
  public static int leastKept(RowReader in, int length, int scale) {
    return Math.max(2, scale - Long.numberOfTrailingZeros(in.peekWord(0, length)));
  }

  /**
   * Returns the integer of {@code length} bytes at the cursor divided by 10^{@code power}, or
   * {@link #NO_FIT} unless that is a whole {@code long}. The cursor stays.
   */
  public static long readExactly(RowReader in, int length, int power) {
    if (length > 3 * Long.BYTES) {
      return NO_FIT;
    }
    long low = in.peekWord(0, length);
    long middle = in.peekWord(1, length);
    // An exact division by 2^k * 5^k is a shift and a multiplication; multiplying back proves it.
    long shifted = power == 0 ? low : (low >>> power) | (middle << (64 - power));
    long digits = shifted * FIVE_INVERSE[power];
    long carried = highWord(digits, TEN_LOW[power]);
    long product = digits * TEN_HIGH[power];
    boolean exact =
        digits * TEN_LOW[power] == low
            && product + carried == middle
            && topWord(digits, power, product, carried) == in.peekWord(2, length);
    return exact ? digits : NO_FIT;
  }

  /** Returns the third word of {@code digits} times 10^{@code power}, given the second's terms. */
  private static long topWord(long digits, int power, long product, long carried) {
    long carry = Long.compareUnsigned(product + carried, product) < 0 ? 1 : 0;
    return Math.multiplyHigh(digits, TEN_HIGH[power]) + (carried >> 63) + carry;
  }

  /** Returns the high word of the product of a signed and an unsigned number. */
  private static long highWord(long signed, long unsigned) {
    return Math.multiplyHigh(signed, unsigned) + ((unsigned >> 63) & signed);
  }

  private static byte[] reverse(byte[] bytes, int offset, int length) {
    byte[] reversed = new byte[length];
    for (int i = 0; i < length; i++) {
      reversed[i] = bytes[offset + length - 1 - i];
    }
    return reversed;
  }
}
