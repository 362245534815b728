package dev.xsdtable.testing.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;

/** The events of a recent period, for quotas such as "5 in 10 seconds". Not thread-safe. */
public final class RateWindow {
  private final Duration period;
  private final Deque<Instant> events = new ArrayDeque<>();

  public RateWindow(Duration period) {
    this.period = period;
  }

  /** Records an event and returns true, unless the period already holds {@code limit} of them. */
  public boolean admit(Instant now, int limit) {
    Instant start = now.minus(period);
    while (!events.isEmpty() && !events.getFirst().isAfter(start)) {
      events.removeFirst();
    }
    if (events.size() >= limit) {
      return false;
    }
    events.addLast(now);
    return true;
  }
}
