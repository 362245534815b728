package dev.xsdtable.runtime.internal.row.value;

import dev.xsdtable.runtime.internal.row.wire.Words;
import java.util.stream.LongStream;

/**
 * Reads the numbers that most files hold, without allocating: a sign, then up to 18 digits and
 * perhaps a point. Whatever it declines goes to {@link Numbers}.
 */
final class ShortNumber {
  static final int MAX_LENGTH = 18;

  private static final long[] POWERS_OF_TEN =
      LongStream.iterate(1, n -> 10 * n).limit(16).toArray();

  /** The digits as one integer, with their sign. */
  long digits;

  /** How many of them follow the point, or -1 if there is none. */
  int scale;

  /** Returns whether the text, which is not empty, is such a number. */
  boolean read(char[] text, int start, int end) {
    char first = text[start];
    int from = first == '-' || first == '+' ? start + 1 : start;
    if (end - from > MAX_LENGTH) {
      return false;
    }
    long value = 0;
    int point = -1;
    for (int i = from; i < end; i++) {
      int digit = text[i] - '0';
      if (digit >= 0 && digit <= 9) {
        value = value * 10 + digit;
      } else if (text[i] == '.' && point < 0) {
        point = i;
      } else {
        return false;
      }
    }
    digits = first == '-' ? -value : value;
    scale = point < 0 ? -1 : end - point - 1;
    return end - from > (point < 0 ? 0 : 1);
  }

  /** Reads UTF-8 that is not empty. It declines more, such as a plus sign or a point at an end. */
  boolean read(byte[] text, int start, int end) {
    boolean negative = text[start] == '-';
    int from = negative ? start + 1 : start;
    int length = end - from;
    if (length < 1 || length > 16) {
      return false;
    }
    // Hot: finds the point and adds the digits up a word at a time.
    int point = Words.first(Words.equal(Words.at(text, from), '.'));
    long value;
    if (point < Math.min(length, 8)) {
      scale = length - point - 1;
      long whole = point == 0 ? -1 : digits(text, from, point);
      long fraction = scale == 0 ? -1 : digits(text, from + point + 1, scale);
      value = (whole | fraction) < 0 ? -1 : whole * POWERS_OF_TEN[scale] + fraction;
    } else {
      scale = -1;
      value = digits(text, from, length);
    }
    digits = negative ? -value : value;
    return value >= 0;
  }

  /** Returns the value of 1 to 16 digits, or a negative number if any is none. */
  static long digits(byte[] text, int from, int count) {
    if (count <= 8) {
      return digits(Words.at(text, from), count);
    }
    long high = digits(Words.at(text, from), count - 8);
    long low = digits(Words.at(text, from + count - 8), 8);
    return (high | low) < 0 ? -1 : high * 100_000_000 + low;
  }

  /** Returns the value of the first 1 to 8 bytes of a word, or -1 if any is not a digit. */
  private static long digits(long word, int count) {
    long ones = (word ^ (Words.ONES * '0')) << (64 - 8 * count);
    long tens = (ones * 10 + (ones >>> 8)) & 0x00FF00FF00FF00FFL;
    long thousands = (tens * 100 + (tens >>> 16)) & 0x0000FFFF0000FFFFL;
    long value = (thousands * 10_000 + (thousands >>> 32)) & 0xFFFFFFFFL;
    return ((ones | (ones + Words.ONES * 0x76)) & Words.HIGH) == 0 ? value : -1;
  }
}
