package dev.xsdtable.runtime.internal.destination;

import dev.xsdtable.schema.internal.FailureException;
import java.util.concurrent.ThreadFactory;

/** What the threads of a load have in common. */
public final class Threads {
  private Threads() {}

  /** Returns a maker of threads that do not keep the process alive. */
  public static ThreadFactory named(String name) {
    return work -> {
      Thread thread = new Thread(work, "xsdtable-" + name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /** Returns the failure for an interrupted wait, and marks the thread as interrupted again. */
  public static FailureException interrupted(InterruptedException e) {
    Thread.currentThread().interrupt();
    return new FailureException("The load was interrupted", e);
  }

  /** Returns what another thread has caught, for this one to throw. An error is thrown at once. */
  public static RuntimeException rethrown(Throwable caught) {
    if (caught instanceof Error error) {
      throw error;
    }
    return caught instanceof RuntimeException e ? e : new IllegalStateException(caught);
  }
}
