package dev.xsdtable.testing.internal;

import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.Fault;
import dev.xsdtable.testing.Faults;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** One rule of a test, and how far through its calls it is. */
final class FaultRule implements Faults.Rule {
  private final Call call;
  private final List<Faults.Hook> before = new CopyOnWriteArrayList<>();
  private final List<Faults.Hook> after = new CopyOnWriteArrayList<>();
  private String text = "";
  private int toSkip;
  private int times = 1;
  private int fired;
  private @Nullable Fault fault;

  FaultRule(Call call) {
    this.call = call;
  }

  /** Counts a call against this rule, and returns whether the rule acts on it. */
  synchronized boolean fires(Call arrived, String resource) {
    boolean armed = fault != null || !before.isEmpty() || !after.isEmpty();
    if (!armed || arrived != call || fired >= times || !resource.contains(text)) {
      return false;
    }
    if (toSkip > 0) {
      toSkip--;
      return false;
    }
    fired++;
    return true;
  }

  synchronized Optional<Fault> fault() {
    return Optional.ofNullable(fault);
  }

  List<Faults.Hook> beforeHooks() {
    return before;
  }

  List<Faults.Hook> afterHooks() {
    return after;
  }

  @Override
  public synchronized FaultRule matching(String text) {
    this.text = text;
    return this;
  }

  @Override
  public synchronized FaultRule skip(int calls) {
    toSkip = calls;
    return this;
  }

  @Override
  public synchronized FaultRule times(int calls) {
    times = calls;
    return this;
  }

  @Override
  public FaultRule always() {
    return times(Integer.MAX_VALUE);
  }

  @Override
  public synchronized FaultRule inject(Fault fault) {
    if (!fault.appliesTo(call)) {
      throw new IllegalArgumentException(fault + " cannot happen to " + call);
    }
    this.fault = fault;
    return this;
  }

  @Override
  public FaultRule before(Faults.Hook hook) {
    before.add(hook);
    return this;
  }

  @Override
  public FaultRule after(Faults.Hook hook) {
    after.add(hook);
    return this;
  }

  @Override
  public synchronized int fired() {
    return fired;
  }
}
