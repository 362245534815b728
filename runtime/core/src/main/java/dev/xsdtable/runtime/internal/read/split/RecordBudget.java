package dev.xsdtable.runtime.internal.read.split;

import dev.xsdtable.runtime.internal.Memory;
import dev.xsdtable.runtime.internal.xml.XmlLimits;
import java.util.concurrent.Semaphore;

/** How large a record may be, and the right to hold a very large one. Files share it. */
public final class RecordBudget {
  final int bytes;
  final Semaphore largeRecord = new Semaphore(1, true);

  /** Whether a larger record is cut like any other element, instead of failing its file. */
  final boolean cutsLarger;

  private final boolean wholeHeap;

  public RecordBudget(Memory memory) {
    this(memory, false);
  }

  /** Returns the budget of a reader that joins the chunks again, and so takes any record. */
  public static RecordBudget forStreaming(Memory memory) {
    return new RecordBudget(memory, true);
  }

  private RecordBudget(Memory memory, boolean cutsLarger) {
    this.cutsLarger = cutsLarger;
    this.bytes = XmlLimits.recordBytes(memory);
    this.wholeHeap = memory.equals(Memory.HEAP);
  }

  /** Returns the most bytes in one record. */
  public int bytes() {
    return bytes;
  }

  /** Returns the end of the sentence about markup that is larger. */
  public String exceeded() {
    return " is past "
        + limit()
        + ". If it holds many, name those as the row, with --link to keep this one too; otherwise its end tag may be missing";
  }

  /** Names the limit, and how to raise it. */
  public String limit() {
    String cause =
        wholeHeap
            ? " (a 16th of the heap: raise -Xmx)"
            : " (a 16th of the load's memory: raise it)";
    return "the limit of "
        + (bytes >> 20)
        + " MiB for one record"
        + (bytes < XmlLimits.MAX_RECORD_BYTES ? cause : "");
  }
}
