package dev.xsdtable.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.benchmarks.Processes.Finished;
import dev.xsdtable.benchmarks.data.Documents;
import dev.xsdtable.benchmarks.data.Input;
import dev.xsdtable.benchmarks.data.Variant;
import dev.xsdtable.benchmarks.data.Workload;
import dev.xsdtable.testing.LocalCloud;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Whole processes, from start to exit. The local cloud runs in this JVM. */
final class Loads {
  static final String DATASET = "bench:data";
  private static final String TABLE = DATASET + ".orders";

  private static final int START_UP_ROUNDS = 11;
  private static final long STREAM_BYTES_PER_SECOND = 10_000_000;
  private static final Duration OBJECT_LATENCY = Duration.ofMillis(30);

  private final Options options;
  private final Processes processes;

  Loads(Options options, Processes processes) {
    this.options = options;
    this.processes = processes;
  }

  /** The program that does nothing. */
  static final class Empty {
    private Empty() {}

    public static void main(String[] args) {}
  }

  /** Lets the launcher make its two class-data archives, as a user's first runs do. */
  void prepareLauncher() throws IOException, InterruptedException {
    processes.run(Processes.launch(List.of("--version")));
    processes.awaitArchive();
    try (LocalCloud cloud = startCloud()) {
      processes.run(load(cloud, Input.small(options.directory, 1).folder().toString()));
    }
    processes.awaitArchive();
  }

  /** Loads a small file to standard output, beside an empty program. */
  Results startUp() throws IOException, InterruptedException {
    Input input = Input.small(options.directory, 1);
    Samples ours = new Samples();
    Samples launched = new Samples();
    Samples toBigQuery = new Samples();
    Samples empty = new Samples();
    List<String> arguments = List.of("--to", "-", input.folder().toString());
    for (int round = 0; round < START_UP_ROUNDS; round++) {
      Finished load = processes.run(Processes.loadOrders(arguments));
      input.check("xsdtable", load.output().lines().count());
      Finished launch = processes.run(Processes.launchOrders(arguments));
      input.check("the launcher", launch.output().lines().count());
      launched.add(launch.seconds() * 1000);
      ours.add(load.seconds() * 1000);
      try (LocalCloud cloud = startCloud()) {
        toBigQuery.add(processes.run(load(cloud, input.folder().toString())).seconds() * 1000);
        input.check("the launcher", cloud.table(TABLE).rowCount());
      }
      List<String> nothing =
          Processes.java("-cp", "benchmarks/target/classes", Empty.class.getName());
      empty.add(processes.run(nothing).seconds() * 1000);
    }
    Results results =
        new Results(
            "A file of three orders, with its XSD; " + START_UP_ROUNDS + " rounds.",
            List.of("From start to exit", "Milliseconds"));
    results.row(List.of("`java -jar xsdtable.jar`, to standard output", ours.toString()));
    results.row(List.of("`bin/xsdtable`, to standard output", launched.toString()));
    results.row(List.of("`bin/xsdtable`, to the local BigQuery", toBigQuery.toString()));
    results.row(List.of("An empty Java program", empty.toString()));
    results.row(
        List.of(
            "Ratio: `bin/xsdtable` to standard output / the empty program",
            launched.over(empty).toString()));
    return results;
  }

  /** Loads documents far larger than the heap. */
  Results memory() throws IOException, InterruptedException {
    Documents documents = new Documents(Workload.ORDERS);
    int rowsInBlock = 10_000;
    byte[] block =
        Stream.generate(documents::next)
            .limit(rowsInBlock)
            .collect(Collectors.joining())
            .getBytes(UTF_8);
    Results results =
        new Results(
            "One document of orders, piped to the local BigQuery under `-Xmx128m`; one run each.",
            List.of("MB", "Rows", "Seconds", "MB a second", "Most MB resident"));
    record Trial(int megabytes, boolean linked) {}
    List<Trial> trials =
        new ArrayList<>(
            options.memoryMegabytes.stream().map(size -> new Trial(size, false)).toList());
    trials.add(new Trial(options.memoryMegabytes.get(0), true));
    for (Trial trial : trials) {
      int megabytes = trial.megabytes();
      long blocks = Math.max(1, megabytes * 1_000_000L / block.length);
      Input input =
          new Input(
              Workload.ORDERS,
              Variant.PLAIN,
              Path.of("-"),
              blocks * block.length,
              blocks * rowsInBlock);
      try (LocalCloud cloud = startCloud()) {
        List<String> command = new ArrayList<>(load(cloud, "-", "-Xmx128m"));
        command.addAll(trial.linked() ? List.of("--row", "/Orders=parent", "--link") : List.of());
        Finished load =
            processes.run(
                command,
                in -> {
                  in.write(documents.header().getBytes(UTF_8));
                  for (long i = 0; i < blocks; i++) {
                    in.write(block);
                  }
                  in.write(documents.footer().getBytes(UTF_8));
                });
        input.check("xsdtable", cloud.table(TABLE).rowCount());
        results.row(
            List.of(
                Samples.format(input.megabytes())
                    + (trial.linked() ? ", linked to one parent" : ""),
                Long.toString(input.rows()),
                Samples.format(load.seconds()),
                Samples.format(input.megabytes() / load.seconds()),
                Samples.format((double) load.residentBytes() / 1e6)));
      }
    }
    return results;
  }

  /** Loads from Cloud Storage to BigQuery, with and without the real services' slowness. */
  Results slowCloud() throws IOException, InterruptedException {
    Results results =
        new Results(
            "From `gs://` to BigQuery in the local cloud, under `-Xmx256m`; one run each. Slow is"
                + " 10 MB/s for a write stream and 30 ms for each call on an object.",
            List.of(
                "Input",
                "Services",
                "Seconds",
                "Cores busy: loader",
                "local cloud",
                "Streams made",
                "at once",
                "Downloads at once"));
    Input large = orders(options.slowMegabytes);
    Input small = Input.small(options.directory, options.files);
    for (boolean slow : new boolean[] {false, true}) {
      results.row(fromBucket("One file of " + options.slowMegabytes + " MB", large, slow));
    }
    for (boolean slow : new boolean[] {false, true}) {
      results.row(fromBucket(options.files + " small files", small, slow));
    }
    return results;
  }

  private List<String> fromBucket(String name, Input input, boolean slow)
      throws IOException, InterruptedException {
    try (LocalCloud cloud = startCloud()) {
      cloud.createBucket("inbox");
      for (Path file : Input.files(input.folder())) {
        cloud.putObject("gs://inbox/" + file.getFileName(), Files.readAllBytes(file));
      }
      if (slow) {
        cloud.limits().streamBytesPerSecond(STREAM_BYTES_PER_SECOND).objectLatency(OBJECT_LATENCY);
      }
      double cloudBefore = ownCpuSeconds();
      Finished load = processes.run(load(cloud, "gs://inbox/*.xml", "-Xmx256m"));
      input.check("xsdtable", cloud.table(TABLE).rowCount());
      return List.of(
          name,
          slow ? "slow" : "fast",
          Samples.format(load.seconds()),
          Samples.format(load.cpuSeconds() / load.seconds()),
          Samples.format((ownCpuSeconds() - cloudBefore) / load.seconds()),
          Long.toString(cloud.counters().streamsCreated()),
          Integer.toString(cloud.counters().peakConcurrentStreams()),
          Integer.toString(cloud.counters().peakConcurrentDownloads()));
    }
  }

  private Input orders(int megabytes) throws IOException {
    return Input.large(
        Workload.ORDERS, Variant.PLAIN, options.corpus(), options.directory, megabytes);
  }

  private static double ownCpuSeconds() {
    return (double) ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis()
        / 1e3;
  }

  static LocalCloud startCloud() {
    LocalCloud cloud = LocalCloud.start();
    cloud.limits().keepRows(false);
    cloud.createDataset(DATASET);
    return cloud;
  }

  private static List<String> load(LocalCloud cloud, String input, String... javaOptions) {
    return Processes.launchOrders(cloud.loaderArguments("--to", DATASET, input), javaOptions);
  }
}
