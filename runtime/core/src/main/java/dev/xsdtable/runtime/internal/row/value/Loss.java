package dev.xsdtable.runtime.internal.row.value;

import dev.xsdtable.runtime.internal.row.Notes;

/** What a value lost on its way into a column. Whoever writes a value has to count it. */
public enum Loss {
  NONE,
  /** Digits finer than the column holds. */
  DIGITS,
  /** A zone, for which the column has no place. */
  ZONE,
  DIGITS_AND_ZONE,
  /** Perhaps its meaning: text that could be hex was read as base64, with no XSD to say so. */
  MAYBE_HEX;

  static Loss of(boolean digits, boolean zone) {
    if (zone) {
      return digits ? DIGITS_AND_ZONE : ZONE;
    }
    return digits ? DIGITS : NONE;
  }

  /** Returns what two items of one list lost together. */
  Loss plus(Loss other) {
    if (this == MAYBE_HEX || other == MAYBE_HEX) {
      return MAYBE_HEX;
    }
    return of(digits() || other.digits(), zone() || other.zone());
  }

  /** Counts this loss against a column, named as {@code table.column}. */
  public void countIn(Notes notes, String column) {
    if (digits()) {
      notes.add(Notes.Kind.DIGITS_DROPPED, column, 1);
    }
    if (zone()) {
      notes.add(Notes.Kind.ZONE_DROPPED, column, 1);
    }
    if (this == MAYBE_HEX) {
      notes.add(Notes.Kind.MAYBE_HEX, column, 1);
    }
  }

  private boolean digits() {
    return this == DIGITS || this == DIGITS_AND_ZONE;
  }

  private boolean zone() {
    return this == ZONE || this == DIGITS_AND_ZONE;
  }
}
