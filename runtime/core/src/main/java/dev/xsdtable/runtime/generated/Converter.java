package dev.xsdtable.runtime.generated;

/**
 * Writes the columns of one JAXB class. For generated code only.
 *
 * @param <T> the class
 */
@FunctionalInterface
public interface Converter<T> {
  /** Writes each of the object's columns once. */
  void write(T object, RecordWriter out);
}
