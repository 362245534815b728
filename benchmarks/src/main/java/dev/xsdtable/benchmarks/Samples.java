package dev.xsdtable.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The figures that one measure gave, a round each. */
final class Samples {
  private final List<Double> values = new ArrayList<>();

  void add(double value) {
    values.add(value);
  }

  double median() {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  double min() {
    return values.stream().min(Double::compare).orElseThrow();
  }

  double max() {
    return values.stream().max(Double::compare).orElseThrow();
  }

  /** Returns each round's ratio to the other's, in which the machine's slow spells cancel. */
  Samples over(Samples other) {
    Samples ratios = new Samples();
    for (int i = 0; i < values.size(); i++) {
      ratios.add(values.get(i) / other.values.get(i));
    }
    return ratios;
  }

  /** Returns a number with two or three digits that matter. */
  static String format(double value) {
    return String.format(Locale.ROOT, value < 2 ? "%.2f" : value < 20 ? "%.1f" : "%.0f", value);
  }

  /** Returns the median, and the least and greatest in brackets. */
  @Override
  public String toString() {
    String spread = values.size() == 1 ? "" : " (" + format(min()) + "–" + format(max()) + ")";
    return format(median()) + spread;
  }
}
