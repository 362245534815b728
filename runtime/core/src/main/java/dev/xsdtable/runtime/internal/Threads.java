package dev.xsdtable.runtime.internal;

import dev.xsdtable.schema.internal.FailureException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/**
 * Makes the threads of one part of a load, and sees that none outlives it. They do not keep the
 * process alive.
 */
public final class Threads implements ThreadFactory, AutoCloseable {
  /** A thread that waits for a pipe, or is in user code, may not hear an interrupt. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final String name;
  private final List<Thread> made = new ArrayList<>();

  public Threads(String name) {
    this.name = "xsdtable-" + name;
  }

  @Override
  public synchronized Thread newThread(Runnable work) {
    made.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    made.add(thread);
    return thread;
  }

  /** Interrupts the threads, and waits for their end, even if the caller is interrupted. */
  @Override
  public void close() {
    List<Thread> threads;
    synchronized (this) {
      threads = List.copyOf(made);
    }
    threads.forEach(Thread::interrupt);
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    boolean interrupted = false;
    for (Thread thread : threads) {
      while (thread.isAlive() && deadline - System.nanoTime() > 0) {
        try {
          TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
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
