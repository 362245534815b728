package dev.xsdtable.schema;

import java.io.Serializable;

/**
 * The limits of a parameterized type, such as {@code STRING(10)} or {@code NUMERIC(12, 2)}. Only
 * existing tables have them: columns made from an XSD never do.
 *
 * @param maxLength the most characters or bytes, or 0 for no limit
 * @param precision the most digits, or 0 for the type's own limits
 * @param scale the digits after the point, where there is a precision
 */
public record TypeParameters(long maxLength, int precision, int scale) implements Serializable {
  /** No parameters. */
  public static final TypeParameters NONE = new TypeParameters(0, 0, 0);
}
