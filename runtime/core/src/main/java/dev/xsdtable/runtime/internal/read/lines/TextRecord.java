package dev.xsdtable.runtime.internal.read.lines;

import dev.xsdtable.runtime.internal.row.DeadLetter;
import java.util.function.Function;

/** A record on its way to becoming rows as JSON: a line, or an XML record's row. */
public final class TextRecord {
  private final byte[] text;
  private final byte[] sourceRow;
  private final Function<String, DeadLetter> reject;

  /**
   * Makes a record.
   *
   * @param text the record in UTF-8
   * @param sourceRow the row from which columns are carried over
   * @param reject makes the dead letter for an error
   */
  public TextRecord(byte[] text, byte[] sourceRow, Function<String, DeadLetter> reject) {
    this.text = text;
    this.sourceRow = sourceRow;
    this.reject = reject;
  }

  public byte[] text() {
    return text;
  }

  byte[] sourceRow() {
    return sourceRow;
  }

  DeadLetter reject(String error) {
    return reject.apply(error);
  }
}
