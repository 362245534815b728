package dev.xsdtable.schema.internal.infer;

import dev.xsdtable.schema.internal.infer.SeenElement.Child;
import java.util.BitSet;
import java.util.Map;
import java.util.function.BiFunction;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** An element of a sample whose end tag has not been read. */
final class Open implements RowPlaces.OpenName {
  final SeenElement element;
  final Map<String, String> aliases;
  boolean nil;
  private final QName name;
  private final @Nullable Open parent;
  private final boolean inRecord;

  /** Whether it is a row, or has held one. */
  private boolean hasRows;

  /** The children that rows have followed, outside any record. */
  private @Nullable BitSet beforeRows;

  /** The start of its text: enough to tell the type. */
  private String text = "";

  private final BitSet seen = new BitSet();
  private int previous = -1;

  /** Whether white space stands before the first child, which shows that it is layout. */
  private boolean indented;

  /** Whether characters have come since the last tag, and a line break among them. */
  private boolean spaced;

  private boolean broken;

  /** Whether more than white space has come. */
  private boolean begun;

  Open(
      SeenElement element,
      QName name,
      @Nullable Open parent,
      Map<String, String> aliases,
      boolean isRow) {
    this.element = element;
    this.name = name;
    this.parent = parent;
    this.aliases = aliases;
    this.hasRows = isRow;
    this.inRecord = isRow || (parent != null && parent.inRecord);
    element.inRecord |= inRecord;
  }

  @Override
  public QName name() {
    return name;
  }

  @Override
  public @Nullable Open parent() {
    return parent;
  }

  /** Returns whether a child comes again, after rows that came after the last of its name. */
  boolean comesAfterRows(Child child) {
    return beforeRows != null && beforeRows.get(child.index);
  }

  private void passRows() {
    hasRows = true;
    if (!inRecord) {
      beforeRows = beforeRows == null ? new BitSet() : beforeRows;
      beforeRows.or(seen);
    }
  }

  void child(QName name, SeenElement declaration) {
    Child child = element.children.get(name);
    if (child == null) {
      child = new Child(declaration, element.children.size());
      element.children.put(name, child);
      declaration.parents++;
    }
    count(child);
  }

  void foreignChild() {
    child(SeenElement.FOREIGN, new SeenElement(SeenElement.FOREIGN, element.home, false));
  }

  void count(Child child) {
    indented |= spaced && previous < 0;
    element.hasText |= spaced && !broken && !indented;
    spaced = false;
    broken = false;
    child.repeated |= seen.get(child.index);
    seen.set(child.index);
    if (previous >= 0) {
      child.follows.set(previous);
    }
    previous = child.index;
  }

  /** Returns whether white space can tell nothing more: it has been seen to be layout. */
  boolean isLaidOut() {
    return indented;
  }

  void characters(char[] chars, int start, int length) {
    for (int i = start; i < start + length && !begun; i++) {
      begun = chars[i] > ' ';
      element.holdsXml |= chars[i] == '<';
    }
    element.hasCharacters |= length > 0;
    spaced |= length > 0;
    for (int i = start; i < start + length && !element.hasText; i++) {
      broken |= chars[i] == '\n' || chars[i] == '\r';
      element.hasText = chars[i] > ' ';
    }
    if (previous < 0 && element.text != TextKind.STRING) {
      text =
          text.concat(
              new String(chars, start, Math.min(length, TextKind.LONGEST + 1 - text.length())));
    }
  }

  /** Returns the text, if it has had a say in the type. */
  @Nullable String end(BiFunction<String, String, @Nullable String> respelling) {
    if (hasRows && parent != null) {
      parent.passRows();
    }
    if (!nil && previous < 0 && element.text != TextKind.STRING) {
      String value =
          text.length() > TextKind.LONGEST
              ? text
              : respelling.apply(element.name.getLocalPart(), text);
      element.text = value == null ? element.text : element.text.with(value);
      return value;
    }
    return null;
  }
}
