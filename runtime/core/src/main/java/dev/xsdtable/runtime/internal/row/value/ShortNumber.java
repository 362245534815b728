package dev.xsdtable.runtime.internal.row.value;

/**
 * Reads the numbers that most files hold, without allocating: a sign, then up to 18 digits and
 * perhaps a point. Whatever it declines goes to {@link Numbers}.
 */
final class ShortNumber {
  static final int MAX_LENGTH = 18;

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
}
