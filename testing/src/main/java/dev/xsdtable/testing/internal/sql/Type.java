package dev.xsdtable.testing.internal.sql;

import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.rows.Column;
import dev.xsdtable.testing.internal.rows.ColumnType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The type of a value in a statement.
 *
 * @param base null for the literal NULL, which takes any
 * @param repeated whether it is an array of that
 * @param fields those of a RECORD, which SQL knows by position
 */
public record Type(@Nullable ColumnType base, boolean repeated, List<Type> fields) {
  static final Type NULL = new Type(null, false, List.of());
  static final Type BOOL = of(ColumnType.BOOL);
  static final Type INT64 = of(ColumnType.INT64);
  static final Type STRING = of(ColumnType.STRING);

  static Type of(ColumnType base) {
    return new Type(base, false, List.of());
  }

  static Type of(Column column) {
    return new Type(
        column.type(), column.isRepeated(), column.fields().stream().map(Type::of).toList());
  }

  Type asArray(boolean array) {
    return new Type(base, array, fields);
  }

  /** Returns the type that values of both have. Nothing is coerced but NULL. */
  Type commonWith(Type other) {
    if (base != null && other.base != null && !equals(other)) {
      throw Sql.invalid("Incompatible types: " + this + " and " + other);
    }
    return base == null ? other : this;
  }

  /** Refuses a type whose values cannot be compared or grouped. */
  void requireComparable() {
    if (repeated || base == ColumnType.JSON || base == ColumnType.GEOGRAPHY) {
      throw Sql.invalid("Values of type " + this + " cannot be compared");
    }
    if (base == ColumnType.RECORD || base == ColumnType.FLOAT64) {
      throw Refusal.notModelled("comparisons of " + this);
    }
  }

  @Override
  public String toString() {
    String item = fields.isEmpty() ? String.valueOf(base) : "STRUCT" + fields;
    return repeated ? "ARRAY<" + item + ">" : item;
  }
}
