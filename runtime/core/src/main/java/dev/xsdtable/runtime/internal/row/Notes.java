package dev.xsdtable.runtime.internal.row;

import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.SortedMap;
import java.util.TreeMap;

/** Counts of what a load dropped or passed over without rejecting a record. Not thread-safe. */
public final class Notes {
  /** What is counted. */
  public enum Kind {
    /** Values with digits finer than the column holds; the subject is {@code table.column}. */
    DIGITS_DROPPED,
    /** Dates and times that had a zone; the subject is {@code table.column}. */
    ZONE_DROPPED,
    /** Values read as base64 that could be hex as well; the subject is {@code table.column}. */
    MAYBE_HEX,
    /** Undeclared nodes in a row under {@code unknown=ignore}; the subject is the XML path. */
    UNKNOWN_IGNORED,
    /** Undeclared elements outside the rows; the subject is the XML path. */
    UNDECLARED_OUTSIDE,
    /** Elements with a row's name, but another path or namespace; the subject is the XML path. */
    ROW_NAME,
    /**
     * Documents that have no rows, and another root than the rows' own; the subject is the root.
     */
    OTHER_ROOT,
    /** Members of an archive that are not data; the subject is the member. */
    PASSED_OVER,
    /** Files without rows; the subject is the file. */
    NO_ROWS
  }

  /** One thing that is counted. */
  public record Key(Kind kind, String subject) implements Serializable {}

  /** Input can make up subjects without end; past this many, new ones are counted together. */
  private static final int MAX_SUBJECTS = 1000;

  private final SortedMap<Key, Long> counts =
      new TreeMap<>(Comparator.comparing(Key::kind).thenComparing(Key::subject));

  public void add(Kind kind, String subject, long count) {
    Key key = new Key(kind, subject);
    boolean room = counts.size() < MAX_SUBJECTS || counts.containsKey(key);
    counts.merge(room ? key : new Key(kind, "(others)"), count, Long::sum);
  }

  public void addAll(Notes other) {
    other.counts.forEach((key, count) -> add(key.kind(), key.subject(), count));
  }

  public SortedMap<Key, Long> counts() {
    return Collections.unmodifiableSortedMap(counts);
  }
}
