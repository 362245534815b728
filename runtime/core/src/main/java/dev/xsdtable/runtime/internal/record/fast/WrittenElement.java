package dev.xsdtable.runtime.internal.record.fast;

import static javax.xml.XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI;

import dev.xsdtable.runtime.internal.record.KnownElement;
import dev.xsdtable.runtime.internal.record.KnownRow;
import dev.xsdtable.runtime.internal.record.KnownValue;
import dev.xsdtable.runtime.internal.record.MixedElement;
import dev.xsdtable.schema.internal.model.Xsi;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * An element as the documents spell it: one path, with its prefixes and the namespaces in scope. It
 * turns the start tags of its children into steps.
 */
final class WrittenElement {
  // About what each of these takes of the heap, with all that hangs on it.
  private static final int NODE_BYTES = 600;
  private static final int PLACE_BYTES = 150;
  private static final int ENTRY_BYTES = 100;

  private static final QName NIL = new QName(W3C_XML_SCHEMA_INSTANCE_NS_URI, "nil");
  private static final QName TYPE = new QName(W3C_XML_SCHEMA_INSTANCE_NS_URI, "type");

  /** All in a start tag that decides how the element's content is read. */
  private record Child(
      String name,
      QName meaning,
      Map<String, String> namespaces,
      boolean attributed,
      @Nullable QName type) {}

  /** Looks a child up in the mapping. */
  @FunctionalInterface
  private interface Mapped {
    @Nullable KnownElement child(QName name, boolean attributed, @Nullable QName type);
  }

  /** The name in its tags. */
  final String name;

  final Map<String, String> namespaces;

  /** The place after its text, or between its children. */
  final Junction content = new Junction(this, null);

  /** Null unless it may have both text and children. */
  final @Nullable MixedContent mixed;

  private final @Nullable WrittenElement parent;
  private final @Nullable KnownElement element;
  private final Mapped mapped;
  private final @Nullable Holes holes;
  private final Budget budget;
  private final Map<Child, WrittenElement> children = new HashMap<>();
  private final Map<Tag, Junction> insideTags = new HashMap<>();

  private WrittenElement(
      @Nullable WrittenElement parent,
      String name,
      Map<String, String> namespaces,
      @Nullable KnownElement element,
      Mapped mapped,
      @Nullable Holes holes,
      Budget budget) {
    this.holes = holes;
    this.parent = parent;
    this.name = name;
    this.namespaces = namespaces;
    this.element = element;
    MixedElement prose = element == null ? null : element.mixed();
    this.mixed = prose == null ? null : new MixedContent(prose, namespaces);
    this.mapped = mapped;
    this.budget = budget;
    int bytes = NODE_BYTES + 2 * name.length();
    if (parent == null || !namespaces.equals(parent.namespaces)) {
      for (Map.Entry<String, String> binding : namespaces.entrySet()) {
        bytes += ENTRY_BYTES + binding.getKey().length() + binding.getValue().length();
      }
    }
    budget.learn(bytes);
  }

  /** Returns the parent of the records that have this name. */
  static WrittenElement aboveRows(
      KnownRow row,
      QName rows,
      Map<String, String> namespaces,
      @Nullable Holes holes,
      Budget budget) {
    Mapped mapped =
        (name, attributed, type) ->
            name.equals(rows) ? row.element(name.getLocalPart(), type) : null;
    return new WrittenElement(null, "", namespaces, null, mapped, holes, budget);
  }

  boolean isAboveRows() {
    return parent == null;
  }

  /** Returns whether the element has no column, and may hold only the rows of linked tables. */
  boolean isWrapper() {
    return element == null && parent != null;
  }

  /** Returns the namespaces in scope at the child at whose start tag a reader stands. */
  private Map<String, String> scopeOf(XMLStreamReader in) {
    Map<String, String> scope =
        in.getNamespaceCount() == 0 ? namespaces : new HashMap<>(namespaces);
    for (int i = 0; i < in.getNamespaceCount(); i++) {
      scope.put(in.getNamespacePrefix(i), in.getNamespaceURI(i));
    }
    return scope;
  }

  /** Returns what a child is to the linked tables, if anything. */
  @Nullable Holes holeAt(QName child) {
    return holes == null || isAboveRows() ? holes : holes.child(child);
  }

  /** Returns a child that is a wrapper, or null if its tag says more than its name. */
  @Nullable WrittenElement wrapper(Tag tag, XMLStreamReader in, Holes hole) {
    return in.getAttributeCount() > 0
        ? null
        : children.computeIfAbsent(
            new Child(tag.name(), in.getName(), scopeOf(in), false, null),
            child ->
                new WrittenElement(
                    this,
                    child.name,
                    child.namespaces,
                    null,
                    (inner, attributed, type) -> null,
                    hole,
                    budget));
  }

  WrittenElement parent() {
    return Objects.requireNonNull(parent);
  }

  KnownElement element() {
    return Objects.requireNonNull(element);
  }

  /** Returns the value that the element's text is, or null if it holds elements instead. */
  @Nullable KnownValue text() {
    return element == null ? null : element.text();
  }

  /** Returns the place after the last attribute so far of a child's start tag. */
  Junction inside(Tag tag) {
    return insideTags.computeIfAbsent(
        tag,
        first -> {
          budget.learn(PLACE_BYTES + ENTRY_BYTES * tag.attributes().size());
          return new Junction(this, tag);
        });
  }

  /**
   * Adds the steps for a child's whole start tag, and returns the child; or adds none and returns
   * null, if the child is for the parser.
   *
   * @param in stands at the tag
   * @param empty whether the tag closes itself
   */
  @Nullable WrittenElement open(Tag tag, XMLStreamReader in, boolean empty, List<RowAction> steps) {
    Map<String, String> scope = scopeOf(in);
    Map<Integer, QName> values = new LinkedHashMap<>();
    List<QName> instance = new ArrayList<>();
    QName type = null;
    boolean nil = false;
    for (int i = 0, scanned = 0; i < tag.attributes().size(); i++) {
      Tag.Attribute attribute = tag.attributes().get(i);
      if (attribute.isDeclaration()) {
        continue;
      }
      QName resolved = in.getAttributeName(scanned++);
      String fixed = attribute.fixed();
      if (fixed == null && !resolved.getNamespaceURI().equals(W3C_XML_SCHEMA_INSTANCE_NS_URI)) {
        values.put(i, resolved);
        continue;
      }
      instance.add(resolved);
      Boolean saysNil =
          (fixed != null && resolved.equals(NIL)) ? Xsi.nil(fixed).orElse(null) : null;
      if (fixed != null && resolved.equals(TYPE)) {
        type = Xsi.type(fixed, prefix -> scope.getOrDefault(prefix, ""));
      } else if (saysNil != null && (empty || !saysNil)) {
        nil = saysNil;
      } else if (fixed != null || !Xsi.isHint(resolved.getLocalPart())) {
        return null;
      }
    }
    WrittenElement child =
        children.computeIfAbsent(
            new Child(tag.name(), in.getName(), scope, !tag.attributes().isEmpty(), type),
            this::newChild);
    List<RowAction> opening = child == null ? null : opening(child.element(), values);
    // An XSD may declare an attribute of xsi, and so give it a column.
    if (child == null
        || opening == null
        || instance.stream().anyMatch(name -> child.element().attribute(name) != null)) {
      return null;
    }
    steps.addAll(opening);
    if (empty) {
      steps.add(
          new RowAction(
              nil ? RowAction.Kind.CLOSE_NIL : RowAction.Kind.CLOSE_EMPTY, child.element()));
    }
    return child;
  }

  private @Nullable WrittenElement newChild(Child child) {
    KnownElement known = mapped.child(child.meaning, child.attributed, child.type);
    Holes hole = holeAt(child.meaning);
    // A mixed element may be taken back, but the rows of linked tables inside it could not.
    return known == null || (hole != null && known.mixed() != null)
        ? null
        : new WrittenElement(this, child.name, child.namespaces, known, known::child, hole, budget);
  }

  /** Returns the steps that open an element, or null if an attribute has no column of its own. */
  private static @Nullable List<RowAction> opening(
      KnownElement element, Map<Integer, QName> values) {
    List<RowAction> steps = new ArrayList<>(List.of(new RowAction(RowAction.Kind.OPEN, element)));
    for (Map.Entry<Integer, QName> attribute : values.entrySet()) {
      if (!element.excludes(attribute.getValue())) {
        KnownValue value = element.attribute(attribute.getValue());
        if (value == null) {
          return null;
        }
        steps.add(new RowAction(RowAction.Kind.ATTRIBUTE, element, value, attribute.getKey()));
      }
    }
    return steps;
  }
}
