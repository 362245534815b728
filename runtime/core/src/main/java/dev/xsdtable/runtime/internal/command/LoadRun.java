package dev.xsdtable.runtime.internal.command;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.files.Inputs;
import dev.xsdtable.runtime.internal.files.Stores;
import dev.xsdtable.runtime.internal.load.Conversion;
import dev.xsdtable.runtime.internal.load.Load;
import dev.xsdtable.runtime.internal.load.LoadResult;
import dev.xsdtable.runtime.internal.read.FileConverter;
import dev.xsdtable.runtime.internal.read.ReadSettings;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;

/** Runs a load in this process: from the flags to the summary and the exit status. */
final class LoadRun {
  /** Less than the 30 seconds that Kubernetes allows between SIGTERM and SIGKILL. */
  private static final long STOP_SECONDS = 25;

  private final LoadFlags flags;
  private final LoadRequest options;
  private final Terminal terminal;
  private final CountDownLatch ended = new CountDownLatch(1);
  private volatile int status = 1;

  LoadRun(LoadFlags flags, Terminal terminal) {
    this.flags = flags;
    this.options = flags.options().toBuilder().standardOutput(terminal.out()).build();
    this.terminal = terminal;
  }

  /** Loads, and returns the exit status. */
  int run(Conversion conversion, IntFunction<RecordConverter> converters) {
    try {
      Progress progress = Progress.start(terminal);
      LoadResult result;
      try (progress) {
        result = load(conversion, converters, progress);
      }
      Summary.print(result, progress.elapsed(), terminal.err());
      Path report = flags.report();
      if (report != null) {
        Summary.report(result, progress.elapsed(), report, terminal.err());
      }
      status = result.errors().isEmpty() ? 0 : 1;
      return status;
    } finally {
      ended.countDown();
    }
  }

  private LoadResult load(
      Conversion conversion, IntFunction<RecordConverter> converters, Progress progress) {
    Duration watch = flags.watch();
    Stores stores = new Stores(options);
    Inputs inputs = new Inputs(stores, terminal.in(), progress::warning);
    AtomicReference<Instant> loadedAt = new AtomicReference<>(Instant.now());
    ReadSettings settings = new ReadSettings(options.threads(), flags.encoding(), loadedAt::get);
    try (stores;
        FileConverter converter = conversion.open(converters, settings, inputs, terminal.err());
        Load load = new Load(conversion.tables(), options, converter, progress, stores)) {
      Thread hook = new Thread(() -> stop(load, watch != null), "xsdtable-stop");
      Runtime.getRuntime().addShutdownHook(hook);
      try {
        return watch == null
            ? load.run(() -> inputs.list(flags.inputs()))
            : load.watch(
                () -> {
                  loadedAt.set(Instant.now());
                  return inputs.poll(flags.inputs());
                },
                watch);
      } finally {
        remove(hook);
      }
    }
  }

  /**
   * Holds the process up while the load ends. A signal is how a watch is meant to end, so there it
   * is no failure; nor is one that came too late to stop a commit, or a retry would double the
   * rows.
   */
  private void stop(Load load, boolean watching) {
    load.stop();
    try {
      if (ended.await(STOP_SECONDS, TimeUnit.SECONDS) && (watching || status == 0)) {
        Runtime.getRuntime().halt(status);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void remove(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The hook is running, and waits for the summary.
    }
  }
}
