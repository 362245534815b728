package dev.xsdtable.runtime.internal.destination;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/** Names for commits and stages, which are legal in files, objects and job ids. */
public final class UniqueNames {
  private static final AtomicLong lastMillis = new AtomicLong();

  private UniqueNames() {}

  /** Returns a name such as {@code 20260301-140000-250-9f86d081884c7d65}, in the order of time. */
  public static String next() {
    long now = System.currentTimeMillis();
    Instant time = Instant.ofEpochMilli(lastMillis.updateAndGet(last -> Math.max(last + 1, now)));
    String seconds = time.truncatedTo(ChronoUnit.SECONDS).toString();
    return seconds.replace("-", "").replace(":", "").replace('T', '-').replace('Z', '-')
        + Long.toString(1000 + time.toEpochMilli() % 1000).substring(1)
        + "-"
        + Long.toHexString(UUID.randomUUID().getLeastSignificantBits());
  }

  /** Returns whether a file is named after a commit, as NDJSON output and dead letters are. */
  public static boolean namesFile(String name) {
    return name.matches("\\d{8}-\\d{6}-\\d{3}-\\p{XDigit}+-\\d+\\.\\w+");
  }
}
