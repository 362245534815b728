package dev.xsdtable.testing.internal;

import dev.xsdtable.testing.Limits;
import java.time.Duration;

/** The limits, as the services read them. */
public final class Settings implements Limits {
  private static final int MAX_REQUEST_BYTES = 20_000_000;

  private volatile long streamBytesPerSecond;
  private volatile Duration objectLatency = Duration.ZERO;
  private volatile int streamsPerHour = 10_000;
  private volatile Duration schemaDelay = Duration.ZERO;
  private volatile Duration newTableDelay = Duration.ZERO;
  private volatile Duration jobDuration = Duration.ZERO;
  private volatile boolean enforceUpdateRates;
  private volatile int listPageSize = 1_000;
  private volatile int rowErrorsPerReply = 100;
  private volatile int maxRequestBytes = MAX_REQUEST_BYTES;
  private volatile boolean keepRows = true;

  @Override
  public Limits streamBytesPerSecond(long bytes) {
    streamBytesPerSecond = bytes;
    return this;
  }

  public long streamBytesPerSecond() {
    return streamBytesPerSecond;
  }

  @Override
  public Limits objectLatency(Duration latency) {
    objectLatency = latency;
    return this;
  }

  public Duration objectLatency() {
    return objectLatency;
  }

  @Override
  public Limits streamsPerHour(int streams) {
    streamsPerHour = streams;
    return this;
  }

  public int streamsPerHour() {
    return streamsPerHour;
  }

  @Override
  public Limits schemaDelay(Duration delay) {
    schemaDelay = delay;
    return this;
  }

  public Duration schemaDelay() {
    return schemaDelay;
  }

  @Override
  public Limits newTableDelay(Duration delay) {
    newTableDelay = delay;
    return this;
  }

  public Duration newTableDelay() {
    return newTableDelay;
  }

  @Override
  public Limits jobDuration(Duration duration) {
    jobDuration = duration;
    return this;
  }

  public Duration jobDuration() {
    return jobDuration;
  }

  @Override
  public Limits enforceUpdateRates(boolean enforce) {
    enforceUpdateRates = enforce;
    return this;
  }

  public boolean enforceUpdateRates() {
    return enforceUpdateRates;
  }

  @Override
  public Limits listPageSize(int entries) {
    listPageSize = positive(entries);
    return this;
  }

  public int listPageSize() {
    return listPageSize;
  }

  @Override
  public Limits rowErrorsPerReply(int errors) {
    rowErrorsPerReply = positive(errors);
    return this;
  }

  public int rowErrorsPerReply() {
    return rowErrorsPerReply;
  }

  @Override
  public Limits maxRequestBytes(int bytes) {
    maxRequestBytes = Math.min(bytes, MAX_REQUEST_BYTES);
    return this;
  }

  public int maxRequestBytes() {
    return maxRequestBytes;
  }

  @Override
  public Limits keepRows(boolean keep) {
    keepRows = keep;
    return this;
  }

  public boolean keepRows() {
    return keepRows;
  }

  private static int positive(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("must be at least 1: " + count);
    }
    return count;
  }
}
