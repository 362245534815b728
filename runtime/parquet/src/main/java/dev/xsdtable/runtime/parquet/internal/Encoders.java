package dev.xsdtable.runtime.parquet.internal;

import dev.xsdtable.runtime.internal.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * The threads that encode row groups, and the memory that all tables share: half for rows that wait
 * for their group to fill, and half for the groups under way. Thread-safe.
 */
final class Encoders implements AutoCloseable {
  private static final long MAX_GROUP_BYTES = 64 << 20;

  /** A group that is being encoded is held as rows, and again as columns. */
  private static final int COPIES = 2;

  private final long waitingLimit;
  private final long groupBytes;
  private final Semaphore idle;
  private final Threads workers = new Threads("parquet");
  private final ExecutorService pool;
  private final AtomicInteger stages = new AtomicInteger();
  private final AtomicLong waiting = new AtomicLong();

  Encoders(long memory, int threads) {
    // The rule of isFull lets the tables hold twice this.
    waitingLimit = memory / 4;
    groupBytes = Math.min(MAX_GROUP_BYTES, memory / 8);
    int count = (int) Math.min(threads, memory / 2 / (COPIES * groupBytes));
    idle = new Semaphore(count);
    pool = Executors.newFixedThreadPool(count, workers);
  }

  void stageOpened() {
    stages.incrementAndGet();
  }

  void stageClosed() {
    stages.decrementAndGet();
  }

  /** Counts bytes of rows that begin to wait or, if negative, have ceased to. */
  void hold(long bytes) {
    waiting.addAndGet(bytes);
  }

  /**
   * Returns whether a table with so many bytes of rows must end its row group. It may have more
   * than an equal share for as long as the others leave room.
   */
  boolean isFull(long bytes) {
    return bytes >= groupBytes
        || (waiting.get() > waitingLimit && bytes * stages.get() >= waitingLimit);
  }

  /** Starts work as soon as a thread is free, and blocks until then. */
  <T> CompletableFuture<T> start(Supplier<T> work) {
    try {
      idle.acquire();
    } catch (InterruptedException e) {
      throw Threads.interrupted(e);
    }
    return CompletableFuture.supplyAsync(work, pool)
        .whenComplete((result, failure) -> idle.release());
  }

  @Override
  public void close() {
    pool.shutdown();
    workers.close();
  }
}
