package dev.xsdtable.runtime.internal.record;

import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.Source;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** A shape as one of its types sees it, compiled for dispatch. It belongs to one thread. */
final class CompiledShape {
  final Shape shape;
  final Slot[] slots;
  final NameTable elements;
  final NameTable attributes;

  /** A bit for each column that needs attention if absent: it is required, or has a default. */
  final long[] expected;

  final @Nullable Slot text;
  final @Nullable Slot order;
  final @Nullable Slot type;
  final @Nullable Slot innerXml;
  final @Nullable Slot unknown;
  final boolean textExcluded;

  /** Whether {@code xsi:type} has to be read before the other attributes. */
  final boolean polymorphic;

  private final List<Slot> wildcards = new ArrayList<>();
  private final @Nullable CompiledShape[] variants;
  private final @Nullable String subject;
  private final ShapeCompiler plans;

  CompiledShape(
      Shape shape,
      int typeIndex,
      @Nullable String subject,
      @Nullable Slot leaf,
      ShapeCompiler plans) {
    this.shape = shape;
    this.subject = subject;
    this.plans = plans;
    List<Column> columns = shape.columns();
    QName typeName = shape.types().isEmpty() ? null : shape.types().get(typeIndex);
    slots = new Slot[columns.size()];
    expected = new long[Math.max(1, (columns.size() + 63) / 64)];
    elements = new NameTable(shape, Source.ELEMENT, plans.options);
    attributes = new NameTable(shape, Source.ATTRIBUTE, plans.options);
    Map<Source, Slot> special = new EnumMap<>(Source.class);
    for (int i = 0; i < slots.length; i++) {
      Column column = columns.get(i);
      slots[i] = new Slot(column, i, subject, plans);
      List<QName> only = column.onlyInTypes();
      if (typeName != null && !only.isEmpty() && !only.contains(typeName)) {
        continue;
      }
      Source source = column.source();
      switch (source) {
        case ELEMENT -> elements.add(column.xmlName(), i);
        case ATTRIBUTE -> attributes.add(column.xmlName(), i);
        case ANY, ANY_ATTRIBUTES -> wildcards.add(slots[i]);
        default -> special.putIfAbsent(source, slots[i]);
      }
      boolean node = source == Source.ELEMENT || source == Source.ATTRIBUTE || source == Source.ANY;
      if ((node && column.required())
          || (source == Source.ATTRIBUTE && column.defaultValue() != null)) {
        expected[i >> 6] |= 1L << i;
      }
    }
    text = leaf != null ? leaf : special.get(Source.TEXT);
    order = special.get(Source.ORDER);
    type = special.get(Source.TYPE);
    innerXml = special.get(Source.INNER_XML);
    unknown = special.get(Source.UNKNOWN);
    textExcluded = shape.excluded().stream().anyMatch(node -> node.name() == null);
    polymorphic = shape.types().size() > 1 || type != null;
    variants = new CompiledShape[shape.types().size()];
  }

  /** Returns the plan for another of the shape's types, given this one for the declared type. */
  CompiledShape variant(int typeIndex) {
    CompiledShape variant = typeIndex == 0 ? this : variants[typeIndex];
    if (variant == null) {
      variant = new CompiledShape(shape, typeIndex, subject, null, plans);
      variants[typeIndex] = variant;
    }
    return variant;
  }

  /** Returns the {@code _any} or {@code _any_attributes} column that admits a namespace. */
  @Nullable Slot wildcard(Source source, String namespace) {
    for (Slot slot : wildcards) {
      if (slot.column.source() == source
          && (plans.options.ignoreNamespaces() || slot.column.wildcard().admits(namespace))) {
        return slot;
      }
    }
    return null;
  }
}
