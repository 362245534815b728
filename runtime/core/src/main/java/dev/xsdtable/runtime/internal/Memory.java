package dev.xsdtable.runtime.internal;

import dev.xsdtable.runtime.LoadRequest;

/**
 * The heap that one load may use, and how its parts share it. What the shares leave is for the
 * records in the workers' hands, and for the garbage collector.
 *
 * @param bytes the whole budget
 */
public record Memory(long bytes) {
  /** For a load that has the process to itself. */
  public static final Memory HEAP = new Memory(Runtime.getRuntime().maxMemory());

  /** Returns the budget of a request, as far as this process has it. */
  public static Memory of(LoadRequest request) {
    return new Memory(Math.min(request.memory(), HEAP.bytes));
  }

  /** Returns the share for text that waits for a worker. */
  public long forText() {
    return bytes / 16;
  }

  /** Returns the share for the parts of large objects that are downloaded ahead. */
  public long forDownloads() {
    return bytes / 16;
  }

  /**
   * Returns the most that one record may take, in whole MiB. On its way to a row it is held as
   * bytes and as characters, in buffers that grow by doubling.
   */
  public long forOneRecord() {
    return Math.max(1, bytes >> 24) << 20;
  }

  /** Returns the share for the rows that files keep to themselves until they have ended. */
  public long forHeldRows() {
    return bytes / 8;
  }

  /** Returns the share for rows on their way to the destination. */
  public long forDestination() {
    return bytes / 4;
  }
}
