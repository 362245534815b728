package dev.xsdtable.benchmarks;

import static dev.xsdtable.benchmarks.contender.Contender.BARE_SCAN;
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

  Results run() throws IOException {
    for (Workload workload : options.workloads) {
      speeds.put(
          workload,
          run(
              workload == Workload.SMALL_FILES
                  ? Input.small(options.directory, options.files)
                  : Input.large(workload, options.directory, options.megabytes)));
    }
    Results results = figures();
    String transcoder = "Transcoder to row bytes";
    target(results, transcoder + " / bare scan", TRANSCODER, BARE_SCAN, 0.7);
    target(results, transcoder + " / Spark", TRANSCODER, SPARK, 5, Workload.ORDERS);
    target(results, "Typed way / JAXB alone", TYPED, JAXB, 0.7);
    target(results, "Two threads / one", TWO_THREADS, READER, 1.7);
    target(results, "File to NDJSON / bare scan", NDJSON, BARE_SCAN, 0.5);
    return results;
  }

  /** Returns the MB/s of each contender on each workload. */
  Map<Workload, Map<Contender, Samples>> speeds() {
    return speeds;
  }

  private Map<Contender, Samples> run(Input input) throws IOException {
    Map<Contender, Lane> lanes = new EnumMap<>(Contender.class);
    Map<Contender, Samples> found = new EnumMap<>(Contender.class);
    try {
      for (Contender contender : options.contenders) {
        if (contender.reads(input.workload())) {
          System.err.println(input.workload().label() + ": warming up " + contender.label());
          Lane lane = new Lane(contender, input, processes, options.python);
          lanes.put(contender, lane);
          if (contender != Contender.XMLTODICT) {
            lane.run(0); // The first pass loads the classes, so the clock starts after it.
            lane.run(options.warmUpSeconds);
          }
        }
      }
      for (int round = 1; round <= options.rounds; round++) {
        System.err.println(input.workload().label() + ": round " + round);
        for (Map.Entry<Contender, Lane> lane : lanes.entrySet()) {
          found
              .computeIfAbsent(lane.getKey(), contender -> new Samples())
              .add(lane.getValue().run(options.turnSeconds));
        }
      }
      return found;
    } finally {
      lanes.values().forEach(Lane::close);
    }
  }

  private Results figures() {
    List<String> columns = new ArrayList<>(List.of("MB of XML a second"));
    speeds.keySet().forEach(workload -> columns.add(workload.label()));
    Results results =
        new Results(
            "Files of %s MB, and %s small files; %s rounds."
                .formatted(options.megabytes, options.files, options.rounds),
            columns);
    for (Contender contender : options.contenders) {
      List<String> cells = new ArrayList<>(List.of(contender.label()));
      for (Map<Contender, Samples> found : speeds.values()) {
        Samples speed = found.get(contender);
        cells.add(speed == null ? "" : speed.toString());
      }
      results.row(cells);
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
