package dev.xsdtable.runtime.internal.record.fast;

import dev.xsdtable.runtime.internal.row.Way;

/**
 * Bounds what input can cost that defeats prediction, in memory and in time.
 *
 * <p>Time is counted in the bytes that the parser's way would have read meanwhile. Records that
 * take the fast way earn it; learning and declined records spend it. When none is left, records go
 * to the parser untried, until a small allowance on their text has made up for the loss.
 */
final class Budget {
  private static final long MAX_TIME = 2 << 20;
  private static final int ALLOWANCE_DIVISOR = 16;
  private static final int TIME_TO_LEARN = 200;
  private static final int TIME_TO_DECLINE = 400;
  private static final int TIME_TO_HAND_OVER = 30;

  /** About how many bytes of heap all that one table has learnt may take, on one thread. */
  private static final int MAX_MEMORY = 4 << 20;

  private long time = MAX_TIME;
  private long memory;

  /** The bytes of the record at hand that the parser has read, and on which nothing is saved. */
  private int parsed;

  boolean hasTime() {
    return time > 0;
  }

  void allow(int textBytes) {
    time = Math.min(MAX_TIME, time + textBytes / ALLOWANCE_DIVISOR + 1);
  }

  void saved(int recordBytes) {
    time = Math.min(MAX_TIME, time + (recordBytes - parsed) / 2);
    parsed = 0;
  }

  void declined(int bytesRead) {
    time -= TIME_TO_DECLINE + bytesRead / 2 + parsed;
    parsed = 0;
  }

  void handedOver(int subtreeBytes) {
    time -= TIME_TO_HAND_OVER + subtreeBytes / 8;
    parsed += subtreeBytes;
  }

  /** Pays for something that is learnt, or declines the record if that cannot be afforded. */
  void learn(int heapBytes) {
    time -= TIME_TO_LEARN + heapBytes / 4;
    memory += heapBytes;
    if (memory > MAX_MEMORY || time < -MAX_TIME / 8) {
      throw new Declined(Way.UNPREDICTABLE);
    }
  }

  /** Returns whether all that was learnt must be forgotten now, and counts on that. */
  boolean reclaimsMemory() {
    boolean full = memory > MAX_MEMORY;
    memory = full ? 0 : memory;
    return full;
  }
}
