package dev.xsdtable.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Starts the processes that are measured. What they say on standard error goes to one log. */
final class Processes {
  private static final Path JAR = Path.of("cli/target/xsdtable.jar");
  private static final String LAUNCHER = "cli/target/xsdtable/bin/xsdtable";
  private static final int ARCHIVE_SECONDS = 120;
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** Spark reaches into these. */
  private static final List<String> OPENED =
      List.of(
          "java.lang",
          "java.lang.invoke",
          "java.nio",
          "java.util",
          "sun.nio.ch",
          "sun.util.calendar");

  /** Writes a process's standard input. */
  @FunctionalInterface
  interface Feeder {
    void feed(OutputStream in) throws IOException;
  }

  /**
   * A process that has ended well.
   *
   * @param seconds from its start to its exit
   * @param cpuSeconds the processor time of all its threads, until shortly before its exit
   * @param residentBytes the most memory that it held until then, or 0 if the system does not say
   * @param output its standard output
   */
  record Finished(double seconds, double cpuSeconds, long residentBytes, String output) {}

  private final Path log;
  private final Path output;
  private final Path cache;

  Processes(Path directory) throws IOException {
    log = Files.writeString(directory.resolve("processes.log"), "");
    output = directory.resolve("output.txt");
    cache = Files.createTempDirectory(directory, "archives").toAbsolutePath();
  }

  Path log() {
    return log;
  }

  /** Returns the command for {@code java} with these arguments. */
  static List<String> java(String... arguments) {
    List<String> command = new ArrayList<>(List.of(JAVA));
    command.addAll(List.of(arguments));
    return command;
  }

  /** Returns the command for a class of this module. */
  static List<String> main(Class<?> main, String... arguments) {
    List<String> command = java("-Xmx2g", "-cp", System.getProperty("java.class.path"));
    OPENED.forEach(name -> command.add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
    command.add(main.getName());
    command.addAll(List.of(arguments));
    return command;
  }

  /** Returns the command for a loader of this module, with the options of the Dockerfile. */
  static List<String> deployed(Class<?> main, String... arguments) throws IOException {
    List<String> command = main(main, arguments);
    command.addAll(
        1,
        Pattern.compile("-XX:[^\"]+")
            .matcher(Files.readString(Path.of("deploy/Dockerfile")))
            .results()
            .map(MatchResult::group)
            .toList());
    return command;
  }

  /** Returns the command with which a user loads orders. */
  static List<String> loadOrders(List<String> arguments, String... javaOptions) {
    List<String> command = java(javaOptions);
    command.addAll(List.of("-jar", JAR.toString()));
    return loading(command, arguments);
  }

  /** Returns the same load by the launcher. */
  static List<String> launchOrders(List<String> arguments, String... javaOptions) {
    return loading(launch(List.of(), javaOptions), arguments);
  }

  /** Returns a command of the launcher. */
  static List<String> launch(List<String> arguments, String... javaOptions) {
    List<String> command =
        new ArrayList<>(List.of("env", "JAVA_OPTS=" + String.join(" ", javaOptions), LAUNCHER));
    command.addAll(arguments);
    return command;
  }

  /** Waits for a class-data archive that the launcher is making in the background. */
  void awaitArchive() throws IOException, InterruptedException {
    for (int second = 0; second < ARCHIVE_SECONDS; second++) {
      Thread.sleep(1000);
      try (Stream<Path> files = Files.list(cache)) {
        if (files.noneMatch(file -> file.toString().endsWith(".making"))) {
          return;
        }
      }
    }
    throw new IOException("The launcher has not finished its archive in " + cache);
  }

  private static List<String> loading(List<String> command, List<String> arguments) {
    command.addAll(List.of("load", "--xsd", "benchmarks/src/main/xsd/orders.xsd"));
    command.addAll(List.of("--row", "Orders/Order=orders"));
    command.addAll(arguments);
    return command;
  }

  /** Starts a process with pipes for its standard input and output. */
  Process start(List<String> command) throws IOException {
    return builder(command).start();
  }

  Finished run(List<String> command) throws IOException, InterruptedException {
    return run(command, in -> {});
  }

  /** Runs a process to its end, and stops the benchmark if it fails. */
  Finished run(List<String> command, Feeder feeder) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process = builder(command).redirectOutput(output.toFile()).start();
    try {
      try (OutputStream in = process.getOutputStream()) {
        feeder.feed(in);
      }
      Duration cpu = Duration.ZERO;
      long resident = 0;
      while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
        cpu = process.info().totalCpuDuration().orElse(cpu);
        resident = Math.max(resident, peakResidentBytes(process));
      }
      double seconds = (double) (System.nanoTime() - start) / 1e9;
      if (process.exitValue() != 0) {
        throw new IOException("exit status " + process.exitValue() + "; see " + log);
      }
      return new Finished(
          seconds, (double) cpu.toMillis() / 1e3, resident, Files.readString(output, UTF_8));
    } finally {
      process.destroyForcibly();
    }
  }

  private static long peakResidentBytes(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status"), UTF_8).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException e) {
      return 0; // It has just ended, or this is not Linux.
    }
  }

  private ProcessBuilder builder(List<String> command) {
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(Redirect.appendTo(log.toFile()));
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    builder.environment().put("XSDTABLE_CACHE", cache.toString());
    return builder;
  }
}
