package dev.xsdtable.runtime.internal.xml;

import com.ctc.wstx.api.ReaderConfig;
import com.ctc.wstx.stax.WstxInputFactory;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.Objects;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamReader2;
import org.codehaus.stax2.util.StreamReader2Delegate;
import org.jspecify.annotations.Nullable;

/**
 * Woodstox, closed to the outside and held to {@link XmlLimits#MAX_EXPANSION}. Its own limits count
 * references and not characters, so they stop neither one long entity that is used many times, nor
 * a long attribute default.
 */
final class ExpandingReader extends StreamReader2Delegate {
  /** Stops entities that multiply but expand to nothing. */
  private static final int MAX_REFERENCES = 5_000_000;

  private static final Factories WITHOUT_DTD = Factories.of("");

  /** Makes parsers that take one text for every external DTD. */
  record Factories(WstxInputFactory forChunks, WstxInputFactory forStreams) {
    static Factories of(String dtd) {
      return new Factories(newFactory(MAX_REFERENCES, dtd), newFactory(20L * MAX_REFERENCES, dtd));
    }
  }

  private final Meter meter;
  private boolean hasDoctype;

  private ExpandingReader(XMLStreamReader2 parser, Meter meter) {
    super(parser);
    this.meter = meter;
  }

  /** Opens text of which each character may become {@code growth}, on top of the limit. */
  static XMLStreamReader2 open(Reader text, int growth, @Nullable Dtd dtd)
      throws XMLStreamException {
    Meter meter = new Meter(text, growth);
    Factories factories = dtd == null ? WITHOUT_DTD : dtd.factories();
    WstxInputFactory factory = growth == 1 ? factories.forChunks() : factories.forStreams();
    return new ExpandingReader((XMLStreamReader2) factory.createXMLStreamReader(meter), meter);
  }

  /** Returns a factory whose parsers expand at most so many entity references. */
  static WstxInputFactory newFactory(long maxReferences, String dtd) {
    WstxInputFactory factory = new WstxInputFactory();
    ReaderConfig config = factory.getConfig();
    config.doSupportExternalEntities(false);
    config.setDtdResolver((publicId, systemId, base, name) -> new StringReader(dtd));
    config.doCacheDTDs(!dtd.isEmpty());
    config.doParseLazily(false);
    config.doInternNames(true);
    config.doInternNsURIs(true);
    config.setMaxEntityCount(maxReferences);
    config.setMaxEntityDepth(XmlLimits.MAX_ENTITY_DEPTH);
    config.setMaxAttributesPerElement(XmlLimits.MAX_ATTRIBUTES);
    config.setMaxAttributeSize(XmlLimits.MAX_EXPANSION);
    config.setMaxElementDepth(Integer.MAX_VALUE); // The callers' limit holds for both parsers.
    return factory;
  }

  /** Returns the exception for our limit, if Woodstox's message says that it met one of its own. */
  static XMLStreamException recognized(XMLStreamException e) {
    boolean limit = String.valueOf(e.getMessage()).matches("Maximum (entity|attribute size).*");
    return limit ? LimitExceededException.expansion() : e;
  }

  @Override
  public int next() throws XMLStreamException {
    int event;
    try {
      event = super.next();
    } catch (XMLStreamException e) {
      throw hasDoctype ? recognized(e) : e;
    }
    hasDoctype |= event == DTD;
    if (hasDoctype) {
      meter.allowance -= size(event);
      if (meter.allowance < 0) {
        throw LimitExceededException.expansion();
      }
    }
    return event;
  }

  @Override
  public String getPITarget() {
    return InstructionColons.restore(super.getPITarget());
  }

  @Override
  public void skipElement() throws XMLStreamException {
    for (int open = 1; open > 0; ) {
      int event = next();
      open += event == START_ELEMENT ? 1 : event == END_ELEMENT ? -1 : 0;
    }
  }

  private long size(int event) {
    if (event != START_ELEMENT) {
      return event == CHARACTERS || event == CDATA || event == SPACE ? getTextLength() : 0;
    }
    long size = 1;
    for (int i = 0; i < getAttributeCount(); i++) {
      size += 1 + getAttributeValue(i).length();
    }
    for (int i = 0; i < getNamespaceCount(); i++) {
      size += 1 + Objects.requireNonNullElse(getNamespaceURI(i), "").length();
    }
    return size;
  }

  /** Earns the characters that the parser may hand out, by those that it takes in. */
  private static final class Meter extends Reader {
    private final Reader in;
    private final int growth;
    private long allowance = XmlLimits.MAX_EXPANSION;

    Meter(Reader in, int growth) {
      this.in = in;
      this.growth = growth;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int count = in.read(buffer, offset, length);
      allowance += (long) Math.max(count, 0) * growth;
      return count;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
