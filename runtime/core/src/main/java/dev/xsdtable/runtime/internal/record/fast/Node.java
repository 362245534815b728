package dev.xsdtable.runtime.internal.record.fast;

import static javax.xml.XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI;

import dev.xsdtable.runtime.internal.record.KnownElement;
import dev.xsdtable.runtime.internal.record.KnownRow;
import dev.xsdtable.runtime.internal.record.KnownValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * An element as the documents spell it: one path, with its prefixes and the namespaces in scope. It
 * turns the start tags of its children into steps.
 */
final class Node {
  // About what each of these takes of the heap, with all that hangs on it.
  private static final int NODE_BYTES = 600;
  private static final int PLACE_BYTES = 150;
  private static final int ENTRY_BYTES = 100;

  private static final QName NIL = new QName(W3C_XML_SCHEMA_INSTANCE_NS_URI, "nil");
  private static final QName TYPE = new QName(W3C_XML_SCHEMA_INSTANCE_NS_URI, "type");
  private static final Set<QName> HINTS =
      Set.of(
          new QName(W3C_XML_SCHEMA_INSTANCE_NS_URI, "schemaLocation"),
          new QName(W3C_XML_SCHEMA_INSTANCE_NS_URI, "noNamespaceSchemaLocation"));

  /** All in a start tag that decides how the element's content is read. */
  private record Child(
      String name, Map<String, String> namespaces, boolean attributed, @Nullable QName type) {}

  /** Looks a child up in the mapping. */
  @FunctionalInterface
  private interface Mapped {
    @Nullable KnownElement child(QName name, boolean attributed, @Nullable QName type);
  }

  /** The name in its tags. */
  final String name;

  final Map<String, String> namespaces;

  /** The place after its text, or between its children. */
  final Place content = new Place(this, null);

  private final @Nullable Node parent;
  private final @Nullable KnownElement element;
  private final Mapped mapped;
  private final Budget budget;
  private final Map<Child, Node> children = new HashMap<>();
  private final Map<Tag, Place> insideTags = new HashMap<>();

  private Node(
      @Nullable Node parent,
      String name,
      Map<String, String> namespaces,
      @Nullable KnownElement element,
      Mapped mapped,
      Budget budget) {
    this.parent = parent;
    this.name = name;
    this.namespaces = namespaces;
    this.element = element;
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
  static Node aboveRows(KnownRow row, QName rows, Map<String, String> namespaces, Budget budget) {
    Mapped mapped =
        (name, attributed, type) ->
            name.equals(rows) ? row.element(name.getLocalPart(), type) : null;
    return new Node(null, "", namespaces, null, mapped, budget);
  }

  boolean isAboveRows() {
    return parent == null;
  }

  Node parent() {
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
  Place inside(Tag tag) {
    return insideTags.computeIfAbsent(
        tag,
        first -> {
          budget.learn(PLACE_BYTES + ENTRY_BYTES * tag.attributes().size());
          return new Place(this, tag);
        });
  }

  /**
   * Adds the steps for a child's whole start tag, and returns the child; or adds none and returns
   * null, if the child is for the parser.
   *
   * @param empty whether the tag closes itself
   */
  @Nullable Node open(Tag tag, boolean empty, List<Step> steps) {
    Map<String, String> scope = tag.namespaces(namespaces);
    Declined.unless(!tag.name().startsWith("xml:"));
    Set<QName> names = new HashSet<>();
    Map<Integer, QName> values = new LinkedHashMap<>();
    List<QName> instance = new ArrayList<>();
    QName type = null;
    boolean nil = false;
    for (int i = 0; i < tag.attributes().size(); i++) {
      Tag.Attribute attribute = tag.attributes().get(i);
      if (attribute.isDeclaration()) {
        continue;
      }
      QName resolved = Tag.resolveAttribute(attribute.name(), scope);
      Declined.unless(names.add(resolved));
      String fixed = attribute.fixed();
      if (fixed == null && !resolved.getNamespaceURI().equals(W3C_XML_SCHEMA_INSTANCE_NS_URI)) {
        values.put(i, resolved);
        continue;
      }
      instance.add(resolved);
      if (fixed != null && resolved.equals(TYPE) && fixed.equals(fixed.strip())) {
        type = Tag.resolve(fixed, scope);
      } else if (resolved.equals(NIL) && empty && ("true".equals(fixed) || "1".equals(fixed))) {
        nil = true;
      } else if (!HINTS.contains(resolved) && !(resolved.equals(NIL) && "false".equals(fixed))) {
        return null;
      }
    }
    Node child =
        children.computeIfAbsent(
            new Child(tag.name(), scope, !tag.attributes().isEmpty(), type), this::newChild);
    List<Step> opening = child == null ? null : opening(child.element(), values);
    // An XSD may declare an attribute of xsi, and so give it a column.
    if (child == null
        || opening == null
        || instance.stream().anyMatch(name -> child.element().attribute(name) != null)) {
      return null;
    }
    steps.addAll(opening);
    if (empty) {
      steps.add(new Step(nil ? Step.Kind.CLOSE_NIL : Step.Kind.CLOSE_EMPTY, child.element()));
    }
    return child;
  }

  private @Nullable Node newChild(Child child) {
    KnownElement known =
        mapped.child(Tag.resolve(child.name, child.namespaces), child.attributed, child.type);
    return known == null
        ? null
        : new Node(this, child.name, child.namespaces, known, known::child, budget);
  }

  /** Returns the steps that open an element, or null if an attribute has no column of its own. */
  private static @Nullable List<Step> opening(KnownElement element, Map<Integer, QName> values) {
    List<Step> steps = new ArrayList<>(List.of(new Step(Step.Kind.OPEN, element)));
    for (Map.Entry<Integer, QName> attribute : values.entrySet()) {
      if (!element.excludes(attribute.getValue())) {
        KnownValue value = element.attribute(attribute.getValue());
        if (value == null) {
          return null;
        }
        steps.add(new Step(Step.Kind.ATTRIBUTE, element, value, attribute.getKey()));
      }
    }
    return steps;
  }
}
