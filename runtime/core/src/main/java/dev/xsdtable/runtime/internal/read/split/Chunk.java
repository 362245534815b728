package dev.xsdtable.runtime.internal.read.split;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.xml.Position;
import dev.xsdtable.runtime.internal.xml.Prolog;
import java.util.List;
import java.util.stream.Stream;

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

  private final String file;
  private final Prolog prolog;
  private final byte[] text;
  private final int contentStart;
  private final int bodyStart;
  private final int bodyEnd;
  private final Position position;
  private final List<OtherRoot> otherRoots;

  Chunk(
      String file,
      Prolog prolog,
      byte[] text,
      int contentStart,
      int bodyStart,
      int bodyEnd,
      Position position,
      List<OtherRoot> otherRoots) {
    this.file = file;
    this.prolog = prolog;
    this.text = text;
    this.contentStart = contentStart;
    this.bodyStart = bodyStart;
    this.bodyEnd = bodyEnd;
    this.position = position;
    this.otherRoots = otherRoots;
  }

  /** Returns the name of the file, or of the archive's member. */
  public String file() {
    return file;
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

  /** Returns a problem at a place of the text. */
  public Problem problem(LoadRule rule, int at, String message) {
    Position place = positionOf(at);
    return rule.problem(file, place.line(), place.column(), "", message);
  }

  /** Returns where a place of the text is in the file; for one outside the body, the nearest. */
  public Position positionOf(int at) {
    return position.after(text, bodyStart, Math.max(bodyStart, Math.min(at, bodyEnd)));
  }
}
