package dev.xsdtable.runtime.internal.record;

import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.SchemaDocuments;
import java.io.StringReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.Source;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Compiles a mapping's XSDs for the JDK's validator, once for all threads, opening nothing. */
final class ValidationSchema {
  private static final String FEATURES = "http://apache.org/xml/features/";

  /** Limits on untrusted input, which from JDK 24 refuse ordinary schemas. These are the user's. */
  private static final List<String> LIMITS =
      List.of(
          "maxOccurLimit",
          "elementAttributeLimit",
          "maxElementDepth",
          "maxGeneralEntitySizeLimit",
          "totalEntitySizeLimit");

  /**
   * Rules that XSD 1.1 has dropped: one ID to an element, and none with a default. The last is
   * broken by a type that joins alternatives, in a substitution group.
   */
  private static final Pattern WAIVED =
      Pattern.compile("(ct-props-correct\\.5|ag?-props-correct\\.3|e-props-correct\\.[45]):");

  private static final Map<SchemaDocuments, Schema> COMPILED = new WeakHashMap<>();

  private ValidationSchema() {}

  static synchronized Schema of(SchemaDocuments documents) {
    return COMPILED.computeIfAbsent(documents, ValidationSchema::compile);
  }

  private static Schema compile(SchemaDocuments documents) {
    if (documents.roots().isEmpty()) {
      throw new UsageException("validate needs an XSD");
    }
    Map<String, String> texts = new HashMap<>();
    documents.documents().forEach(document -> texts.put(document.id(), document.text()));
    try {
      DOMImplementationLS inputs =
          (DOMImplementationLS)
              DocumentBuilderFactory.newDefaultInstance()
                  .newDocumentBuilder()
                  .getDOMImplementation();
      SchemaFactory factory = factory();
      factory.setResourceResolver(
          (type, namespace, publicId, id, base) -> input(inputs, id, texts.get(id)));
      return factory.newSchema(
          documents.roots().stream()
              .map(id -> new StreamSource(new StringReader(texts.get(id)), systemId(id)))
              .toArray(Source[]::new));
    } catch (SAXException | ParserConfigurationException e) {
      throw new UsageException("validate: the XSD cannot be used: " + e.getMessage(), e);
    }
  }

  private static SchemaFactory factory() throws SAXException {
    SchemaFactory factory = SchemaFactory.newDefaultInstance();
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "");
    factory.setFeature(FEATURES + "validation/schema-full-checking", false);
    factory.setFeature(FEATURES + "honour-all-schemaLocations", true);
    factory.setErrorHandler(
        new DefaultHandler() {
          @Override
          public void error(SAXParseException e) throws SAXException {
            if (!WAIVED.matcher(String.valueOf(e.getMessage())).lookingAt()) {
              throw e;
            }
          }
        });
    for (String limit : LIMITS) {
      factory.setProperty("http://www.oracle.com/xml/jaxp/properties/" + limit, "0");
    }
    return factory;
  }

  private static @Nullable LSInput input(
      DOMImplementationLS inputs, String id, @Nullable String text) {
    if (text == null) {
      return null;
    }
    LSInput input = inputs.createLSInput();
    input.setSystemId(systemId(id));
    input.setStringData(text);
    return input;
  }

  /** Returns a URI that leads nowhere, by which the validator knows a document that it has read. */
  private static String systemId(String id) {
    return "xsdtable:/" + id;
  }
}
