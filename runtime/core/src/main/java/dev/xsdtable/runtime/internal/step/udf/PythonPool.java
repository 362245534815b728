package dev.xsdtable.runtime.internal.step.udf;

import dev.xsdtable.runtime.internal.Threads;
import dev.xsdtable.runtime.internal.read.lines.Answer;
import dev.xsdtable.runtime.internal.read.lines.RecordFunction;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/**
 * The Python processes of one load: one for each thread that calls at the same time. Thread-safe.
 */
public final class PythonPool implements RecordFunction {
  private static final long WATCH_MILLIS = 50;

  private final UdfSpec spec;
  private final Consumer<String> printed;
  private final Path folder;
  private final Path worker;
  private final Path script;
  private final Set<PythonProcess> all = ConcurrentHashMap.newKeySet();
  private final Queue<PythonProcess> idle = new ConcurrentLinkedQueue<>();
  private final Threads threads = new Threads("python");

  /**
   * Starts the first process, so that a function that cannot be loaded stops the load at once.
   *
   * @param printed takes each line that the function prints
   */
  public PythonPool(UdfSpec spec, Consumer<String> printed) {
    this.spec = spec;
    this.printed = printed;
    try (InputStream ours =
        Objects.requireNonNull(PythonPool.class.getResourceAsStream("worker.py"))) {
      folder = Files.createTempDirectory("xsdtable-udf");
      worker = Files.write(folder.resolve("worker.py"), ours.readAllBytes());
      script = spec.install(folder.resolve("udf.py"));
    } catch (IOException e) {
      throw new FailureException(
          spec + ": cannot be copied to a temporary folder: " + e.getMessage(), e);
    }
    threads.newThread(this::watch).start();
    try {
      idle.add(start());
    } catch (UsageException e) {
      close();
      throw e;
    }
  }

  /**
   * Returns one answer for each record. A record at which a process died gets a second try in a new
   * one, since the cause may lie elsewhere; one that took too long does not.
   */
  @Override
  public List<Answer> apply(List<byte[]> records) {
    List<Answer> answers = new ArrayList<>(records.size());
    int retried = -1;
    while (answers.size() < records.size()) {
      PythonProcess process = idle.poll();
      if (process == null) {
        process = start();
      }
      answers.addAll(process.apply(records.subList(answers.size(), records.size())));
      if (!process.dead()) {
        idle.add(process);
        continue;
      }
      all.remove(process);
      int last = answers.size() - 1;
      if (!process.timedOut() && last != retried) {
        retried = last;
        answers.remove(last);
      }
    }
    return answers;
  }

  private void watch() {
    try {
      while (true) {
        Thread.sleep(WATCH_MILLIS);
        all.forEach(PythonProcess::killIfLate);
      }
    } catch (InterruptedException e) {
      // The pool is closed.
    }
  }

  private PythonProcess start() {
    PythonProcess process = new PythonProcess(spec, worker, script, printed, threads);
    all.add(process);
    process.awaitFunction();
    return process;
  }

  @Override
  public void close() {
    all.forEach(PythonProcess::stop);
    threads.close();
    try {
      Files.deleteIfExists(folder.resolve("udf.py"));
      Files.deleteIfExists(worker);
      Files.deleteIfExists(folder);
    } catch (IOException e) {
      // The function has left files of its own in the temporary folder.
    }
  }
}
