package dev.xsdtable.testing.internal;

import static java.util.Objects.requireNonNull;

import dev.xsdtable.testing.Quirk;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/** What all the services of one local cloud share: its clock, limits, faults and counters. */
public final class Environment {
  private final Settings limits = new Settings();
  private final Meter meter = new Meter();
  private final FaultInjector faults = new FaultInjector(meter);
  private final AtomicReference<Duration> ahead = new AtomicReference<>(Duration.ZERO);

  private volatile Set<Quirk> quirks = Set.of();

  public Settings limits() {
    return limits;
  }

  public Meter meter() {
    return meter;
  }

  public FaultInjector faults() {
    return faults;
  }

  public void setQuirks(List<Quirk> chosen) {
    quirks = Set.copyOf(chosen);
  }

  public boolean has(Quirk quirk) {
    return quirks.contains(quirk);
  }

  /** Returns the real time, plus all that the clock was advanced by. */
  public Instant now() {
    return Instant.now().plus(requireNonNull(ahead.get()));
  }

  /** Returns whether at least this long has passed since the start. */
  public boolean hasPassed(Duration time, Instant start) {
    return time.isZero() || !now().isBefore(start.plus(time));
  }

  public void advanceClock(Duration time) {
    if (time.isNegative()) {
      throw new IllegalArgumentException("the clock cannot go back: " + time);
    }
    ahead.accumulateAndGet(time, Duration::plus);
  }

  /** Sleeps in real time, but no longer than the cloud runs. */
  public static void pause(Duration time) {
    try {
      TimeUnit.NANOSECONDS.sleep(time.toNanos());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
