package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.Location;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;
import org.xml.sax.helpers.LocatorImpl;

/** Builds the {@link XmlNode}s of a document. */
class TreeBuilder extends DefaultHandler {
  private final String file;
  private final Map<String, String> prefixes = new LinkedHashMap<>();
  private final StringBuilder text = new StringBuilder();
  private Locator locator = new LocatorImpl();
  private @Nullable XmlNode root;
  private @Nullable XmlNode open;

  TreeBuilder(String file) {
    this.file = file;
  }

  /** Ends the parse early, with what has been built. */
  static final class Enough extends SAXException {
    private static final long serialVersionUID = 1L;
  }

  /** Reads a document and returns its root. */
  final XmlNode parse(InputStream in) throws IOException {
    try {
      OfflineSax.parse(in, this);
    } catch (Enough expected) {
      // The rest is of no interest.
    } catch (SAXParseException e) {
      throw new UsageException(
          new Location(file, e.getLineNumber(), e.getColumnNumber()) + ": " + e.getMessage(), e);
    } catch (SAXException e) {
      throw new UsageException(file + ": " + e.getMessage(), e);
    }
    return Objects.requireNonNull(root);
  }

  /** Returns the innermost element whose end tag has not come. */
  final XmlNode open() {
    return Objects.requireNonNull(open);
  }

  @Override
  public void setDocumentLocator(Locator locator) {
    this.locator = locator;
  }

  @Override
  public void startPrefixMapping(String prefix, String uri) {
    prefixes.put(prefix, uri);
  }

  @Override
  public void startElement(String uri, String local, String tag, Attributes attributes)
      throws SAXException {
    placeText();
    XmlNode node =
        new XmlNode(
            new QName(uri, local, tag.substring(0, Math.max(0, tag.indexOf(':')))),
            new Location(file, locator.getLineNumber(), locator.getColumnNumber()),
            open);
    node.attributes.setAttributes(attributes);
    node.prefixes.putAll(prefixes);
    prefixes.clear();
    if (open == null) {
      root = node;
    } else {
      open.children.add(node);
    }
    open = node;
  }

  @Override
  public void characters(char[] chars, int start, int length) {
    text.append(chars, start, length);
  }

  @Override
  public void endElement(String uri, String local, String tag) {
    placeText();
    open = Objects.requireNonNull(open).parent;
  }

  @Override
  public void skippedEntity(String entity) throws SAXException {
    if (!entity.startsWith("%")) {
      throw new SAXParseException(
          "the entity &" + entity + "; is in another file, which is never read; write it out",
          locator);
    }
  }

  private void placeText() {
    if (open != null && open.children.isEmpty()) {
      open.text = text.toString();
    } else if (open != null) {
      open.children.get(open.children.size() - 1).tail = text.toString();
    }
    text.setLength(0);
  }
}
