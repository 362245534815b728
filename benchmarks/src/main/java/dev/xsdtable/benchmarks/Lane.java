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
  private static final String XMLTODICT = "benchmarks/src/main/python/xmltodict_worker.py";
  private static final String PUGIXML = "benchmarks/src/main/cpp/pugixml_worker.cpp";

  private final Contender contender;
  private final Input input;
  private final Processes processes;
  private final Process process;
  private final Writer requests;
  private final BufferedReader answers;
  private int passes;
  private double seconds;
  private double cpuSeconds;
  private double readingSeconds;

  Lane(Contender contender, Input input, Processes processes, Options options)
      throws IOException, InterruptedException {
    this.contender = contender;
    this.input = input;
    this.processes = processes;
    process = processes.start(command(options));
    requests = process.outputWriter(UTF_8);
    answers = process.inputReader(UTF_8);
  }

  private List<String> command(Options options) throws IOException, InterruptedException {
    Workload workload = input.workload();
    String depth = Integer.toString(workload.rowDepth());
    return switch (contender) {
      case XMLTODICT -> List.of(options.python, XMLTODICT, workload.rowTag(), depth);
      case PUGIXML -> {
        String program = options.directory.resolve("pugixml_worker").toAbsolutePath().toString();
        processes.run(List.of("c++", "-std=c++17", "-O2", "-o", program, PUGIXML, "-lpugixml"));
        yield List.of(program, workload.rowTag(), depth);
      }
      default ->
          Processes.main(
              Worker.class,
              contender.name(),
              workload.name(),
              options.corpus().folder().toString());
    };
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
    long found = Long.parseLong(rowsAndNanos[0]);
    boolean inflatedAll = contender == Contender.INFLATE && found == input.bytes();
    input.check(contender.label(), inflatedAll ? input.rows() : found);
    seconds += Double.parseDouble(rowsAndNanos[1]) / 1e9;
    cpuSeconds += Double.parseDouble(rowsAndNanos[rowsAndNanos.length - 1]) / 1e9;
    readingSeconds += contender.isJava() ? Double.parseDouble(rowsAndNanos[2]) / 1e9 : 0;
    passes++;
  }

  /** Returns whether the turn has no pass yet, or has taken less than so long. */
  boolean isShortOf(double turnSeconds) {
    return passes == 0 || time() < turnSeconds;
  }

  /** Returns the share of the turn's CPU time that the thread which reads the file has taken. */
  double readingShare() {
    return readingSeconds / cpuSeconds;
  }

  /** Ends the turn, and returns its MB/s. */
  double endTurn() {
    double speed = passes * input.megabytes() / time();
    passes = 0;
    seconds = 0;
    cpuSeconds = 0;
    readingSeconds = 0;
    return speed;
  }

  /** Other work on the machine does not lengthen CPU time; several threads shorten the elapsed. */
  private double time() {
    return Math.min(seconds, cpuSeconds);
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
