package dev.xsdtable.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.xsdtable.benchmarks.contender.BareScan;
import dev.xsdtable.benchmarks.contender.IdentityLoader;
import dev.xsdtable.benchmarks.contender.SparkPass;
import dev.xsdtable.benchmarks.contender.SparkSchema;
import dev.xsdtable.benchmarks.data.Input;
import dev.xsdtable.benchmarks.data.Variant;
import dev.xsdtable.benchmarks.data.Workload;
import dev.xsdtable.testing.LocalCloud;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Whole jobs as users run them: one large file, a new process, and the launcher with no options.
 * The jobs take turns, and each is held against the bare scan of its own round.
 */
final class Jobs {
  private static final List<Workload> WORKLOADS = List.of(Workload.ORDERS, Workload.SAF_T);

  /** Runs once, stops the benchmark if rows are missing, and returns its seconds. */
  private interface Job {
    double run(Input input) throws IOException, InterruptedException;
  }

  private final Options options;
  private final Processes processes;
  private final Path output;
  private final Path report;

  Jobs(Options options, Processes processes) {
    this.options = options;
    this.processes = processes;
    this.output = options.directory.resolve("output");
    this.report = options.directory.resolve("report.json");
  }

  private Map<String, Job> all(Workload workload) {
    String ndjson = "ndjson:" + output;
    Map<String, Job> jobs = new LinkedHashMap<>();
    jobs.put("To NDJSON", input -> load(input, "--xsd", xsd(input), "--to", ndjson));
    jobs.put("To Parquet", input -> load(input, "--xsd", xsd(input), "--to", "parquet:" + output));
    jobs.put(
        "To DuckDB",
        input -> load(input, "--xsd", xsd(input), "--to", "duckdb:" + output.resolve("db")));
    jobs.put("To the local BigQuery", this::toBigQuery);
    jobs.put(
        "To NDJSON, with `--relational --prune`",
        input ->
            load(
                input,
                "--xsd",
                xsd(input),
                "--relational",
                "--prune",
                "--sample",
                sample(input),
                "--to",
                ndjson));
    jobs.put("To NDJSON, with no XSD", input -> load(input, "--to", ndjson));
    jobs.put(
        "To NDJSON, with `--validate`",
        input -> load(input, "--xsd", xsd(input), "--validate", "--to", ndjson));
    jobs.put("`profile`", input -> seconds(Processes.launch(List.of("profile", file(input)))));
    if (!workload.isReal()) {
      jobs.put(
          "To NDJSON, by a generated loader with an identity transform",
          input -> loaded(input, Processes.deployed(IdentityLoader.class, "--to", ndjson)));
      jobs.put("Spark, to Parquet", this::spark);
      // A file of real records has nothing but them, so it is not valid as a whole.
      jobs.put(
          "`xmllint --stream --schema`",
          input ->
              seconds(
                  List.of("xmllint", "--stream", "--noout", "--schema", xsd(input), file(input))));
    }
    jobs.put(
        "`xmllint --stream`",
        input -> seconds(List.of("xmllint", "--stream", "--noout", file(input))));
    jobs.keySet().removeIf(name -> !Pattern.compile(options.jobs).matcher(name).find());
    return jobs;
  }

  Results run() throws IOException, InterruptedException {
    Map<String, List<String>> rows = new LinkedHashMap<>();
    List<String> columns = new ArrayList<>(List.of("From start to exit"));
    for (Workload workload : WORKLOADS) {
      if (!options.workloads.contains(workload) || !workload.isAvailable(options.corpus())) {
        continue;
      }
      Map<String, Job> jobs = all(workload);
      Input input =
          Input.large(
              workload, Variant.PLAIN, options.corpus(), options.directory, options.jobMegabytes);
      Samples scan = new Samples();
      Map<String, Samples> times = new LinkedHashMap<>();
      for (int round = 0; round < options.jobRounds; round++) {
        scan.add(
            counted(
                input, Processes.main(BareScan.class, workload.name(), input.folder().toString())));
        for (Map.Entry<String, Job> job : jobs.entrySet()) {
          clearOutput();
          times.computeIfAbsent(job.getKey(), name -> new Samples()).add(job.getValue().run(input));
        }
      }
      columns.addAll(List.of(workload.label() + ": seconds", "times the scan"));
      add(rows, "Bare Aalto scan", scan, scan);
      times.forEach((name, seconds) -> add(rows, name, seconds, scan));
    }
    clearOutput();
    Results results =
        new Results(
            "One file of %s MB; %s rounds.".formatted(options.jobMegabytes, options.jobRounds),
            columns);
    for (List<String> row : rows.values()) {
      row.addAll(Collections.nCopies(columns.size() - row.size(), ""));
      results.row(row);
    }
    return results;
  }

  private static void add(
      Map<String, List<String>> rows, String name, Samples seconds, Samples scan) {
    rows.computeIfAbsent(name, first -> new ArrayList<>(List.of(name)))
        .addAll(List.of(seconds.toString(), Samples.format(seconds.over(scan).median())));
  }

  private double load(Input input, String... arguments) throws IOException, InterruptedException {
    List<String> load =
        new ArrayList<>(List.of("load", "--row", String.join("/", input.workload().row())));
    load.addAll(List.of(arguments));
    return loaded(input, Processes.launch(load));
  }

  private double loaded(Input input, List<String> command)
      throws IOException, InterruptedException {
    List<String> whole = new ArrayList<>(command);
    whole.addAll(List.of("--report", report.toString(), file(input)));
    double seconds = seconds(whole);
    input.check(
        "xsdtable", new ObjectMapper().readTree(report.toFile()).at("/tables/0/rows").asLong());
    return seconds;
  }

  private double toBigQuery(Input input) throws IOException, InterruptedException {
    try (LocalCloud cloud = Loads.startCloud()) {
      return load(
          input,
          cloud.loaderArguments("--xsd", xsd(input), "--to", Loads.DATASET).toArray(String[]::new));
    }
  }

  private double spark(Input input) throws IOException, InterruptedException {
    Workload workload = input.workload();
    return counted(
        input,
        Processes.main(
            SparkPass.class,
            workload.rowTag(),
            SparkSchema.of(workload),
            input.folder().toString(),
            output.toString()));
  }

  /** Runs a program that prints its rows. */
  private double counted(Input input, List<String> command)
      throws IOException, InterruptedException {
    Processes.Finished finished = processes.run(command);
    input.check("A peer", Long.parseLong(finished.output().strip()));
    return finished.seconds();
  }

  private double seconds(List<String> command) throws IOException, InterruptedException {
    return processes.run(command).seconds();
  }

  private String sample(Input input) throws IOException {
    return file(
        Input.large(input.workload(), Variant.PLAIN, options.corpus(), options.directory, 1));
  }

  private String xsd(Input input) throws IOException {
    return input.workload().xsd(options.corpus()).toString();
  }

  private static String file(Input input) throws IOException {
    return Input.files(input.folder()).get(0).toString();
  }

  private void clearOutput() throws IOException {
    if (Files.exists(output)) {
      try (Stream<Path> files = Files.walk(output)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
