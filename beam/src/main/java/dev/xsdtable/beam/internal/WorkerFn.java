package dev.xsdtable.beam.internal;

import org.apache.beam.sdk.transforms.DoFn;
import org.jspecify.annotations.Nullable;

/**
 * A step that reads files. Its worker is started by the first task that needs it, and kept.
 *
 * @param <O> the class of its output
 */
abstract class WorkerFn<O> extends DoFn<Task, O> {
  private static final long serialVersionUID = 1L;

  final Reading reading;
  private transient @Nullable Worker worker;

  WorkerFn(Reading reading) {
    this.reading = reading;
  }

  Worker newWorker() {
    return new Worker(reading);
  }

  final Worker worker() {
    if (worker == null) {
      worker = newWorker();
    }
    return worker;
  }

  @Teardown
  public void close() {
    if (worker != null) {
      worker.close();
      worker = null;
    }
  }
}
