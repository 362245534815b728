package dev.xsdtable.runtime.internal.record;

import dev.xsdtable.runtime.internal.xml.Markup;
import java.util.Map;
import java.util.Objects;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * A {@link KnownElement} whose type lets text stand among its children. Most such elements have
 * only one of the two, and are written as plain ones are. One that has both is taken back, and read
 * event by event, since its inner XML must be recorded.
 */
public final class MixedElement {
  private static final char[] NO_TEXT = new char[0];

  private final Transcoder owner;
  private final OpenElement frame;

  /** The column of its text. A mapping from an XSD has none, but one for its inner XML. */
  private final @Nullable KnownValue text;

  // How much the record had given when the element began.
  private int losses;
  private int jsonColumns;
  private long undeclared;

  MixedElement(Transcoder owner, OpenElement frame, @Nullable KnownValue text) {
    this.owner = owner;
    this.frame = frame;
    this.text = text;
  }

  void open() {
    losses = owner.draft.lossCount();
    jsonColumns = owner.draft.jsonColumnCount();
    undeclared = owner.undeclared.count();
  }

  /** Writes the text of an element without children, in which XML would escape nothing. */
  public void writeText(byte[] utf8, int start, int end, boolean oneLine) {
    Slot innerXml = frame.plan.innerXml;
    if (innerXml != null && Markup.skipSpace(utf8, start, end) < end) {
      owner.draft.madeUp(frame, innerXml, utf8, start, end);
    }
    if (text != null) {
      text.write(utf8, start, end, oneLine);
    }
  }

  /** Takes the end of children that had only layout between them. */
  public void endChildren() {
    if (frame.plan.text != null) {
      owner.draft.ownText(frame, frame.plan.text, NO_TEXT, 0, 0);
    }
  }

  /**
   * Returns whether it can be taken back: nothing undeclared inside it has been kept or counted.
   */
  public boolean canStartAgain() {
    return undeclared == owner.undeclared.count();
  }

  /**
   * Takes back what the element has given, and reads all of it from a reader. Its parent has
   * already counted it, and put it into {@code _order}, which stands.
   *
   * @param namespaces those in scope at its parent
   */
  public void startAgain(XMLStreamReader in, Map<String, String> namespaces)
      throws XMLStreamException {
    owner.draft.takeBack(frame.start, losses, jsonColumns);
    in.next();
    owner.readColumn(
        in, Objects.requireNonNull(frame.parent), Objects.requireNonNull(frame.slot), namespaces);
  }
}
