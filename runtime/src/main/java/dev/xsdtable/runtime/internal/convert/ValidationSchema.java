package dev.xsdtable.runtime.internal.convert;

import static javax.xml.XMLConstants.W3C_XML_SCHEMA_NS_URI;

import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.SchemaDocuments;
import java.io.IOException;
import java.io.StringReader;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.Source;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;
import org.w3c.dom.ls.LSSerializer;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** Compiles a mapping's XSDs for the JDK's validator, once for all threads, opening nothing. */
final class ValidationSchema {
  /**
   * The JDK counts the repeats of an element in a plain sequence, but unrolls all others into a
   * table that grows with their square. A bound that would unroll past this is read as unbounded.
   */
  static final int MAX_UNROLLED = 500;

  private static final String FEATURES = "http://apache.org/xml/features/";

  /** Limits on untrusted input, which from JDK 24 refuse ordinary schemas. These are the user's. */
  private static final List<String> LIMITS =
      List.of(
          "maxOccurLimit",
          "elementAttributeLimit",
          "maxElementDepth",
          "maxGeneralEntitySizeLimit",
          "totalEntitySizeLimit");

  private static final String LIMIT_PREFIX = "http://www.oracle.com/xml/jaxp/properties/";
  private static final Map<SchemaDocuments, Schema> COMPILED = new WeakHashMap<>();

  private ValidationSchema() {}

  static synchronized Schema of(SchemaDocuments documents) {
    return COMPILED.computeIfAbsent(documents, ValidationSchema::compile);
  }

  private static Schema compile(SchemaDocuments documents) {
    if (documents.roots().isEmpty()) {
      throw new UsageException("validate needs an XSD");
    }
    try {
      DocumentBuilder parser = parser();
      DOMImplementationLS ls = (DOMImplementationLS) parser.getDOMImplementation();
      // An id need not be a URI, so the validator knows each document by a name of its own.
      Map<String, String> names = new HashMap<>();
      documents.documents().forEach(d -> names.put(d.id(), "xsdtable:" + names.size()));
      Map<String, String> texts = new HashMap<>();
      LSSerializer serializer = ls.createLSSerializer();
      serializer.getDomConfig().setParameter("xml-declaration", false);
      for (SchemaDocuments.Document document : documents.documents()) {
        Document dom = parser.parse(new InputSource(new StringReader(document.text())));
        adapt(dom.getDocumentElement(), names, 1, false);
        texts.put(names.get(document.id()), serializer.writeToString(dom));
      }
      SchemaFactory factory = factory();
      factory.setResourceResolver(
          (type, namespace, publicId, location, base) -> input(ls, location, texts.get(location)));
      return factory.newSchema(
          documents.roots().stream()
              .map(names::get)
              .map(name -> new StreamSource(new StringReader(texts.get(name)), name))
              .toArray(Source[]::new));
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw new UsageException("validate: the XSD cannot be used: " + e.getMessage(), e);
    }
  }

  private static DocumentBuilder parser() throws ParserConfigurationException {
    DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
    factory.setFeature(FEATURES + "disallow-doctype-decl", true);
    LIMITS.forEach(limit -> factory.setAttribute(LIMIT_PREFIX + limit, "0"));
    return factory.newDocumentBuilder();
  }

  private static SchemaFactory factory() throws SAXException {
    SchemaFactory factory = SchemaFactory.newDefaultInstance();
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "");
    factory.setFeature(FEATURES + "validation/schema-full-checking", false);
    factory.setFeature(FEATURES + "honour-all-schemaLocations", true);
    for (String limit : LIMITS) {
      factory.setProperty(LIMIT_PREFIX + limit, "0");
    }
    return factory;
  }

  private static @Nullable LSInput input(
      DOMImplementationLS ls, @Nullable String name, @Nullable String text) {
    if (text == null) {
      return null;
    }
    LSInput input = ls.createLSInput();
    input.setSystemId(name);
    input.setStringData(text);
    return input;
  }

  /**
   * Renames the documents that a schema refers to, and lifts the bounds that are too dear.
   *
   * @param copies how often the enclosing particles are unrolled
   * @param counted whether they are all sequences that occur once
   */
  private static void adapt(
      Element parent, Map<String, String> names, long copies, boolean counted) {
    for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (!(node instanceof Element child)
          || !W3C_XML_SCHEMA_NS_URI.equals(child.getNamespaceURI())) {
        continue;
      }
      String name = names.get(child.getAttribute("schemaLocation"));
      if (name != null) {
        child.setAttribute("schemaLocation", name);
      }
      String kind = child.getLocalName();
      boolean leaf = kind.equals("element") || kind.equals("any");
      long min = bound(child, "minOccurs");
      long max = bound(child, "maxOccurs");
      boolean cheap = leaf && counted && max < Integer.MAX_VALUE;
      if (!cheap && max > 1 && copies * max > MAX_UNROLLED) {
        child.setAttribute("maxOccurs", "unbounded");
        max = 1;
      }
      if (kind.equals("complexType")) {
        adapt(child, names, 1, true);
      } else {
        boolean plain = min == 1 && max == 1 && !isUnbounded(child) && !kind.equals("choice");
        adapt(child, names, copies * Math.max(max, 1), counted && plain);
      }
    }
  }

  /** Returns an occurrence bound, with 1 for one that is absent or unbounded. */
  private static long bound(Element particle, String attribute) {
    String text = particle.getAttribute(attribute).strip();
    return text.matches("\\+?\\d+")
        ? new BigInteger(text).min(BigInteger.valueOf(Integer.MAX_VALUE)).longValue()
        : 1;
  }

  private static boolean isUnbounded(Element particle) {
    return particle.getAttribute("maxOccurs").strip().equals("unbounded");
  }
}
