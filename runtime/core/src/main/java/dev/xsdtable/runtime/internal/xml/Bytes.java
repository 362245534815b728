package dev.xsdtable.runtime.internal.xml;

import static dev.xsdtable.runtime.internal.row.wire.Words.HIGH;
import static dev.xsdtable.runtime.internal.row.wire.Words.ONES;

import dev.xsdtable.runtime.internal.row.wire.Words;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Searches in UTF-8 text, eight bytes at a time. Most bytes of the input pass through these loops
 * on one thread, so they must cost a small fraction of a parse. Ranges exclude their end, and a
 * search that finds nothing returns -1.
 */
public final class Bytes {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** As many as a byte can count. */
  private static final int WORDS_IN_A_BLOCK = 255;

  private static final long EVEN_BYTES = 0x00FF00FF00FF00FFL;

  private Bytes() {}

  /** Returns the first place of an ASCII character. */
  public static int indexOf(byte[] text, int from, int to, char c) {
    int i = from;
    for (; i < to - 7; i += 8) {
      long hits = Words.equal(word(text, i), c);
      if (hits != 0) {
        return i + Words.first(hits);
      }
    }
    for (; i < to; i++) {
      if (text[i] == c) {
        return i;
      }
    }
    return -1;
  }

  /** Returns the first place of an ASCII string. */
  public static int indexOf(byte[] text, int from, int to, String ascii) {
    int i = indexOf(text, from, to, ascii.charAt(0));
    while (i >= 0 && !startsWith(text, i, to, ascii)) {
      i = indexOf(text, i + 1, to, ascii.charAt(0));
    }
    return i;
  }

  /** Returns the first place of an end tag that has this name, and no space after it. */
  public static int indexOfEndTag(byte[] text, int from, int to, byte[] name) {
    int length = name.length;
    int at = nearEndTag(text, from, to, length, name[length - 1]);
    while (at + length + 2 < to) {
      if (text[at + 1] == '/'
          && text[at] == '<'
          && text[at + length + 2] == '>'
          && Arrays.equals(text, at + 2, at + 2 + length, name, 0, length)) {
        return at;
      }
      at = nearEndTag(text, at + 1, to, length, name[length - 1]);
    }
    return -1;
  }

  /** Passes over the places where no end tag starts whose name has this length and last byte. */
  private static int nearEndTag(byte[] text, int from, int to, int length, byte last) {
    long lasts = ONES * (last & 0xFF);
    int i = from;
    for (int stop = to - length - 9; i < stop; i += 8) {
      long hits =
          Words.equal((word(text, i + 1) ^ (ONES * '/')) | (word(text, i + length + 1) ^ lasts), 0);
      if (hits != 0) {
        return i + Words.first(hits);
      }
    }
    return i;
  }

  /** Returns the last place of an ASCII character. */
  public static int lastIndexOf(byte[] text, int from, int to, char c) {
    for (int i = to - 1; i >= from; i--) {
      if (text[i] == c) {
        return i;
      }
    }
    return -1;
  }

  /** Returns whether the range starts with an ASCII string. */
  public static boolean startsWith(byte[] text, int from, int to, String ascii) {
    if (to - from < ascii.length()) {
      return false;
    }
    for (int i = 0; i < ascii.length(); i++) {
      if (text[from + i] != ascii.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the arrays end to end. */
  public static byte[] concat(byte[]... parts) {
    int length = 0;
    for (byte[] part : parts) {
      length += part.length;
    }
    byte[] all = Arrays.copyOf(parts[0], length);
    for (int i = 1, at = parts[0].length; i < parts.length; at += parts[i++].length) {
      System.arraycopy(parts[i], 0, all, at, parts[i].length);
    }
    return all;
  }

  /** Returns the first byte that is not ASCII. */
  public static int indexOfNonAscii(byte[] text, int from, int to) {
    int i = from;
    for (; i < to - 31; i += 32) {
      long any = word(text, i) | word(text, i + 8) | word(text, i + 16) | word(text, i + 24);
      if ((any & HIGH) != 0) {
        break;
      }
    }
    for (; i < to; i++) {
      if (text[i] < 0) {
        return i;
      }
    }
    return -1;
  }

  /** Counts line ends as XML does: LF, CR LF, or CR alone. */
  public static int countLineEnds(byte[] text, int from, int to) {
    int count = 0;
    int i = from;
    while (i < to - 8) {
      int end = i + 8 * Math.min(WORDS_IN_A_BLOCK, (to - 1 - i) / 8);
      count += countLineEndsInBlock(text, i, end);
      i = end;
    }
    for (; i < to; i++) {
      if (text[i] == '\n' || (text[i] == '\r' && (i + 1 == to || text[i + 1] != '\n'))) {
        count++;
      }
    }
    return count;
  }

  /**
   * Keeps a count in each byte of a word. The loops have no branch, so that the compiler can make
   * vector instructions of them. It may look at the byte after the block.
   */
  private static int countLineEndsInBlock(byte[] text, int from, int to) {
    long counts = 0;
    long returns = 0;
    for (int i = from; i < to; i += 8) {
      counts += Words.everyEqual(word(text, i), '\n') >>> 7;
      returns |= Words.everyEqual(word(text, i), '\r');
    }
    return sumOfBytes(counts) + (returns == 0 ? 0 : countLoneReturns(text, from, to));
  }

  private static int countLoneReturns(byte[] text, int from, int to) {
    long counts = 0;
    for (int i = from; i < to; i += 8) {
      long returns = Words.everyEqual(word(text, i), '\r');
      counts += (returns & ~Words.everyEqual(word(text, i + 1), '\n')) >>> 7;
    }
    return sumOfBytes(counts);
  }

  private static int sumOfBytes(long word) {
    long pairs = (word & EVEN_BYTES) + ((word >>> 8) & EVEN_BYTES);
    return (int) ((pairs * 0x0001000100010001L) >>> 48);
  }

  /** Counts characters, which is to say the bytes that do not continue one. */
  public static int countCharacters(byte[] text, int from, int to) {
    int count = to - from;
    int i = from;
    for (; i < to - 7; i += 8) {
      long word = word(text, i);
      count -= Long.bitCount(word & ~(word << 1) & HIGH);
    }
    for (; i < to; i++) {
      count -= continues(text[i]) ? 1 : 0;
    }
    return count;
  }

  /** Returns whether a byte is part of a character that began before it. */
  public static boolean continues(byte b) {
    return (b & 0xC0) == 0x80;
  }

  /** Returns the first {@code <} or {@code >}. */
  static int indexOfAngle(byte[] text, int from, int to) {
    int i = from;
    for (; i < to - 7; i += 8) {
      long hits = Words.equal(word(text, i) | (ONES * 2), '>');
      if (hits != 0) {
        return i + Words.first(hits);
      }
    }
    for (; i < to; i++) {
      if ((text[i] | 2) == '>') {
        return i;
      }
    }
    return -1;
  }

  /**
   * Returns the first {@code <} that might begin {@code <!}, {@code <?}, or a start or end tag
   * whose name has this length, first byte and last byte. It passes over no such place.
   */
  static int indexOfCandidate(byte[] text, int from, int to, int length, byte first, byte last) {
    long firsts = ONES * (first & 0xFF);
    long lasts = ONES * (last & 0xFF);
    int i = from;
    for (int stop = to - length - 9; i < stop; i += 8) {
      long word = word(text, i);
      long next = word(text, i + 1);
      // '!' and '?' have bit 6 clear, unlike letters, and bits 1 and 4 equal, unlike '/'.
      long section =
          (word ^ (ONES * '<')) | (next & (ONES * 0x40)) | ((next ^ (next >>> 3)) & (ONES * 2));
      // '<' and '/' differ only in the bits 0x13, so one test finds the name in both kinds of tag.
      long name =
          ((word | (ONES * 0x13)) ^ (ONES * 0x3F))
              | (next ^ firsts)
              | (word(text, i + length) ^ lasts);
      for (long hits = Words.equal(section, 0) | Words.equal(name, 0);
          hits != 0;
          hits &= hits - 1) {
        int at = i + Words.first(hits);
        int tag = text[at] == '/' && at > from ? at - 1 : at;
        if (text[tag] == '<') {
          return tag;
        }
      }
    }
    return indexOf(text, Math.max(from, i - 1), to, '<');
  }

  private static long word(byte[] text, int at) {
    return (long) WORDS.get(text, at);
  }

  /**
   * Returns how many bytes a character of UTF-8 has that starts so: as many as that has leading
   * ones.
   */
  public static int lengthOfCharacter(byte first) {
    return first >= 0 ? 1 : Math.min(4, Integer.numberOfLeadingZeros(~first << 24));
  }
}
