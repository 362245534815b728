package dev.xsdtable.schema.internal.xsd;

import com.sun.xml.xsom.XSSchemaSet;
import com.sun.xml.xsom.parser.XSOMParser;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.xml.sax.ContentHandler;
import org.xml.sax.ErrorHandler;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;

/** Runs XSOM over documents that are already in memory, and gathers its errors. */
final class XsomCompiler implements ErrorHandler {
  private static final int MOST_ERRORS = 20;

  private final Set<String> errors = new LinkedHashSet<>();

  private XsomCompiler() {}

  static XSSchemaSet compile(XsdSet xsds) {
    XsomCompiler compiler = new XsomCompiler();
    XSOMParser parser =
        new XSOMParser((source, handler, errors, resolver) -> feed(xsds, source, handler));
    parser.setErrorHandler(compiler);
    String file = xsds.roots().get(0).root.location.file();
    XSSchemaSet schemas = null;
    try {
      for (XsdDocument root : xsds.roots()) {
        // A root that another has included is read already, and may have taken its namespace.
        if (root.namespaces.size() == 1 || root == xsds.roots().get(0)) {
          parser.parse(new InputSource(root.resource.systemId()));
        }
      }
      schemas = parser.getResult();
    } catch (SAXException | RuntimeException | InternalError e) {
      // After an error XSOM carries on with holes in its model, and may fall into one.
      if (compiler.errors.isEmpty()) {
        throw new UsageException(file + ": this is not a valid XSD: " + e.getMessage(), e);
      }
    }
    if (schemas == null) {
      throw new UsageException(
          compiler.errors.stream().limit(MOST_ERRORS).collect(Collectors.joining("\n")));
    }
    return schemas;
  }

  private static void feed(XsdSet xsds, InputSource source, ContentHandler handler)
      throws IOException, SAXException {
    XsdDocument document = xsds.bySystemId().get(source.getSystemId());
    if (document != null) {
      document.replay(handler);
    } else if (source.getByteStream() != null) {
      // XSOM's own declarations of the built-in types.
      XmlNode root = XmlNode.parse(source.getByteStream(), "");
      new XsdDocument(new Resource.LocalFile(Path.of("datatypes.xsd")), root, "").replay(handler);
    } else {
      throw new SAXException(source.getSystemId() + " was not resolved");
    }
  }

  @Override
  public void warning(SAXParseException e) {}

  @Override
  public void error(SAXParseException e) {
    String file = Objects.requireNonNullElse(e.getPublicId(), "");
    errors.add(new Location(file, e.getLineNumber(), e.getColumnNumber()) + ": " + e.getMessage());
  }

  @Override
  public void fatalError(SAXParseException e) {
    error(e);
  }
}
