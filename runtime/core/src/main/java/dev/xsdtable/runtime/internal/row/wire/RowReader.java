package dev.xsdtable.runtime.internal.row.wire;

/** A cursor over bytes that a {@link RowWriter} wrote. It trusts them, and allocates nothing. */
public final class RowReader {
  private byte[] bytes = new byte[0];
  private int position;
  private int wireType;

  /** Moves to a position in other bytes. */
  public RowReader open(byte[] bytes, int position) {
    this.bytes = bytes;
    this.position = position;
    return this;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int position() {
    return position;
  }

  public void moveTo(int position) {
    this.position = position;
  }

  /** Reads a tag, and returns its field number. */
  public int readField() {
    int tag = readLength();
    wireType = tag & 7;
    return tag >>> 3;
  }

  /** Passes over the value of the field whose tag was just read. */
  public void skipValue() {
    if (wireType == RowWriter.DELIMITED) {
      int length = readLength();
      position += length;
    } else if (wireType == RowWriter.FIXED64) {
      position += Long.BYTES;
    } else {
      int at = position;
      while (bytes[at] < 0) {
        at++;
      }
      position = at + 1;
    }
  }

  /** Reads the length of a string, a decimal or a RECORD, and stops at its content. */
  public int readLength() {
    byte first = bytes[position];
    if (first >= 0) {
      position++;
      return first;
    }
    return (int) readVarint();
  }

  public long readVarint() {
    int at = position;
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte b = bytes[at++];
      value |= (b & 0x7FL) << shift;
      if (b >= 0) {
        position = at;
        return value;
      }
    }
  }

  public double readDouble() {
    long bits = (long) ByteOutput.LONGS.get(bytes, position);
    position += Long.BYTES;
    return Double.longBitsToDouble(bits);
  }

  /**
   * Returns one 64-bit word of a little-endian two's complement integer of {@code length} bytes at
   * the cursor, which stays. Words past its end repeat its sign.
   */
  public long peekWord(int word, int length) {
    int from = position + word * Long.BYTES;
    int count = position + length - from;
    if (count <= 0) {
      return bytes[position + length - 1] >> 7;
    }
    if (from + Long.BYTES <= bytes.length) {
      int unused = Math.max(0, 64 - 8 * count);
      return ((long) ByteOutput.LONGS.get(bytes, from) << unused) >> unused;
    }
    long value = bytes[from + count - 1];
    for (int i = count - 2; i >= 0; i--) {
      value = (value << 8) | (bytes[from + i] & 0xFF);
    }
    return value;
  }
}
