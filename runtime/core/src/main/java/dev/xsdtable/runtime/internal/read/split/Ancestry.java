package dev.xsdtable.runtime.internal.read.split;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.xsdtable.runtime.internal.read.route.Route;
import dev.xsdtable.runtime.internal.xml.Markup;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that a place in a document inherits from the text before it: the open elements, and the
 * context that they have shown so far. It can write that out as text, after which a parser is in
 * the same state as if it had read the document up to here.
 */
final class Ancestry {
  private final List<Element> open = new ArrayList<>();
  private Element current;
  private int size;

  /** Starts above the root. */
  Ancestry(Route top) {
    current = new Element(new byte[0], top);
    open.add(current);
  }

  /** Returns an ancestry that is as this one is now, and changes apart from it. */
  Ancestry copy() {
    Ancestry copy = new Ancestry(open.get(0).route);
    copy.open.clear();
    open.forEach(element -> copy.open.add(element.copy()));
    copy.current = copy.open.get(depth());
    copy.size = size;
    return copy;
  }

  /** Returns the number of open elements. */
  int depth() {
    return open.size() - 1;
  }

  /** Returns about how many bytes {@link #opening} has. */
  int size() {
    return size;
  }

  /** Returns how many of those bytes are context elements. */
  int contextSize() {
    return current.contextSize;
  }

  /** Returns whether the innermost open element is a record that is streamed. */
  boolean isRecord() {
    return current.route.isRow() && current.route.streaming() != Route.Streaming.NEVER;
  }

  /** Returns whether one of the open elements is a record that started in this text. */
  boolean isInRecord() {
    return current.inRecord;
  }

  /** Returns the offset of each open element, by its depth. */
  long[] offsets() {
    return open.stream().mapToLong(element -> element.offset).toArray();
  }

  /** Returns the offset of the open element at a depth. */
  long offsetAt(int depth) {
    return open.get(depth).offset;
  }

  /** Returns the name of the innermost open element. */
  String name() {
    return Markup.name(current.tag, 0, current.tag.length);
  }

  /** Returns the route of the element whose start tag is here; its name must be complete. */
  Route route(byte[] text, int at, int nameEnd) {
    Element parent = current;
    if (!Arrays.equals(text, at, nameEnd, parent.lastChild, 0, parent.lastChild.length)) {
      parent.lastChild = Arrays.copyOfRange(text, at, nameEnd);
      parent.lastRoute = parent.route.child("", Markup.localName(text, at, nameEnd));
    }
    return parent.lastRoute;
  }

  /**
   * Takes a start tag, which stands at an offset of the text that is being split, or else at -1.
   */
  void open(byte[] text, int at, int end, Route route, long offset) {
    mark(route.marks());
    Element element = new Element(Arrays.copyOfRange(text, at, end), route);
    element.contextSize = current.contextSize;
    element.offset = offset;
    element.inRecord = current.inRecord || (route.isRow() && offset >= 0);
    current = element;
    open.add(element);
    size += element.size;
  }

  /** Returns whether this end tag is that of the innermost open element. */
  boolean isEndTag(byte[] text, int at, int end) {
    int nameEnd = Markup.nameEnd(text, at + 2, end);
    return depth() > 0 && Arrays.equals(text, at + 2, nameEnd, current.tag, 1, current.nameEnd());
  }

  /** Ends the innermost open element, and keeps the context in it that still holds. */
  void close() {
    Element element = pop();
    Set<Route> headers = element.headers();
    if (element.route.outlivesItsEnd() || !headers.isEmpty() || endsWrapper(element.tag, 0)) {
      ByteArrayOutputStream skeleton = new ByteArrayOutputStream();
      element.writeOpening(skeleton, true);
      element.writeEndTag(skeleton);
      keep(element.route, skeleton.toByteArray(), headers);
    }
  }

  /** Ends the innermost open element, whose whole text is known. */
  void close(byte[] text, int at, int end) {
    if (current.route.isCopied()) {
      pass(text, at, end, pop().route);
    } else {
      close();
    }
  }

  /** Takes a whole element. */
  void pass(byte[] text, int at, int end, Route route) {
    mark(route.marks());
    if ((!route.context().isEmpty() && route.outlivesItsEnd())
        || (!route.isRow() && endsWrapper(text, at))) {
      keep(route, Arrays.copyOfRange(text, at, end), Set.of());
    }
  }

  /** Returns whether a start tag is like that of an earlier sibling which held a header. */
  private boolean endsWrapper(byte[] text, int at) {
    for (Kept earlier : current.kept) {
      if (!earlier.headers.isEmpty()
          && earlier.name.equals(Markup.localName(text, at, text.length))) {
        return true;
      }
    }
    return false;
  }

  /** Notes that the innermost open element has had rows of the tables with these marks. */
  void mark(long marks) {
    current.marks |= marks;
    if (marks != 0) {
      current.keptBeforeRows = current.kept.size();
    }
  }

  /** Returns the start tags and context, with {@link RowMark}s if asked for. */
  byte[] opening(boolean marked) {
    return opening(marked, new int[open.size()]);
  }

  /** Returns the same, and notes where in it each start tag stands, by its depth. */
  byte[] opening(boolean marked, int[] tags) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(size + 32);
    for (int i = 1; i < open.size(); i++) {
      tags[i] = out.size();
      open.get(i).writeOpening(out, marked);
    }
    return out.toByteArray();
  }

  /** Returns the end tags. */
  byte[] closing() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int i = open.size() - 1; i > 0; i--) {
      open.get(i).writeEndTag(out);
    }
    return out.toByteArray();
  }

  private Element pop() {
    Element element = open.remove(open.size() - 1);
    current = open.get(open.size() - 1);
    size -= element.size;
    mark(element.marks);
    return element;
  }

  private void keep(Route route, byte[] element, Set<Route> headers) {
    if (depth() == 0) {
      return;
    }
    Kept kept = new Kept(route, namespace(element), element, headers);
    int growth = element.length;
    // Elements that add up do so until rows come between them.
    boolean collects = route.collects();
    for (int i = (collects ? current.keptBeforeRows : current.kept.size()) - 1; i >= 0; i--) {
      if (kept.replaces(current.kept.get(i))) {
        growth -= current.kept.remove(i).text.length;
        current.keptBeforeRows -= i < current.keptBeforeRows ? 1 : 0;
      }
    }
    current.kept.add(kept);
    current.size += growth;
    current.contextSize += growth;
    size += growth;
  }

  /** Routes go by local names here, and a foreign namesake must not displace the real context. */
  private String namespace(byte[] element) {
    String name = Markup.name(element, 0, element.length);
    int colon = name.indexOf(':');
    String declaration = colon < 0 ? "xmlns" : "xmlns:" + name.substring(0, colon);
    int tagEnd = Markup.tagEnd(element, 0, element.length);
    String namespace = tagEnd < 0 ? null : Markup.attribute(element, 0, tagEnd, declaration);
    for (int i = open.size() - 1; namespace == null && i > 0; i--) {
      namespace = open.get(i).declared(declaration);
    }
    return namespace == null ? "" : namespace;
  }

  private static final class Kept {
    final Route route;
    final String namespace;
    final byte[] text;

    final String name;

    /** The routes of the headers inside it. */
    final Set<Route> headers;

    Kept(Route route, String namespace, byte[] text, Set<Route> headers) {
      this.route = route;
      this.namespace = namespace;
      this.text = text;
      this.name = Markup.localName(text, 0, text.length);
      this.headers = headers;
    }

    boolean replaces(Kept earlier) {
      return route == earlier.route
          && name.equals(earlier.name)
          && namespace.equals(earlier.namespace)
          && headers.equals(earlier.headers);
    }
  }

  private static final class Element {
    private static final byte[] NO_NAME = new byte[0];

    final byte[] tag;
    final Route route;
    final List<Kept> kept = new ArrayList<>();

    /** How many of those stand before the last row. */
    int keptBeforeRows;

    long offset;
    boolean inRecord;
    long marks;
    int size;
    int contextSize;

    // Siblings mostly have one name.
    byte[] lastChild = NO_NAME;
    Route lastRoute;

    private String lastDeclaration = "";
    private @Nullable String lastDeclared;

    Element(byte[] tag, Route route) {
      this.tag = tag;
      this.route = route;
      this.lastRoute = route;
      this.size = tag.length;
    }

    Element copy() {
      Element copy = new Element(tag, route);
      copy.kept.addAll(kept);
      copy.keptBeforeRows = keptBeforeRows;
      copy.offset = offset;
      copy.inRecord = inRecord;
      copy.marks = marks;
      copy.size = size;
      copy.contextSize = contextSize;
      return copy;
    }

    Set<Route> headers() {
      Set<Route> headers = kept.isEmpty() ? Set.of() : new HashSet<>();
      for (Kept child : kept) {
        headers.addAll(child.headers);
        if (child.route.isHeader()) {
          headers.add(child.route);
        }
      }
      return headers;
    }

    int nameEnd() {
      return Markup.nameEnd(tag, 1, tag.length);
    }

    @Nullable String declared(String declaration) {
      if (!declaration.equals(lastDeclaration)) {
        lastDeclaration = declaration;
        lastDeclared = Markup.attribute(tag, 0, tag.length, declaration);
      }
      return lastDeclared;
    }

    void writeOpening(ByteArrayOutputStream out, boolean marked) {
      out.writeBytes(tag);
      kept.subList(0, keptBeforeRows).forEach(child -> out.writeBytes(child.text));
      if (marked && marks != 0) {
        out.writeBytes(RowMark.write(marks).getBytes(US_ASCII));
      }
      kept.subList(keptBeforeRows, kept.size()).forEach(child -> out.writeBytes(child.text));
    }

    void writeEndTag(ByteArrayOutputStream out) {
      out.write('<');
      out.write('/');
      out.write(tag, 1, nameEnd() - 1);
      out.write('>');
    }
  }
}
