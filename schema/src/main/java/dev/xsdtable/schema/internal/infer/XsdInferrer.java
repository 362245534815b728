package dev.xsdtable.schema.internal.infer;

import static javax.xml.XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI;

import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.check.Suggestions;
import dev.xsdtable.schema.internal.infer.SeenElement.Child;
import dev.xsdtable.schema.internal.mapper.XmlPath;
import dev.xsdtable.schema.internal.model.DataSets;
import dev.xsdtable.schema.internal.model.RowPath;
import dev.xsdtable.schema.internal.model.SchemaDocuments.Document;
import dev.xsdtable.schema.internal.model.Xsi;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Infers a starter XSD that validates its samples. Not thread-safe.
 *
 * <p>It is cautious: nothing is required, what was repeated once is repeated, and text has a type
 * only as far as {@link TextKind} allows. Elements share a declaration when they have the same name
 * and their parents have too. So memory grows with the vocabulary and not with the input, recursion
 * closes by itself, and an {@code id} in one place does not decide the type of another.
 */
public final class XsdInferrer implements Learner {
  private static final int MAX_NAMES = 20_000;
  private static final int MAX_DEPTH = 10_000;

  /** Past so many, the names under a star are taken for data, and are not declared. */
  private static final int MAX_KINDS = 100;

  /** What becomes of elements and attributes from another namespace than their parent's. */
  public enum OtherNamespaces {
    /** They are declared, which takes a schema document for each namespace. */
    DECLARE,
    /** They are left to wildcards, so that one schema document will usually do. */
    WILDCARD
  }

  private final Set<String> rowPaths;
  private RowPlaces places;

  /** For each row setting that has several names, the elements that it has declared. */
  private final Map<String, List<SeenElement>> kinds = new HashMap<>();

  private final Map<String, String> firstNamespaces = new HashMap<>();
  private final OtherNamespaces otherNamespaces;
  private final Map<Key, SeenElement> elements = new LinkedHashMap<>();
  private final Map<String, String> prefixes = new LinkedHashMap<>();
  private final Map<QName, TextKind> globalAttributes = new LinkedHashMap<>();
  private final Set<QName> roots = new LinkedHashSet<>();
  private final Set<String> undeclaredNamespaces = new LinkedHashSet<>();
  private final InlineSchemas inlineSchemas = new InlineSchemas();
  private final Doubts doubts = new Doubts();
  private boolean ignoreNamespaces;
  private BiFunction<String, String, @Nullable String> respelling = (name, text) -> text;
  private int names;

  /**
   * Makes an inferrer that has seen nothing.
   *
   * @param rowPaths the row paths that the XSD is meant for; a bare name needs one type wherever it
   *     stands
   */
  public XsdInferrer(Collection<String> rowPaths, OtherNamespaces otherNamespaces) {
    this.rowPaths = new LinkedHashSet<>(rowPaths);
    this.otherNamespaces = otherNamespaces;
    this.places = new RowPlaces(rowPaths, List.of());
  }

  /**
   * Takes the contexts of a load. One that comes again between the rows is declared once, before
   * them, so the XSD then serves that load but does not validate its input.
   */
  public XsdInferrer contexts(Collection<String> paths) {
    places = new RowPlaces(rowPaths, paths);
    return this;
  }

  /**
   * Makes the versions of a format share their declarations, as a load that ignores namespaces
   * needs: a root, or a step of a row path, takes the namespace in which its name was first seen.
   */
  public XsdInferrer ignoreNamespaces(boolean ignore) {
    ignoreNamespaces = ignore;
    return this;
  }

  /** Sets what a text counts as, given its node's local name; null has no say in the type. */
  public XsdInferrer respelling(BiFunction<String, String, @Nullable String> respelling) {
    this.respelling = respelling;
    return this;
  }

  /** Returns the row paths by their local names, or any root if there are none. */
  @Override
  public List<RowPath> rows() {
    return rowPaths.isEmpty()
        ? List.of(RowPath.ANY_ROOT)
        : rowPaths.stream().flatMap(path -> XmlPath.loose(path).stream()).toList();
  }

  /** Returns whether the samples had too many names, so that no more can be added. */
  @Override
  public boolean isFull() {
    return names > MAX_NAMES;
  }

  /**
   * Reads a sample from its start to its end. It may have several top-level elements, each then a
   * root.
   */
  @Override
  public void add(XMLStreamReader in) throws XMLStreamException {
    Deque<Open> open = new ArrayDeque<>();
    while (in.hasNext()) {
      switch (in.next()) {
        case XMLStreamConstants.START_ELEMENT -> start(in, open);
        case XMLStreamConstants.END_ELEMENT -> end(open.pop(), open.peek());
        case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA, XMLStreamConstants.SPACE -> {
          if (!open.isEmpty() && !(open.element().isLaidOut() && in.isWhiteSpace())) {
            open.element()
                .characters(in.getTextCharacters(), in.getTextStart(), in.getTextLength());
          }
        }
        default -> {}
      }
    }
  }

  /** Returns the names of the top-level elements seen so far. */
  @Override
  public List<QName> roots() {
    return List.copyOf(roots);
  }

  /** Returns the schemas that the samples carry outside their rows. */
  public InlineSchemas inlineSchemas() {
    return inlineSchemas;
  }

  /** Returns whether an element has been seen, anywhere. */
  public boolean hasSeen(QName name) {
    return elements.keySet().stream().anyMatch(key -> key.name().equals(name));
  }

  /** Returns the row paths that name no element seen so far. */
  @Override
  public List<String> missingRows() {
    return rowPaths.stream()
        .filter(row -> XmlPath.alternatives(row).stream().noneMatch(this::isSeen))
        .toList();
  }

  /** Returns whether a row path, without alternatives, names an element seen so far. */
  public boolean isSeen(String path) {
    List<String> steps = XmlPath.steps(XmlPath.atAnyDepth(path).orElse(path));
    Stream<SeenElement> reached =
        elements.values().stream()
            .filter(element -> steps.size() == 1 || roots.contains(element.name));
    for (int i = 0; i < steps.size(); i++) {
      String step = steps.get(i);
      if (i > 0) {
        reached =
            reached
                .flatMap(element -> element.content.children.values().stream())
                .map(child -> child.element);
      }
      reached = reached.filter(element -> step.equals("*") || XmlPath.names(step, element.name));
    }
    return reached.findAny().isPresent();
  }

  /** Returns what the user should know of the {@link #documents}, once they have been made. */
  public Doubts doubts() {
    return doubts;
  }

  /** Returns the namespaces that were left to wildcards. */
  public List<String> undeclaredNamespaces() {
    return List.copyOf(undeclaredNamespaces);
  }

  /**
   * Returns the schema documents. The first imports the others, each by its id, which is a file
   * name.
   *
   * @throws FailureException if no element has been seen
   * @throws UsageException if a row path names none
   */
  public List<Document> documents() {
    if (roots.isEmpty()) {
      throw new FailureException("the samples hold no XML element to infer a schema from");
    }
    List<String> missing = missingRows();
    if (!missing.isEmpty()) {
      String row = missing.get(0);
      String path = row.replaceFirst("/\\*$", "");
      String name = path.substring(path.lastIndexOf('/') + 1);
      List<String> seen = elements.keySet().stream().map(key -> key.name().getLocalPart()).toList();
      throw new UsageException(
          "row "
              + row
              + ": the samples have no such element."
              + (seen.contains(name)
                  ? " Give its whole path from the root"
                      + (path.equals(row) ? ", or its name alone." : ".")
                  : Suggestions.didYouMean(name, seen))
              + elements.values().stream()
                  .filter(element -> element.holdsXml)
                  .findFirst()
                  .map(element -> element.name.getLocalPart())
                  .map(
                      holder ->
                          " The text of <"
                              + holder
                              + "> is XML: to read that, give --xml-in "
                              + holder
                              + ".")
                  .orElse(""));
    }
    return new XsdWriter(elements.values(), globalAttributes, prefixes, doubts).write();
  }

  private void start(XMLStreamReader in, Deque<Open> open) throws XMLStreamException {
    if (open.size() == MAX_DEPTH) {
      throw new Learner.PastLimit(in, "elements nest deeper than", MAX_DEPTH, "levels");
    }
    Open parent = open.peek();
    QName written = in.getName();
    if (parent != null && passesOver(in, written.getNamespaceURI(), parent)) {
      return;
    }
    Map<String, String> aliases = aliases(written, parent);
    QName name = aliased(written, aliases);
    Child known = parent == null ? null : parent.element.children.get(name);
    RowPlaces.Rows rows = places.rowsOf(name, parent);
    List<SeenElement> alike =
        rows == null || !rows.hasKinds()
            ? null
            : kinds.computeIfAbsent(rows.setting(), row -> new ArrayList<>());
    int declared = elements.size();
    SeenElement element;
    if (parent == null) {
      roots.add(remember(name));
      element = global(name);
    } else if (known != null) {
      element = known.element;
      known.heading |=
          rows == null && parent.comesAfterRows(known) && places.leadsToContext(name, parent);
      parent.count(known);
    } else if (alike != null
        && alike.size() >= MAX_KINDS
        && Objects.requireNonNull(rows).path().takesAnyChild()) {
      element = alike.get(0);
    } else if (isForeign(name, parent.element) && otherNamespaces == OtherNamespaces.WILDCARD) {
      undeclaredNamespaces.add(name.getNamespaceURI());
      parent.foreignChild();
      skip(in, !isInRow(parent));
      return;
    } else {
      element =
          isForeign(name, parent.element) ? global(remember(name)) : local(name, parent.element);
      parent.child(name, element);
    }
    if (alike != null && elements.size() > declared) {
      alike.add(element);
      element.content = alike.get(0);
      element.content.lendsType |= alike.size() > 1;
    }
    Open started = new Open(element.content, name, parent, aliases, rows != null);
    for (int i = 0; i < in.getAttributeCount(); i++) {
      QName attribute = in.getAttributeName(i);
      boolean qualified = !attribute.getNamespaceURI().isEmpty();
      attribute(
          in,
          qualified ? aliased(attribute, aliases) : attribute,
          in.getAttributeValue(i),
          started);
    }
    open.push(started);
    if (isFull()) {
      throw new Learner.PastLimit(
          in,
          "the samples have more than",
          MAX_NAMES,
          "different elements and attributes, too many for columns; give an XSD as --xsd, or the columns that you want as --schema");
    }
  }

  private void end(Open ended, @Nullable Open parent) {
    String text = ended.end(respelling);
    if (text != null) {
      String above = parent == null ? "" : parent.element.name.getLocalPart();
      doubts.see(above, ended.element.name.getLocalPart(), text, ended.element.text);
    }
  }

  /** Leaves an inline schema, or a diffgram's history, to a wildcard: neither is data. */
  private boolean passesOver(XMLStreamReader in, String namespace, Open parent)
      throws XMLStreamException {
    if (DataSets.isSchema(namespace, in.getLocalName())) {
      if (isInRow(parent)) {
        skip(in, false);
      } else {
        inlineSchemas.add(in);
      }
      parent.foreignChild();
      return true;
    }
    if (DataSets.isHistory(namespace, in.getLocalName())
        && !isInRow(parent)
        && !rowPaths.isEmpty()
        && !places.isStep(in.getLocalName())) {
      skip(in, false);
      return true;
    }
    return false;
  }

  /** Returns the namespaces that stand for others within an element. */
  private Map<String, String> aliases(QName name, @Nullable Open parent) {
    Map<String, String> aliases = parent == null ? Map.of() : parent.aliases;
    if (ignoreNamespaces && (parent == null || places.isStep(name.getLocalPart()))) {
      String namespace = aliased(name, aliases).getNamespaceURI();
      String first = firstNamespaces.computeIfAbsent(name.getLocalPart(), unseen -> namespace);
      if (!first.equals(namespace)) {
        aliases = new HashMap<>(aliases);
        aliases.put(name.getNamespaceURI(), first);
      }
    }
    return aliases;
  }

  private static QName aliased(QName name, Map<String, String> aliases) {
    String alias = aliases.isEmpty() ? null : aliases.get(name.getNamespaceURI());
    return alias == null ? name : new QName(alias, name.getLocalPart());
  }

  private void attribute(XMLStreamReader in, QName name, String value, Open owner) {
    SeenElement element = owner.element;
    if (DataSets.isBookkeeping(name.getNamespaceURI())) {
      return;
    }
    if (name.getNamespaceURI().equals(W3C_XML_SCHEMA_INSTANCE_NS_URI)) {

      if (name.getLocalPart().equals("nil")) {
        element.nillable = true;
        owner.nil = Xsi.isStrictlyNil(value);
      } else if (name.getLocalPart().equals("type") && element.xsiTypes.add(resolve(value, in))) {
        names++;
      }
    } else if (isForeign(name, element) && otherNamespaces == OtherNamespaces.WILDCARD) {
      undeclaredNamespaces.add(name.getNamespaceURI());
      element.attributes.put(SeenElement.FOREIGN, TextKind.STRING);
    } else {
      String text = respelling.apply(name.getLocalPart(), value);
      TextKind kind = widened(element.attributes, name, text);
      if (element.attributes.put(name, kind) == null) {
        names++;
      }
      if (isForeign(name, element)) {
        globalAttributes.put(remember(name), widened(globalAttributes, name, text));
      }
      if (text != null) {
        doubts.see(element.name.getLocalPart(), "@" + name.getLocalPart(), text, kind);
      }
    }
  }

  private static TextKind widened(Map<QName, TextKind> kinds, QName name, @Nullable String text) {
    TextKind kind = kinds.getOrDefault(name, TextKind.UNSEEN);
    return text == null ? kind : kind.with(text);
  }

  private QName resolve(String qualified, XMLStreamReader in) {
    return remember(
        Xsi.type(qualified, prefix -> Objects.requireNonNullElse(in.getNamespaceURI(prefix), "")));
  }

  private QName remember(QName name) {
    prefixes.putIfAbsent(name.getNamespaceURI(), name.getPrefix());
    return name;
  }

  /** Only a global declaration in its own namespace's document can describe such a name. */
  static boolean isForeign(QName name, SeenElement parent) {
    return !name.getNamespaceURI().isEmpty() && !name.getNamespaceURI().equals(parent.home);
  }

  private SeenElement global(QName name) {
    String namespace = name.getNamespaceURI();
    SeenElement element = declaration(new Key(namespace, null, name, false), namespace);
    element.global = true;
    return element;
  }

  private SeenElement local(QName name, SeenElement parent) {
    boolean inRow = parent.inRow || places.isBareName(parent.name);
    Key key =
        (!inRow && places.isBareName(name)) || places.isAtAnyDepth(name)
            ? new Key(name.getNamespaceURI(), null, name, false)
            : new Key(parent.home, parent.name, name, inRow);
    return declaration(key, parent.home);
  }

  private SeenElement declaration(Key key, String home) {
    SeenElement element = elements.get(key);
    if (element == null) {
      element = new SeenElement(key.name(), home, key.inRow());
      elements.put(key, element);
      names++;
    }
    return element;
  }

  private boolean isInRow(Open parent) {
    return parent.element.inRow || places.isBareName(parent.element.name);
  }

  /** Reads to an element's end tag, and if asked takes the schemas in it. */
  private void skip(XMLStreamReader in, boolean takeSchemas) throws XMLStreamException {
    for (int depth = 1; depth > 0; ) {
      switch (in.next()) {
        case XMLStreamConstants.START_ELEMENT -> {
          if (takeSchemas && DataSets.isSchema(in.getName().getNamespaceURI(), in.getLocalName())) {
            inlineSchemas.add(in);
          } else {
            depth++;
          }
        }
        case XMLStreamConstants.END_ELEMENT -> depth--;
        default -> {}
      }
    }
  }

  /** Identifies a declaration; one with no parent serves the name under any. */
  private record Key(String namespace, @Nullable QName parent, QName name, boolean inRow) {}
}
