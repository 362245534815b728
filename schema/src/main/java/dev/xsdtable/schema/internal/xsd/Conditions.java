package dev.xsdtable.schema.internal.xsd;

import java.util.Arrays;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;

/** XSD 1.1's conditional inclusion: the {@code vc:} attributes that say who is to read a node. */
final class Conditions {
  private static final String VERSIONING = "http://www.w3.org/2007/XMLSchema-versioning";
  private static final double VERSION = 1.1;

  private static final Pattern TYPES =
      Pattern.compile(
          "any(Simple|Atomic)?Type|error|string|normalizedString|token|language|(NC|Q)?Name"
              + "|ID(REFS?)?|NMTOKENS?|ENTITY|ENTITIES|NOTATION|anyURI|boolean|(base64|hex)Binary"
              + "|float|double|decimal|integer|(non)?([pP]ositive|[nN]egative)Integer"
              + "|long|int|short|byte|unsigned(Long|Int|Short|Byte)|date(Time(Stamp)?)?|time"
              + "|g(Year(Month)?|Month(Day)?|Day)|duration|(dayTime|yearMonth)Duration");
  private static final Pattern FACETS =
      Pattern.compile(
          "length|(min|max)(Length|Inclusive|Exclusive)|(total|fraction)Digits|pattern"
              + "|enumeration|whiteSpace|assertion|explicitTimezone");

  private Conditions() {}

  /**
   * Removes the children that are not for us. Where the author offers a version for XSD 1.0 beside
   * that for 1.1, it is taken: it needs no approximating, and tables were made from it.
   */
  static void apply(XmlNode parent) {
    boolean fallback =
        parent.children.stream().anyMatch(child -> isFor(child, 1.0) && !isFor(child, VERSION));
    double version = fallback ? 1.0 : VERSION;
    parent.children.removeIf(
        child ->
            !isFor(child, version)
                || !isMet(child, "type", TYPES)
                || !isMet(child, "facet", FACETS));
  }

  private static boolean isFor(XmlNode node, double version) {
    return version(node, "minVersion", 0) <= version
        && version < version(node, "maxVersion", Double.MAX_VALUE);
  }

  private static double version(XmlNode node, String attribute, double otherwise) {
    String value = node.attributes.getValue(VERSIONING, attribute);
    return value != null && value.strip().matches("\\d+(\\.\\d*)?")
        ? Double.parseDouble(value)
        : otherwise;
  }

  private static boolean isMet(XmlNode node, String kind, Pattern known) {
    String needed = node.attributes.getValue(VERSIONING, kind + "Available");
    String unwanted = node.attributes.getValue(VERSIONING, kind + "Unavailable");
    return (needed == null || areKnown(node, needed, known))
        && (unwanted == null || !areKnown(node, unwanted, known));
  }

  private static boolean areKnown(XmlNode node, String names, Pattern known) {
    return Arrays.stream(names.split("\\s+", -1))
        .filter(name -> !name.isEmpty())
        .map(node::resolve)
        .allMatch(
            name ->
                name.getNamespaceURI().equals(XMLConstants.W3C_XML_SCHEMA_NS_URI)
                    && known.matcher(name.getLocalPart()).matches());
  }
}
