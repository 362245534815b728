package dev.xsdtable.runtime.internal.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import dev.xsdtable.runtime.internal.xml.repair.Edits;
import dev.xsdtable.runtime.internal.xml.repair.Repairer;
import dev.xsdtable.runtime.internal.xml.repair.RestoringReader;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.SequenceInputStream;
import javax.xml.stream.Location;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLInputFactory2;
import org.codehaus.stax2.XMLStreamLocation2;
import org.codehaus.stax2.XMLStreamReader2;
import org.codehaus.stax2.io.Stax2ByteArraySource;
import org.jspecify.annotations.Nullable;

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
    Stax2ByteArraySource source = new Stax2ByteArraySource(utf8, from, to - from);
    return new PrefixedNames(aalto(to - from).createXMLStreamReader(source));
  }

  /** Opens a stream of about so many bytes with Aalto, which reads no further than it must. */
  public static XMLStreamReader2 fast(InputStream utf8, int bytes) throws XMLStreamException {
    return new PrefixedNames(aalto(bytes).createXMLStreamReader(utf8));
  }

  private static XMLInputFactory2 aalto(int bytes) {
    XmlParsers parsers = PER_THREAD.get();
    if (parsers.bytesParsed > BYTES_PER_FACTORY) {
      parsers.aalto = newAalto();
      parsers.bytesParsed = 0;
    }
    parsers.bytesParsed += bytes;
    return parsers.aalto;
  }

  /**
   * Opens UTF-8 with Woodstox, which applies an internal DTD subset, reads XML 1.1, and says
   * exactly what is not well-formed, and where.
   */
  public static XMLStreamReader2 thorough(byte[] utf8, int from, int to) throws XMLStreamException {
    return thorough(Prolog.NONE, utf8, from, to);
  }

  /** Opens UTF-8 that starts with a prolog's text with Woodstox, and repairs nothing. */
  public static XMLStreamReader2 thorough(Prolog prolog, byte[] utf8, int from, int to)
      throws XMLStreamException {
    return woodstox(prolog, text(prolog, utf8, from, to), 1);
  }

  /**
   * Opens such text as {@code --repair} reads it.
   *
   * @param edits hears what is repaired, a little ahead of the parser
   */
  public static XMLStreamReader2 repairing(
      Prolog prolog, byte[] utf8, int from, int to, @Nullable Edits edits)
      throws XMLStreamException {
    return repairing(prolog, text(prolog, utf8, from, to), 1, edits);
  }

  /**
   * Opens what follows a prolog, of any length, with Woodstox and with all the prolog's leniency.
   * Entities may make it ten times as long.
   */
  public static XMLStreamReader2 streaming(Prolog prolog, InputStream content)
      throws XMLStreamException {
    Reader text = text(prolog, content);
    return prolog.leniency().repair()
        ? repairing(prolog, text, 10, null)
        : woodstox(prolog, text, 10);
  }

  /** Returns what a parser found wrong, in plain words that name no setting. */
  public static String describe(XMLStreamException e) {
    return Wording.of(e).cause();
  }

  /** Returns how many characters come before a place; inside an entity, before its reference. */
  public static int offsetOf(Location location) {
    Location outer = location;
    while (outer instanceof XMLStreamLocation2 nested && nested.getContext() != null) {
      outer = nested.getContext();
    }
    return outer.getCharacterOffset();
  }

  private static XMLStreamReader2 repairing(
      Prolog prolog, Reader text, int growth, @Nullable Edits edits) throws XMLStreamException {
    Reader repaired = new Repairer(text, prolog.forParser().length(), prolog.grammar(), edits);
    return new RestoringReader(woodstox(prolog, repaired, growth));
  }

  private static XMLStreamReader2 woodstox(Prolog prolog, Reader text, int growth)
      throws XMLStreamException {
    Reader filtered = new WholeClosers(new InstructionColons(text, prolog.forParser().length()));
    return ExpandingReader.open(filtered, growth, prolog.leniency().dtd());
  }

  private static Reader text(Prolog prolog, byte[] utf8, int from, int to) {
    int content = from + prolog.bytes().length;
    return text(prolog, new ByteArrayInputStream(utf8, content, to - content));
  }

  private static Reader text(Prolog prolog, InputStream content) {
    InputStream head = new ByteArrayInputStream(prolog.forParser().getBytes(UTF_8));
    return new InputStreamReader(new SequenceInputStream(head, content), UTF_8);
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
