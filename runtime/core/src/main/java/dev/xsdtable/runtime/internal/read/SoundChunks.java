package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.Threads;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.read.route.Route;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.read.split.Splitter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A splitter's chunks, each with its text as the {@link DamageFilter} leaves it. In a long text,
 * another thread cuts and filters the next few chunks while the reader has those before them.
 */
final class SoundChunks implements AutoCloseable {
  /** How much text is prepared at a time. A shorter text is not worth a thread. */
  private static final int BATCH_BYTES = 512 << 10;

  /** A chunk, its text without the damaged records, and what was wrong with those. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Sound(Chunk chunk, byte[] text, List<Problem> damage) {}

  /** Some chunks, and what the splitter threw after them, if anything. */
  private record Batch(Queue<Sound> chunks, boolean isLast, @Nullable RuntimeException failure) {}

  private final Splitter splitter;
  private final Route top;
  private final boolean hasRecords;
  private final boolean readsAhead;
  private final Threads threads = new Threads("sample");
  private final ExecutorService helper = Executors.newSingleThreadExecutor(threads);
  private Batch batch = new Batch(new ArrayDeque<>(), false, null);

  /** While this is pending, the splitter belongs to the helper. */
  private @Nullable Future<Batch> ahead;

  /**
   * Takes the loose route above the root.
   *
   * @param hasRecords whether any element is a record; if none is, there is nothing to filter
   */
  SoundChunks(Splitter splitter, Route top, boolean hasRecords, int threads) {
    this.splitter = splitter;
    this.top = top;
    this.hasRecords = hasRecords;
    this.readsAhead = threads > 1;
  }

  /**
   * Returns the next chunk, or null after the last. What the splitter throws comes in its turn, and
   * an {@link IOException} comes unchecked.
   */
  @Nullable Sound next() {
    while (batch.chunks().isEmpty() && !batch.isLast()) {
      batch = ahead == null ? prepare(1) : await(ahead);
      boolean goesAhead = readsAhead && !batch.isLast() && splitter.offset() > BATCH_BYTES;
      ahead = goesAhead ? helper.submit(() -> prepare(BATCH_BYTES)) : null;
    }
    if (batch.chunks().isEmpty() && batch.failure() != null) {
      throw batch.failure();
    }
    return batch.chunks().poll();
  }

  private Batch prepare(int leastBytes) {
    Queue<Sound> chunks = new ArrayDeque<>();
    try {
      for (long until = splitter.offset() + leastBytes; splitter.offset() < until; ) {
        Chunk chunk = splitter.next();
        splitter.release();
        if (chunk == null) {
          return new Batch(chunks, true, null);
        }
        List<Problem> damage = new ArrayList<>();
        byte[] text = hasRecords ? DamageFilter.apply(chunk, top, damage::add) : chunk.text();
        chunks.add(new Sound(chunk, text, damage));
      }
      return new Batch(chunks, false, null);
    } catch (IOException e) {
      return new Batch(chunks, true, new UncheckedIOException(e));
    } catch (FileFailedException e) {
      return new Batch(chunks, true, e);
    }
  }

  private static Batch await(Future<Batch> pending) {
    try {
      return pending.get();
    } catch (InterruptedException e) {
      throw Threads.interrupted(e);
    } catch (ExecutionException e) {
      throw Threads.rethrown(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  /** Lets the helper finish, since an interrupt would close an archive that has more members. */
  @Override
  public void close() {
    helper.shutdown();
    try (threads) {
      helper.awaitTermination(Long.MAX_VALUE, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
