package dev.xsdtable.runtime.internal.record.fast;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.files.BulkInputStream;
import dev.xsdtable.runtime.internal.row.Way;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.XmlParsers;
import java.io.InputStream;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamReader2;
import org.jspecify.annotations.Nullable;

/**
 * Has the parser's way read single elements of a record that is otherwise read the fast way: mixed
 * content, a wildcard's match, and all that has no column.
 *
 * <p>One parser serves them all. It reads a document without an end, to which each element is added
 * in a made-up parent, inside another that declares the namespaces.
 */
final class Subtrees {
  /** A parser remembers every name that it has met, so it is replaced after this much input. */
  private static final int BYTES_PER_PARSER = 1 << 20;

  private static final byte[] START = "<_>".getBytes(UTF_8);
  private static final byte[] END = "</_>".getBytes(UTF_8);

  private final Feed feed = new Feed();
  private @Nullable XMLStreamReader2 parser;
  private Map<String, String> declared = Map.of();

  /** Reads the child of a node that starts at a place, and returns its end. */
  int read(byte[] text, int start, Node parent, Budget budget) {
    int end = Markup.elementEnd(text, start, text.length);
    Declined.unless(end > 0);
    budget.handedOver(end - start);
    XMLStreamReader2 in = feed.added > BYTES_PER_PARSER ? null : parser;
    parser = null; // One that has failed is of no more use.
    try {
      in = in == null ? open(parent.namespaces, end - start) : in;
      if (!declared.equals(parent.namespaces)) {
        budget.handedOver(0);
        feed.add(END, 0, END.length);
        in.next();
        declare(parent.namespaces);
        in.next();
      }
      declared = parent.namespaces;
      feed.add(START, 0, START.length);
      feed.add(text, start, end);
      feed.add(END, 0, END.length);
      in.next();
      parent.element().readChildren(in, declared);
      Declined.unless(in.getLocationInfo().getEndingByteOffset() == feed.added);
    } catch (XMLStreamException e) {
      throw new Declined(Way.UNUSUAL_XML);
    } catch (RuntimeException e) {
      Declined.unless(
          !(e.getCause() instanceof XMLStreamException) && !XmlParsers.isFastParserFault(e));
      throw e;
    } finally {
      feed.taken = 0;
      feed.pieces.reset();
    }
    parser = feed.added > BYTES_PER_PARSER ? null : in;
    return end;
  }

  private XMLStreamReader2 open(Map<String, String> namespaces, int bytes)
      throws XMLStreamException {
    feed.added = 0;
    feed.add(START, 0, START.length);
    declare(namespaces);
    XMLStreamReader2 in = XmlParsers.fast(feed, BYTES_PER_PARSER / 16 + bytes);
    in.next();
    in.next();
    return in;
  }

  private void declare(Map<String, String> namespaces) {
    StringBuilder tag = new StringBuilder("<_");
    namespaces.forEach(
        (prefix, uri) -> {
          tag.append(prefix.isEmpty() ? " xmlns" : " xmlns:").append(prefix).append("='");
          for (int i = 0; i < uri.length(); i++) {
            char c = uri.charAt(i);
            if (c < ' ' || c == '<' || c == '&' || c == '\'') {
              tag.append("&#").append((int) c).append(';');
            } else {
              tag.append(c);
            }
          }
          tag.append('\'');
        });
    byte[] bytes = tag.append('>').toString().getBytes(UTF_8);
    feed.add(bytes, 0, bytes.length);
    declared = namespaces;
  }

  /** The text that has been added, and that the parser has yet to read. */
  private static final class Feed extends BulkInputStream {
    final RowWriter pieces = new RowWriter();

    /** How many bytes have been added since the document began. */
    long added;

    /** How many bytes of the pieces have been read. */
    int taken;

    Feed() {
      super(InputStream.nullInputStream());
    }

    void add(byte[] bytes, int from, int to) {
      pieces.writeRaw(bytes, from, to - from);
      added += to - from;
    }

    @Override
    public int read(byte[] buffer, int from, int length) {
      int count = Math.min(length, pieces.size() - taken);
      System.arraycopy(pieces.bytes(), taken, buffer, from, count);
      taken += count;
      return count == 0 ? -1 : count;
    }
  }
}
