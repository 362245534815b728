package dev.xsdtable.schema.internal.xsd;

import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * The type of an element, an attribute or an alternative.
 *
 * @param name its name; null if it is anonymous
 * @param node its definition; null if it is built in, or missing
 */
record TypeUse(@Nullable QName name, @Nullable XmlNode node) {
  static final TypeUse ANY_TYPE = builtIn("anyType");
  static final TypeUse ANY_TEXT = builtIn("anySimpleType");

  static TypeUse builtIn(String localName) {
    return new TypeUse(Declarations.builtIn(localName), null);
  }

  static TypeUse of(XmlNode use, Declarations declarations) {
    XmlNode declaration = declarations.target(use);
    XmlNode anonymous = declaration.child("complexType", "simpleType");
    if (anonymous != null) {
      return new TypeUse(null, anonymous);
    }
    if (declaration.has("type")) {
      return named(declaration, declaration.get("type"), declarations);
    }
    XmlNode head = declarations.find("element", declaration, declaration.get("substitutionGroup"));
    return head != null ? of(head, declarations) : use.is("attribute") ? ANY_TEXT : ANY_TYPE;
  }

  static TypeUse named(XmlNode from, String reference, Declarations declarations) {
    return new TypeUse(
        declarations.resolve(from, reference), declarations.find("type", from, reference));
  }

  boolean isSimple() {
    return node == null ? !equals(ANY_TYPE) : node.is("simpleType");
  }
}
