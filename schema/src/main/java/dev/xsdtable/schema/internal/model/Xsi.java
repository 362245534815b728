package dev.xsdtable.schema.internal.model;

import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import javax.xml.namespace.QName;

/** What the values of {@code xsi:nil} and {@code xsi:type} mean, for every way of reading. */
public final class Xsi {
  private Xsi() {}

  /** Returns what a value of {@code xsi:nil} says, or nothing if it is not a boolean. */
  public static Optional<Boolean> nil(String value) {
    return switch (value.strip().toLowerCase(Locale.ROOT)) {
      case "true", "1" -> Optional.of(true);
      case "false", "0", "" -> Optional.of(false);
      default -> Optional.empty();
    };
  }

  /** Returns whether a value of {@code xsi:nil} says true in a spelling that a validator takes. */
  public static boolean isStrictlyNil(String value) {
    return nil(value).orElse(false) && value.equals(value.toLowerCase(Locale.ROOT));
  }

  /**
   * Returns the type that a value of {@code xsi:type} names.
   *
   * @param namespaces gives the namespace of a prefix, or the empty string
   */
  public static QName type(String value, UnaryOperator<String> namespaces) {
    String name = value.strip();
    int colon = name.indexOf(':');
    String prefix = colon < 0 ? "" : name.substring(0, colon);
    return new QName(namespaces.apply(prefix), name.substring(colon + 1), prefix);
  }

  /** Returns whether an attribute of {@code xsi} only says where an XSD may be found. */
  public static boolean isHint(String localName) {
    return localName.equals("schemaLocation") || localName.equals("noNamespaceSchemaLocation");
  }
}
