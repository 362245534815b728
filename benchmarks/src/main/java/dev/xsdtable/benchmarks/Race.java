package dev.xsdtable.benchmarks;

import static dev.xsdtable.benchmarks.contender.Contender.BARE_SCAN;
import static dev.xsdtable.benchmarks.contender.Contender.BEAM;
import static dev.xsdtable.benchmarks.contender.Contender.JAXB;
import static dev.xsdtable.benchmarks.contender.Contender.NDJSON;
import static dev.xsdtable.benchmarks.contender.Contender.READER;
import static dev.xsdtable.benchmarks.contender.Contender.SPARK;
import static dev.xsdtable.benchmarks.contender.Contender.TRANSCODER;
import static dev.xsdtable.benchmarks.contender.Contender.TWO_THREADS;
import static dev.xsdtable.benchmarks.contender.Contender.TYPED;

import dev.xsdtable.benchmarks.contender.Contender;
import dev.xsdtable.benchmarks.data.Input;
import dev.xsdtable.benchmarks.data.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The warm contest: on each workload, the contenders take turns, round after round. */
final class Race {
  private final Options options;
  private final Processes processes;
  private final Map<Workload, Map<Contender, Samples>> speeds = new EnumMap<>(Workload.class);

  Race(Options options, Processes processes) {
    this.options = options;
    this.processes = processes;
  }

  /** Runs the contest on one large file of each shape. */
  Results large() throws IOException {
    for (Workload workload : options.workloads) {
      Input input = Input.large(workload, options.directory, options.megabytes);
      run(input, input, options.rounds);
    }
    Results results = figures("One file of " + options.megabytes + " MB", options.rounds);
    String transcoder = "Transcoder to row bytes";
    target(results, transcoder + " / bare scan", TRANSCODER, BARE_SCAN, 0.7);
    target(results, transcoder + " / Spark", TRANSCODER, SPARK, 5, Workload.ORDERS);
    target(results, "Typed way / JAXB alone", TYPED, JAXB, 0.7);
    target(results, "Two threads / one", TWO_THREADS, READER, 1.7);
    target(results, "File to NDJSON / bare scan", NDJSON, BARE_SCAN, 0.5);
    return results;
  }

  /** Runs the contest on many small files. */
  Results small() throws IOException {
    int fewer = Math.max(1, options.files / 20);
    run(
        Input.small(options.directory, options.files),
        Input.small(options.directory, fewer),
        options.smallRounds);
    return figures(
        "%s files of three orders, of which Spark and Beam, to save minutes, read %s"
            .formatted(options.files, fewer),
        options.smallRounds);
  }

  /** Returns the MB/s of each contender on each workload. */
  Map<Workload, Map<Contender, Samples>> speeds() {
    return speeds;
  }

  private void run(Input input, Input forFrameworks, int rounds) throws IOException {
    Map<Contender, Lane> lanes = new EnumMap<>(Contender.class);
    Map<Contender, Samples> found = new EnumMap<>(Contender.class);
    try {
      for (Contender contender : options.contenders) {
        if (contender.reads(input.workload())) {
          System.err.println(input.workload().label() + ": warming up " + contender.label());
          boolean framework = contender == SPARK || contender == BEAM;
          Lane lane =
              new Lane(contender, framework ? forFrameworks : input, processes, options.python);
          lanes.put(contender, lane);
          if (contender != Contender.XMLTODICT) {
            alternate(List.of(lane), options.warmUpSeconds);
            lane.endTurn();
          }
        }
      }
      for (int round = 1; round <= rounds; round++) {
        System.err.println(input.workload().label() + ": round " + round);
        alternate(lanes.values(), options.turnSeconds);
        lanes.forEach(
            (contender, lane) ->
                found.computeIfAbsent(contender, first -> new Samples()).add(lane.endTurn()));
      }
      speeds.put(input.workload(), found);
    } finally {
      lanes.values().forEach(Lane::close);
    }
  }

  /** Lets the lanes make a pass in turn, so that they share the machine's slow spells. */
  private static void alternate(Collection<Lane> lanes, double seconds) throws IOException {
    while (lanes.stream().anyMatch(lane -> lane.isShortOf(seconds))) {
      for (Lane lane : lanes) {
        if (lane.isShortOf(seconds)) {
          lane.pass();
        }
      }
    }
  }

  private Results figures(String input, int rounds) {
    List<String> columns = new ArrayList<>(List.of("MB of XML a second"));
    speeds.keySet().forEach(workload -> columns.add(workload.label()));
    Results results = new Results(input + "; " + rounds + " rounds.", columns);
    for (Contender contender : options.contenders) {
      List<String> cells = new ArrayList<>(List.of(contender.label()));
      for (Map<Contender, Samples> found : speeds.values()) {
        Samples speed = found.get(contender);
        cells.add(speed == null ? "" : speed.toString());
      }
      if (speeds.keySet().stream().anyMatch(contender::reads)) {
        results.row(cells);
      }
    }
    return results;
  }

  private void target(Results results, String name, Contender ours, Contender other, double least) {
    for (Workload shape : List.of(Workload.ORDERS, Workload.STATEMENTS, Workload.COUNTERS)) {
      target(results, name, ours, other, least, shape);
    }
  }

  private void target(
      Results results, String name, Contender ours, Contender other, double least, Workload on) {
    Map<Contender, Samples> found = speeds.getOrDefault(on, Map.of());
    Samples own = found.get(ours);
    Samples others = found.get(other);
    if (own != null && others != null) {
      results.atLeast(name + ", " + on.label(), least, own.over(others));
    }
  }
}
