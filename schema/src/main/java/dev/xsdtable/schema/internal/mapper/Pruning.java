package dev.xsdtable.schema.internal.mapper;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.Source;
import javax.xml.namespace.QName;

/** Says which columns the samples use, or the XSD requires within what they use. */
final class Pruning {
  private final boolean ignoreNamespaces;

  Pruning(ReadOptions options) {
    ignoreNamespaces = options.ignoreNamespaces();
  }

  /** Returns whether a column deserves its place, given the use of the element that has it. */
  boolean wants(Shape shape, Column column, Usage element) {
    boolean inSamples = element.types().stream().anyMatch(type -> isInType(shape, column, type));
    if (column.required() && (inSamples || column.onlyInTypes().isEmpty())) {
      return true;
    }
    // A default, or the empty string, is a value though the samples do not spell it.
    boolean hasDefault = inSamples && column.defaultValue() != null;
    boolean hasText =
        element.typesWithText().stream().anyMatch(type -> isInType(shape, column, type));
    return switch (column.source()) {
      case ELEMENT -> usageOf(shape, column, element).isUsed();
      case ATTRIBUTE -> hasDefault || usageOf(shape, column, element).isUsed();
      case TEXT -> hasDefault || hasText || (inSamples && column.type() == ColumnType.STRING);
      case INNER_XML -> hasText;
      case ORDER -> inSamples && !element.names().isEmpty();
      case TYPE -> element.types().stream().anyMatch(type -> !isDeclaredType(shape, type));
      case ANY -> hasUndeclared(shape, Source.ELEMENT, element);
      case ANY_ATTRIBUTES -> hasUndeclared(shape, Source.ATTRIBUTE, element);
      default -> true; // A setting asks for it.
    };
  }

  /** Returns the use of the child or attribute that fills a column. */
  Usage usageOf(Shape shape, Column column, Usage element) {
    return element.sum(step -> fills(shape, step, column));
  }

  private boolean fills(Shape shape, Usage.Step step, Column column) {
    if (!hasLocalName(step, column) || !isInType(shape, column, step.parentType())) {
      return false;
    }
    return hasName(step, column)
        || (ignoreNamespaces && shape.columns().stream().noneMatch(other -> hasName(step, other)));
  }

  private static boolean hasLocalName(Usage.Step step, Column column) {
    QName name = column.xmlName();
    return column.source() == step.source()
        && name != null
        && name.getLocalPart().equals(step.name().getLocalPart());
  }

  private static boolean hasName(Usage.Step step, Column column) {
    return column.origins().isEmpty()
        ? column.source() == step.source() && step.name().equals(column.xmlName())
        : column.origins().values().stream().anyMatch(own -> hasName(step, own));
  }

  private boolean hasUndeclared(Shape shape, Source source, Usage element) {
    return element.steps().stream()
        .filter(step -> step.source() == source)
        .filter(step -> !shape.excluded().contains(new Shape.Excluded(source, step.name())))
        .anyMatch(step -> shape.columns().stream().noneMatch(column -> fills(shape, step, column)));
  }

  private static boolean isInType(Shape shape, Column column, String type) {
    if (column.onlyInTypes().isEmpty()) {
      return true;
    }
    String name = type.isEmpty() ? shape.types().get(0).getLocalPart() : type;
    return column.onlyInTypes().stream().anyMatch(only -> only.getLocalPart().equals(name));
  }

  private static boolean isDeclaredType(Shape shape, String type) {
    return type.isEmpty()
        || (!shape.types().isEmpty() && shape.types().get(0).getLocalPart().equals(type));
  }
}
