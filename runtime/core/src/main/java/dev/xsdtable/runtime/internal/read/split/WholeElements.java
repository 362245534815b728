package dev.xsdtable.runtime.internal.read.split;

import java.util.Arrays;

/** Where the elements that have been taken whole end, so that nobody need search again. */
final class WholeElements {
  private long[] starts = new long[16];
  private int[] lengths = new int[16];
  private int size;

  /** The element after the last that was asked for, since they are mostly asked for in order. */
  private int next;

  /** Adds an element after the others, by where it starts. */
  void add(long start, int length) {
    if (size == starts.length) {
      starts = Arrays.copyOf(starts, 4 * size);
      lengths = Arrays.copyOf(lengths, 4 * size);
    }
    starts[size] = start;
    lengths[size++] = length;
  }

  /** Returns the length of the element that starts at a place, or 0. */
  int lengthAt(long start) {
    int hint = next;
    int found =
        hint < size && starts[hint] == start ? hint : Arrays.binarySearch(starts, 0, size, start);
    if (found < 0) {
      return 0;
    }
    next = found + 1;
    return lengths[found];
  }
}
