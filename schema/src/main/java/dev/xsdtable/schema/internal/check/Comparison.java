package dev.xsdtable.schema.internal.check;

import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.model.Finding;
import java.util.List;

/**
 * How the table that we would write differs from the one that exists.
 *
 * @param findings every difference: safe changes are notes, and breaking ones errors
 * @param merged the existing schema with the safe changes made: its own order, spelling and
 *     descriptions, and new columns last
 */
public record Comparison(List<Finding> findings, TableSchema merged) {
  /** Copies the list. */
  public Comparison {
    findings = List.copyOf(findings);
  }

  /** Returns whether the table must be updated to {@link #merged} before it takes our rows. */
  public boolean changed() {
    return findings.stream()
        .anyMatch(
            finding -> Rule.COLUMN_ADDED.matches(finding) || Rule.COLUMN_RELAXED.matches(finding));
  }

  /** Returns whether the table cannot take our rows, even after that update. */
  public boolean breaking() {
    return Checks.exitStatus(findings) != 0;
  }
}
