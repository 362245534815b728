package dev.xsdtable.runtime.internal.record;

import dev.xsdtable.runtime.internal.record.RowDraft.Holder;
import dev.xsdtable.schema.internal.model.Source;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * An element at one path of a record, with its column looked up once and for all. Through these the
 * fast way fills a row, by the rules of {@link RecordWalker} and {@link RowDraft}.
 *
 * <p>Only values and records are known. Where a look-up returns null, the element is for {@link
 * #readChildren}, or its record for the parser. Every method that writes throws {@link
 * BadRecordException} for what the record may not hold.
 */
public final class KnownElement {
  /** Deeper elements are left to the parser, which knows the limits. */
  private static final int MAX_DEPTH = 100;

  private final Transcoder owner;
  private final RecordWalker walker;
  private final @Nullable KnownElement parent;
  private final @Nullable Slot slot;
  private final CompiledShape plan;
  private final String name;

  /** A path is open only once at a time, so each has a frame of its own. */
  private final OpenElement frame;

  /** Whether it is a value in a tag without attributes, which needs no frame. */
  private final boolean bare;

  /** What goes into {@code _type}, if anything. */
  private final @Nullable String typeName;

  private final @Nullable KnownValue text;
  private final @Nullable MixedElement mixed;
  private final Map<Integer, KnownValue> attributes = new HashMap<>();

  private KnownElement(
      Transcoder owner,
      @Nullable KnownElement parent,
      @Nullable Slot slot,
      CompiledShape plan,
      String name,
      boolean bare,
      @Nullable String typeName) {
    this.owner = owner;
    this.walker = owner.walker;
    this.parent = parent;
    this.slot = slot;
    this.plan = plan;
    this.name = name;
    this.bare = bare;
    this.typeName = typeName;
    frame = parent == null ? owner.root : bare ? parent.frame : new OpenElement(parent.frame, plan);
    Holder place = bare ? Holder.CHILD : Holder.OWN_TEXT;
    text =
        plan.text == null
            ? null
            : new KnownValue(owner.draft, frame, place, plan.text, plan.text != slot);
    mixed = isMixed(plan) ? new MixedElement(owner, frame, text) : null;
  }

  /** Returns the row element, given its {@code xsi:type}. */
  static @Nullable KnownElement row(Transcoder owner, String name, @Nullable QName type) {
    return of(owner, null, null, owner.plan, name, false, type);
  }

  /**
   * Returns a child.
   *
   * @param attributed whether its start tag has attributes or declares namespaces
   * @param type its {@code xsi:type}
   */
  public @Nullable KnownElement child(QName child, boolean attributed, @Nullable QName type) {
    String local = child.getLocalPart();
    int column = plan.elements.find(NameTable.START, local, child.getNamespaceURI());
    if (column < 0 || frame.depth >= MAX_DEPTH) {
      return null;
    }
    Slot own = plan.slots[column];
    return switch (own.kind) {
      case VALUE -> of(owner, this, own, own.plan(), local, !attributed, type);
      case PRESENCE, RECORD, JSON -> of(owner, this, own, own.plan(), local, false, type);
      default -> null;
    };
  }

  private static @Nullable KnownElement of(
      Transcoder owner,
      @Nullable KnownElement parent,
      @Nullable Slot slot,
      CompiledShape declared,
      String name,
      boolean bare,
      @Nullable QName type) {
    List<QName> types = declared.shape.types();
    int index = type == null ? 0 : types.indexOf(type);
    if (index < 0 || (type != null && owner.options.looseNames())) {
      return null;
    }
    CompiledShape plan = index == 0 ? declared : declared.variant(index);
    if ((parent == null && isMixed(plan)) || (index > 0 && plan.type == null)) {
      return null;
    }
    String typeName = index > 0 ? types.get(index).getLocalPart() : null;
    return new KnownElement(owner, parent, slot, plan, name, bare, typeName);
  }

  private static boolean isMixed(CompiledShape plan) {
    return plan.innerXml != null || (plan.text != null && takesChildren(plan));
  }

  private static boolean takesChildren(CompiledShape plan) {
    return plan.shape.columns().stream()
        .anyMatch(column -> column.source() == Source.ELEMENT || column.source() == Source.ANY);
  }

  /** Returns whether the mapping leaves an attribute out. */
  public boolean excludes(QName attribute) {
    return owner.options.excludeAttributes() || find(attribute) == NameTable.EXCLUDED;
  }

  /** Returns the value of an attribute that has a column of its own. */
  public @Nullable KnownValue attribute(QName attribute) {
    int column = find(attribute);
    return column < 0
        ? null
        : attributes.computeIfAbsent(
            column, c -> new KnownValue(owner.draft, frame, Holder.ATTRIBUTE, plan.slots[c], true));
  }

  private int find(QName attribute) {
    return plan.attributes.find(
        NameTable.START, attribute.getLocalPart(), attribute.getNamespaceURI());
  }

  /** Returns the value that the element's text is, or null if it holds elements instead. */
  public @Nullable KnownValue text() {
    return text;
  }

  /** Returns the element as one of mixed content, if it may have both text and children. */
  public @Nullable MixedElement mixed() {
    return mixed;
  }

  /** Returns whether {@link #close} has anything to do. */
  public boolean needsClosing() {
    return !bare;
  }

  /** Takes the start tag, before its attributes. */
  public void open() {
    if (parent == null || slot == null) {
      frame.open(null, plan, name);
    } else if (!walker.admit(parent.frame, slot.index)) {
      throw parent.frame.fault(name, "occurs more than once");
    } else if (bare) {
      return;
    } else {
      walker.begin(frame, slot, plan, name);
    }
    if (mixed != null) {
      mixed.open();
    }
    if (typeName != null && plan.type != null) {
      frame.see(plan.type.index);
      owner.draft.madeUp(frame, plan.type, typeName);
    }
  }

  /** Takes the end tag, after the text or the children. */
  public void close() {
    walker.end(frame);
  }

  /** Takes the end of a tag that closes itself. */
  public void closeEmpty(boolean nil) {
    if (bare && text != null) {
      text.writeEmpty();
    } else {
      frame.nil = nil;
      walker.close(frame);
    }
  }

  /**
   * Reads the one child that a reader has, event by event.
   *
   * @param namespaces those in scope at this element
   */
  public void readChildren(XMLStreamReader in, Map<String, String> namespaces)
      throws XMLStreamException {
    owner.readChildren(in, frame, namespaces);
  }
}
