package dev.xsdtable.schema.internal.xsd;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.XMLReader;
import org.xml.sax.helpers.DefaultHandler;

/** The JDK's SAX parser, set up to read nothing but the stream that it is given. */
public final class OfflineSax {
  /** Newer JDKs lower these until large, honest files fail; all of them get the same here. */
  private static final Map<String, String> LIMITS =
      Map.of(
          "jdk.xml.entityExpansionLimit", "64000",
          "jdk.xml.totalEntitySizeLimit", "50000000",
          "jdk.xml.maxGeneralEntitySizeLimit", "0",
          "jdk.xml.maxElementDepth", "1000");

  private OfflineSax() {}

  /** Parses a document. Its internal DTD subset applies; external ones are never opened. */
  public static void parse(InputStream in, DefaultHandler handler)
      throws IOException, SAXException {
    XMLReader reader = newReader();
    reader.setContentHandler(handler);
    reader.setErrorHandler(handler);
    reader.parse(new InputSource(in));
  }

  /** Returns a parser that opens nothing external, and has the same limits on every JDK. */
  public static XMLReader newReader() throws SAXException {
    XMLReader reader;
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
      factory.setNamespaceAware(true);
      reader = factory.newSAXParser().getXMLReader();
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
    reader.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    reader.setFeature("http://xml.org/sax/features/external-general-entities", false);
    reader.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
    for (Map.Entry<String, String> limit : LIMITS.entrySet()) {
      reader.setProperty(limit.getKey(), limit.getValue());
    }
    return reader;
  }
}
