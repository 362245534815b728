package dev.xsdtable.runtime.internal.record.fast;

import dev.xsdtable.runtime.internal.record.KnownValue;
import dev.xsdtable.runtime.internal.row.wire.Words;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The markup from one value to the next, with the work that it stands for. */
final class Run {
  /** What comes after a run. */
  enum Sequel {
    /** An element's text, up to its end tag. */
    TEXT,

    /** An attribute's value, up to its closing quote. */
    ATTRIBUTE,

    /** The content of a mixed element, up to its first tag. */
    MIXED_START,

    /** What follows a child of a mixed element, up to the next tag. */
    MIXED,

    /** The rest of a comment. */
    COMMENT,

    /** The rest of an element that the parser must read, from its start tag on. */
    SUBTREE,
    /** The same, for an element in which a linked table may have rows. */
    SUBTREE_WITH_ROWS,
    /** The rest of a linked table's row. */
    ROW,

    /** Another run: this one was cut off for its length. */
    MARKUP,

    /** Nothing: the record has ended. */
    END
  }

  final int length;
  final RowAction[] steps;
  final Sequel sequel;

  /** The place after the sequel. */
  final Junction next;

  /** Where in the run its last start tag begins, or -1. */
  final int lastTag;

  /** The value that a {@link Sequel#TEXT} is. */
  final @Nullable KnownValue text;

  /** The position in its tag of an {@link Sequel#ATTRIBUTE}. */
  final int attribute;

  /** The start tag of a {@link Sequel#ROW}. */
  InnerRows.@Nullable RowTag row;

  // The tree of a place's runs: see Junction.
  int fork;
  @Nullable Run firstBranch;
  @Nullable Run nextBranch;

  private final long[] words;
  private final long lastMask;

  Run(
      byte[] bytes,
      int from,
      int to,
      List<RowAction> steps,
      int lastTag,
      Sequel sequel,
      Junction next) {
    this.length = to - from;
    this.steps = steps.toArray(RowAction[]::new);
    this.lastTag = lastTag;
    this.sequel = sequel;
    this.next = next;
    text = sequel == Sequel.TEXT ? next.node.text() : null;
    attribute = next.tag == null ? -1 : next.tag.attributes().size() - 1;
    words = new long[(length + 7) / 8];
    Arrays.setAll(words, i -> Words.head(bytes, from + 8 * i, to));
    lastMask = -1L >>> (8 * (8 * words.length - length));
  }

  /**
   * Compares the run with the text at a place, and returns the first byte of the run that differs,
   * or -1. The first {@code same} bytes are known to be equal.
   */
  int mismatch(byte[] bytes, int at, int same) {
    long[] own = words;
    for (int i = same >>> 3; ; i++) {
      long difference = Words.at(bytes, at + 8 * i) ^ own[i];
      if (i == own.length - 1) {
        difference &= lastMask;
        return difference == 0 ? -1 : 8 * i + Words.first(difference);
      } else if (difference != 0) {
        return 8 * i + Words.first(difference);
      }
    }
  }
}
