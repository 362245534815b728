package dev.xsdtable.benchmarks.data;

/** The XML of a workload, a record at a time, and the same on every run. */
public interface Records {
  /** Returns what stands before the first record. */
  String header();

  /** Returns the next record, and any context that is due before it. */
  String next();

  /** Returns what stands after the last record. */
  String footer();
}
