package dev.xsdtable.runtime.internal.typed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamReader2;
import org.codehaus.stax2.util.StreamReader2Delegate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a copy of one record while the transcoder reads it, so that JAXB gets it only once all of
 * it has passed. The copy is the record's elements in document order and all its text end to end;
 * its memory serves the next record again.
 */
final class RecordingReader extends StreamReader2Delegate {
  /** After a record with more elements or characters than these, the memory is given back. */
  private static final int MAX_KEPT_ELEMENTS = 1 << 14;

  private static final int MAX_KEPT_CHARS = 1 << 20;

  /** An element. Absent prefixes and namespaces are empty strings. */
  static final class Element {
    String namespace = "";
    String local = "";
    String prefix = "";

    /** The prefix and the namespace of each declaration. */
    final List<String> declarations = new ArrayList<>(0);

    final SaxAttributes attributes = new SaxAttributes();
    @Nullable Element parent;
    @Nullable Element firstChild;
    @Nullable Element next;

    /** How much of the record's text stands before the start tag, and before the end tag. */
    int textStart;

    int textEnd;
  }

  private final ArrayList<Element> elements = new ArrayList<>();
  private int used;
  private char[] text = new char[1024];
  private int length;
  private @Nullable Element open;
  private @Nullable Element previous;

  RecordingReader(XMLStreamReader2 in) {
    super(in);
  }

  /** Starts on the record at whose start tag a reader stands, and returns its element. */
  Element begin(XMLStreamReader2 in) {
    setParent(in);
    if (used > MAX_KEPT_ELEMENTS || text.length > MAX_KEPT_CHARS) {
      elements.clear();
      elements.trimToSize();
      text = new char[1024];
    }
    used = 0;
    length = 0;
    open = null;
    previous = null;
    return startElement(in);
  }

  @Override
  public int next() throws XMLStreamException {
    XMLStreamReader2 in = _delegate2;
    int event = in.next();
    switch (event) {
      case START_ELEMENT -> startElement(in);
      case END_ELEMENT -> endElement();
      case CHARACTERS, CDATA, SPACE -> {
        int count = in.getTextLength();
        if (text.length - length < count) {
          text = Arrays.copyOf(text, Math.max(length + count, text.length * 2));
        }
        System.arraycopy(in.getTextCharacters(), in.getTextStart(), text, length, count);
        length += count;
      }
      default -> {}
    }
    return event;
  }

  @Override
  public void skipElement() throws XMLStreamException {
    for (int depth = 1; depth > 0; ) {
      int event = next();
      depth += event == START_ELEMENT ? 1 : event == END_ELEMENT ? -1 : 0;
    }
  }

  private Element startElement(XMLStreamReader2 in) {
    if (used == elements.size()) {
      elements.add(new Element());
    }
    Element element = elements.get(used++);
    element.namespace = orEmpty(in.getNamespaceURI());
    element.local = in.getLocalName();
    element.prefix = orEmpty(in.getPrefix());
    element.declarations.clear();
    for (int i = 0, n = in.getNamespaceCount(); i < n; i++) {
      element.declarations.add(orEmpty(in.getNamespacePrefix(i)));
      element.declarations.add(orEmpty(in.getNamespaceURI(i)));
    }
    element.attributes.clear();
    for (int i = 0, n = in.getAttributeCount(); i < n; i++) {
      element.attributes.add(
          orEmpty(in.getAttributeNamespace(i)),
          in.getAttributeLocalName(i),
          orEmpty(in.getAttributePrefix(i)),
          in.getAttributeValue(i));
    }
    element.parent = open;
    element.firstChild = null;
    element.next = null;
    element.textStart = length;
    if (previous != null) {
      previous.next = element;
    } else if (open != null) {
      open.firstChild = element;
    }
    open = element;
    previous = null;
    return element;
  }

  private void endElement() {
    if (open != null) {
      open.textEnd = length;
      previous = open;
      open = open.parent;
    }
  }

  /** Returns a stretch of the record's text. */
  String text(int start, int end) {
    return new String(text, start, end - start);
  }

  /** Returns an element's own text, without that of its children. */
  String ownText(Element element) {
    if (element.firstChild == null) {
      return text(element.textStart, element.textEnd);
    }
    StringBuilder own = new StringBuilder();
    int start = element.textStart;
    for (Element child = element.firstChild; child != null; child = child.next) {
      own.append(text, start, child.textStart - start);
      start = child.textEnd;
    }
    return own.append(text, start, element.textEnd - start).toString();
  }

  private static String orEmpty(@Nullable String name) {
    return name == null ? "" : name;
  }
}
