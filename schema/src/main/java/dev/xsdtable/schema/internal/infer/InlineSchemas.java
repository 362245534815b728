package dev.xsdtable.schema.internal.infer;

import static javax.xml.stream.XMLStreamConstants.CDATA;
import static javax.xml.stream.XMLStreamConstants.CHARACTERS;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.SPACE;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.SchemaDocuments.Document;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * The different schemas that samples carry inline, each as text that stands alone. They come from
 * the input, so they are stripped of the locations of other files, which must never be opened.
 */
public final class InlineSchemas {
  private static final int MAX_CHARS = 16 << 20;

  /** A prefix in an attribute's value, such as a type's name or a step of an XPath. */
  private static final Pattern PREFIX =
      Pattern.compile("(?<![\\p{L}\\p{N}_.-])[\\p{L}\\p{N}_.-]++(?=:)");

  private final Set<String> texts = new LinkedHashSet<>();
  private int size;
  private @Nullable String obstacle;

  InlineSchemas() {}

  public boolean isEmpty() {
    return texts.isEmpty() && obstacle == null;
  }

  /**
   * Returns them all as one file that the {@code xsd} setting takes.
   *
   * @throws UsageException if they cannot be used
   */
  public Document document() {
    if (obstacle != null) {
      throw new UsageException(obstacle);
    }
    String all = String.join("\n", texts);
    return new Document(
        "inline.xsd", (texts.size() == 1 ? all : "<schemas>\n" + all + "\n</schemas>") + "\n");
  }

  /** Takes the schema at whose start tag the reader stands, to its end tag. */
  void add(XMLStreamReader in) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    Deque<Map<String, String>> scopes = new ArrayDeque<>();
    Map<String, String> inherited = new TreeMap<>();
    boolean bare = false;
    for (int event = START_ELEMENT; ; event = in.next()) {
      if (event == START_ELEMENT) {
        startTag(in, text, scopes, inherited);
      } else if (event == END_ELEMENT) {
        if (bare) {
          text.insert(text.length() - 1, '/');
        } else {
          text.append("</").append(tag(in.getName())).append('>');
        }
        scopes.pop();
        if (scopes.isEmpty()) {
          break;
        }
      } else if (event == CHARACTERS || event == CDATA || event == SPACE) {
        escape(in.getText(), text);
      }
      bare = event == START_ELEMENT;
      if (text.length() > MAX_CHARS) {
        obstacle = "it is too large";
        text.setLength(0);
        bare = false;
      }
    }
    if (obstacle == null) {
      StringBuilder declarations = new StringBuilder();
      inherited.forEach((prefix, uri) -> declare(prefix, uri, declarations));
      text.insert(1 + tag(in.getName()).length(), declarations);
      size += texts.add(text.toString()) ? text.length() : 0;
      obstacle = size > MAX_CHARS ? "the files carry too many different ones" : null;
    }
  }

  private void startTag(
      XMLStreamReader in,
      StringBuilder text,
      Deque<Map<String, String>> scopes,
      Map<String, String> inherited) {
    boolean ours = XMLConstants.W3C_XML_SCHEMA_NS_URI.equals(in.getNamespaceURI());
    if (ours && Set.of("include", "redefine", "override").contains(in.getLocalName())) {
      obstacle = "its xs:" + in.getLocalName() + " names another file, which is never opened";
    }
    Map<String, String> own = new LinkedHashMap<>();
    for (int i = 0; i < in.getNamespaceCount(); i++) {
      own.put(
          Objects.requireNonNullElse(in.getNamespacePrefix(i), ""),
          Objects.requireNonNullElse(in.getNamespaceURI(i), ""));
    }
    scopes.push(own);
    text.append('<').append(tag(in.getName()));
    own.forEach((prefix, uri) -> declare(prefix, uri, text));
    List<String> used = new ArrayList<>(List.of("", in.getName().getPrefix()));
    for (int i = 0; i < in.getAttributeCount(); i++) {
      QName name = in.getAttributeName(i);
      if (!name.getLocalPart().equals("schemaLocation")) {
        attribute(tag(name), in.getAttributeValue(i), text);
        used.add(name.getPrefix());
        PREFIX.matcher(in.getAttributeValue(i)).results().forEach(found -> used.add(found.group()));
      }
    }
    text.append('>');
    for (String prefix : used) {
      String uri = prefix.matches("xml(ns)?") ? null : in.getNamespaceURI(prefix);
      if (uri != null && !uri.isEmpty() && scopes.stream().noneMatch(s -> s.containsKey(prefix))) {
        inherited.put(prefix, uri);
      }
    }
  }

  private static String tag(QName name) {
    return name.getPrefix().isEmpty()
        ? name.getLocalPart()
        : name.getPrefix() + ":" + name.getLocalPart();
  }

  private static void declare(String prefix, String uri, StringBuilder text) {
    attribute(prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix, uri, text);
  }

  private static void attribute(String name, String value, StringBuilder text) {
    StringBuilder escaped = new StringBuilder();
    escape(value, escaped);
    text.append(' ').append(name).append("=\"");
    text.append(escaped.toString().replace("\n", "&#10;").replace("\t", "&#9;")).append('"');
  }

  private static void escape(String value, StringBuilder text) {
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if ("<>&\"\r".indexOf(c) >= 0) {
        text.append("&#").append((int) c).append(';');
      } else {
        text.append(c);
      }
    }
  }
}
