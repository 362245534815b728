package dev.xsdtable.schema.internal.mapper;

import com.sun.xml.xsom.XSAttributeUse;
import com.sun.xml.xsom.XSSimpleType;
import dev.xsdtable.schema.internal.model.Wildcard;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * All that an element of one type may hold.
 *
 * @param children its child elements
 * @param attributes its attributes, in schema order
 * @param anyAttribute the other attributes that it admits, if any
 * @param text the types of its text: none, one, or several for a name declared more than once
 * @param mixed whether text may stand among its children
 */
record TypeContent(
    Children children,
    Map<QName, Attribute> attributes,
    @Nullable Wildcard anyAttribute,
    List<XSSimpleType> text,
    boolean mixed) {

  /** An attribute, and whether it is always there. */
  record Attribute(XSAttributeUse use, boolean required) {}

  /** Returns the content of an element that may have any of these, with nothing to tell which. */
  static TypeContent anyOf(List<TypeContent> alternatives) {
    Map<QName, Attribute> attributes = new LinkedHashMap<>();
    Wildcard anyAttribute = null;
    for (TypeContent content : alternatives) {
      content.attributes.forEach(
          (name, attribute) -> attributes.putIfAbsent(name, new Attribute(attribute.use, false)));
      anyAttribute = Wildcards.union(anyAttribute, content.anyAttribute);
    }
    Children children = Children.choice(alternatives.stream().map(TypeContent::children).toList());
    List<XSSimpleType> text =
        alternatives.stream().flatMap(content -> content.text.stream()).distinct().toList();
    boolean hasChildren = children.kinds() > 0;
    return new TypeContent(
        children,
        attributes,
        anyAttribute,
        hasChildren ? List.of() : text,
        alternatives.stream().anyMatch(TypeContent::mixed) || (hasChildren && !text.isEmpty()));
  }

  boolean hasAttributes() {
    return !attributes.isEmpty() || anyAttribute != null;
  }
}
