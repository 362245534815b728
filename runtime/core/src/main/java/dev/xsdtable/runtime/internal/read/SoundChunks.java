package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.Threads;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.read.route.Route;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.read.split.Splitter;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * A splitter's chunks, each with its text as the {@link DamageFilter} leaves it. The filter scans
 * all of a chunk, so in a long text another thread does that a few chunks ahead of the reader.
 */
final class SoundChunks implements AutoCloseable {
  /** How much text may be filtered ahead. A shorter text is not worth a thread. */
  private static final int AHEAD_BYTES = 512 << 10;

  /** A chunk, its text without the damaged records, and what was wrong with those. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Sound(Chunk chunk, byte[] text, List<Problem> damage) {}

  private record Pending(FutureTask<Sound> sound, int bytes) {}

  private final Splitter splitter;
  private final Route top;
  private final boolean hasRecords;
  private final boolean readsAhead;
  private final Deque<Pending> pending = new ArrayDeque<>();
  private final Threads threads = new Threads("filter");
  private final ExecutorService helper = Executors.newSingleThreadExecutor(threads);
  private int pendingBytes;
  private boolean ended;

  /**
   * Takes the loose route above the root.
   *
   * @param hasRecords whether any element is a record; if none is, there is nothing to filter
   */
  SoundChunks(Splitter splitter, Route top, boolean hasRecords, int threads) {
    this.splitter = splitter;
    this.top = top;
    this.hasRecords = hasRecords;
    this.readsAhead = hasRecords && threads > 1;
  }

  /** Returns the next chunk, or null after the last. What the splitter throws comes in its turn. */
  @Nullable Sound next() throws IOException {
    while (!ended && (pending.isEmpty() || (isLong() && pendingBytes < AHEAD_BYTES))) {
      cut();
    }
    Pending first = pending.poll();
    if (first == null) {
      return null;
    }
    pendingBytes -= first.bytes();
    first.sound().run(); // Unless the helper has begun with it.
    try {
      return first.sound().get();
    } catch (InterruptedException e) {
      throw Threads.interrupted(e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException unreadable) {
        throw unreadable;
      }
      throw Threads.rethrown(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  private boolean isLong() {
    return readsAhead && splitter.offset() > AHEAD_BYTES;
  }

  private void cut() {
    try {
      Chunk chunk = splitter.next();
      splitter.release();
      ended = chunk == null;
      if (chunk != null) {
        add(() -> filter(chunk), chunk.text().length);
      }
    } catch (IOException | FileFailedException e) {
      ended = true;
      add(
          () -> {
            throw e;
          },
          0);
    }
  }

  private void add(Callable<Sound> work, int bytes) {
    FutureTask<Sound> sound = new FutureTask<>(work);
    pending.add(new Pending(sound, bytes));
    pendingBytes += bytes;
    if (isLong()) {
      helper.execute(sound);
    }
  }

  private Sound filter(Chunk chunk) {
    List<Problem> damage = new ArrayList<>();

    return new Sound(
        chunk, hasRecords ? DamageFilter.apply(chunk, top, damage::add) : chunk.text(), damage);
  }

  @Override
  public void close() {
    helper.shutdownNow();
    threads.close();
  }
}
