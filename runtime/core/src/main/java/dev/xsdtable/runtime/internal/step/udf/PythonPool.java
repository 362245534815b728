package dev.xsdtable.runtime.internal.step.udf;

import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.read.lines.Answer;
import dev.xsdtable.runtime.internal.read.lines.RecordFunction;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * The Python processes of one load: one for each thread that calls at the same time. Thread-safe.
 */
public final class PythonPool implements RecordFunction {
  private static final long WATCH_MILLIS = 50;

  private final UdfSpec spec;
  private final PrintStream printed;
  private final Path folder;
  private final Path worker;
  private final Path script;
  private final Set<PythonProcess> all = ConcurrentHashMap.newKeySet();
  private final Queue<PythonProcess> idle = new ConcurrentLinkedQueue<>();
  private final Timer watchdog = new Timer("xsdtable-python-watchdog", /* isDaemon= */ true);

  /**
   * Starts the first process, so that a function that cannot be loaded stops the load at once.
   *
   * @param source the file that defines the function
   * @param printed takes what the function prints
   */
  public PythonPool(UdfSpec spec, InputFile source, PrintStream printed) {
    this.spec = spec;
    this.printed = printed;
    try (InputStream ours =
            Objects.requireNonNull(PythonPool.class.getResourceAsStream("worker.py"));
        InputStream theirs = source.open()) {
      folder = Files.createTempDirectory("xsdtable-udf");
      worker = Files.write(folder.resolve("worker.py"), ours.readAllBytes());
      // A local file runs where it is, beside the modules that it imports.
      script =
          spec.file().contains("://")
              ? Files.write(folder.resolve("udf.py"), theirs.readAllBytes())
              : Path.of(spec.file());
    } catch (IOException e) {
      throw new FailureException(spec.file() + ": cannot be read: " + e.getMessage(), e);
    }
    watchdog.schedule(
        new TimerTask() {
          @Override
          public void run() {
            all.forEach(PythonProcess::killIfLate);
          }
        },
        WATCH_MILLIS,
        WATCH_MILLIS);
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

  private PythonProcess start() {
    PythonProcess process = new PythonProcess(spec, worker, script, printed);
    all.add(process);
    process.awaitFunction();
    return process;
  }

  @Override
  public void close() {
    watchdog.cancel();
    all.forEach(PythonProcess::stop);
    try {
      Files.deleteIfExists(folder.resolve("udf.py"));
      Files.deleteIfExists(worker);
      Files.deleteIfExists(folder);
    } catch (IOException e) {
      // The function has left files of its own in the temporary folder.
    }
  }
}
