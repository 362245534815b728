package dev.xsdtable.runtime.internal.record.fast;

import dev.xsdtable.runtime.internal.row.Way;

/** The record at hand is for the parser. It has no stack trace, since a file may hold millions. */
final class Declined extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final Way reason;

  Declined(Way reason) {
    super(null, null, false, false);
    this.reason = reason;
  }

  /** Declines the record as unusual or not well-formed, unless a condition holds. */
  static void unless(boolean usual) {
    if (!usual) {
      throw new Declined(Way.UNUSUAL_XML);
    }
  }
}
