package dev.xsdtable.runtime.adapter;

import dev.xsdtable.runtime.internal.row.value.BadValueException;
import jakarta.xml.bind.annotation.adapters.XmlAdapter;
import org.jspecify.annotations.Nullable;

/** What the adapters share: null and blank text, and no checked exceptions. */
abstract class TextAdapter<T> extends XmlAdapter<String, T> {
  abstract T parse(String text);

  abstract String print(T value);

  /** Returns the value that the text spells, or null if it is blank. */
  @Override
  public final @Nullable T unmarshal(@Nullable String text) {
    try {
      return text == null || text.isBlank() ? null : parse(text);
    } catch (BadValueException e) {
      throw new IllegalArgumentException(e.error(), e);
    }
  }

  /** Returns the value's spelling in XSD. */
  @Override
  public final @Nullable String marshal(@Nullable T value) {
    return value == null ? null : print(value);
  }
}
