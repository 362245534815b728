package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.check.Rule;
import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;

/** Reads the user's XSDs and all that they refer to, without the network. */
final class XsdLoader {
  private static final Set<String> LINKS = Set.of("import", "include", "redefine");

  /** Namespaces that every processor knows, so that importing them needs no file. */
  private static final Set<String> KNOWN =
      Set.of(XMLConstants.W3C_XML_SCHEMA_NS_URI, XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI);

  private record OpenImport(XsdDocument from, XmlNode node, String location) {}

  private final MappingSettings settings;
  private final ResourceFinder finder;
  private final Catalogs catalogs;
  private final Map<Resource, XsdDocument> documents = new LinkedHashMap<>();
  private final Set<String> ids = new HashSet<>();
  private final List<OpenImport> openImports = new ArrayList<>();
  private final List<Finding> findings = new ArrayList<>();
  private final Set<String> missing = new HashSet<>();
  private final List<String> errors = new ArrayList<>();

  XsdLoader(MappingSettings settings) {
    this.settings = settings;
    finder = new ResourceFinder(settings.directory(), settings.classpath());
    catalogs = new Catalogs(finder, settings.catalogs());
  }

  XsdSet load() {
    List<XsdDocument> roots =
        settings.xsds().stream().map(xsd -> read(finder.named("xsd", xsd))).distinct().toList();
    List.copyOf(openImports).forEach(this::settle);
    if (!errors.isEmpty()) {
      throw new UsageException(String.join("\n", errors));
    }
    roots.forEach(root -> spreadNamespace(root, ""));
    dropSecondCopies();
    Bounds.lift(documents.values(), settings.reading().validate() ? findings::add : lifted -> {});
    Cycles.refuse(documents.values());
    return new XsdSet(roots, List.copyOf(documents.values()), finder.filesRead(), findings);
  }

  private XsdDocument read(Resource resource) {
    XsdDocument known = documents.get(resource);
    if (known != null) {
      return known;
    }
    XmlNode root = finder.parse(resource);
    if (!root.kind().equals("schema")) {
      throw new UsageException(
          root.location + ": this is no XSD: its root is " + root.name + ", not xs:schema");
    }
    new Dialect(findings, errors).apply(root);
    importXmlNamespaceIfUsed(root);
    XsdDocument document = new XsdDocument(resource, root, newId(root.location.file()));
    documents.put(resource, document);
    for (XmlNode child : List.copyOf(root.children)) {
      if (LINKS.contains(child.kind())) {
        link(document, child);
      }
    }
    return document;
  }

  private String newId(String file) {
    String name = file.replaceFirst(".*[/\\\\:]", "").replaceAll("[^A-Za-z0-9._-]", "_");
    String id = name;
    for (int n = 2; !ids.add(id); n++) {
      id = n + "-" + name;
    }
    return id;
  }

  private static void importXmlNamespaceIfUsed(XmlNode schema) {
    List<XmlNode> uses = new ArrayList<>();
    schema.walk(
        node -> {
          if (node.get("ref").startsWith("xml:")) {
            uses.add(node);
          }
        });
    if (!uses.isEmpty()
        && !schema.get("targetNamespace").equals(XMLConstants.XML_NS_URI)
        && schema.children.stream()
            .noneMatch(child -> child.get("namespace").equals(XMLConstants.XML_NS_URI))) {
      QName name = new QName(schema.name.getNamespaceURI(), "import", schema.name.getPrefix());
      XmlNode added = new XmlNode(name, schema.location, schema);
      added.set("namespace", XMLConstants.XML_NS_URI);
      schema.children.add(0, added);
    }
  }

  private void link(XsdDocument from, XmlNode node) {
    String location = node.get("schemaLocation");
    String namespace = node.get("namespace");
    node.remove("schemaLocation");
    if (KNOWN.contains(namespace)) {
      return;
    }
    Optional<Resource> target =
        Optional.of(location)
            .filter(given -> !given.isEmpty())
            .flatMap(given -> catalogs.find(given).or(() -> finder.find(from.resource, given)))
            .or(() -> namespace.isEmpty() ? Optional.empty() : catalogs.find(namespace));
    if (target.isPresent()) {
      from.links.put(node, read(target.get()));
    } else if (node.kind().equals("import")) {
      openImports.add(new OpenImport(from, node, location));
    } else {
      report(new MissingLink(from, node, location));
    }
  }

  /** Serves an import that names no local file from whatever else declares its namespace. */
  private void settle(OpenImport open) {
    String namespace = open.node().get("namespace");
    Optional<XsdDocument> supplier =
        documents.values().stream()
            .filter(document -> document.root.get("targetNamespace").equals(namespace))
            .filter(document -> !namespace.isEmpty() || !isIncluded(document))
            .findFirst();
    if (supplier.isPresent()) {
      open.from().links.put(open.node(), supplier.get());
    } else if (namespace.equals(XMLConstants.XML_NS_URI)) {
      open.from().links.put(open.node(), read(new Resource.XmlNamespace()));
    } else if (!open.location().isEmpty()) {
      report(new MissingLink(open.from(), open.node(), open.location()));
    } else if (refersTo(open.from(), namespace)) {
      report(new MissingLink(open.from(), open.node(), namespace));
    }
  }

  /** One catalog line serves every document that has the link, so it is asked for once. */
  private void report(MissingLink link) {
    if (missing.add(link.name())) {
      errors.add(link.describe());
    }
  }

  private boolean isIncluded(XsdDocument document) {
    return documents.values().stream()
        .flatMap(other -> other.links.entrySet().stream())
        .anyMatch(link -> link.getValue() == document && !link.getKey().kind().equals("import"));
  }

  private static boolean refersTo(XsdDocument document, String namespace) {
    Set<String> used = new HashSet<>();
    document.root.walk(
        node ->
            Stream.of("ref", "type", "base", "itemType", "substitutionGroup")
                .filter(node::has)
                .forEach(name -> used.add(node.resolve(node.get(name)).getNamespaceURI())));
    return used.contains(namespace);
  }

  private static void spreadNamespace(XsdDocument document, String inherited) {
    String own = document.root.get("targetNamespace");
    String namespace = own.isEmpty() ? inherited : own;
    if (document.namespaces.add(namespace)) {
      document.links.forEach(
          (node, target) -> spreadNamespace(target, node.kind().equals("import") ? "" : namespace));
    }
  }

  /** Bundles often hold a shared schema twice. As in validators, the first copy counts. */
  private void dropSecondCopies() {
    Map<List<Object>, XmlNode> first = new HashMap<>();
    for (XsdDocument document : documents.values()) {
      for (XmlNode node : List.copyOf(document.root.children)) {
        if (!node.has("name")) {
          continue;
        }
        XmlNode earlier =
            first.putIfAbsent(List.of(document.namespaces, node.kind(), node.get("name")), node);
        if (earlier != null && earlier.parent != node.parent) {
          node.detach();
          if (!outline(earlier).equals(outline(node))) {
            String message =
                node.get("name") + " differs from its first declaration, which is used: ";
            findings.add(
                Rule.DECLARED_TWICE.finding(node.location, "", "", message + earlier.location));
          }
        }
      }
    }
  }

  /** Returns what a declaration says, without its annotations and prefixes. */
  private static List<String> outline(XmlNode declaration) {
    List<String> parts = new ArrayList<>();
    declaration.walk(
        node -> {
          if (!node.kind().equals("annotation")) {
            Map<String, String> attributes = new TreeMap<>();
            for (int i = 0; i < node.attributes.getLength(); i++) {
              attributes.put(
                  node.attributes.getLocalName(i),
                  node.attributes.getValue(i).replaceAll("[\\w.-]+:", ""));
            }
            parts.add(node.kind() + attributes);
          }
        });
    return parts;
  }
}
