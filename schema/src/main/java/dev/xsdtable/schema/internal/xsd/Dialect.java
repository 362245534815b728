package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.check.Rule;
import dev.xsdtable.schema.internal.model.Finding;
import java.util.List;
import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;

/** Brings an XSD down to the XSD 1.0 that XSOM, XJC and the JDK's validator all take. */
final class Dialect {
  private static final String VERSIONING = "http://www.w3.org/2007/XMLSchema-versioning";

  private static final Set<String> NEWER_ELEMENTS =
      Set.of("alternative", "openContent", "defaultOpenContent", "override", "explicitTimezone");
  private static final List<String> NEWER_ATTRIBUTES =
      List.of("defaultAttributes", "notNamespace", "notQName", "inheritable");
  private static final Set<String> NEWER_TYPES =
      Set.of("dateTimeStamp", "dayTimeDuration", "yearMonthDuration", "anyAtomicType", "error");

  private final List<Finding> findings;
  private final List<String> errors;

  Dialect(List<Finding> findings, List<String> errors) {
    this.findings = findings;
    this.errors = errors;
  }

  /** Edits a schema in place, and reports what it drops or cannot take. */
  void apply(XmlNode schema) {
    schema.walk(
        node -> node.children.removeIf(child -> isForNewerProcessors(child) || drops(child)));
    schema.walk(this::refuseNewer);
  }

  private static boolean isForNewerProcessors(XmlNode node) {
    String least = node.attributes.getValue(VERSIONING, "minVersion");
    return least != null && !least.strip().matches("0.*|1(\\.0*)?");
  }

  private boolean drops(XmlNode node) {
    if (node.kind().equals("assert") || node.kind().equals("assertion")) {
      String message = "XSD 1.1's xs:" + node.kind() + " is not checked: " + node.get("test");
      findings.add(Rule.ASSERTION_IGNORED.finding(node.location, "", "", message));
      return true;
    }
    // xsi:type and its kin are allowed everywhere, and no schema declares them.
    return node.kind().equals("attribute")
        && node.resolve(node.get("ref"))
            .getNamespaceURI()
            .equals(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI);
  }

  private void refuseNewer(XmlNode node) {
    String kind = node.kind();
    if (NEWER_ELEMENTS.contains(kind)) {
      refuse(node, "xs:" + kind);
    }
    for (String attribute : NEWER_ATTRIBUTES) {
      if (node.has(attribute)) {
        refuse(node, "the attribute " + attribute);
      }
    }
    if (!kind.equals("schema") && node.has("targetNamespace")) {
      refuse(node, "targetNamespace on xs:" + kind);
    }
    if (node.get("substitutionGroup").contains(" ")) {
      refuse(node, "a substitutionGroup with several heads");
    }
    if ((kind.equals("key") || kind.equals("keyref") || kind.equals("unique")) && node.has("ref")) {
      refuse(node, "ref on xs:" + kind);
    }
    for (String attribute : List.of("type", "base", "itemType", "memberTypes")) {
      if (node.has(attribute)) {
        for (String reference : node.get(attribute).split(" ", -1)) {
          QName type = node.resolve(reference);
          if (NEWER_TYPES.contains(type.getLocalPart())
              && type.getNamespaceURI().equals(XMLConstants.W3C_XML_SCHEMA_NS_URI)) {
            refuse(node, "the type xs:" + type.getLocalPart());
          }
        }
      }
    }
  }

  private void refuse(XmlNode node, String construct) {
    errors.add(
        node.location
            + ": "
            + construct
            + " is XSD 1.1; only XSD 1.0 is read, so write it in that");
  }
}
