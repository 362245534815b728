package dev.xsdtable.runtime.internal.step.udf;

import java.io.Serializable;
import java.time.Duration;

/**
 * A user's Python function.
 *
 * @param file the file that defines it, local or in a bucket
 * @param function its name
 * @param python the program that runs it
 * @param timeout how long it may take for one record
 */
public record UdfSpec(String file, String function, String python, Duration timeout)
    implements Serializable {
  @Override
  public String toString() {
    return file + ":" + function;
  }
}
