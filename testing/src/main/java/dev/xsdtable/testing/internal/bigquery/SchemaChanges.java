package dev.xsdtable.testing.internal.bigquery;

import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.rows.Column;
import java.util.List;
import java.util.Map;

/**
 * Which differences from a table's schema a request may have.
 *
 * @param whole whether the request must repeat every column, in order and before any new one
 * @param mayAdd whether it may add columns that are not REQUIRED
 * @param mayRelax whether it may make a REQUIRED column NULLABLE
 */
record SchemaChanges(TableName table, boolean whole, boolean mayAdd, boolean mayRelax) {
  static SchemaChanges ofPatch(TableName table) {
    return new SchemaChanges(table, true, true, true);
  }

  /** Refuses the proposed schema if it differs from the current one in any other way. */
  void check(List<Column> current, List<Column> proposed) {
    Map<String, Column> rest = Column.index(proposed);
    for (Column old : current) {
      Column next = rest.remove(Column.key(old.name()));
      if (next != null) {
        checkColumn(old, next);
      } else if (whole || (old.isRequired() && !old.hasDefault())) {
        throw mismatch("Field " + old.path() + " is missing in new schema");
      }
    }
    for (Column added : rest.values()) {
      if (!mayAdd) {
        throw mismatch("Cannot add fields (field: " + added.path() + ")");
      }
      if (added.hasDefault()) {
        throw mismatch("Cannot add a field with a default value (field: " + added.path() + ")");
      }
      if (added.isRequired()) {
        throw mismatch(
            "Cannot add required fields to an existing schema. (field: " + added.path() + ")");
      }
    }
    for (int i = 0; whole && i < current.size(); i++) {
      if (!current.get(i).name().equalsIgnoreCase(proposed.get(i).name())) {
        throw Refusal.conditionNotMet(
            "Precondition Failed: field "
                + proposed.get(i).path()
                + " is out of place. Existing fields keep their order, and new ones go last.");
      }
    }
  }

  private void checkColumn(Column old, Column next) {
    if (old.type() != next.type()) {
      throw mismatch(
          "Field %s has changed type from %s to %s"
              .formatted(old.path(), old.type().restName(), next.type().restName()));
    }
    if (old.maxLength() != next.maxLength()
        || old.precision() != next.precision()
        || old.scale() != next.scale()) {
      throw mismatch("Field " + old.path() + " has changed its length, precision or scale");
    }
    boolean relaxed = old.isRequired() && next.mode() == Column.Mode.NULLABLE;
    if (old.mode() != next.mode() && !(relaxed && mayRelax)) {
      throw mismatch(
          "Field %s has changed mode from %s to %s".formatted(old.path(), old.mode(), next.mode()));
    }
    check(old.fields(), next.fields());
  }

  private Refusal mismatch(String problem) {
    return Refusal.invalid("Provided Schema does not match Table " + table + ". " + problem);
  }
}
