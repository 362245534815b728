package dev.xsdtable.cli.internal.profile;

import static javax.xml.XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI;

import dev.xsdtable.schema.internal.infer.Learner;
import dev.xsdtable.schema.internal.infer.TextKind;
import dev.xsdtable.schema.internal.model.RowPath;
import dev.xsdtable.schema.internal.model.Xsi;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Counts what documents have at each path, in memory that does not grow with their size. */
final class PathTree implements Learner {
  static final int MAX_PATHS = 20_000;
  static final int MAX_DEPTH = 100;

  private final List<RowPath> rows;
  private final PathNode top = new PathNode();
  private int paths;
  private long nodes;
  private long unlisted;

  /** Takes the rows, if they are known: one of them that is damaged can then be passed over. */
  PathTree(List<RowPath> rows) {
    this.rows = rows;
  }

  /** Returns the node above the roots. */
  PathNode top() {
    return top;
  }

  /** Returns how many elements and attributes had no place in the tree. */
  long unlisted() {
    return unlisted;
  }

  @Override
  public List<RowPath> rows() {
    return rows;
  }

  @Override
  public List<QName> roots() {
    return List.copyOf(top.elements.keySet());
  }

  @Override
  public void add(XMLStreamReader in) throws XMLStreamException {
    top.count++;
    Deque<Open> open = new ArrayDeque<>();
    while (in.hasNext()) {
      switch (in.next()) {
        case XMLStreamConstants.START_ELEMENT -> start(in, open);
        case XMLStreamConstants.END_ELEMENT -> open.pop().end();
        case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA, XMLStreamConstants.SPACE -> {
          if (!open.isEmpty() && !(open.element().lastChild != null && in.isWhiteSpace())) {
            open.element().text(in.getTextCharacters(), in.getTextStart(), in.getTextLength());
          }
        }
        default -> {}
      }
    }
  }

  private void start(XMLStreamReader in, Deque<Open> open) throws XMLStreamException {
    PathNode node = occur(open.isEmpty() ? top : open.element().node, in.getName(), false);
    if (node == null) {
      skip(in);
      return;
    }
    if (!open.isEmpty()) {
      node.follow(open.element().lastChild);
      open.element().lastChild = node;
    }
    Open element = new Open(node);
    open.push(element);
    for (int i = 0; i < in.getAttributeCount(); i++) {
      element.attribute(in.getAttributeName(i), in.getAttributeValue(i));
    }
  }

  /** Counts a child, and returns its node unless the tree is too large for another. */
  private @Nullable PathNode occur(PathNode parent, QName name, boolean attribute) {
    Map<QName, PathNode> siblings = attribute ? parent.attributes : parent.elements;
    PathNode node = siblings.get(name);
    nodes++;
    if (node == null) {
      if (paths == MAX_PATHS || parent.depth == MAX_DEPTH) {
        unlisted++;
        return null;
      }
      paths++;
      node = new PathNode(name, attribute, parent);
      siblings.put(name, node);
    }
    node.occur();
    return node;
  }

  private void skip(XMLStreamReader in) throws XMLStreamException {
    for (int depth = 1; depth > 0; ) {
      int event = in.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        depth++;
        unlisted++;
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        depth--;
      }
    }
  }

  /** An element whose end tag has not been read. */
  private final class Open {
    final PathNode node;
    @Nullable PathNode lastChild;
    private final long nodesBefore = nodes;

    /** The start of its text: enough to tell the type. */
    private String text = "";

    private boolean hasText;
    private boolean nil;

    Open(PathNode node) {
      this.node = node;
    }

    void attribute(QName name, String value) {
      if (name.getNamespaceURI().equals(W3C_XML_SCHEMA_INSTANCE_NS_URI)) {
        nil |= name.getLocalPart().equals("nil") && Xsi.isStrictlyNil(value);
        return;
      }
      PathNode attribute = occur(node, name, true);
      if (attribute != null) {
        attribute.value(value.substring(0, Math.min(value.length(), TextKind.LONGEST + 1)));
        if (!value.isBlank()) {
          attribute.texts++;
          attribute.fill();
        }
      }
    }

    void text(char[] chars, int start, int length) {
      for (int i = start; i < start + length && !hasText; i++) {
        hasText = chars[i] > ' ';
      }
      if (node.elements.isEmpty()) {
        text =
            text.concat(
                new String(chars, start, Math.min(length, TextKind.LONGEST + 1 - text.length())));
      }
    }

    void end() {
      long inside = nodes - nodesBefore;
      node.largest = Math.max(node.largest, inside);
      node.texts += hasText ? 1 : 0;
      if (hasText || inside > 0) {
        node.fill();
      }
      if (!nil && node.elements.isEmpty()) {
        node.value(text);
      }
    }
  }
}
