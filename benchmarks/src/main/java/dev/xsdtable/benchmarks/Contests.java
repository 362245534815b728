package dev.xsdtable.benchmarks;

import static dev.xsdtable.benchmarks.contender.Contender.BARE_SCAN;
import static dev.xsdtable.benchmarks.contender.Contender.INFLATE;
import static dev.xsdtable.benchmarks.contender.Contender.JAXB;
import static dev.xsdtable.benchmarks.contender.Contender.LINKED;
import static dev.xsdtable.benchmarks.contender.Contender.NDJSON;
import static dev.xsdtable.benchmarks.contender.Contender.PARSER_WAY;
import static dev.xsdtable.benchmarks.contender.Contender.PUGIXML;
import static dev.xsdtable.benchmarks.contender.Contender.READER;
import static dev.xsdtable.benchmarks.contender.Contender.REPAIR;
import static dev.xsdtable.benchmarks.contender.Contender.SPARK;
import static dev.xsdtable.benchmarks.contender.Contender.TWO_THREADS;
import static dev.xsdtable.benchmarks.contender.Contender.TYPED;
import static dev.xsdtable.benchmarks.contender.Contender.UNDER_A_PARENT;

import dev.xsdtable.benchmarks.contender.Contender;
import dev.xsdtable.benchmarks.data.Input;
import dev.xsdtable.benchmarks.data.Variant;
import dev.xsdtable.benchmarks.data.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/** The parts of the benchmark that are {@link Race}s, and their tables. */
final class Contests {
  private record Ratio(String name, Contender ours, Contender other) {
    String of(Map<Contender, Samples> found) {
      Samples own = found.get(ours);
      Samples others = found.get(other);
      return own == null || others == null ? "" : own.over(others).toString();
    }
  }

  private static final Ratio ROWS = new Ratio("Row batches / bare scan", READER, BARE_SCAN);
  private static final Ratio NATIVE = new Ratio("Row batches / pugixml", READER, PUGIXML);
  private static final Ratio LINES = new Ratio("NDJSON / bare scan", NDJSON, BARE_SCAN);

  private static final List<Ratio> RATIOS =
      List.of(
          ROWS,
          NATIVE,
          new Ratio("Row batches / Spark", READER, SPARK),
          new Ratio("Row batches / the same by the parser's way", READER, PARSER_WAY),
          new Ratio("Linked tables / bare scan", LINKED, BARE_SCAN),
          new Ratio("Linked to one parent / not linked", UNDER_A_PARENT, READER),
          new Ratio("With --repair / without", REPAIR, READER),
          new Ratio("Two threads / one", TWO_THREADS, READER),
          LINES,
          new Ratio("Typed way / JAXB alone", TYPED, JAXB));

  private static final List<Contender> ON_PLAIN_FILES =
      Arrays.stream(Contender.values()).filter(contender -> contender != INFLATE).toList();

  private final Options options;
  private final Race race;
  private final Map<Workload, Map<Contender, Samples>> speeds = new EnumMap<>(Workload.class);

  Contests(Options options, Processes processes) {
    this.options = options;
    this.race = new Race(options, processes);
  }

  /** Runs all contenders on one large file of each made-up shape. */
  Results large() throws IOException, InterruptedException {
    List<Samples> shares = new ArrayList<>();
    for (Workload workload : madeUp()) {
      speeds.put(workload, race.run(input(workload, Variant.PLAIN), ON_PLAIN_FILES));
      shares.add(race.readingShares());
    }
    Results results = byContender(method());
    if (options.contenders.contains(TWO_THREADS)) {
      results.row(
          line(
              "With two threads: the reading thread's CPU time / all",
              shares.stream().map(Samples::toString).toList()));
    }
    return results;
  }

  /** Runs all contenders on many small files. */
  Results small() throws IOException, InterruptedException {
    int fewer = Math.max(1, options.files / 20);
    speeds.put(
        Workload.SMALL_FILES,
        race.run(
            Input.small(options.directory, options.files),
            Input.small(options.directory, fewer),
            ON_PLAIN_FILES,
            options.smallRounds));
    return byContender(
        "%s files of three orders, of which Spark and Beam, to save minutes, read %s; %s rounds."
            .formatted(options.files, fewer, options.smallRounds));
  }

  /** Runs xsdtable and the parsers on other spellings of the made-up shapes. */
  Results variants() throws IOException, InterruptedException {
    List<Input> inputs = new ArrayList<>();
    for (Workload workload : madeUp()) {
      for (Variant variant : List.of(Variant.CRLF, Variant.UNINDENTED, Variant.NON_ASCII)) {
        inputs.add(input(workload, variant));
      }
    }
    return byInput(inputs, List.of(BARE_SCAN, PUGIXML, READER, NDJSON), ROWS, NATIVE, LINES);
  }

  /** Runs xsdtable and the parsers on records from the corpus. */
  Results real() throws IOException, InterruptedException {
    List<Input> inputs = new ArrayList<>();
    for (Workload workload : options.workloads) {
      if (workload.isReal() && workload.isAvailable(options.corpus())) {
        inputs.add(input(workload, Variant.PLAIN));
      }
    }
    return byInput(inputs, List.of(BARE_SCAN, PUGIXML, READER, NDJSON), ROWS, NATIVE, LINES);
  }

  /** Runs xsdtable on gzip files, beside inflating them. */
  Results gzip() throws IOException, InterruptedException {
    List<Input> inputs = new ArrayList<>();
    for (Workload workload : madeUp()) {
      inputs.add(input(workload, Variant.GZIP));
    }
    return byInput(
        inputs,
        List.of(INFLATE, READER, TWO_THREADS),
        new Ratio("Two threads / inflating", TWO_THREADS, INFLATE));
  }

  /** Returns the MB/s that {@link #large} found. */
  Map<Workload, Map<Contender, Samples>> speeds() {
    return speeds;
  }

  private List<Workload> madeUp() {
    return options.workloads.stream()
        .filter(workload -> !workload.isReal() && workload != Workload.SMALL_FILES)
        .toList();
  }

  private Input input(Workload workload, Variant variant) throws IOException {
    return Input.large(workload, variant, options.corpus(), options.directory, options.megabytes);
  }

  private String method() {
    return "One file of %s MB of XML; %s rounds.".formatted(options.megabytes, options.rounds);
  }

  /** Returns a table with a line for each contender, and one with a line for each ratio. */
  private Results byContender(String method) {
    List<String> workloads = speeds.keySet().stream().map(Workload::label).toList();
    Results results = new Results(method, line("MB of XML a second", workloads));
    for (Contender contender : Contender.values()) {
      addLine(results, contender.label(), found -> speed(found, contender));
    }
    results.nextTable(line("Ratio", workloads));
    RATIOS.forEach(ratio -> addLine(results, ratio.name(), ratio::of));
    return results;
  }

  private void addLine(
      Results results, String name, Function<Map<Contender, Samples>, String> figure) {
    List<String> cells = speeds.values().stream().map(figure).toList();
    if (!cells.stream().allMatch(String::isEmpty)) {
      results.row(line(name, cells));
    }
  }

  /** Runs a race on each input, and returns a table of speeds and one of ratios. */
  private Results byInput(List<Input> inputs, List<Contender> entrants, Ratio... ratios)
      throws IOException, InterruptedException {
    Results results =
        new Results(
            method(), line("MB of XML a second", entrants.stream().map(Contender::label).toList()));
    List<List<String>> compared = new ArrayList<>();
    for (Input input : inputs) {
      Map<Contender, Samples> found = race.run(input, entrants);
      results.row(line(input.label(), entrants.stream().map(one -> speed(found, one)).toList()));
      compared.add(line(input.label(), Stream.of(ratios).map(ratio -> ratio.of(found)).toList()));
    }
    results.nextTable(line("Ratio", Stream.of(ratios).map(Ratio::name).toList()));
    compared.forEach(results::row);
    return results;
  }

  private static String speed(Map<Contender, Samples> found, Contender contender) {
    return Objects.toString(found.get(contender), "");
  }

  private static List<String> line(String first, List<String> rest) {
    return Stream.concat(Stream.of(first), rest.stream()).toList();
  }
}
