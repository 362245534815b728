package dev.xsdtable.runtime;

/**
 * A load that keeps looking for new files, on threads of its own, until it is closed, its request
 * is cancelled, or a service fails.
 *
 * <pre>{@code
 * Watch watch = Loader.create().watch(request, Duration.ofSeconds(30));
 * // When the service shuts down:
 * watch.close();
 * long rows = watch.await().table("orders").rows();
 * }</pre>
 *
 * <p>Only xsdtable implements this interface, and later releases may add methods.
 */
public interface Watch extends AutoCloseable {
  /** Returns whether the watch is still going on. */
  boolean isRunning();

  /**
   * Waits until the watch has ended, and returns all that it did.
   *
   * @throws LoadException if a service failed, or a file had still not loaded
   */
  LoadResult await() throws InterruptedException;

  /**
   * Ends the watch. The files in progress get ten seconds to end and be committed, and on return
   * its threads are gone. Ask {@link #await} how it went.
   */
  @Override
  void close();
}
