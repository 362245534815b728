package dev.xsdtable.testing;

import java.time.Duration;

/**
 * The speeds, delays and quotas of the local cloud. They may be changed at any time. Delays and
 * quotas follow {@link LocalCloud#advanceClock}; speeds and latency take real time.
 */
public interface Limits {
  /** Slows each append connection to this rate. The default, 0, is no limit. */
  Limits streamBytesPerSecond(long bytes);

  /** Delays each Cloud Storage request. The default is none. */
  Limits objectLatency(Duration latency);

  /** Sets how many streams a project may create in an hour. The default is 10,000. */
  Limits streamsPerHour(int streams);

  /** Sets how long the Write API takes to notice a schema change. The default is no time. */
  Limits schemaDelay(Duration delay);

  /** Sets how long the Write API answers NOT_FOUND for a new table. The default is no time. */
  Limits newTableDelay(Duration delay);

  /** Sets how long a load job stays RUNNING before it takes effect. The default is no time. */
  Limits jobDuration(Duration duration);

  /**
   * Refuses more than one write a second to an object, and more than 5 updates in 10 seconds to a
   * table's metadata (50 if it is partitioned). Off by default.
   */
  Limits enforceUpdateRates(boolean enforce);

  /** Sets the most entries on a page of an object listing. The default is 1,000. */
  Limits listPageSize(int entries);

  /** Sets where the list of an append's row errors is cut short. The default is 100. */
  Limits rowErrorsPerReply(int errors);

  /** Sets the size of the largest append request. The default, and the most, is 20,000,000. */
  Limits maxRequestBytes(int bytes);

  /** With false, rows are checked and counted but not kept, so that any amount fits in memory. */
  Limits keepRows(boolean keep);
}
