package dev.xsdtable.benchmarks;

import dev.xsdtable.benchmarks.contender.Contender;
import dev.xsdtable.benchmarks.data.Input;
import java.io.IOException;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** A warm contest on one input: the contenders take turns, round after round. */
final class Race {
  private final Options options;
  private final Processes processes;
  private Samples readingShares = new Samples();

  Race(Options options, Processes processes) {
    this.options = options;
    this.processes = processes;
  }

  /** Returns the MB/s of those entrants that the options allow, and that can read the input. */
  Map<Contender, Samples> run(Input input, List<Contender> entrants)
      throws IOException, InterruptedException {
    return run(input, input, entrants, options.rounds);
  }

  /** Returns the reading thread's share of the work of {@link Contender#TWO_THREADS}, last time. */
  Samples readingShares() {
    return readingShares;
  }

  /** Runs a contest in which Spark and Beam have an input of their own. */
  Map<Contender, Samples> run(
      Input input, Input forFrameworks, List<Contender> entrants, int rounds)
      throws IOException, InterruptedException {
    Map<Contender, Lane> lanes = new EnumMap<>(Contender.class);
    Map<Contender, Samples> found = new EnumMap<>(Contender.class);
    readingShares = new Samples();
    try {
      for (Contender contender : entrants) {
        if (options.contenders.contains(contender) && contender.reads(input.workload())) {
          System.err.println(input.label() + ": warming up " + contender.label());
          boolean framework = contender == Contender.SPARK || contender == Contender.BEAM;
          Lane lane = new Lane(contender, framework ? forFrameworks : input, processes, options);
          lanes.put(contender, lane);
          alternate(List.of(lane), contender.isJava() ? options.warmUpSeconds : 0);
          lane.endTurn();
        }
      }
      for (int round = 1; round <= rounds; round++) {
        System.err.println(input.label() + ": round " + round);
        alternate(lanes.values(), options.turnSeconds);
        Lane shared = lanes.get(Contender.TWO_THREADS);
        if (shared != null) {
          readingShares.add(shared.readingShare());
        }
        lanes.forEach(
            (contender, lane) ->
                found.computeIfAbsent(contender, first -> new Samples()).add(lane.endTurn()));
      }
      return found;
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
}
