package dev.xsdtable.testing.internal;

import static java.util.Objects.requireNonNull;

import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.Fault;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Seeded faults. Each kind of call draws from a generator of its own, so that the way in which a
 * client's threads interleave different calls does not change the schedule.
 */
final class RandomSchedule {
  private static final List<Fault> PASSING =
      List.copyOf(EnumSet.complementOf(EnumSet.of(Fault.PERMISSION_DENIED, Fault.NOT_FOUND)));

  private final Map<Call, SplittableRandom> generators = new EnumMap<>(Call.class);
  private final double probability;
  private final List<Fault> faults;

  RandomSchedule(long seed, double probability, List<Fault> faults) {
    if (!(probability >= 0 && probability <= 1)) {
      throw new IllegalArgumentException("a probability lies between 0 and 1: " + probability);
    }
    this.probability = probability;
    this.faults = faults.isEmpty() ? PASSING : faults;
    SplittableRandom root = new SplittableRandom(seed);
    for (Call call : Call.values()) {
      generators.put(call, root.split());
    }
  }

  synchronized Optional<Fault> next(Call call) {
    SplittableRandom random = requireNonNull(generators.get(call));
    List<Fault> possible = faults.stream().filter(fault -> fault.appliesTo(call)).toList();
    return possible.isEmpty() || random.nextDouble() >= probability
        ? Optional.empty()
        : Optional.of(possible.get(random.nextInt(possible.size())));
  }
}
