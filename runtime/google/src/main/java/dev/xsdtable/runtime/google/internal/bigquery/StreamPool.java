package dev.xsdtable.runtime.google.internal.bigquery;

import dev.xsdtable.runtime.internal.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * The pending streams of one stage, each on a thread of its own, which take requests from one
 * queue.
 *
 * <p>A stream is slow and new ones are rationed, so there is one until requests have to wait for
 * it.
 */
final class StreamPool implements AutoCloseable {
  /** Tells every stream, in turn, that no more requests will come. */
  private static final Append END = new Append();

  private static final Duration GLANCE = Duration.ofMillis(5);

  /** A stage must have had this many requests for each stream before it gets another. */
  private static final int REQUESTS_PER_STREAM = 3;

  private final WriteApi api;
  private final StreamTarget target;
  private final StreamBudget budget;
  private final BlockingQueue<Append> queue = new LinkedBlockingQueue<>();

  // Guarded by this.
  private final List<Thread> threads = new ArrayList<>();
  private final List<String> finalized = new ArrayList<>();
  private int requests;
  private int answers;
  private int running;
  private int reservedBytes;
  private boolean mayGrow = true;
  private boolean closed;
  private @Nullable Throwable failure;

  StreamPool(WriteApi api, StreamTarget target, StreamBudget budget) {
    this.api = api;
    this.target = target;
    this.budget = budget;
    // The first stream gets ready while the first request fills.
    start(true);
  }

  /** Queues a request, once there is memory for it. */
  void send(Append append) {
    int cost = budget.cost(append);
    try {
      do {
        growIfBehind();
      } while (!budget.reserve(cost, GLANCE.toMillis()));
    } catch (InterruptedException e) {
      throw Threads.interrupted(e);
    }
    synchronized (this) {
      if (failure == null) {
        reservedBytes += cost;
        requests++;
        queue.add(append);
        return;
      }
    }
    budget.release(cost);
    checkAlive();
  }

  /** More streams help only if those that exist are getting answers, and still fall behind. */
  private synchronized void growIfBehind() {
    checkAlive();
    if (mayGrow
        && !queue.isEmpty()
        && answers >= threads.size()
        && requests >= REQUESTS_PER_STREAM * threads.size()
        && budget.reserveStream()) {
      start(false);
    }
  }

  private synchronized void start(boolean first) {
    Thread thread = budget.threads().newThread(() -> work(first));
    threads.add(thread);
    running++;
    thread.start();
  }

  /** Waits until every row is stored, and returns the names of the finalized streams. */
  synchronized List<String> finish() {
    queue.add(END);
    try {
      while (running > 0 && failure == null) {
        wait();
      }
    } catch (InterruptedException e) {
      throw Threads.interrupted(e);
    }
    checkAlive();
    return List.copyOf(finalized);
  }

  private synchronized void checkAlive() {
    if (failure != null) {
      throw Threads.rethrown(failure);
    }
  }

  private void work(boolean first) {
    try {
      Optional<String> name =
          first ? Optional.of(api.createStream(target)) : api.createSpareStream(target);
      if (name.isPresent()) {
        fill(name.get());
      }
      ended(name);
    } catch (InterruptedException | RuntimeException | Error e) {
      fail(e);
    }
  }

  private void fill(String name) throws InterruptedException {
    try (PendingStream stream = new PendingStream(api, target, name, this::answered)) {
      while (true) {
        if (!stream.hasRoom()) {
          stream.awaitReply();
          continue;
        }
        Append next = stream.isIdle() ? queue.take() : queue.poll();
        if (next == END) {
          queue.add(END);
          stream.finish();
          return;
        } else if (next != null) {
          stream.append(next);
        } else {
          stream.pollReply(GLANCE);
        }
      }
    }
  }

  private synchronized void answered(Append append) {
    answers++;
    if (failure == null) {
      reservedBytes -= budget.cost(append);
      budget.release(budget.cost(append));
    }
  }

  private synchronized void ended(Optional<String> name) {
    name.ifPresent(finalized::add);
    mayGrow = false;
    running--;
    notifyAll();
  }

  /** Frees the memory at once, since another table may be waiting for it. */
  private synchronized void fail(Throwable reason) {
    if (failure == null) {
      failure = reason;
      queue.clear();
      budget.release(reservedBytes);
      reservedBytes = 0;
      threads.forEach(Thread::interrupt);
      notifyAll();
    }
  }

  /** A pending stream cannot be deleted; one that is never committed expires. */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      fail(new IllegalStateException("The stage is closed"));
      budget.releaseStreams(threads.size() - 1);
    }
  }
}
