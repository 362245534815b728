package dev.xsdtable.runtime.internal.xml;

import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import com.fasterxml.aalto.stax.StreamReaderImpl;
import com.fasterxml.aalto.util.XmlChars;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.util.StreamReader2Delegate;

/**
 * Adds checks that Aalto lacks. What follows a prefix must be a name by itself, unlike in {@code
 * p:} and {@code p:1}, and XML 1.0 forbids {@code xmlns:p=""}. Without them, such a record would
 * load or not by which parser read it.
 */
final class PrefixedNames extends StreamReader2Delegate {
  private final StreamReaderImpl aalto;

  PrefixedNames(XMLStreamReader aalto) {
    super((StreamReaderImpl) aalto);
    this.aalto = (StreamReaderImpl) aalto;
  }

  @Override
  public int next() throws XMLStreamException {
    int event = aalto.next();
    if (event == START_ELEMENT) {
      check(aalto.getLocalName());
      for (int i = aalto.getAttributeCount() - 1; i >= 0; i--) {
        check(aalto.getAttributeLocalName(i));
      }
      for (int i = aalto.getNamespaceCount() - 1; i >= 0; i--) {
        checkNormalized(aalto.getNamespaceURI(i));
        // Only the scanner tells "xmlns:" from "xmlns".
        String prefix = aalto.getScanner().getNamespacePrefix(i);
        if (prefix != null) {
          check(prefix);
          if (aalto.getNamespaceURI(i).isEmpty()) {
            throw new XMLStreamException("a prefix is given no namespace", aalto.getLocation());
          }
        }
      }
    }
    return event;
  }

  /** Aalto leaves tabs and line breaks in a namespace, so the other parser must take over. */
  private void checkNormalized(String namespace) throws XMLStreamException {
    for (int i = 0; i < namespace.length(); i++) {
      if (namespace.charAt(i) < ' ') {
        throw new XMLStreamException("a namespace has a tab or a line break", aalto.getLocation());
      }
    }
  }

  private void check(String name) throws XMLStreamException {
    int first = name.isEmpty() ? 0 : name.codePointAt(0);
    // Of the characters that a name may hold, those from 'A' to 'z' may all start one.
    if (first < 'A' || (first > 'z' && !XmlChars.is10NameStartChar(first))) {
      throw new XMLStreamException("a prefix is not followed by a name", aalto.getLocation());
    }
  }
}
