package dev.xsdtable.runtime.internal.row.wire;

/**
 * Eight bytes of an array as one number, the first lowest, and tests on all eight at once. A test
 * answers with the high bit of each byte, and is exact only up to the first byte that passes it.
 */
public final class Words {
  /** Multiplied by a byte, this repeats it eight times. */
  public static final long ONES = 0x0101010101010101L;

  /** The high bit of each byte. */
  public static final long HIGH = 0x8080808080808080L;

  private Words() {}

  /** Returns the word at a place. Past the end of the array, its bytes are zero. */
  public static long at(byte[] bytes, int at) {
    return at <= bytes.length - 8 ? (long) ByteOutput.LONGS.get(bytes, at) : nearEnd(bytes, at);
  }

  private static long nearEnd(byte[] bytes, int at) {
    long word = 0;
    for (int i = bytes.length - 1; i >= at; i--) {
      word = word << 8 | (bytes[i] & 0xFF);
    }
    return word;
  }

  /** Returns the first word of a range, with zeros past the range's end. */
  public static long head(byte[] bytes, int start, int end) {
    long word = at(bytes, start);
    return end - start >= 8 ? word : word & ((1L << (8 * (end - start))) - 1);
  }

  /** Tests for a byte. */
  public static long equal(long word, int value) {
    return below(word ^ (ONES * value), 1);
  }

  /** Tests for a byte, exactly in all eight places. */
  public static long everyEqual(long word, int value) {
    long difference = word ^ (ONES * value);
    return ~(((difference & ~HIGH) + ~HIGH) | difference) & HIGH;
  }

  /** Tests for the bytes below a bound of at most 128. */
  public static long below(long word, int bound) {
    return (word - ONES * bound) & ~word & HIGH;
  }

  /** Returns the position of the first byte that is not zero, or 8. */
  public static int first(long word) {
    return Long.numberOfTrailingZeros(word) >>> 3;
  }
}
