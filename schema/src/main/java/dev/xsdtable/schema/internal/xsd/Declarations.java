package dev.xsdtable.schema.internal.xsd;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * Follows references between declarations before any compiler has seen them. One that leads nowhere
 * is left for the compiler to report.
 */
final class Declarations {
  private record Key(String space, QName name) {}

  private final Map<XmlNode, XsdDocument> byRoot = new LinkedHashMap<>();

  /** A redefinition stands before what it redefines. */
  private final Map<Key, List<XmlNode>> globals = new HashMap<>();

  Declarations(Collection<XsdDocument> documents) {
    documents.forEach(document -> byRoot.put(document.root, document));
    all("redefine").forEach(redefine -> redefine.children.forEach(this::index));
    documents.forEach(document -> document.root.children.forEach(this::index));
  }

  /** Takes a further document, which is still empty. */
  void add(XsdDocument document) {
    byRoot.put(document.root, document);
  }

  private void index(XmlNode declaration) {
    if (declaration.has("name")) {
      for (String namespace : document(declaration).namespaces) {
        Key key = new Key(space(declaration), new QName(namespace, declaration.get("name")));
        globals.computeIfAbsent(key, unused -> new ArrayList<>()).add(declaration);
      }
    }
  }

  /** Returns the set of names that a declaration's is in: simple and complex types share one. */
  static String space(XmlNode declaration) {
    return declaration.kind().endsWith("Type") ? "type" : declaration.kind();
  }

  /** Returns the nodes of these kinds in all documents. */
  List<XmlNode> all(String... kinds) {
    return byRoot.keySet().stream().flatMap(root -> root.all(kinds).stream()).toList();
  }

  XsdDocument document(XmlNode node) {
    return Objects.requireNonNull(byRoot.get(node.root()));
  }

  /** Adds a global declaration to a node's document, under a free name that starts as given. */
  XmlNode declare(XmlNode beside, String kind, String stem) {
    XmlNode declaration = beside.root().newChild(kind, beside.location);
    declaration.set("name", stem);
    for (int n = 2; globals.containsKey(new Key(space(declaration), name(declaration))); n++) {
      declaration.set("name", stem + n);
    }
    beside.root().children.add(declaration);
    index(declaration);
    return declaration;
  }

  /** Returns the name that a reference means; a chameleon's take its includer's namespace. */
  QName resolve(XmlNode node, String reference) {
    QName name = node.resolve(reference);
    return name.getNamespaceURI().isEmpty() && !node.root().has("targetNamespace")
        ? new QName(document(node).namespace(), name.getLocalPart())
        : name;
  }

  /** Returns the name of a declaration, global or local, or of what it refers to. */
  QName name(XmlNode declaration) {
    if (declaration.has("ref")) {
      return resolve(declaration, declaration.get("ref"));
    }
    if (declaration.has("targetNamespace")) {
      return new QName(declaration.get("targetNamespace"), declaration.get("name"));
    }
    String form =
        declaration.has("form")
            ? declaration.get("form")
            : declaration.root().get(declaration.kind() + "FormDefault");
    boolean qualified = isGlobal(declaration) || form.equals("qualified");
    return new QName(qualified ? document(declaration).namespace() : "", declaration.get("name"));
  }

  static boolean isGlobal(XmlNode node) {
    return node.parent != null && node.parent.is("schema", "redefine");
  }

  /** Returns the global declaration that a node refers to. */
  @Nullable XmlNode find(String space, XmlNode node, String reference) {
    List<XmlNode> found = globals.getOrDefault(new Key(space, resolve(node, reference)), List.of());
    XmlNode top = node;
    while (top.parent != null && !isGlobal(top)) {
      top = top.parent;
    }
    // Within a redefinition, its own name means what it redefines.
    boolean redefines = top.parent != null && top.parent.is("redefine") && !node.is("element");
    int index = redefines ? found.indexOf(top) + 1 : 0;
    return index < found.size() ? found.get(index) : null;
  }

  /** Returns what a node with a {@code ref} stands for, and else the node. */
  XmlNode target(XmlNode node) {
    XmlNode target = node.has("ref") ? find(node.kind(), node, node.get("ref")) : null;
    return target == null ? node : target;
  }

  /** Returns the node that has a complex type's own particle and attributes. */
  static XmlNode body(XmlNode type) {
    XmlNode content = type.child("complexContent", "simpleContent");
    XmlNode derivation = content == null ? null : content.child("extension", "restriction");
    return derivation == null ? type : derivation;
  }

  static @Nullable XmlNode particle(XmlNode type) {
    return body(type).child("sequence", "choice", "all", "group");
  }

  static boolean isMixed(XmlNode type) {
    XmlNode content = type.child("complexContent");
    return (content != null && content.has("mixed") ? content : type).says("mixed");
  }

  /** Returns a complex type and the complex types that it derives from, the furthest first. */
  List<XmlNode> lineage(XmlNode type) {
    List<XmlNode> lineage = new ArrayList<>();
    for (XmlNode next = type;
        next != null && next.is("complexType") && !lineage.contains(next);
        next = find("type", body(next), body(next).get("base"))) {
      lineage.add(0, next);
    }
    return lineage;
  }

  /** Returns the end of a type's lineage that gives its content: a restriction starts afresh. */
  List<XmlNode> contributors(XmlNode type) {
    List<XmlNode> lineage = lineage(type);
    int first = lineage.size() - 1;
    while (first > 0 && body(lineage.get(first)).is("extension")) {
      first--;
    }
    return lineage.subList(Math.max(first, 0), lineage.size());
  }

  /** Returns the particles that a model group, or a reference to one, consists of. */
  List<XmlNode> parts(XmlNode particle) {
    return particle.is("element", "any")
        ? List.of()
        : target(particle).children.stream()
            .filter(child -> child.is("element", "any", "sequence", "choice", "all", "group"))
            .toList();
  }

  /** Returns all particles of a type's content, each once, groups before their parts. */
  List<XmlNode> particles(XmlNode type) {
    Set<XmlNode> found = new LinkedHashSet<>();
    for (XmlNode contributor : contributors(type)) {
      addParticles(particle(contributor), found);
    }
    return List.copyOf(found);
  }

  private void addParticles(@Nullable XmlNode particle, Set<XmlNode> found) {
    if (particle != null && found.add(particle)) {
      parts(particle).forEach(part -> addParticles(part, found));
    }
  }

  static void copyOccurrences(XmlNode from, XmlNode to) {
    for (String bound : List.of("minOccurs", "maxOccurs")) {
      if (from.has(bound)) {
        to.set(bound, from.get(bound));
      }
    }
  }

  /** Returns the name of a built-in type. */
  static QName builtIn(String localName) {
    return new QName(XMLConstants.W3C_XML_SCHEMA_NS_URI, localName);
  }
}
