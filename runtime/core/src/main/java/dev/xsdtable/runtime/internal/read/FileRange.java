package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.internal.xml.Position;
import java.io.Serializable;

/**
 * A stretch of a file that can be converted on its own, on any machine.
 *
 * @param start the offset of its first stored byte
 * @param end the offset after its last stored byte
 * @param position the line and column at which it starts
 * @param before the text that stands for all before it: DOCTYPE, open elements and context
 * @param after the end tags of the elements that are open at its end
 * @param whole whether it is the whole file, which may then be packed, or in any encoding
 */
public record FileRange(
    long start, long end, Position position, String before, String after, boolean whole)
    implements Serializable {
  /** Returns the one piece of a file of this size that is not split. */
  public static FileRange whole(long size) {
    return new FileRange(0, size, Position.START, "", "", true);
  }

  /** Returns whether no other range of its file comes before it. */
  public boolean isFirst() {
    return position.equals(Position.START);
  }
}
