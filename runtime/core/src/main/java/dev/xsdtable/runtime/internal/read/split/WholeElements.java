package dev.xsdtable.runtime.internal.read.split;

import java.util.Arrays;

/** Where the elements that the splitter has taken whole end, so that nobody need search again. */
final class WholeElements {
  private long[] starts = new long[16];
  private int[] lengths = new int[16];
  private int size;

  /** Adds an element after the others, by its offset in the document. */
  void add(long start, int length) {
    if (size == starts.length) {
      starts = Arrays.copyOf(starts, 4 * size);
      lengths = Arrays.copyOf(lengths, 4 * size);
    }
    starts[size] = start;
    lengths[size++] = length;
  }

  /** Returns the length of the element that starts at an offset, or 0. */
  int lengthAt(long start) {
    int found = Arrays.binarySearch(starts, 0, size, start);
    return found < 0 ? 0 : lengths[found];
  }
}
