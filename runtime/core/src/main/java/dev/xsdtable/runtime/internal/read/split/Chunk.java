package dev.xsdtable.runtime.internal.read.split;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.Prolog;
import dev.xsdtable.runtime.internal.xml.Utf8Check;
import dev.xsdtable.runtime.internal.xml.repair.Repair;
import dev.xsdtable.runtime.internal.xml.scan.Scanner;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a file, made into a document that can be parsed alone:
 *
 * <pre>
 * DOCTYPE  &lt;_&gt;  ancestors' start tags, context  |  body  |  ancestors' end tags  &lt;/_&gt;
 * </pre>
 *
 * The body is the file's own text, and never begins or ends inside a record. The made-up root lets
 * it hold several documents, or records that have no root.
 */
public final class Chunk {
  static final byte[] ROOT_START = "<_>".getBytes(US_ASCII);
  static final byte[] ROOT_END = "</_>".getBytes(US_ASCII);

  /** The root of a document, and its end, counted from the body's start. */
  record OtherRoot(String name, int end) {}

  /** Where a body starts. */
  static final class Start {
    final LazyPosition position;

    /** Where the next body starts. */
    final LazyPosition end;

    final long offset;

    /** The offset of each element that is open there, by its depth; -1 if it is not in the text. */
    final long[] ancestors;

    /** Where the start tag of each of those stands, counted from the made-up root's content. */
    final int[] ancestorTags;

    /** Whether the body is part of a streamed record. */
    final boolean inRecord;

    final Map<String, String> fields;

    /** What the splitter goes back to if a guess is wrong; null if the chunk has none. */
    final @Nullable Ancestry checkpoint;

    Start(
        LazyPosition position,
        LazyPosition end,
        long offset,
        long[] ancestors,
        int[] ancestorTags,
        boolean inRecord,
        Map<String, String> fields,
        @Nullable Ancestry checkpoint) {
      this.checkpoint = checkpoint;
      this.fields = fields;
      this.position = position;
      this.end = end;
      this.offset = offset;
      this.ancestors = ancestors;
      this.ancestorTags = ancestorTags;
      this.inRecord = inRecord;
    }
  }

  private final String file;
  private final Prolog prolog;
  private final byte[] text;
  private final int contentStart;
  private final int bodyStart;
  private final int bodyEnd;
  private final Start start;
  private final List<OtherRoot> otherRoots;

  private final Guesses guesses;
  private final @Nullable Supplier<IntFunction<Position>> places;
  private @Nullable Boolean hasBadByte;

  Chunk(
      String file,
      Prolog prolog,
      byte[] text,
      int contentStart,
      int bodyStart,
      int bodyEnd,
      Start start,
      List<OtherRoot> otherRoots,
      Guesses guesses,
      @Nullable Supplier<IntFunction<Position>> places) {
    this.file = file;
    this.prolog = prolog;
    this.text = text;
    this.contentStart = contentStart;
    this.bodyStart = bodyStart;
    this.bodyEnd = bodyEnd;
    this.start = start;
    this.otherRoots = otherRoots;

    this.guesses = guesses;
    this.places = places;
  }

  /**
   * Returns a chunk that starts as this one does, for the joined pieces of a streamed record.
   *
   * @param places makes a way to find where its places are in the file, for one thread
   */
  public Chunk excerpt(byte[] stretches, int from, int to, Supplier<IntFunction<Position>> places) {
    return new Chunk(
        file, prolog, stretches, contentStart, from, to, start, List.of(), new Guesses(), places);
  }

  /**
   * Returns a way to find where the places of an {@link #excerpt} are; null for any other chunk.
   */
  public @Nullable IntFunction<Position> places() {
    return places == null ? null : places.get();
  }

  /** Returns how many bytes of the text come before a place of the body. */
  public long offsetOf(int at) {
    return start.offset + at - bodyStart;
  }

  /**
   * Returns that of the element at a depth that is open where the body starts, or -1 if unknown.
   */
  public long offsetOfAncestor(int depth) {
    return start.ancestors[depth];
  }

  /** Returns whether the start tag at a place is that of the ancestor at a depth. */
  public boolean isAncestor(int at, int depth) {
    return depth < start.ancestorTags.length && contentStart + start.ancestorTags[depth] == at;
  }

  /** Returns whether the body is part of a streamed record. An {@link #excerpt} is all of one. */
  public boolean isInRecord() {
    return start.inRecord && places == null;
  }

  /** Returns the name of the file, or of the archive's member. */
  public String file() {
    return file;
  }

  /** Returns the CSV columns or JSON members that stand beside the text. */
  public Map<String, String> fields() {
    return start.fields;
  }

  /** Returns what must be confirmed before anything that the chunk gives may count. */
  public Guesses guesses() {
    return guesses;
  }

  Start start() {
    return start;
  }

  public Prolog prolog() {
    return prolog;
  }

  /** Returns the whole document in UTF-8, which nobody may change. */
  public byte[] text() {
    return text;
  }

  /** Returns the place after the made-up root's start tag. */
  public int contentStart() {
    return contentStart;
  }

  /** Returns the place of the made-up root's end tag. */
  public int contentEnd() {
    return text.length - ROOT_END.length;
  }

  public int bodyStart() {
    return bodyStart;
  }

  public int bodyEnd() {
    return bodyEnd;
  }

  /**
   * Returns the roots of the documents that end by a place without having had rows, and with which
   * no path starts.
   */
  public Stream<String> otherRoots(int before) {
    return otherRoots.stream()
        .filter(root -> root.end() <= before - bodyStart)
        .map(OtherRoot::name);
  }

  /** Returns a scanner for this text, or for parts of it, and takes who hears of each repair. */
  public Scanner newScanner(ObjIntConsumer<Repair> repairs) {
    Scanner scanner = new Scanner(prolog.dialect(), repairs);
    if (hasBadByte()) {
      scanner.distrustUtf8();
    }
    return scanner;
  }

  /** Returns whether any of the text is not UTF-8. */
  public boolean hasBadByte() {
    if (hasBadByte == null) {
      hasBadByte = Utf8Check.firstBadByte(text, 0, text.length) >= 0;
    }
    return hasBadByte;
  }

  /**
   * Makes the two passes over all of the text, which each worker does first. Begun deeper in its
   * calls, their loops would be past the depth to which the compiler inlines.
   */
  public void survey() {
    countLines();
    hasBadByte();
  }

  /** Counts the body's lines, for the chunks after it. */
  void countLines() {
    start.end.get();
  }

  /**
   * Returns a scanner that stands at the made-up root of this text, or of one that starts alike.
   */
  public Scanner scan(byte[] bytes, ObjIntConsumer<Repair> repairs) {
    Scanner scanner = newScanner(repairs).open(bytes, contentStart - ROOT_START.length, Map.of());
    try {
      scanner.next();
    } catch (XMLStreamException e) {
      throw new AssertionError("the made-up root is well-formed", e);
    }
    return scanner;
  }

  /** Returns a problem at a place of the text. */
  public Problem problem(LoadRule rule, int at, String message) {
    Position place = positionOf(at);
    return rule.problem(file, place.line(), place.column(), "", message);
  }

  /** Returns where a place of the text is in the file; for one outside the body, the nearest. */
  public Position positionOf(int at) {
    int place = Math.max(bodyStart, Math.min(at, bodyEnd));
    return places == null
        ? start.position.get().after(text, bodyStart, place)
        : places.get().apply(place);
  }
}
