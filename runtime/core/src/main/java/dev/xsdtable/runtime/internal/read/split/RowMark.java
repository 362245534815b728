package dev.xsdtable.runtime.internal.read.split;

/**
 * The processing instruction that stands for the rows that a chunk's opening leaves out. It lets
 * the chunk see that context comes after rows of an earlier chunk.
 */
public final class RowMark {
  private static final String TARGET = "xsdtable-rows";

  private RowMark() {}

  /** Returns the tables' marks in an instruction, or 0 if it is not one of these. */
  public static long read(String target, String data) {
    return target.equals(TARGET) && data.matches("[0-9a-f]{1,16}")
        ? Long.parseUnsignedLong(data, 16)
        : 0;
  }

  static long read(String instruction) {
    String[] words = instruction.substring(2, instruction.length() - 2).split(" ", 2);
    return words.length == 2 ? read(words[0], words[1]) : 0;
  }

  static String write(long marks) {
    return "<?" + TARGET + " " + Long.toHexString(marks) + "?>";
  }
}
