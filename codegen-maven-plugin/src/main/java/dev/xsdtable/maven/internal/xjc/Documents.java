package dev.xsdtable.maven.internal.xjc;

import static javax.xml.XMLConstants.W3C_XML_SCHEMA_NS_URI;

import com.sun.tools.xjc.Options;
import com.sun.tools.xjc.reader.Const;
import com.sun.tools.xjc.reader.internalizer.DOMForest;
import com.sun.tools.xjc.reader.xmlschema.parser.XMLSchemaInternalizationLogic;
import dev.xsdtable.maven.internal.xjc.XjcRequest.Xsd;
import java.io.StringReader;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.XMLFilterImpl;

/** Hands XJC the XSDs and binding files, already resolved, so that it opens nothing itself. */
final class Documents {
  private static final String LOCATION = "schemaLocation";
  private static final String NO_BINDINGS =
      "<bindings xmlns='" + Const.JAXB_NSURI + "' version='3.0'><globalBindings/></bindings>";

  private Documents() {}

  static DOMForest parse(XjcRequest request, Options options, Problems problems)
      throws SAXException {
    DOMForest forest = new DOMForest(new FollowNothing(), options);
    forest.setErrorHandler(problems);
    forest.setEntityResolver(options.entityResolver);

    Map<String, String> systemIds = new HashMap<>();
    request.xsds().forEach(xsd -> systemIds.put(xsd.id(), systemId(xsd.uri())));
    for (Xsd xsd : request.xsds()) {
      Document document =
          problems.require(forest.parse(source(systemId(xsd.uri()), xsd.text()), xsd.root()));
      for (String reference : List.of("import", "include", "redefine")) {
        elements(document, W3C_XML_SCHEMA_NS_URI, reference).forEach(e -> relink(e, systemIds));
      }
      // Markup in documentation costs XJC a DOM for each element, and only its words are used.
      elements(document, W3C_XML_SCHEMA_NS_URI, "documentation")
          .forEach(documentation -> documentation.setTextContent(words(documentation)));
    }
    for (Path file : request.bindings()) {
      Element root =
          problems
              .require(forest.parse(new InputSource(systemId(file)), true))
              .getDocumentElement();
      if (!Const.JAXB_NSURI.equals(root.getNamespaceURI())
          || !root.getLocalName().equals("bindings")) {
        problems.error(
            forest.locatorTable.getStartLocation(root),
            "This is not a binding file: its root should be {" + Const.JAXB_NSURI + "}bindings.");
      }
    }
    keepMixedExtensions(forest);
    return problems.require(forest);
  }

  /** Returns the name under which XJC knows a file. */
  static String systemId(Path file) {
    return file.toAbsolutePath().normalize().toFile().toURI().toString();
  }

  private static String systemId(URI uri) {
    return "file".equals(uri.getScheme()) ? systemId(Path.of(uri)) : uri.toString();
  }

  /** By default XJC drops what a mixed type inherits or adds. */
  private static void keepMixedExtensions(DOMForest forest) throws SAXException {
    if (globalBindings(forest).isEmpty()) {
      forest.parse(source("xsdtable:/defaults.xjb", NO_BINDINGS), true);
    }
    for (Element global : globalBindings(forest)) {
      if (!global.hasAttribute("generateMixedExtensions")) {
        global.setAttributeNS(null, "generateMixedExtensions", "true");
      }
    }
  }

  private static List<Element> globalBindings(DOMForest forest) {
    return Arrays.stream(forest.listDocuments())
        .flatMap(document -> elements(document, Const.JAXB_NSURI, "globalBindings").stream())
        .toList();
  }

  private static void relink(Element reference, Map<String, String> systemIds) {
    String target = systemIds.get(reference.getAttribute(LOCATION));
    if (target != null) {
      reference.setAttribute(LOCATION, target);
    }
  }

  private static String words(Node node) {
    StringBuilder words = new StringBuilder();
    for (Node child = node.getFirstChild(); child != null; child = child.getNextSibling()) {
      words.append(child instanceof Element ? " " + words(child) + " " : child.getTextContent());
    }
    return words.toString();
  }

  private static List<Element> elements(Document document, String namespace, String name) {
    NodeList nodes = document.getElementsByTagNameNS(namespace, name);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }

  private static InputSource source(String systemId, String text) {
    InputSource source = new InputSource(new StringReader(text));
    source.setSystemId(systemId);
    return source;
  }

  private static final class FollowNothing extends XMLSchemaInternalizationLogic {
    @Override
    public XMLFilterImpl createExternalReferenceFinder(DOMForest forest) {
      return new XMLFilterImpl();
    }
  }
}
