package dev.xsdtable.schema.internal.xsd;

import static javax.xml.XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI;
import static javax.xml.XMLConstants.W3C_XML_SCHEMA_NS_URI;

import dev.xsdtable.schema.internal.check.Rule;
import dev.xsdtable.schema.internal.model.DataSets;
import dev.xsdtable.schema.internal.model.Finding;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.xml.namespace.QName;

/**
 * Brings an XSD down to the XSD 1.0 that XSOM, XJC and the JDK's validator all take, as far as that
 * can be done node by node. What needs other declarations comes later, in {@link XsdLoader#load}.
 * Where 1.0 cannot say the same, it is made to allow more, never less.
 */
final class Dialect {
  /** The namespace of our stand-ins for the built-in types that XSD 1.1 added. */
  static final String NEWER_TYPES_NAMESPACE = "urn:xsdtable:xsd-1.1";

  private static final Set<String> NEWER_TYPES =
      Set.of("dateTimeStamp", "dayTimeDuration", "yearMonthDuration", "error");
  private static final List<String> TYPE_ATTRIBUTES =
      List.of("type", "base", "itemType", "memberTypes");

  /** A step of an identity constraint's XPath that names an element without a prefix. */
  private static final Pattern BARE_STEP =
      Pattern.compile("(?<=^|[/|]|child::)\\s*([\\p{L}_][\\p{L}\\p{N}_.-]*+)(?!\\s*:)");

  private final Consumer<Finding> findings;
  private final Consumer<Finding> unvalidated;
  private boolean usesNewerTypes;

  /** Takes who hears of what is dropped, and of what only a validator would miss. */
  Dialect(Consumer<Finding> findings, Consumer<Finding> unvalidated) {
    this.findings = findings;
    this.unvalidated = unvalidated;
  }

  /** Edits a schema in place. */
  void apply(XmlNode schema) {
    schema.walk(
        node -> {
          Conditions.apply(node);
          node.children.removeIf(this::drops);
          rewrite(node);
        });
    schema.remove("xpathDefaultNamespace");
    if (usesNewerTypes) {
      XmlNode added = schema.newChild("import", schema.location);
      added.set("namespace", NEWER_TYPES_NAMESPACE);
      schema.children.add(0, added);
    }
  }

  private boolean drops(XmlNode node) {
    if (node.is("assert", "assertion")) {
      String message = "XSD 1.1's xs:" + node.kind() + " is not checked: " + node.get("test");
      findings.accept(Rule.ASSERTION_IGNORED.finding(node.location, "", "", message));
      return true;
    }
    if (node.is("key", "keyref", "unique") && node.has("ref")) {
      leaveUnvalidated(node, "xs:" + node.kind() + " ref=\"" + node.get("ref") + "\"");
      return true;
    }
    // xsi:type and its kin are allowed everywhere, and no schema declares them.
    return node.is("attribute")
        && node.resolve(node.get("ref")).getNamespaceURI().equals(W3C_XML_SCHEMA_INSTANCE_NS_URI);
  }

  private void rewrite(XmlNode node) {
    switch (node.kind()) {
      case "attribute" -> node.remove("inheritable");
      case "any", "anyAttribute" -> widen(node);
      case "explicitTimezone" -> replaceWithPattern(node);
      case "selector", "field" -> qualifySteps(node);
      case "element" -> replaceSchemaReference(node);
      default -> {}
    }
    for (String attribute : TYPE_ATTRIBUTES) {
      if (node.has(attribute)) {
        node.set(
            attribute,
            node.items(attribute).stream()
                .map(type -> standIn(node, type))
                .collect(Collectors.joining(" ")));
      }
    }
  }

  private String standIn(XmlNode node, String reference) {
    QName type = node.resolve(reference);
    if (!type.getNamespaceURI().equals(W3C_XML_SCHEMA_NS_URI)
        || node.root().get("targetNamespace").equals(W3C_XML_SCHEMA_NS_URI)) {
      return reference;
    }
    if (NEWER_TYPES.contains(type.getLocalPart())) {
      usesNewerTypes = true;
      return node.spell(new QName(NEWER_TYPES_NAMESPACE, type.getLocalPart()));
    }
    return reference.replace("anyAtomicType", "anySimpleType");
  }

  /** XSD 1.0 can exclude only the schema's own namespace, and no names. */
  private void widen(XmlNode wildcard) {
    List<String> excluded = wildcard.items("notNamespace");
    if (excluded.containsAll(List.of("##targetNamespace", "##local"))) {
      wildcard.set("namespace", "##other");
      if (excluded.size() == 2) {
        wildcard.remove("notNamespace");
      }
    }
    for (String attribute : List.of("notNamespace", "notQName")) {
      if (wildcard.has(attribute)) {
        leaveUnvalidated(wildcard, attribute + "=\"" + wildcard.get(attribute) + "\"");
        wildcard.remove(attribute);
      }
    }
  }

  private void replaceWithPattern(XmlNode facet) {
    XmlNode restriction = Objects.requireNonNull(facet.parent);
    String value = facet.get("value");
    if (value.equals("optional")) {
      facet.detach();
    } else if (restriction.child("pattern") != null) {
      // A second pattern would be an alternative to the first.
      leaveUnvalidated(facet, "xs:explicitTimezone beside an xs:pattern");
      facet.detach();
    } else {
      XmlNode pattern = restriction.newChild("pattern", facet.location);
      pattern.set(
          "value",
          value.equals("required")
              ? ".*(Z|[+\\-]\\d\\d:\\d\\d)"
              : "[^Z:]*(\\d\\d:\\d\\d:[\\d.]+)?");
      facet.replaceWith(pattern);
    }
  }

  private static void qualifySteps(XmlNode path) {
    String attribute = "xpathDefaultNamespace";
    String given = (path.has(attribute) ? path : path.root()).get(attribute);
    path.remove(attribute);
    String namespace =
        switch (given) {
          case "##targetNamespace" -> path.root().get("targetNamespace");
          case "##defaultNamespace" -> path.resolve("_").getNamespaceURI();
          case "##local" -> "";
          default -> given;
        };
    if (!namespace.isEmpty()) {
      path.set(
          "xpath",
          BARE_STEP
              .matcher(path.get("xpath"))
              .replaceAll(step -> path.spell(new QName(namespace, step.group(1)))));
    }
  }

  /** A .NET service declares a DataSet as a reference to {@code xs:schema}, with no import. */
  private static void replaceSchemaReference(XmlNode element) {
    QName target = element.resolve(element.get("ref"));
    if (DataSets.isSchema(target.getNamespaceURI(), target.getLocalPart())
        && !element.root().get("targetNamespace").equals(W3C_XML_SCHEMA_NS_URI)) {
      XmlNode any = Objects.requireNonNull(element.parent).newChild("any", element.location);
      Declarations.copyOccurrences(element, any);
      any.set("namespace", W3C_XML_SCHEMA_NS_URI);
      any.set("processContents", "skip");
      element.replaceWith(any);
    }
  }

  private void leaveUnvalidated(XmlNode node, String what) {
    unvalidated.accept(
        Rule.PARTLY_VALIDATED.finding(node.location, "", "", "validate does not check " + what));
  }
}
