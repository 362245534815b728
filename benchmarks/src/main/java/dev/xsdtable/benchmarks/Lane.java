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

/** A contender's process, which waits between its turns. */
final class Lane implements AutoCloseable {
  private final Contender contender;
  private final Input input;
  private final Processes processes;
  private final Process process;
  private final Writer requests;
  private final BufferedReader answers;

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

  /** Makes passes until they have taken so long, checks their rows, and returns their MB/s. */
  double run(double seconds) throws IOException {
    double elapsed = 0;
    int passes = 0;
    do {
      requests.write(input.folder().toAbsolutePath() + "\n");
      requests.flush();
      String answer = answers.readLine();
      if (answer == null) {
        throw new IOException(contender.label() + " has stopped; see " + processes.log());
      }
      String[] rowsAndNanos = answer.split(" ", -1);
      input.check(contender.label(), Long.parseLong(rowsAndNanos[0]));
      elapsed += Double.parseDouble(rowsAndNanos[1]) / 1e9;
      passes++;
    } while (elapsed < seconds);
    return passes * input.megabytes() / elapsed;
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
