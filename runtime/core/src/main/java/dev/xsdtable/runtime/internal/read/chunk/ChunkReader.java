package dev.xsdtable.runtime.internal.read.chunk;

import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import dev.xsdtable.runtime.internal.read.route.RowNames;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.runtime.internal.xml.Markup;
import dev.xsdtable.runtime.internal.xml.XmlParsers;
import dev.xsdtable.runtime.internal.xml.repair.Edits;
import dev.xsdtable.runtime.internal.xml.repair.Repair;
import java.io.ByteArrayOutputStream;
import java.util.Objects;
import javax.xml.stream.Location;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamReader2;
import org.jspecify.annotations.Nullable;

/**
 * A parser on a chunk, which says where in the chunk's text it is. Parsers count places in
 * different units, and lines in slightly different ways, so only their offsets are relied on.
 */
final class ChunkReader {
  final XMLStreamReader2 in;

  private final Chunk chunk;
  private final boolean thorough;
  private final @Nullable SkippingInput skipping;

  /** What has been repaired in the text; null if the parser reads it as it is. */
  private final @Nullable Edits edits;

  // The parser reads bytes from index `first` on. An index, less `shift`, is a place in the chunk.
  private final byte[] bytes;
  private final int first;
  private final int shift;

  // Woodstox counts characters: it has `characters` of them at `index`.
  private int index;
  private int characters;

  private ChunkReader(
      Chunk chunk, boolean thorough, boolean repairs, byte[] bytes, int first, int shift)
      throws XMLStreamException {
    this(chunk, thorough, repairs, bytes, first, shift, null);
  }

  private ChunkReader(
      Chunk chunk,
      boolean thorough,
      boolean repairs,
      byte[] bytes,
      int first,
      int shift,
      @Nullable SkippingInput skipping)
      throws XMLStreamException {
    this.skipping = skipping;
    this.chunk = chunk;
    this.thorough = thorough;
    this.edits = repairs ? new Edits() : null;
    this.bytes = bytes;
    this.first = first;
    this.shift = shift;
    this.in =
        skipping == null ? open(bytes, first, edits) : XmlParsers.fast(skipping, bytes.length);
    toStartTag(in, 1);
    if (thorough) {
      index = first + chunk.contentStart();
      characters = outermost(in.getLocationInfo().getCurrentLocation());
    }
  }

  /** Opens a chunk with Aalto, and moves to the made-up root. */
  static ChunkReader fast(Chunk chunk) throws XMLStreamException {
    return new ChunkReader(chunk, false, false, chunk.text(), 0, 0);
  }

  /** Opens a chunk with Aalto, in such a way that records can be {@link #skip}ped. */
  static ChunkReader skipping(Chunk chunk, RowNames rows) throws XMLStreamException {
    return new ChunkReader(chunk, false, false, chunk.text(), 0, 0, new SkippingInput(chunk, rows));
  }

  /** Opens a chunk with Woodstox, repairing it if asked, and moves to the made-up root. */
  static ChunkReader thorough(Chunk chunk, boolean repairs) throws XMLStreamException {
    return new ChunkReader(chunk, true, repairs, chunk.text(), 0, 0);
  }

  /** Opens the rest of the chunk from a later place, with an opening that leads up to it. */
  ChunkReader restart(byte[] opening, int at) throws XMLStreamException {
    byte[] copy = bytes;
    int room = shift;
    // One copy serves all restarts: each opening is written over text that has been dealt with.
    if (copy == chunk.text() || opening.length > at + room) {
      room = opening.length;
      copy = Bytes.concat(opening, chunk.text());
    }
    int from = at + room - opening.length;
    System.arraycopy(opening, 0, copy, from, opening.length);
    return new ChunkReader(chunk, true, isRepairing(), copy, from, room);
  }

  boolean isThorough() {
    return thorough;
  }

  boolean isRepairing() {
    return edits != null;
  }

  /** Notes the repairs that were made between two places. */
  void noteRepairs(int from, int to, ChunkRepairs repairs) {
    if (edits == null) {
      return;
    }
    edits
        .places()
        .forEach(
            (kind, places) ->
                places.stream()
                    .map(this::place)
                    .takeWhile(place -> place < to)
                    .filter(place -> place >= from && isPassed(kind, place, to))
                    .forEach(place -> repairs.add(kind, place)));
  }

  /** A prefix is declared at the end of its tag, which the parser may or may not have asked for. */
  private boolean isPassed(Repair kind, int place, int reached) {
    return kind != Repair.UNDECLARED_PREFIX
        || Markup.quotedTagEnd(chunk.text(), place, chunk.text().length) <= reached;
  }

  /** Returns where the tag at which the parser stands begins. */
  int tagStart() throws XMLStreamException {
    return thorough
        ? Bytes.lastIndexOf(bytes, first, eventEnd() + shift, '<') - shift
        : place(in.getLocationInfo().getStartingByteOffset());
  }

  /** Returns where the current event ends. */
  int eventEnd() throws XMLStreamException {
    return thorough
        ? place(in.getLocationInfo().getCurrentLocation())
        : place(in.getLocationInfo().getEndingByteOffset());
  }

  /** Returns a place that stands for the current event in a message. */
  int eventPlace() throws XMLStreamException {
    if (in.getEventType() == START_ELEMENT || in.getEventType() == END_ELEMENT) {
      return tagStart();
    }
    int last = eventEnd() + shift - 1;
    while (last > first && Markup.isSpace(bytes[last])) {
      last--;
    }
    return last - shift;
  }

  /** Returns the place at which Woodstox found a fault. */
  int placeOf(XMLStreamException fault) throws XMLStreamException {
    int event = place(in.getLocationInfo().getStartLocation());
    int settled = ParserFaults.place(fault, bytes, event + shift);
    if (settled >= 0) {
      return settled - shift;
    }
    return fault.getLocation() == null ? eventEnd() : place(fault.getLocation());
  }

  /** Moves to the end tag of the element at this depth, from its start tag or from inside it. */
  void skipTo(int depth) throws XMLStreamException {
    while (in.getEventType() != END_ELEMENT || in.getDepth() != depth) {
      in.next();
    }
  }

  /** Returns whether the record at whose start tag the parser stands can be skipped unread. */
  boolean canSkip() throws XMLStreamException {
    return skipping != null && skipping.standsAt(eventEnd());
  }

  /** Moves from a record's start tag to its end tag, after which the text goes on at {@code to}. */
  void skip(int recordEnd, int to) throws XMLStreamException {
    Objects.requireNonNull(skipping).skip(recordEnd, to);
    in.next();
  }

  /** Notes that the record which starts at a place is not skipped. */
  void release(int record) {
    if (skipping != null) {
      skipping.release(record);
    }
  }

  /** Opens another parser, which stands at the same start tag as this one. */
  XMLStreamReader2 again(Ancestor element) throws XMLStreamException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    text.write(bytes, first, chunk.contentStart());
    int depth = writeStartTags(element.parent(), text);
    int start = element.start + shift;
    int end = Markup.elementEnd(bytes, start, bytes.length);
    text.write(bytes, start, (end < 0 ? bytes.length : end) - start);
    XMLStreamReader2 other = open(text.toByteArray(), 0, null);
    toStartTag(other, depth + 2);
    return other;
  }

  private int writeStartTags(Ancestor frame, ByteArrayOutputStream text) {
    if (frame.isTop()) {
      return 0;
    }
    int depth = writeStartTags(frame.parent(), text) + 1;
    int start = frame.start + shift;
    text.write(bytes, start, Markup.quotedTagEnd(bytes, start, bytes.length) - start);
    return depth;
  }

  private XMLStreamReader2 open(byte[] text, int from, @Nullable Edits log)
      throws XMLStreamException {
    if (isRepairing()) {
      return XmlParsers.repairing(chunk.prolog(), text, from, text.length, log);
    }
    return thorough
        ? XmlParsers.thorough(chunk.prolog(), text, from, text.length)
        : XmlParsers.fast(text, from, text.length);
  }

  private static void toStartTag(XMLStreamReader2 parser, int count) throws XMLStreamException {
    for (int left = count; left > 0; ) {
      left -= parser.next() == START_ELEMENT ? 1 : 0;
    }
  }

  private int place(long offset) {
    return skipping == null ? (int) offset : skipping.place(offset);
  }

  private int place(Location location) {
    return place(outermost(location));
  }

  private int place(int target) {
    while (characters > target && index > first) {
      characters -= width(bytes[--index]);
    }
    while (index < bytes.length && (characters < target || Bytes.continues(bytes[index]))) {
      characters += width(bytes[index++]);
    }
    return index - shift;
  }

  /** Returns how many UTF-16 units begin with a byte. */
  private static int width(byte b) {
    return Bytes.continues(b) ? 0 : (b & 0xF8) == 0xF0 ? 2 : 1;
  }

  /** Returns how many characters of the original text come before a place. */
  private int outermost(Location location) {
    int offset = XmlParsers.offsetOf(location);
    return edits == null ? offset : edits.original(offset);
  }
}
