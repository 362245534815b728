package dev.xsdtable.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.benchmarks.contender.Contender;
import dev.xsdtable.benchmarks.contender.Worker;
import dev.xsdtable.benchmarks.data.Input;
import dev.xsdtable.benchmarks.data.Workload;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** A contender's process, which waits between its passes. */
final class Lane implements AutoCloseable {
  private final Contender contender;
  private final Input input;
  private final Processes processes;
  private final Process process;
  private final Writer requests;
  private final BufferedReader answers;
  private int passes;
  private double seconds;

  Lane(Contender contender, Input input, Processes processes, String python) throws IOException {
    this.contender = contender;
    this.input = input;
    this.processes = processes;
    Workload workload = input.workload();
    String script = "benchmarks/src/main/python/xmltodict_worker.py";
    process =
        processes.start(
            contender == Contender.XMLTODICT
                ? List.of(python, script, workload.rowTag(), Integer.toString(workload.rowDepth()))
                : Processes.main(Worker.class, contender.name(), workload.name()));
    requests = process.outputWriter(UTF_8);
    answers = process.inputReader(UTF_8);
  }

  /** Makes one pass, checks its rows, and adds it to the turn. */
  void pass() throws IOException {
    requests.write(input.folder().toAbsolutePath() + "\n");
    requests.flush();
    String answer = answers.readLine();
    if (answer == null) {
      throw new IOException(contender.label() + " has stopped; see " + processes.log());
    }
    String[] rowsAndNanos = answer.split(" ", -1);
    input.check(contender.label(), Long.parseLong(rowsAndNanos[0]));
    seconds += Double.parseDouble(rowsAndNanos[1]) / 1e9;
    passes++;
  }

  /** Returns whether the turn has no pass yet, or has taken less than so long. */
  boolean isShortOf(double turnSeconds) {
    return passes == 0 || seconds < turnSeconds;
  }

  /** Ends the turn, and returns its MB/s. */
  double endTurn() {
    double speed = passes * input.megabytes() / seconds;
    passes = 0;
    seconds = 0;
    return speed;
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
