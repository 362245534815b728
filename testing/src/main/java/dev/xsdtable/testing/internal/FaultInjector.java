package dev.xsdtable.testing.internal;

import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.Fault;
import dev.xsdtable.testing.Faults;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Decides what happens to each call, from a test's rules and random schedule. */
public final class FaultInjector implements Faults {
  private final Meter meter;
  private final List<FaultRule> rules = new CopyOnWriteArrayList<>();
  private final List<String> injected = new ArrayList<>();
  private final AtomicReference<@Nullable Throwable> hookFailure = new AtomicReference<>();
  private volatile @Nullable RandomSchedule schedule;
  private volatile @Nullable Predicate<Map<String, Object>> rejectedRows;
  private volatile Runnable expireStreams = () -> {};
  private volatile Runnable forgetStreams = () -> {};

  FaultInjector(Meter meter) {
    this.meter = meter;
  }

  /**
   * What is to happen to one call.
   *
   * @param fault how the call must fail, if at all
   * @param after to be run between the call's effect and its answer, with no lock held
   */
  public record Verdict(@Nullable Fault fault, Runnable after) {}

  /** Counts a call that has arrived and runs its {@code before} hooks. Hold no lock. */
  public Verdict intercept(Call call, String resource) {
    meter.count(call);
    List<FaultRule> firing = rules.stream().filter(rule -> rule.fires(call, resource)).toList();
    firing.forEach(rule -> rule.beforeHooks().forEach(this::run));
    RandomSchedule random = schedule;
    Optional<Fault> fault =
        firing.stream()
            .flatMap(rule -> rule.fault().stream())
            .findFirst()
            .or(() -> random == null ? Optional.empty() : random.next(call));
    fault.ifPresent(chosen -> log(chosen + " on " + call + " of " + resource));
    return new Verdict(
        fault.orElse(null), () -> firing.forEach(rule -> rule.afterHooks().forEach(this::run)));
  }

  /** Returns the test's choice of rows to refuse. */
  public Optional<Predicate<Map<String, Object>>> rejectedRows() {
    return Optional.ofNullable(rejectedRows);
  }

  /** Lets the Write API say how its streams are expired and forgotten. */
  public void controlStreams(Runnable expire, Runnable forget) {
    expireStreams = expire;
    forgetStreams = forget;
  }

  /** Fails if a hook did, which would otherwise go unseen on the server's thread. */
  public void rethrowHookFailure() {
    Throwable failure = hookFailure.getAndSet(null);
    if (failure != null) {
      throw new AssertionError("a hook of the local cloud failed: " + failure, failure);
    }
  }

  @Override
  public Rule on(Call call) {
    FaultRule rule = new FaultRule(call);
    rules.add(rule);
    return rule;
  }

  @Override
  public void rejectRows(Predicate<Map<String, Object>> rejected) {
    rejectedRows = rejected;
  }

  @Override
  public void random(long seed, double probability, Fault... faults) {
    schedule = new RandomSchedule(seed, probability, List.of(faults));
  }

  @Override
  public void expireStreams() {
    expireStreams.run();
  }

  @Override
  public void forgetStreams() {
    forgetStreams.run();
  }

  @Override
  public synchronized List<String> injected() {
    return List.copyOf(injected);
  }

  @Override
  public void clear() {
    rules.clear();
    schedule = null;
    rejectedRows = null;
  }

  private synchronized void log(String entry) {
    injected.add(entry);
  }

  private void run(Hook hook) {
    try {
      hook.run();
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    } catch (Exception | AssertionError e) {
      hookFailure.compareAndSet(null, e);
    }
  }
}
