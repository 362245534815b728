package dev.xsdtable.runtime.internal.record;

import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.xml.XmlLimits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The state of one open element. Frames are kept and used again, one for each depth. */
final class OpenElement {
  final @Nullable OpenElement parent;
  final int depth;
  private @Nullable OpenElement child;

  CompiledShape plan;

  /** The column that the element fills; null for the row. */
  @Nullable Slot slot;

  String name = "";

  /** The column of the last child, from which the next is guessed. */
  int previous;

  /** The size of the row before the element, and after its tag and length. */
  int start;

  int mark;

  /** Where the element's own text starts in the text buffer. */
  int textStart;

  /** How many namespace declarations stand outside the element. */
  int outerDeclarations;

  boolean nil;

  /** The inner XML so far, if the content is mixed. */
  XmlRecorder.@Nullable Fragment inner;

  private long seen;
  private long[] seenBeyond64 = new long[0];
  private int[] counts = new int[0];
  private boolean counting;

  OpenElement(@Nullable OpenElement parent, CompiledShape plan) {
    this.parent = parent;
    this.depth = parent == null ? 0 : parent.depth + 1;
    this.plan = plan;
  }

  /** Returns the frame for a child, to be {@link #open}ed. */
  OpenElement child() {
    OpenElement known = child;
    if (known == null) {
      known = new OpenElement(this, plan);
      child = known;
    }
    return known;
  }

  @SuppressWarnings("ReferenceEquality") // Storing a reference costs more than comparing it.
  void open(@Nullable Slot slot, CompiledShape plan, String name) {
    if (this.slot != slot || this.plan != plan || this.name != name || inner != null) {
      this.slot = slot;
      this.plan = plan;
      this.name = name;
      inner = null;
    }
    previous = NameTable.START;
    nil = false;
    counting = false;
    seen = 0;
    if (plan.expected.length > 1) {
      clearBeyond64(plan.expected.length);
    }
  }

  private void clearBeyond64(int words) {
    if (seenBeyond64.length < words) {
      seenBeyond64 = new long[words];
    }
    Arrays.fill(seenBeyond64, 0);
  }

  /** Notes that a column's node is there, and returns whether it is the first. */
  boolean see(int column) {
    long bit = 1L << column;
    long before;
    if (column < 64) {
      before = seen;
      seen = before | bit;
    } else {
      before = seenBeyond64[column >> 6];
      seenBeyond64[column >> 6] = before | bit;
    }
    return (before & bit) == 0;
  }

  /** Returns the bits of 64 expected columns whose nodes have not been seen. */
  long missing(int word) {
    return plan.expected[word] & ~(word == 0 ? seen : seenBeyond64[word]);
  }

  /** Counts a child, for paths that tell the items of an array apart. */
  void count(int column) {
    if (!counting) {
      counting = true;
      counts = counts.length < plan.slots.length ? new int[plan.slots.length] : counts;
      Arrays.fill(counts, 0);
    }
    counts[column]++;
  }

  /** Returns the path from the row element, with each counted item's position if asked. */
  String path(boolean positions) {
    StringBuilder path = new StringBuilder();
    appendPath(path, positions);
    return path.toString();
  }

  /** Returns the path of a child or an {@code @attribute}; the empty step is the element itself. */
  String path(String step, boolean positions) {
    String own = path(positions);
    return own.isEmpty() || step.isEmpty() ? own + step : own + "/" + step;
  }

  private void appendPath(StringBuilder path, boolean positions) {
    if (parent != null) {
      parent.appendPath(path, positions);
      path.append(path.isEmpty() ? "" : "/");
    }
    path.append(name);
    if (positions && parent != null && parent.counting && slot != null && slot.repeats) {
      path.append('[').append(parent.counts[slot.index]).append(']');
    }
  }

  /** Returns the rejection of the record for a fault at a step from this element. */
  BadRecordException fault(String step, String error) {
    return new BadRecordException(path(step, false), error);
  }

  /** Rejects the record if a descendant, this many levels down, is deeper than any may be. */
  void checkDepth(int levels) {
    if (depth + levels >= XmlLimits.MAX_DEPTH) {
      throw fault("", "nests deeper than a record may (" + XmlLimits.MAX_DEPTH + " levels)");
    }
  }

  /** Returns {@code table.column} for a column of this element, or for the JSON that holds it. */
  String subject(Slot column) {
    Slot named = column.subject != null ? column : outsideJson().slot;
    return named == null || named.subject == null ? column.column.name() : named.subject;
  }

  /** Returns this frame, or if it lies inside a JSON column, the frame of that column. */
  OpenElement outsideJson() {
    OpenElement frame = this;
    while (frame.parent != null && frame.slot != null && frame.slot.subject == null) {
      frame = frame.parent;
    }
    return frame;
  }
}
