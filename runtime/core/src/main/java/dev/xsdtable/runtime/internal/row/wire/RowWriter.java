package dev.xsdtable.runtime.internal.row.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.IntUnaryOperator;

/**
 * Writes a row in protobuf's wire format, with no descriptor and no message objects. A field is a
 * column's position, counted from 1. Not thread-safe.
 */
public final class RowWriter extends ByteOutput {
  static final int VARINT = 0;
  static final int FIXED64 = 1;
  static final int DELIMITED = 2;

  /** Room for a tag and the longest varint. */
  private static final int HEADROOM = 15;

  /** Writes a BOOL, INT64, DATE, TIME, DATETIME or TIMESTAMP. */
  public void writeVarint(int field, long value) {
    byte[] to = reserve(HEADROOM);
    int at = putTag(to, size, field, VARINT);
    size = value >>> 56 == 0 ? putShortVarint(to, at, value) : putVarint(to, at, value);
  }

  /** Writes a FLOAT64. */
  public void writeDouble(int field, double value) {
    byte[] to = reserve(HEADROOM);
    int at = putTag(to, size, field, FIXED64);
    LONGS.set(to, at, Double.doubleToLongBits(value));
    size = at + Long.BYTES;
  }

  /** Writes BYTES, or any other field with a length whose content is at hand. */
  public void writeBytes(int field, byte[] bytes) {
    writeBytes(field, bytes, 0, bytes.length);
  }

  /** Writes part of an array as a field with a length. */
  public void writeBytes(int field, byte[] bytes, int offset, int length) {
    byte[] to = reserve(HEADROOM + length);
    int at = putVarint(to, putTag(to, size, field, DELIMITED), length);
    copy(bytes, offset, to, at, length);
    size = at + length;
  }

  /** Writes a 192-bit two's complement integer as decimals want it: little-endian and shortest. */
  public void writeLittleEndian(int field, long low, long middle, long high) {
    long sign = high >> 63;
    int bits;
    if (high != sign) {
      bits = 192 - Long.numberOfLeadingZeros(high ^ sign);
    } else if (middle != sign) {
      bits = 128 - Long.numberOfLeadingZeros(middle ^ sign);
    } else {
      bits = 64 - Long.numberOfLeadingZeros(low ^ sign);
    }
    int length = bits / 8 + 1;
    byte[] to = reserve(HEADROOM + 3 * Long.BYTES);
    int at = putTag(to, size, field, DELIMITED);
    to[at++] = (byte) length;
    LONGS.set(to, at, low);
    LONGS.set(to, at + 8, middle);
    LONGS.set(to, at + 16, high);
    size = at + length;
  }

  /** Writes a STRING or JSON text that has no unpaired surrogate. */
  public void writeString(int field, String text) {
    writeBytes(field, text.getBytes(UTF_8));
  }

  /**
   * Writes characters as a STRING.
   *
   * @return false, with nothing written, if they hold half a surrogate pair, which UTF-8 cannot
   */
  public boolean writeString(int field, char[] text, int start, int end) {
    int before = size;
    int length = end - start;
    byte[] to = reserve(HEADROOM + length);
    int at = putVarint(to, putTag(to, before, field, DELIMITED), length);
    // Hot loop: copies as if all were ASCII, and finds out afterwards.
    int seen = 0;
    for (int i = 0; i < length; i++) {
      char c = text[start + i];
      seen |= c;
      to[at + i] = (byte) c;
    }
    if (seen < 0x80) {
      size = at + length;
      return true;
    }
    return writeUnicode(field, text, start, end);
  }

  private boolean writeUnicode(int field, char[] text, int start, int end) {
    int length = utf8Length(text, start, end);
    if (length < 0) {
      return false;
    }
    byte[] to = reserve(HEADROOM + length);
    int at = putVarint(to, putTag(to, size, field, DELIMITED), length);
    for (int i = start; i < end; i++) {
      int c = text[i];
      if (c < 0x80) {
        to[at++] = (byte) c;
        continue;
      }
      if (c < 0x800) {
        to[at++] = (byte) (0xC0 | (c >> 6));
      } else {
        if (Character.isSurrogate(text[i])) {
          c = Character.toCodePoint(text[i], text[i + 1]);
          i++;
          to[at++] = (byte) (0xF0 | (c >> 18));
          to[at++] = (byte) (0x80 | ((c >> 12) & 0x3F));
        } else {
          to[at++] = (byte) (0xE0 | (c >> 12));
        }
        to[at++] = (byte) (0x80 | ((c >> 6) & 0x3F));
      }
      to[at++] = (byte) (0x80 | (c & 0x3F));
    }
    size = at;
    return true;
  }

  /** Returns the bytes that the text takes, or -1 if it has an unpaired surrogate. */
  private static int utf8Length(char[] text, int start, int end) {
    int length = end - start;
    for (int i = start; i < end; i++) {
      char c = text[i];
      if (c >= 0x80) {
        length += c < 0x800 ? 1 : 2;
        if (Character.isSurrogate(c)) {
          if (i + 1 == end || !Character.isSurrogatePair(c, text[i + 1])) {
            return -1;
          }
          i++;
        }
      }
    }
    return length;
  }

  /** Appends a message's fields under new numbers, and leaves out those that get 0. */
  public void copyFields(byte[] message, int from, int to, IntUnaryOperator renumber) {
    RowReader in = new RowReader().open(message, from);
    while (in.position() < to) {
      int wireType = message[in.position()] & 7;
      int field = renumber.applyAsInt(in.readField());
      int value = in.position();
      in.skipValue();
      if (field != 0) {
        size = putTag(reserve(HEADROOM), size, field, wireType);
        writeRaw(message, value, in.position() - value);
      }
    }
  }

  /** Opens a RECORD, and returns the mark for {@link #endMessage}: where its content starts. */
  public int beginMessage(int field) {
    byte[] to = reserve(HEADROOM);
    size = putTag(to, size, field, DELIMITED) + 1;
    return size;
  }

  /** Closes the innermost open RECORD. */
  public void endMessage(int mark) {
    int length = size - mark;
    if (length < 0x80) {
      buffer[mark - 1] = (byte) length;
      return;
    }
    // One byte was left for the length. Moving the content is cheaper than measuring it first.
    int extra = (31 - Integer.numberOfLeadingZeros(length)) / 7;
    byte[] to = reserve(extra);
    System.arraycopy(to, mark, to, mark + extra, length);
    putVarint(to, mark - 1, length);
    size += extra;
  }

  private static int putTag(byte[] to, int at, int field, int wireType) {
    int tag = (field << 3) | wireType;
    if (tag < 0x80) {
      to[at] = (byte) tag;
      return at + 1;
    }
    return putVarint(to, at, tag);
  }

  /** Writes up to eight groups of seven bits without a branch, since lengths are unpredictable. */
  private static int putShortVarint(byte[] to, int at, long value) {
    long halves = (value & 0x000000000FFFFFFFL) | (value & 0x00FFFFFFF0000000L) << 4;
    long quarters = (halves & 0x00003FFF00003FFFL) | (halves & 0x0FFFC0000FFFC000L) << 2;
    long groups = (quarters & 0x007F007F007F007FL) | (quarters & 0x3F803F803F803F80L) << 1;
    int last = (63 - Long.numberOfLeadingZeros(groups | 1)) >>> 3;
    LONGS.set(to, at, groups | (Words.HIGH & ((1L << (8 * last)) - 1)));
    return at + last + 1;
  }

  private static int putVarint(byte[] to, int at, long value) {
    while ((value & ~0x7FL) != 0) {
      to[at++] = (byte) (value | 0x80);
      value >>>= 7;
    }
    to[at] = (byte) value;
    return at + 1;
  }
}
