package dev.xsdtable.beam;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The Spark that the profile {@code cluster} installs, run as processes on 127.0.0.1. */
final class Spark implements AutoCloseable {
  static final String JOB_JAR = Path.of("target/xsdtable-spark.jar").toAbsolutePath().toString();
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private static final String HOST = "127.0.0.1";
  private static final String DEPLOY = "org.apache.spark.deploy.";
  private static final Path HOME = Path.of("target/spark").toAbsolutePath();
  private static final Duration PATIENCE = Duration.ofMinutes(4);

  /** The processes are short-lived, and may have to share two cores. */
  static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  /** What Spark's scripts open to it. */
  private static final List<String> OPENED =
      List.of(
          "java.lang",
          "java.lang.invoke",
          "java.net",
          "java.nio",
          "java.util",
          "sun.nio.ch",
          "sun.util.calendar");

  private final Path logs;
  private final List<Process> processes = new ArrayList<>();
  private final List<Process> workers = new ArrayList<>();

  /** Keeps each process's output in a folder of this name under {@code target/spark}. */
  Spark(String name) throws IOException {
    logs = Files.createDirectories(HOME.resolve(name));
  }

  /** Starts a master and workers of one core each, and returns the master's URL. */
  String startCluster(int size) throws IOException, InterruptedException {
    List<String> address = List.of("--host", HOST, "--port", "0", "--webui-port", "0");
    Process master = start("master", QUICK_START, DEPLOY + "master.Master", address);
    String url = await(master, "master", "Starting Spark master at (spark://\\S+)\\s");
    for (int i = 0; i < size; i++) {
      List<String> args = new ArrayList<>(address);
      Collections.addAll(args, "--cores", "1", "--memory", "1g");
      Collections.addAll(args, "--work-dir", logs.resolve("worker-" + i).toString(), url);
      workers.add(start("worker-" + i, QUICK_START, DEPLOY + "worker.Worker", args));
    }
    for (int i = 0; i < size; i++) {
      await(workers.get(i), "worker-" + i, "(Successfully registered with master)");
    }
    return url;
  }

  /** Runs {@code spark-submit} to its end. */
  Shop.Exit submit(String name, String javaOptions, List<String> args)
      throws IOException, InterruptedException {
    List<String> all = new ArrayList<>();
    for (String setting :
        List.of(
            "spark.driver.host=" + HOST,
            "spark.driver.bindAddress=" + HOST,
            "spark.ui.enabled=false",
            "spark.executor.extraJavaOptions=" + javaOptions)) {
      Collections.addAll(all, "--conf", setting);
    }
    all.addAll(args);
    return awaitEnd(name, start(name, javaOptions, DEPLOY + "SparkSubmit", all));
  }

  /** Returns the types and then the rows of each folder, as Spark SQL reads them. */
  List<String> readParquet(List<String> folders) throws IOException, InterruptedException {
    String options = QUICK_START + " -Dfile.encoding=UTF-8";
    Shop.Exit exit =
        awaitEnd("read", start("read", options, "src/test/spark/ReadParquet.java", folders));
    assertThat(exit.status()).as(exit.err()).isZero();
    return exit.err()
        .lines()
        .filter(line -> line.startsWith("read "))
        .map(line -> line.substring("read ".length()))
        .toList();
  }

  private Shop.Exit awaitEnd(String name, Process driver) throws IOException, InterruptedException {
    assertThat(driver.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
        .as("the end of " + log(name))
        .isTrue();
    return new Shop.Exit(driver.exitValue(), read(name));
  }

  /** Kills the executor of a worker, as a lost machine would, and returns whether there was one. */
  boolean killExecutor(int worker) {
    List<ProcessHandle> executors = workers.get(worker).children().toList();
    executors.forEach(ProcessHandle::destroyForcibly);
    executors.forEach(executor -> executor.onExit().join());
    return !executors.isEmpty();
  }

  private Process start(String name, String javaOptions, String main, List<String> args)
      throws IOException {
    List<String> command = new ArrayList<>(List.of(JAVA, "-cp", HOME.resolve("jars") + "/*"));
    Collections.addAll(command, javaOptions.split(" ", -1));
    OPENED.forEach(opened -> command.add("--add-opens=java.base/" + opened + "=ALL-UNNAMED"));
    command.add(main);
    command.addAll(args);
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log(name).toFile());
    builder.environment().keySet().removeIf(variable -> variable.matches("(SPARK|HADOOP|YARN)_.*"));
    builder
        .environment()
        .putAll(
            Map.of(
                "JAVA_HOME",
                System.getProperty("java.home"),
                "SPARK_HOME",
                HOME.toString(),
                "SPARK_SCALA_VERSION",
                "2.12",
                "SPARK_LOCAL_IP",
                HOST,
                "SPARK_LOCAL_HOSTNAME",
                HOST,
                "SPARK_LOCAL_DIRS",
                logs.resolve("scratch").toString()));
    Process process = builder.start();
    processes.add(process);
    return process;
  }

  /** Waits for a process to log a line, and returns the pattern's group. */
  private String await(Process process, String name, String pattern)
      throws IOException, InterruptedException {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (true) {
      Matcher line = Pattern.compile(pattern).matcher(read(name));
      if (line.find()) {
        return line.group(1);
      }
      if (process.waitFor(100, TimeUnit.MILLISECONDS) || Instant.now().isAfter(deadline)) {
        throw new AssertionError(name + " did not start:\n" + read(name));
      }
    }
  }

  private Path log(String name) {
    return logs.resolve(name + ".log");
  }

  private String read(String name) throws IOException {
    return new String(Files.readAllBytes(log(name)), UTF_8);
  }

  @Override
  public void close() {
    for (Process process : processes) {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly().onExit().join();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }
}
