package dev.xsdtable.schema.internal.model;

import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.xml.namespace.QName;

/**
 * The CSV columns or JSON members that stand beside the XML of {@code --xml-in}. To a mapping they
 * are context: attributes of the document itself, above its root, with paths such as {@code /@id}.
 */
public final class Fields {
  private static final String START = "/@";

  private Fields() {}

  /** Returns the path of a field. */
  public static String path(String name) {
    return START + name;
  }

  /** Returns the name in a field's path, whose slash may be left out. */
  public static Optional<String> nameIn(String path) {
    String whole = path.startsWith("/") ? path : "/" + path;
    return whole.startsWith(START)
        ? Optional.of(whole.substring(START.length()))
        : Optional.empty();
  }

  /** Returns a column that is like another, and takes a field. */
  public static Column column(String name, Column.Builder like) {
    return like.source(Source.CONTEXT_ATTRIBUTE)
        .xmlName(new QName(name))
        .xmlPath(path(name))
        .build();
  }

  /** Returns the names of the fields that a mapping's tables take. */
  public static Set<String> of(Mapping mapping) {
    return mapping.tables().stream()
        .flatMap(table -> table.shape().columns().stream())
        .filter(Fields::fills)
        .map(Fields::nameOf)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Returns whether a column takes a field. */
  public static boolean fills(Column column) {
    return column.source() == Source.CONTEXT_ATTRIBUTE && column.contextPath().isEmpty();
  }

  /** Returns the name of the field that a column takes. */
  public static String nameOf(Column column) {
    return Objects.requireNonNull(column.xmlName()).getLocalPart();
  }
}
