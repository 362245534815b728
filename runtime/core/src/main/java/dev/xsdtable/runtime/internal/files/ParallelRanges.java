package dev.xsdtable.runtime.internal.files;

import dev.xsdtable.runtime.internal.Memory;
import dev.xsdtable.runtime.internal.Threads;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Reads a large object over several connections, since one is slower than a core converts.
 *
 * <p>The first range is read as it is asked for, so a look at an object's start costs no more than
 * that. Then the next few are downloaded at once, each into a buffer of its own. If the process has
 * too few buffers to spare, the rest is one download.
 */
final class ParallelRanges extends BulkInputStream {
  static final int RANGE_BYTES = 8 << 20;

  /** The buffers that all downloads of the process share. */
  static final Semaphore BUFFERS = new Semaphore((int) (Memory.HEAP.forDownloads() / RANGE_BYTES));

  /** One buffer is being read, so fewer than this would gain nothing. */
  private static final int LEAST_BUFFERS = 3;

  private static final int MOST_BUFFERS = 8;

  /** Opens a range, and gives all of it or fails. */
  @FunctionalInterface
  interface Source {
    InputStream open(long from, long to);
  }

  private final Source source;
  private final long size;
  private final int rangeBytes;
  private final Semaphore buffers;
  private final Threads threads = new Threads("download");
  private final Deque<Future<byte[]>> ahead = new ArrayDeque<>();
  private byte @Nullable [] current;
  private int held;

  /** How far the object has been handed out, and how far it has been asked for. */
  private long position;

  private long requested;

  ParallelRanges(Source source, long size, int rangeBytes, Semaphore buffers) {
    super(source.open(0, Math.min(size, rangeBytes)));
    this.source = source;
    this.size = size;
    this.rangeBytes = rangeBytes;
    this.buffers = buffers;
    this.requested = Math.min(size, rangeBytes);
  }

  @Override
  public int read(byte[] buffer, int from, int length) throws IOException {
    int count = length == 0 ? 0 : in.read(buffer, from, length);
    if (count < 0 && position < size) {
      in.close();
      in = nextRange();
      count = in.read(buffer, from, length);
    }
    position += Math.max(count, 0);
    return count;
  }

  @Override
  public void close() throws IOException {
    threads.close();
    ahead.clear();
    buffers.release(held);
    held = 0;
    in.close();
  }

  private InputStream nextRange() throws IOException {
    if (current != null) {
      request(current);
      current = null;
    } else if (held == 0) {
      if (!buffers.tryAcquire(LEAST_BUFFERS)) {
        return source.open(position, size);
      }
      held = LEAST_BUFFERS;
      while (held < MOST_BUFFERS && buffers.tryAcquire()) {
        held++;
      }
      for (int i = 0; i < held && requested < size; i++) {
        request(new byte[rangeBytes]);
      }
    }
    // A range that has failed stays first, so that no later read can pass over it.
    current = await(ahead.element());
    ahead.removeFirst();
    return new ByteArrayInputStream(current, 0, (int) Math.min(rangeBytes, size - position));
  }

  private void request(byte[] buffer) {
    long from = requested;
    int length = (int) Math.min(rangeBytes, size - from);
    if (length > 0) {
      FutureTask<byte[]> download =
          new FutureTask<>(
              () -> {
                try (InputStream range = source.open(from, from + length)) {
                  range.readNBytes(buffer, 0, length);
                  return buffer;
                }
              });
      ahead.add(download);
      requested += length;
      threads.newThread(download).start();
    }
  }

  private static byte[] await(Future<byte[]> download) throws IOException {
    try {
      return download.get();
    } catch (InterruptedException e) {
      throw Threads.interrupted(e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      throw Threads.rethrown(Objects.requireNonNullElse(e.getCause(), e));
    }
  }
}
