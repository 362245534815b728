package dev.xsdtable.runtime.internal.step.udf;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.Threads;
import dev.xsdtable.runtime.internal.read.lines.Answer;
import dev.xsdtable.schema.internal.UsageException;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * One long-lived Python process that runs the function. The resource {@code worker.py} is the other
 * end, and describes the protocol.
 */
final class PythonProcess {
  /** Imports may take long, however quick the function is. */
  private static final Duration LEAST_START_TIME = Duration.ofMinutes(2);

  private final UdfSpec spec;
  private final Process process;
  private final DataOutputStream requests;
  private final DataInputStream answers;
  private volatile long deadlineNanos;
  private volatile boolean waiting;
  private volatile boolean timedOut;
  private boolean dead;

  /** Starts Python; {@link #awaitFunction} comes next. */
  PythonProcess(UdfSpec spec, Path worker, Path script, Consumer<String> printed, Threads threads) {
    this.spec = spec;
    try {
      process =
          new ProcessBuilder(
                  spec.python(), "-B", "-u", worker.toString(), script.toString(), spec.function())
              .start();
    } catch (IOException e) {
      throw new UsageException(
          "--udf needs Python, and " + spec.python() + " cannot be run; name yours with --python",
          e);
    }
    requests = new DataOutputStream(new BufferedOutputStream(process.getOutputStream()));
    answers = new DataInputStream(process.getInputStream());
    threads.newThread(() -> copy(process.getErrorStream(), printed)).start();
  }

  /** Waits until the user's file has been run and the function found. */
  void awaitFunction() {
    Answer ready =
        receive(spec.timeout().compareTo(LEAST_START_TIME) > 0 ? spec.timeout() : LEAST_START_TIME);
    if (ready.error() != null) {
      kill();
      throw new UsageException("--udf " + spec + " cannot be loaded: " + ready.error());
    }
  }

  /**
   * Passes records to the function, and returns its answers. If a record ends the process or takes
   * too long, its answer is the last one, and this process is {@link #dead}.
   */
  List<Answer> apply(List<byte[]> records) {
    try {
      // The worker reads the whole batch before it answers, so neither side can block the other.
      requests.writeInt(records.size());
      for (byte[] record : records) {
        requests.writeInt(record.length);
        requests.write(record);
      }
      requests.flush();
    } catch (IOException e) {
      return List.of(death());
    }
    List<Answer> results = new ArrayList<>();
    while (results.size() < records.size() && !dead) {
      results.add(receive(spec.timeout()));
    }
    return results;
  }

  boolean dead() {
    return dead || timedOut;
  }

  /** Returns whether the process died because it was ended for taking too long. */
  boolean timedOut() {
    return timedOut;
  }

  /** Ends the process if it has been at one record for too long. Called from another thread. */
  void killIfLate() {
    if (waiting && System.nanoTime() - deadlineNanos > 0) {
      timedOut = true;
      kill();
    }
  }

  /**
   * Lets the process end by itself, so that it can flush what it has open, and ends it if it does
   * not.
   */
  void stop() {
    try {
      requests.close();
      if (process.waitFor(2, TimeUnit.SECONDS)) {
        return;
      }
    } catch (IOException e) {
      // It has ended already.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    kill();
  }

  private Answer receive(Duration timeout) {
    deadlineNanos = System.nanoTime() + timeout.toNanos();
    waiting = true;
    try {
      boolean ok = answers.readByte() == 0;
      List<byte[]> texts = new ArrayList<>();
      for (int count = answers.readInt(); count > 0; count--) {
        byte[] text = new byte[answers.readInt()];
        answers.readFully(text);
        texts.add(text);
      }
      return ok ? new Answer(texts, null) : Answer.failed(new String(texts.get(0), UTF_8));
    } catch (IOException e) {
      return death();
    } finally {
      waiting = false;
    }
  }

  private Answer death() {
    dead = true;
    if (timedOut) {
      return Answer.failed(
          spec.function() + " gave no answer in time; mend it, or raise --udf-timeout");
    }
    stop();
    return Answer.failed(
        spec.function()
            + " ended its Python process, with exit status "
            + process.onExit().join().exitValue());
  }

  private void kill() {
    // A child that the function started may hold the pipe open.
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }

  private static void copy(InputStream from, Consumer<String> to) {
    try (BufferedReader lines = new BufferedReader(new InputStreamReader(from, UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        to.accept(line);
      }
    } catch (IOException e) {
      // The process has been ended.
    }
  }
}
