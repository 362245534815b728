package dev.xsdtable.runtime.google.internal.bigquery;

import java.util.regex.Pattern;

/** Passes on what BigQuery has said. */
final class Explanations {
  private static final Pattern PARTITION_WINDOW =
      Pattern.compile("(?i)outside the allowed bounds|can only stream to");

  private Explanations() {}

  static String oneLine(String said) {
    return String.valueOf(said).strip().replaceAll("\\s*\\R\\s*", " ");
  }

  static boolean blamesPartitionWindow(String said) {
    return PARTITION_WINDOW.matcher(said).find();
  }

  /** Returns why streamed rows were refused, with the way out if there is one. */
  static String ofRefusal(String said) {
    return blamesPartitionWindow(said)
        ? oneLine(said)
            + " (streamed rows must lie in the partition window, from 10 years back to 1 year"
            + " ahead; --method load-job --temp-location gs://... takes any date)"
        : oneLine(said);
  }
}
