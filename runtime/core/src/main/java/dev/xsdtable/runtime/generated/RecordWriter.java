package dev.xsdtable.runtime.generated;

import jakarta.xml.bind.JAXBElement;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Takes the columns of a row or RECORD, by name. For generated code only.
 *
 * <p>The mapping knows each column's type and rules. Null stands for NULL, and a value that breaks
 * a rule rejects the row with an unchecked exception.
 */
public interface RecordWriter {
  /** Returns the value of an optional, nillable element: null if it is absent or nil. */
  static <T> @Nullable T unwrap(@Nullable JAXBElement<T> element) {
    return element == null || element.isNil() ? null : element.getValue();
  }

  /** Writes text, read as the column's type. */
  void value(String column, @Nullable String value);

  /** Writes a number. */
  void value(String column, @Nullable Number value);

  /** Writes a boolean. */
  void value(String column, @Nullable Boolean value);

  /** Writes a date, a time, or both. */
  void value(String column, @Nullable Temporal value);

  /** Writes bytes. */
  void value(String column, byte @Nullable [] value);

  /** Writes an enumeration's constant as the XSD spells it. */
  <E extends Enum<E>> void value(String column, @Nullable E value, Function<E, String> spelling);

  /** Writes a REPEATED column, whose items have one of the types of a single value. */
  void values(String column, List<?> values);

  /** Writes a REPEATED column of an enumeration's constants. */
  <E extends Enum<E>> void values(String column, List<E> values, Function<E, String> spelling);

  /** Writes true if an element without content is there. */
  void presence(String column, @Nullable Object element);

  /** Writes true for each of these elements without content. */
  void presences(String column, List<?> elements);

  /** Writes a RECORD. */
  <T> void record(String column, @Nullable T object, Converter<T> converter);

  /** Writes a REPEATED RECORD. */
  <T> void records(String column, List<? extends T> objects, Converter<T> converter);

  /**
   * Writes a column by marshalling its element, for content that getters do not give column by
   * column.
   *
   * @param declared the element's declared class; a subclass gives an {@code xsi:type}
   */
  <T> void subtree(String column, @Nullable T object, Class<T> declared);

  /** Does as {@link #subtree(String, Object, Class)}, for a REPEATED column. */
  <T> void subtrees(String column, List<? extends T> objects, Class<T> declared);

  /** Writes all columns of the row by marshalling its object. */
  void subtree(Object row);
}
