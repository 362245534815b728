package dev.xsdtable.runtime.internal.read.chunk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.PROCESSING_INSTRUCTION;

import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.read.route.Hole;
import dev.xsdtable.runtime.internal.read.route.Route;
import dev.xsdtable.runtime.internal.read.route.Routes;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.read.split.RowMark;
import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.runtime.internal.xml.LimitExceededException;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.Section;
import dev.xsdtable.runtime.internal.xml.XmlLimits;
import dev.xsdtable.runtime.internal.xml.XmlParsers;
import dev.xsdtable.runtime.internal.xml.scan.Fault;
import dev.xsdtable.schema.internal.model.Lineage;
import java.util.Objects;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * One walk through a chunk. It follows the routes to rows and context, and hands each record to its
 * table. Linked tables are all filled on the way, and a parent's row is made when it ends.
 *
 * <pre>
 * &lt;feed&gt;                the scanner judges all that is outside the records
 *   &lt;order&gt;             the fast way reads it, and calls back for the rows inside;
 *     &lt;id&gt;1&lt;/id&gt;        if it declines, the walk goes in, passes over this,
 *     &lt;line&gt;R&amp;D&lt;/line&gt;  rejects this record alone,
 *   &lt;/order&gt;            and converts the order's {@link OwnText}
 * </pre>
 *
 * Inside a record the walk goes by {@link Markup}, which finds the end of an element whose content
 * is damaged. So a fault costs only the innermost record that has an end.
 */
final class Walk {
  private final Routes routes;
  private final Chunk chunk;
  private final byte[] text;
  private final Records records;
  private final ContextValues context;
  private final ChunkReader reader;
  private final XMLStreamReader in;
  private final @Nullable StrayElements observer;

  private Ancestor frame;

  /** The end of what has been passed. */
  private int at;

  /**
   * Prepares a walk.
   *
   * @param observer if there is one, the walk answers for all text outside the records, and shows
   *     it the elements there. Otherwise it minds only its tables' rows and their context, and
   *     looks for those in the rows of other tables too.
   */
  Walk(Routes routes, Chunk chunk, Records records, @Nullable StrayElements observer) {
    this.routes = routes;
    this.chunk = chunk;
    this.text = chunk.text();
    this.records = records;
    this.context = records.context;
    this.reader = records.reader;
    this.in = reader.in;
    this.observer = observer;
    this.at = chunk.contentStart();
    this.frame = new Ancestor(routes);
    frame.isScanned = observer != null;
  }

  /** Reads to the end of the chunk, or to the first tag at or after a place. */
  void run(int limit) throws ChunkFault {
    int tag = at;
    try {
      while (true) {
        tag = frame.isScanned ? scanToTag() : searchForTag();
        if (tag >= Math.min(limit, chunk.contentEnd())) {
          return;
        } else if (tag == frame.endTag || text[tag + 1] == '/') {
          endTag(tag);
        } else {
          startTag(tag, limit);
        }
      }
    } catch (LimitExceededException e) {
      throw new ChunkFault(LoadRule.PAST_LIMIT, Math.max(tag, at), XmlParsers.describe(e));
    } catch (XMLStreamException e) {
      chunk.guesses().confirmAll(); // A wrong one must not be taken for damage.
      throw ChunkFault.of(e, reader.placeOf(e));
    }
  }

  /** Returns the next start tag, or an end tag that has been checked. */
  private int scanToTag() throws XMLStreamException {
    while (!Markup.isStartTag(text, at, text.length)) {
      int event = reader.readAt(at, frame);
      if (event == END_ELEMENT) {
        break;
      } else if (event == PROCESSING_INSTRUCTION) {
        readMark(at, reader.scanner.end());
      }
      at = reader.scanner.end();
    }
    return at;
  }

  /** Returns the next start tag that may lead to a row or to context, or else the end tag. */
  private int searchForTag() {
    boolean isWhole = frame.endTag >= 0;
    int limit = isWhole ? frame.endTag : chunk.contentEnd();
    if (isWhole && (!frame.route.leadsOn() || frame.depth >= XmlLimits.MAX_DEPTH)) {
      return limit;
    }
    for (int tag = Markup.indexOfMarkup(text, at, limit, text.length);
        tag >= 0;
        tag = Markup.indexOfMarkup(text, at, limit, text.length)) {
      Section section = Section.at(text, tag, limit);
      boolean isStart = Markup.isStartTag(text, tag, limit);
      if (isWhole ? isStart && frame.route.leadsOnBy(text, tag + 1, limit) : section == null) {
        return tag;
      }
      int end =
          section != null
              ? section.end(text, tag, limit)
              : isStart ? Markup.elementEnd(text, tag, limit) : tag + 1;
      if (end < 0) {
        break;
      } else if (section == Section.INSTRUCTION) {
        readMark(tag, end);
      }
      if (section != null && frame.row != null) {
        frame.row.section(frame, section, at, tag, end);
        if (section == Section.COMMENT && frame.damage == null && !frame.isExcluded) {
          countRepairs(tag);
        }
      }
      frame.hasContent |= section == null;
      at = end;
    }
    return limit;
  }

  /** A comment may be left out of its record's own text, and then nothing else scans it. */
  private void countRepairs(int comment) {
    try {
      reader.readAt(comment, frame);
    } catch (XMLStreamException e) {
      // It holds no value. If it stays in the record, the conversion finds the fault.
    }
  }

  private void readMark(int start, int end) {
    if (end <= chunk.bodyStart()) {
      long marks = RowMark.read(new String(text, start, end - start, UTF_8));
      frame.rows |= marks;
      frame.passRows(marks);
    }
  }

  private void startTag(int start, int limit) throws XMLStreamException, ChunkFault {
    Ancestor parent = frame;
    Fault fault = parent.damage == null ? read(start) : null;
    boolean isSound = parent.damage == null && fault == null;
    String name = isSound ? in.getLocalName() : Markup.localName(text, start, text.length);
    Route route = isSound ? parent.route.child(in.getNamespaceURI(), name) : routeOfDamaged(start);
    int table = tableOf(route);
    boolean isRecord = table != Lineage.NONE || (parent.isScanned && route.isRow());
    if (fault != null && parent.isScanned && !isRecord) {
      throw fault;
    }
    boolean isStreamed = table != Lineage.NONE && isCut(start);
    if (table != Lineage.NONE && isSound && !isStreamed && route.context().isEmpty()) {
      int end = records.offer(table, start, limit, parent);
      if (end >= 0) {
        parent.passRows(routes.context().isEmpty() ? 0 : parent.loose.child("", name).marks());
        passRows(table, at, start, end);
        return;
      }
    }
    chunk.guesses().confirmThrough(start);

    Ancestor element = new Ancestor(parent, route, start, name, isSound ? in : null);
    element.damage = fault == null ? parent.damage : fault.getMessage();
    element.isScanned = parent.isScanned && !isRecord;
    element.before = at;
    if (isSound && routes.keepsAncestors()) {
      element.attributes = AncestorsColumn.attributes(in);
    }
    boolean goesIn = !isRecord || isStreamed || (routes.cutsOutInnerRows() && route.leadsOn());
    int tagEnd = isSound ? reader.scanner.end() : Markup.tagEnd(text, start, text.length);
    boolean needsEnd =
        isRecord ? goesIn && !isStreamed : parent.row != null && element.loose.isCopied();
    if (tagEnd < 0 && !isRecord && parent.endTag < 0) {
      at = start + 1;
      return;
    } else if (tagEnd < 0 && isStreamed) {
      // The splitter took it for part of an attribute's value, so a quote was left open.
      throw ChunkFault.malformed(start, "this tag is not closed");
    } else if ((needsEnd || parent.endTag >= 0) && !findEnd(element)) {
      return;
    }
    if (element.isScanned && observer != null) {
      observer.element(
          element, in.getName(), in.getAttributeCount() > 0, start >= chunk.bodyStart());
    }
    frame = element;
    at = tagEnd;
    if (records.takeContext(element, isRecord)) {
      close(reader.scanner.start(), reader.scanner.end());
    } else if (!goesIn) {
      int end = records.convert(table, element, fault);
      leave();
      passRows(table, element.before, start, end);
    } else {
      enter(element, table, isStreamed);
      if (Markup.isEmptyTag(text, tagEnd)) {
        close(tagEnd, tagEnd);
      }
    }
  }

  /** Reads the start tag at a place, and returns what is wrong with it. */
  private @Nullable Fault read(int start) throws XMLStreamException {
    try {
      reader.readAt(start, frame);
      return null;
    } catch (Fault fault) {
      return fault;
    }
  }

  /** Goes by the bytes of a tag that the scanner cannot read. In doubt, any namespace will do. */
  private Route routeOfDamaged(int start) {
    String name = Markup.name(text, start, text.length);
    String local = name.substring(name.indexOf(':') + 1);
    if (!routes.cutsOutInnerRows()) {
      return frame.loose.child("", local);
    }
    String prefix = name.substring(0, Math.max(0, name.indexOf(':')));
    int tagEnd = Math.max(start, Markup.tagEnd(text, start, text.length));
    String namespace =
        Markup.attribute(text, start, tagEnd, prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix);
    if (namespace == null && frame.damage == null) {
      namespace = frame.namespaces().getOrDefault(prefix, prefix.isEmpty() ? "" : null);
    }
    boolean inDoubt =
        namespace == null
            || namespace.contains("&")
            || (frame.isScanned && frame.route.find(namespace, local) == null);
    Route namesake = inDoubt ? frame.route.findByLocalName(local) : null;
    return namesake != null
        ? namesake
        : frame.route.child(Objects.requireNonNullElse(namespace, ""), local);
  }

  /** Returns the table whose record a child is: a linked one, or one that this walk fills. */
  private int tableOf(Route route) {
    if (route.tableAtAnyDepth() != Lineage.NONE) {
      return route.tableAtAnyDepth();
    } else if (frame.row != null) {
      Hole hole = frame.row.holeAt(frame, route);
      return hole == null ? Lineage.NONE : hole.inner();
    }
    Lineage lineage = routes.lineage();
    for (int table : route.tables()) {
      if (lineage.isLinked() ? lineage.parent(table) == Lineage.NONE : records.fills(table)) {
        return table;
      }
    }
    return Lineage.NONE;
  }

  /** Returns whether a record goes on outside the body. Such a one starts its first chunk. */
  private boolean isCut(int start) throws ChunkFault {
    int body = chunk.bodyStart();
    if (start >= body) {
      return start == body
          && chunk.isInRecord()
          && Markup.elementEnd(text, start, chunk.bodyEnd()) < 0;
    }
    boolean isOpen = Markup.elementEnd(text, start, body) < 0;
    if (isOpen != chunk.isAncestor(start, frame.depth + 1)) {
      // The splitter has passed over damaged context or an open quote that holds such a tag.
      throw ChunkFault.malformed(
          start,
          "a record's end is in doubt, since a tag of its name stands in damaged text before this");
    }
    return isOpen;
  }

  /**
   * Searches for an element's end. One that has none stops the search for rows in its parent: the
   * record round it is not well-formed, and takes all with it.
   */
  private boolean findEnd(Ancestor element) throws ChunkFault {
    element.end =
        Markup.elementEnd(text, element.start, frame.endTag >= 0 ? frame.endTag : text.length);
    if (element.end >= 0) {
      element.endTag = Bytes.lastIndexOf(text, element.start, element.end, '<');
      return true;
    } else if (frame.endTag < 0) {
      throw ChunkFault.malformed(element.start, "this element is not closed");
    }
    records.dropFrom(element.start);
    frame.hasContent = true;
    at = frame.endTag;
    return false;
  }

  private void enter(Ancestor element, int table, boolean isStreamed) {
    OpenRow outer = element.row;
    if (table != Lineage.NONE) {
      element.row = new OpenRow(chunk, table, element, isStreamed);
      element.isExcluded = false;
      context.suspend(table, true);
    } else if (outer != null && outer.isStreamed) {
      Hole hole = outer.holeAt(element.parent(), element.route);
      element.isExcluded |= hole != null && hole.kind() == Hole.Kind.EXCLUDED;
    }
  }

  private void endTag(int tag) throws XMLStreamException, ChunkFault {
    int end = tag == frame.endTag ? frame.end : Markup.quotedTagEnd(text, tag, text.length);
    if (end < 0 || frame.isTop()) {
      at = tag + 1; // The record round it is not well-formed, and is not this walk's.
      return;
    }
    if (frame.row != null) {
      frame.row.lastText(frame, at, tag);
    }
    close(tag, end);
  }

  private void close(int endTag, int end) throws XMLStreamException, ChunkFault {
    Ancestor element = frame;
    OpenRow row = element.row;
    if (row != null && row.element.equals(element)) {
      row.own.endAt(end);
      records.convert(row, endTag);
      context.suspend(row.table, false);
      leave();
      passRows(row.table, element.before, element.start, end);
      return;
    } else if (row != null) {
      row.ended(element, end, routes.mapping().options().excludeAttributes());
    }
    leave();
    at = end;
  }

  private void leave() {
    context.close(frame);
    frame.end();
    frame = frame.parent();
  }

  /** Moves past some records of the open element, which have been dealt with. */
  private void passRows(int table, int before, int start, int end) {
    if (table != Lineage.NONE) {
      frame.rows |= routes.mark(table);
    }
    if (frame.row != null) {
      frame.row.hole(frame, before, start, end);
    }
    at = end;
  }
}
