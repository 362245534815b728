package dev.xsdtable.runtime.internal.row.json;

import java.util.Arrays;

/**
 * How many values each JSON column of a row holds, in the order of the row's bytes. They are known
 * when the JSON is rendered, and costly to count in its text. Not thread-safe.
 */
public final class JsonCounts {
  private int[] counts = new int[8];
  private int size;

  public void add(int values) {
    if (size == counts.length) {
      counts = Arrays.copyOf(counts, 2 * size);
    }
    counts[size++] = values;
  }

  public int size() {
    return size;
  }

  public int get(int index) {
    return counts[index];
  }

  /** Takes back all that were added since {@link #size} returned this. */
  public void truncate(int earlierSize) {
    size = earlierSize;
  }
}
