package dev.xsdtable.runtime.internal.xml.repair;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamReader2;
import org.codehaus.stax2.util.StreamReader2Delegate;
import org.jspecify.annotations.Nullable;

/** The events of a parser that reads from a {@link Repairer}, with no {@link StandIns} in them. */
public final class RestoringReader extends StreamReader2Delegate {
  /** The current event's text, if it had stand-ins. */
  private char @Nullable [] restored;

  /** The last character of the event before; a parser may cut a text inside a surrogate pair. */
  private char previous;

  public RestoringReader(XMLStreamReader2 parser) {
    super(parser);
  }

  @Override
  public int next() throws XMLStreamException {
    int event = super.next();
    restored = null;
    if (event == CHARACTERS || event == CDATA || event == COMMENT) {
      char[] text = super.getTextCharacters();
      int start = super.getTextStart();
      int length = getTextLength();
      for (int i = 0; i < length; previous = text[start + i++]) {
        if (StandIns.is(text[start + i], previous)) {
          restored = restored == null ? Arrays.copyOfRange(text, start, start + length) : restored;
          restored[i] = StandIns.original(restored[i]);
        }
      }
    }
    return event;
  }

  @Override
  public String getText() {
    return restored == null ? super.getText() : new String(restored);
  }

  @Override
  public int getText(Writer out, boolean preserveContents) throws IOException {
    out.write(getText());
    return getTextLength();
  }

  @Override
  public char[] getTextCharacters() {
    return restored == null ? super.getTextCharacters() : restored;
  }

  @Override
  public int getTextCharacters(int from, char[] target, int offset, int length) {
    int count = Math.max(0, Math.min(length, getTextLength() - from));
    System.arraycopy(getTextCharacters(), getTextStart() + from, target, offset, count);
    return count;
  }

  @Override
  public int getTextStart() {
    return restored == null ? super.getTextStart() : 0;
  }

  @Override
  public String getElementText() throws XMLStreamException {
    return StandIns.restore(super.getElementText());
  }

  @Override
  public String getAttributeValue(int index) {
    return StandIns.restore(super.getAttributeValue(index));
  }

  @Override
  public @Nullable String getAttributeValue(@Nullable String namespace, String localName) {
    String value = super.getAttributeValue(namespace, localName);
    return value == null ? null : StandIns.restore(value);
  }

  @Override
  public @Nullable String getPIData() {
    String data = super.getPIData();
    return data == null ? null : StandIns.restore(data);
  }
}
