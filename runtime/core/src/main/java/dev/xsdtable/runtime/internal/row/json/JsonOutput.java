package dev.xsdtable.runtime.internal.row.json;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.xsdtable.runtime.internal.row.wire.ByteOutput;
import dev.xsdtable.runtime.internal.row.wire.Words;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** JSON text as UTF-8 bytes, with the spelling of each kind of value. Not thread-safe. */
public final class JsonOutput extends ByteOutput {
  /** For each byte, 0 or the letter of its escape. */
  private static final byte[] ESCAPES = new byte[256];

  /** A longer string gets its room at once: a buffer that doubles takes three times as much. */
  private static final int LONG_TEXT = 1 << 20;

  private static final int MAX_ESCAPE = 6;
  private static final byte[] HEX = "0123456789abcdef".getBytes(US_ASCII);

  /** The two digits of each number below 100. */
  private static final byte[] PAIRS = new byte[200];

  private static final long[] POWERS_OF_TEN = new long[19];

  static {
    for (int c = 0; c < ' '; c++) {
      ESCAPES[c] = 'u';
    }
    ESCAPES['"'] = '"';
    ESCAPES['\\'] = '\\';
    ESCAPES['\n'] = 'n';
    ESCAPES['\r'] = 'r';
    ESCAPES['\t'] = 't';
    for (int i = 0; i < 100; i++) {
      PAIRS[2 * i] = HEX[i / 10];
      PAIRS[2 * i + 1] = HEX[i % 10];
    }
    POWERS_OF_TEN[0] = 1;
    for (int i = 1; i < POWERS_OF_TEN.length; i++) {
      POWERS_OF_TEN[i] = POWERS_OF_TEN[i - 1] * 10;
    }
  }

  /** Appends an ASCII character. */
  public void write(char c) {
    reserve(1)[size++] = (byte) c;
  }

  void write(byte[] bytes) {
    writeRaw(bytes, 0, bytes.length);
  }

  /** Returns the content in words of eight bytes, two at least, for {@link #writePadded}. */
  long[] toWords() {
    long[] words = new long[Math.max(2, (size + 7) / 8)];
    byte[] padded = Arrays.copyOf(buffer, 8 * words.length);
    Arrays.setAll(words, i -> (long) LONGS.get(padded, 8 * i));
    return words;
  }

  /** Appends a character and a short text. Whole words are stored sooner than bytes are copied. */
  void writePadded(char first, long[] words, int length) {
    byte[] to = reserve(1 + 8 * words.length);
    int at = size + 1;
    to[at - 1] = (byte) first;
    LONGS.set(to, at, words[0]);
    LONGS.set(to, at + 8, words[1]);
    for (int i = 2; i < words.length; i++) {
      LONGS.set(to, at + 8 * i, words[i]);
    }
    size = at + length;
  }

  void writeAscii(String text) {
    write(text.getBytes(US_ASCII));
  }

  /** Appends text as a JSON string. */
  public void writeString(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    writeString(utf8, 0, utf8.length);
  }

  /** Appends a JSON object whose members are strings, or lists of them. */
  public void writeStrings(Map<String, ?> members) {
    char separator = '{';
    for (Map.Entry<String, ?> member : members.entrySet()) {
      write(separator);
      separator = ',';
      writeString(member.getKey());
      write(':');
      if (member.getValue() instanceof List<?> items) {
        write('[');
        for (int i = 0; i < items.size(); i++) {
          writeAscii(i == 0 ? "" : ",");
          writeString(String.valueOf(items.get(i)));
        }
        write(']');
      } else {
        writeString(String.valueOf(member.getValue()));
      }
    }
    writeAscii(members.isEmpty() ? "{}" : "}");
  }

  void writeString(byte[] utf8, int offset, int length) {
    if (length > LONG_TEXT) {
      reserve(escapedLength(utf8, offset, offset + length) + LONG_TEXT);
    }
    int end = offset + length;
    byte[] to = reserve(length + 2 + Long.BYTES);
    int out = size;
    to[out++] = '"';
    // Hot loop: copies whole words as if nothing needed an escape, and finds out afterwards.
    int at = offset;
    while (at < end) {
      long word = Words.at(utf8, at);
      LONGS.set(to, out, word);
      long special = Words.below(word, ' ') | Words.equal(word, '"') | Words.equal(word, '\\');
      if (special == 0 || at + Words.first(special) >= end) {
        at += 8;
        out += 8;
      } else {
        at += Words.first(special) + 1;
        size = out + Words.first(special);
        to = reserve(MAX_ESCAPE + end - at + 1 + Long.BYTES);
        out = putEscape(to, size, utf8[at - 1]);
      }
    }
    out -= at - end;
    to[out] = '"';
    size = out + 1;
  }

  private static int escapedLength(byte[] utf8, int start, int end) {
    int length = 0;
    for (int i = start; i < end; i++) {
      byte escape = ESCAPES[utf8[i] & 0xFF];
      length += escape == 0 ? 1 : escape == 'u' ? MAX_ESCAPE : 2;
    }
    return length;
  }

  private static int putEscape(byte[] to, int at, byte b) {
    to[at] = '\\';
    to[at + 1] = ESCAPES[b];
    if (ESCAPES[b] != 'u') {
      return at + 2;
    }
    to[at + 2] = '0';
    to[at + 3] = '0';
    to[at + 4] = HEX[b >> 4];
    to[at + 5] = HEX[b & 0xF];
    return at + MAX_ESCAPE;
  }

  /** Appends an integer other than {@link Long#MIN_VALUE}. */
  void writeLong(long value) {
    if (value < 0) {
      write('-');
    }
    long rest = Math.abs(value);
    if (rest < 100_000_000) {
      writeSmall(rest);
      return;
    }
    // 1233 / 4096 is log10(2), so this is the count of digits, or one less.
    int count = ((64 - Long.numberOfLeadingZeros(rest)) * 1233) >> 12;
    writeDigits(rest, rest < POWERS_OF_TEN[count] ? count : count + 1);
  }

  /** Appends up to eight digits without a branch: it divides in all the lanes of a word at once. */
  private void writeSmall(long value) {
    long high = value / 10_000;
    long fours = high | ((value - high * 10_000) << 32);
    long hundreds = ((fours * 10_486) >>> 20) & 0x0000007F0000007FL;
    long twos = hundreds | ((fours - hundreds * 100) << 16);
    long tens = ((twos * 103) >>> 10) & 0x000F000F000F000FL;
    long digits = tens | ((twos - tens * 10) << 8);
    int zeros = Long.numberOfTrailingZeros(digits | (1L << 56)) / 8;
    LONGS.set(reserve(Long.BYTES), size, (digits + Words.ONES * '0') >>> (8 * zeros));
    size += Long.BYTES - zeros;
  }

  /**
   * Appends {@code digits} / 10^{@code scale}, without trailing fraction zeros.
   *
   * @return whether that took a point
   */
  boolean writeDecimal(long digits, int scale) {
    if (digits < 0) {
      write('-');
    }
    long whole = Math.abs(digits) / POWERS_OF_TEN[scale];
    long fraction = Math.abs(digits) - whole * POWERS_OF_TEN[scale];
    writeLong(whole);
    if (fraction != 0) {
      write('.');
      writeDigits(fraction, scale);
      while (buffer[size - 1] == '0') {
        size--;
      }
    }
    return fraction != 0;
  }

  /** Appends the shortest number that reads as this double, or a string for one that is none. */
  void writeDouble(double value) {
    double magnitude = Math.abs(value);
    if (magnitude >= 1e-3 && magnitude < 1e7) {
      // Up to 15 digits, only one decimal reads as a given double, so this one is the shortest.
      long digits = Math.round(value * 1e8);
      if ((double) digits / 1e8 == value) {
        if (!writeDecimal(digits, 8)) {
          write('.');
          write('0');
        }
        return;
      }
    }
    if (Double.isFinite(value)) {
      writeAscii(NumberOutput.toString(value, true));
    } else {
      writeString(Double.toString(value));
    }
  }

  /** Appends {@code 2024-02-29}. */
  void writeDate(LocalDate date) {
    byte[] to = reserve(10);
    int at = size;
    putPair(to, at, date.getYear() / 100);
    putPair(to, at + 2, date.getYear() % 100);
    to[at + 4] = '-';
    putPair(to, at + 5, date.getMonthValue());
    to[at + 7] = '-';
    putPair(to, at + 8, date.getDayOfMonth());
    size = at + 10;
  }

  /** Appends {@code 12:34:56}, with three or six digits of fraction where they are needed. */
  void writeTime(int secondOfDay, int micro) {
    byte[] to = reserve(8);
    int at = size;
    putPair(to, at, secondOfDay / 3600);
    to[at + 2] = ':';
    putPair(to, at + 3, secondOfDay / 60 % 60);
    to[at + 5] = ':';
    putPair(to, at + 6, secondOfDay % 60);
    size = at + 8;
    if (micro != 0) {
      write('.');
      writeDigits(micro, 6);
      size -= micro % 1000 == 0 ? 3 : 0;
    }
  }

  private void writeDigits(long value, int count) {
    byte[] to = reserve(count);
    int at = size + count;
    for (; at - size >= 2; at -= 2) {
      long rest = value / 100;
      putPair(to, at - 2, (int) (value - rest * 100));
      value = rest;
    }
    if (at > size) {
      to[size] = (byte) ('0' + value);
    }
    size += count;
  }

  private static void putPair(byte[] to, int at, int value) {
    to[at] = PAIRS[2 * value];
    to[at + 1] = PAIRS[2 * value + 1];
  }

  /** Returns the text written so far. */
  @Override
  public String toString() {
    return new String(buffer, 0, size, UTF_8);
  }
}
