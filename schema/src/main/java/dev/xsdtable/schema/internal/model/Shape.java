package dev.xsdtable.schema.internal.model;

import dev.xsdtable.schema.Field;
import java.util.Comparator;
import java.util.List;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * The columns that one element gives: those of a row, a RECORD or a JSON object.
 *
 * <p>Shapes compare by identity, and are made first and defined afterwards, because those below a
 * JSON column may form cycles. The typed part of a table is a tree. A column's protobuf field
 * number is its position in {@link #columns}, counted from 1. Pruned columns stand last, so the
 * others have the numbers that they have in the table.
 */
public final class Shape {
  private final String typeName;
  private List<Column> columns = List.of();
  private List<QName> types = List.of();
  private List<Excluded> excluded = List.of();

  /**
   * A node that is left out on purpose: a child element, an attribute, or with no name the
   * element's own text.
   */
  public record Excluded(Source source, @Nullable QName name) {}

  /**
   * Makes a shape without columns, for the XSD type (or element, if the type is anonymous) of this
   * name.
   */
  public Shape(String typeName) {
    this.typeName = typeName;
  }

  /** Returns a shape with these columns and nothing else. */
  public static Shape of(String typeName, List<Column> columns) {
    return new Shape(typeName).define(columns, List.of(), List.of());
  }

  /** Gives the shape its content, before anyone reads it. */
  public Shape define(List<Column> columns, List<QName> types, List<Excluded> excluded) {
    this.columns = columns.stream().sorted(Comparator.comparing(Column::pruned)).toList();
    this.types = List.copyOf(types);
    this.excluded = List.copyOf(excluded);
    return this;
  }

  public String typeName() {
    return typeName;
  }

  public List<Column> columns() {
    return columns;
  }

  /** Returns the columns that the table has: all but the pruned ones. */
  public List<Column> kept() {
    return columns.stream().filter(column -> !column.pruned()).toList();
  }

  /**
   * Returns the types that {@code xsi:type} may name, the declared one first; empty if that one is
   * anonymous or simple, or if there is no XSD.
   */
  public List<QName> types() {
    return types;
  }

  /** Returns the field number of the first column from a source, or 0 if there is none. */
  public int fieldOf(Source source) {
    return columns.stream().map(Column::source).toList().indexOf(source) + 1;
  }

  public List<Excluded> excluded() {
    return excluded;
  }

  /** Returns the columns as BigQuery sees them. Only for the typed part, which has no cycles. */
  public List<Field> toFields() {
    return kept().stream().map(Column::toField).toList();
  }

  @Override
  public String toString() {
    return typeName + columns.stream().map(Column::name).toList();
  }
}
