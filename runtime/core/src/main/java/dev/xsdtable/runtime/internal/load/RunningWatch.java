package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.LoadResult;
import dev.xsdtable.runtime.Watch;
import dev.xsdtable.runtime.internal.Threads;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** A watch on a thread of its own, which keeps the process alive as a server's would. */
final class RunningWatch implements Watch {
  private final FutureTask<LoadResult> result;
  private final Runnable stop;
  private final Thread thread;

  RunningWatch(Callable<LoadResult> watch, Runnable stop) {
    this.result = new FutureTask<>(watch);
    this.stop = stop;
    this.thread = new Thread(result, "xsdtable-watch");
    thread.start();
  }

  @Override
  public boolean isRunning() {
    return thread.isAlive();
  }

  @Override
  public LoadResult await() throws InterruptedException {
    thread.join();
    try {
      return result.get();
    } catch (ExecutionException e) {
      throw Threads.rethrown(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  @Override
  public void close() {
    stop.run();
    try {
      thread.join();
    } catch (InterruptedException e) {
      thread.interrupt();
      Thread.currentThread().interrupt();
    }
  }
}
