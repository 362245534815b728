package dev.xsdtable.runtime.internal.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.ByteArrayInputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLInputFactory2;
import org.codehaus.stax2.XMLStreamReader2;
import org.codehaus.stax2.io.Stax2ByteArraySource;

/**
 * The one place where XML parsers are made. None of them ever opens anything external.
 *
 * <p>All are namespace-aware, intern names and namespaces, and parse each event in full, so that
 * only {@code next()} throws. One text may arrive as several CHARACTERS, CDATA and SPACE events.
 */
public final class XmlParsers {
  /** A factory remembers every name that it has met, so it is replaced after this much input. */
  private static final int BYTES_PER_FACTORY = 2 << 20;

  private static final ThreadLocal<XmlParsers> PER_THREAD =
      ThreadLocal.withInitial(XmlParsers::new);

  private XMLInputFactory2 aalto = newAalto();
  private long bytesParsed;

  private XmlParsers() {}

  /** Opens a document with the parser that suits it. */
  public static XMLStreamReader2 open(String xml) throws XMLStreamException {
    byte[] utf8 = xml.getBytes(UTF_8);
    return xml.startsWith("<?xml") || xml.contains("<!DOCTYPE")
        ? thorough(utf8, 0, utf8.length)
        : fast(utf8, 0, utf8.length);
  }

  /** Opens UTF-8 with Aalto, which does not apply an internal DTD subset. */
  public static XMLStreamReader2 fast(byte[] utf8, int from, int to) throws XMLStreamException {
    XmlParsers parsers = PER_THREAD.get();
    if (parsers.bytesParsed > BYTES_PER_FACTORY) {
      parsers.aalto = newAalto();
      parsers.bytesParsed = 0;
    }
    parsers.bytesParsed += to - from;
    return (XMLStreamReader2)
        parsers.aalto.createXMLStreamReader(new Stax2ByteArraySource(utf8, from, to - from));
  }

  /**
   * Opens UTF-8 with Woodstox, which applies an internal DTD subset, reads XML 1.1, and says
   * exactly what is not well-formed, and where.
   */
  public static XMLStreamReader2 thorough(byte[] utf8, int from, int to) throws XMLStreamException {
    Reader text = new InputStreamReader(new ByteArrayInputStream(utf8, from, to - from), UTF_8);
    return ExpandingReader.open(text, 1);
  }

  /** Opens text of any length with Woodstox. Entities may make it ten times as long. */
  public static XMLStreamReader2 streaming(Reader text) throws XMLStreamException {
    return ExpandingReader.open(text, 10);
  }

  /** Returns what a parser found wrong, on one line and without the parser's own location. */
  public static String describe(XMLStreamException e) {
    String message = String.valueOf(e.getMessage());
    int location = message.indexOf("\n at [row,col");
    String line = (location < 0 ? message : message.substring(0, location)).replaceAll("\\s+", " ");
    line =
        line.replaceFirst(
                "^Encountered a reference to external entity (\"[^\"]*\").*",
                "the external entity $1 is never opened: put its text into the file")
            .replaceFirst(
                "^Undeclared general entity \"([^\"]*)\".*",
                "the entity &$1; is not declared in the file, and an external DTD is never opened: write the character itself, or declare it in the DOCTYPE");
    return line.length() > 300 ? line.substring(0, 300) + "..." : line.strip();
  }

  /** Returns whether Aalto threw this, as it does on some faults, such as the prefix xmlns. */
  public static boolean isFastParserFault(RuntimeException e) {
    StackTraceElement[] trace = e.getStackTrace();
    return trace.length > 0 && trace[0].getClassName().contains(".aalto.");
  }

  private static XMLInputFactory2 newAalto() {
    XMLInputFactory2 factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
    return factory;
  }
}
