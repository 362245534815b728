package dev.xsdtable.runtime.internal.record;

import com.fasterxml.aalto.stax.StreamReaderImpl;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.typed.TypedValueDecoder;

/**
 * An attribute's value in the parser's own buffer, without the white space round it. It spares a
 * number or a date the detour through a {@code String}, and holds until the parser moves on.
 */
final class TrimmedAttribute extends TypedValueDecoder {
  char[] text = new char[0];
  int start;
  int end;

  /** Points at a value, and returns false if it is blank or the parser does not lend it. */
  boolean borrow(XMLStreamReader in, int index) throws XMLStreamException {
    // Parsers also trim control characters, which only XML 1.1 has, and Aalto never gets that.
    if (!(in instanceof StreamReaderImpl aalto)) {
      return false;
    }
    end = start;
    aalto.getAttributeAs(index, this);
    return start < end;
  }

  @Override
  public void decode(char[] buffer, int from, int to) {
    if (text != buffer) {
      text = buffer;
    }
    start = from;
    end = to;
  }

  @Override
  public void decode(String value) {
    decode(value.toCharArray(), 0, value.length());
  }

  @Override
  public void handleEmptyValue() {}
}
