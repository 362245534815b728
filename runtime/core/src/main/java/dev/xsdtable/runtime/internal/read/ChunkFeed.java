package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.read.chunk.ChunkConverter;
import dev.xsdtable.runtime.internal.read.link.DocumentRows;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.read.split.Splitter;
import dev.xsdtable.runtime.internal.read.split.WrongGuessException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Hands one text's chunks to the workers. The splitter may have guessed where they end, so a result
 * is passed on only when the guesses of its chunk, and of all before it, have been confirmed. From
 * a wrong one on, the results are dropped and the text is cut again.
 */
final class ChunkFeed {
  private final Splitter splitter;
  private final OrderedPool<ChunkConverter> pool;
  private final OrderedPool<ChunkConverter>.Sequence<Runnable> tasks;
  private final DocumentRows rows;

  /** The chunks whose results have not been passed on. */
  private final Deque<Chunk> underWay = new ArrayDeque<>();

  /** Whether the first of those has a wrong guess. */
  private boolean wrong;

  ChunkFeed(
      Splitter splitter,
      OrderedPool<ChunkConverter> pool,
      OrderedPool<ChunkConverter>.Sequence<Runnable> tasks,
      DocumentRows rows) {
    this.splitter = splitter;
    this.pool = pool;
    this.tasks = tasks;
    this.rows = rows;
  }

  /** Submits all chunks. No guess is open when it returns, though some results may be. */
  void run() throws IOException {
    for (Chunk next = next(); next != null; next = next()) {
      Chunk chunk = next;
      underWay.add(chunk);
      if (splitter.holdsLargeRecord()) {
        // Other files may be waiting for their turn, so nothing that can block comes first.
        Runnable result = pool.run(worker -> convert(worker, chunk));
        splitter.release();
        tasks.finish();
        result.run();
      } else {
        tasks.submit(chunk.text().length, worker -> convert(worker, chunk));
      }
    }
  }

  private @Nullable Chunk next() throws IOException {
    while (true) {
      if (wrong || splitter.awaitsVerdict()) {
        settle();
      }
      try {
        return splitter.next();
      } catch (FileFailedException e) {
        // After a wrong guess, sound text may look damaged.
        if (!splitter.hasGuessed() || settle()) {
          throw e;
        }
      }
    }
  }

  /** Waits for the chunks that are under way, and returns whether their guesses were right. */
  private boolean settle() {
    splitter.release();
    tasks.finish();
    boolean right = !wrong;
    splitter.settle(List.copyOf(underWay));
    underWay.clear();
    wrong = false;
    return right;
  }

  /** Converts a chunk on any thread, and returns what is to be done in its turn. */
  private Runnable convert(ChunkConverter worker, Chunk chunk) {
    chunk.survey();
    Runnable result;
    try {
      result = rows.convert(worker, chunk);
    } catch (WrongGuessException e) {
      return () -> wrong = true;
    }
    return () -> {
      if (!wrong) {
        underWay.remove();
        result.run();
      }
    };
  }
}
