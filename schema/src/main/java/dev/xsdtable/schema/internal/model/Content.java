package dev.xsdtable.schema.internal.model;

import dev.xsdtable.schema.ColumnType;
import org.jspecify.annotations.Nullable;

/** What a column makes of its XML. */
public sealed interface Content {
  /** Returns the type of a column with this content. */
  ColumnType columnType();

  /** Returns the shape of a RECORD or of a JSON object; null for any other content. */
  default @Nullable Shape members() {
    return this instanceof Nested nested
        ? nested.shape()
        : this instanceof Json json ? json.shape() : null;
  }

  /** Returns a RECORD or JSON object like this one, with other members. */
  default Content withMembers(Shape shape) {
    return this instanceof Json json ? new Json(shape, json.reason()) : new Nested(shape);
  }

  /**
   * Text, read as one value or a list of them. Columns that the loader makes up have this content
   * too, for its type.
   */
  record Value(ValueType type) implements Content {
    @Override
    public ColumnType columnType() {
      return type.column();
    }
  }

  /** An element whose type has no content at all: true when present. */
  record Presence() implements Content {
    @Override
    public ColumnType columnType() {
      return ColumnType.BOOL;
    }
  }

  /** An element kept whole, as self-contained XML: {@code anyType}, or a wildcard's match. */
  record Xml() implements Content {
    @Override
    public ColumnType columnType() {
      return ColumnType.STRING;
    }
  }

  /**
   * A RECORD. A nil element is NULL, unless it is repeated or carries attributes: then it is a
   * record without content, and the mapping has made that content NULLABLE.
   */
  record Nested(Shape shape) implements Content {
    @Override
    public ColumnType columnType() {
      return ColumnType.RECORD;
    }
  }

  /**
   * A JSON object, shaped as the RECORD would have been in NDJSON.
   *
   * @param shape its members. Shapes below a JSON column are shared and may form cycles, and there
   *     {@link Nested} and {@link Json} mean the same.
   * @param reason why it is not a RECORD
   */
  record Json(Shape shape, Reason reason) implements Content {
    /** Why a subtree is held as JSON. */
    public enum Reason {
      RECURSION,
      DEPTH,
      WIDTH,
      BASELINE,
      SETTING,
      PRUNED
    }

    @Override
    public ColumnType columnType() {
      return ColumnType.JSON;
    }
  }
}
