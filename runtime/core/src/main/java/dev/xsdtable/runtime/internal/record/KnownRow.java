package dev.xsdtable.runtime.internal.record;

import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** A transcoder's row, for a reader that finds the elements of a record without a parser. */
public final class KnownRow {
  private final Transcoder owner;

  KnownRow(Transcoder owner) {
    this.owner = owner;
  }

  /** Returns the row element, given its {@code xsi:type}, or null if it is not a plain one. */
  public @Nullable KnownElement element(String localName, @Nullable QName type) {
    return KnownElement.row(owner, localName, type);
  }

  /** Starts on a record, and forgets what an unfinished one has left. */
  public void begin() {
    owner.beginRow();
  }

  /** Completes the row, once its element is closed, and returns its size. */
  public int end() {
    owner.endRow();
    return owner.draft.row.size();
  }

  /** Passes the row on, with what its record lost. */
  public void deliver(RecordConverter.Output out) {
    owner.deliver(out);
  }
}
