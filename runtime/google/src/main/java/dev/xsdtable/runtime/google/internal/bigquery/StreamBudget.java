package dev.xsdtable.runtime.google.internal.bigquery;

import dev.xsdtable.runtime.internal.Memory;
import dev.xsdtable.runtime.internal.Threads;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** The memory, the streams and their threads that the tables of a load share. Thread-safe. */
final class StreamBudget {
  /** A thread converts about as fast as this many streams take its rows. */
  private static final int STREAMS_PER_THREAD = 4;

  /** With a commit every 30 seconds, this uses well under half of the 10,000 streams an hour. */
  private static final int MAX_STREAMS = 32;

  private static final long MIN_BYTES = 32 << 20;
  private static final long MAX_BYTES = 512 << 20;

  private final Threads streamThreads = new Threads("stream");
  private final int totalBytes;
  private final int totalStreams;
  private final Semaphore bytes;
  private final Semaphore spareStreams;

  StreamBudget(int threads, Memory memory) {
    long available = Math.min(MAX_BYTES, memory.forDestination());
    // A load with a share of the cores may have others beside it, as on a worker of a cluster.
    long share =
        Memory.HEAP.forDestination() / Runtime.getRuntime().availableProcessors() * threads;
    totalBytes = (int) Math.min(available, Math.max(MIN_BYTES, share));
    totalStreams = streams(threads);
    bytes = new Semaphore(totalBytes);
    spareStreams = new Semaphore(totalStreams - 1);
  }

  Threads threads() {
    return streamThreads;
  }

  /** Returns the most streams that one table gets. */
  static int streams(int threads) {
    return Math.min(MAX_STREAMS, STREAMS_PER_THREAD * threads);
  }

  /** Returns what one request may hold if every stream is to have two in flight. */
  long bytesPerRequest() {
    return totalBytes / (2L * totalStreams);
  }

  /** Returns what a request counts for: the whole budget at most, so that any can be sent. */
  int cost(Append append) {
    return (int) Math.min(totalBytes, append.heldBytes());
  }

  boolean reserve(int cost, long patienceMillis) throws InterruptedException {
    return bytes.tryAcquire(cost, patienceMillis, TimeUnit.MILLISECONDS);
  }

  void release(int cost) {
    bytes.release(cost);
  }

  /** Asks for a stream beyond a table's first. */
  boolean reserveStream() {
    return spareStreams.tryAcquire();
  }

  void releaseStreams(int count) {
    spareStreams.release(count);
  }
}
