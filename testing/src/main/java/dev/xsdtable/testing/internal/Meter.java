package dev.xsdtable.testing.internal;

import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.Counters;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The counters, as the services raise them. */
public final class Meter implements Counters {
  private final Map<Call, Long> calls = new ConcurrentHashMap<>();
  private final AtomicLong streamsCreated = new AtomicLong();
  private final Gauge connections = new Gauge();
  private final Gauge downloads = new Gauge();

  void count(Call call) {
    calls.merge(call, 1L, Long::sum);
  }

  public void countStream() {
    streamsCreated.incrementAndGet();
  }

  public Gauge connections() {
    return connections;
  }

  public Gauge downloads() {
    return downloads;
  }

  @Override
  public long calls(Call call) {
    return calls.getOrDefault(call, 0L);
  }

  @Override
  public long streamsCreated() {
    return streamsCreated.get();
  }

  @Override
  public int peakConcurrentStreams() {
    return connections.peak.get();
  }

  @Override
  public int peakConcurrentDownloads() {
    return downloads.peak.get();
  }

  /** How many things are under way, and the most that ever were. */
  public static final class Gauge {
    private final AtomicInteger current = new AtomicInteger();
    private final AtomicInteger peak = new AtomicInteger();

    private Gauge() {}

    public void enter() {
      peak.accumulateAndGet(current.incrementAndGet(), Math::max);
    }

    public void leave() {
      current.decrementAndGet();
    }
  }
}
