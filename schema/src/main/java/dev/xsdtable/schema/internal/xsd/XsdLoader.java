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
import java.util.function.Consumer;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;

/** Reads the user's XSDs and all that they refer to, without the network. */
final class XsdLoader {
  private static final Set<String> LINKS = Set.of("import", "include", "redefine", "override");

  /** Namespaces that every processor knows, so that importing them needs no file. */
  private static final Set<String> KNOWN =
      Set.of(XMLConstants.W3C_XML_SCHEMA_NS_URI, XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI);

  /** The schemas that we supply, by namespace. */
  private static final Map<String, String> BUILT_IN =
      Map.of(XMLConstants.XML_NS_URI, "xml.xsd", Dialect.NEWER_TYPES_NAMESPACE, "xsd-1.1.xsd");

  private record OpenImport(XsdDocument from, XmlNode node, String location) {}

  private final MappingSettings settings;
  private final ResourceFinder finder;
  private final Catalogs catalogs;
  private final Map<Resource, XsdDocument> documents = new LinkedHashMap<>();
  private final Map<Resource, List<XsdDocument>> files = new HashMap<>();
  private final Set<String> ids = new HashSet<>();
  private final List<OpenImport> openImports = new ArrayList<>();
  private final List<Finding> findings = new ArrayList<>();
  private final Set<String> missing = new HashSet<>();
  private final List<String> errors = new ArrayList<>();

  /** What only matters to a user who validates. */
  private final Consumer<Finding> unvalidated;

  private boolean enveloped;

  XsdLoader(MappingSettings settings) {
    this.settings = settings;
    unvalidated = settings.reading().validate() ? findings::add : finding -> {};
    finder = new ResourceFinder(settings.directory(), settings.classpath());
    catalogs = new Catalogs(finder, settings.catalogs());
  }

  XsdSet load() {
    List<XsdDocument> roots =
        settings.xsds().stream()
            .flatMap(xsd -> read(finder.named("xsd", xsd)).stream())
            .distinct()
            .toList();
    List.copyOf(openImports).forEach(this::settle);
    if (!errors.isEmpty()) {
      throw new UsageException(String.join("\n", errors));
    }
    if (roots.isEmpty()) {
      throw new UsageException(
          settings.xsds().get(0) + ": this WSDL has no schema in its types, and imports none");
    }
    roots.forEach(root -> spreadNamespace(root, ""));
    Overrides.apply(roots);
    dropSecondCopies();
    Bounds.lift(documents.values(), unvalidated);
    Cycles.refuse(documents.values());

    Declarations declarations = new Declarations(documents.values());
    TypeDefaults.apply(declarations);
    SubstitutionGroups.apply(declarations);
    Set<QName> madeUp = Alternatives.apply(declarations, unvalidated);
    LocalNamespaces.apply(declarations, this::newDocument);
    Imports.complete(documents.values());
    List<String> unordered =
        settings.reading().validate() ? UncheckedOrder.find(declarations, unvalidated) : List.of();
    return new XsdSet(
        roots,
        List.copyOf(documents.values()),
        finder.filesRead(),
        findings,
        new XsdSet.Traits(madeUp, unordered, enveloped));
  }

  /** Returns the schemas of a file: an XSD itself, or those in a WSDL or another document. */
  private List<XsdDocument> read(Resource resource) {
    List<XsdDocument> known = files.get(resource);
    if (known != null) {
      return known;
    }
    List<XsdDocument> schemas = new ArrayList<>();
    files.put(resource, schemas);
    SchemaFile file = SchemaFile.read(finder, resource);
    enveloped |= file.describesPayloads();
    List<XsdDocument> own = new ArrayList<>();
    for (XmlNode root : file.schemas()) {
      new Dialect(findings::add, unvalidated).apply(root);
      importXmlNamespaceIfUsed(root);
      own.add(register(resource, root));
    }
    schemas.addAll(own);
    for (XsdDocument document : own) {
      for (XmlNode child : List.copyOf(document.root.children)) {
        if (LINKS.contains(child.kind())) {
          link(document, child);
        }
      }
    }
    for (XmlNode link : file.links()) {
      String location = link.get(link.has("location") ? "location" : "schemaLocation");
      locate(resource, location, link.get("namespace"))
          .ifPresentOrElse(
              target -> schemas.addAll(List.copyOf(read(target))),
              () -> report(new MissingLink(resource, link, location)));
    }
    includeNamesakes(schemas);
    return schemas;
  }

  /** A WSDL may spread a namespace over several schemas. The first then stands for them all. */
  private static void includeNamesakes(List<XsdDocument> schemas) {
    Map<String, XsdDocument> firsts = new LinkedHashMap<>();
    for (XsdDocument schema : schemas) {
      XsdDocument first = firsts.putIfAbsent(schema.root.get("targetNamespace"), schema);
      if (first != null && first != schema) {
        first.link("include", schema);
      }
    }
    schemas.clear();
    schemas.addAll(firsts.values());
  }

  private XsdDocument register(Resource file, XmlNode root) {
    Resource resource = file;
    for (int number = 2; documents.containsKey(resource); number++) {
      resource = new Resource.Part(file, number);
    }
    XsdDocument document = new XsdDocument(resource, root, newId(root.location.file()));
    documents.put(resource, document);
    return document;
  }

  /** Makes an empty schema for a namespace, which another document then imports. */
  private XsdDocument newDocument(XsdDocument importer, String namespace) {
    XmlNode root = new XmlNode(importer.root.name, importer.root.location, null);
    root.prefixes.put(root.name.getPrefix(), root.name.getNamespaceURI());
    root.set("targetNamespace", namespace);
    XsdDocument document = register(importer.resource, root);
    document.namespaces.add(namespace);
    importer.link("import", document);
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
      XmlNode added = schema.newChild("import", schema.location);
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
    Optional<XsdDocument> target =
        locate(from.resource, location, namespace).flatMap(file -> choose(read(file), namespace));
    if (target.isPresent()) {
      from.links.put(node, target.get());
    } else if (node.kind().equals("import")) {
      openImports.add(new OpenImport(from, node, location));
    } else {
      report(new MissingLink(from.resource, node, location));
    }
  }

  private Optional<Resource> locate(Resource from, String location, String namespace) {
    return Optional.of(location)
        .filter(given -> !given.isEmpty())
        .flatMap(given -> catalogs.find(given).or(() -> finder.find(from, given)))
        .or(() -> namespace.isEmpty() ? Optional.empty() : catalogs.find(namespace));
  }

  /** Returns the schema of a file that a link means. */
  private static Optional<XsdDocument> choose(List<XsdDocument> schemas, String namespace) {
    return schemas.stream()
        .filter(schema -> schema.root.get("targetNamespace").equals(namespace))
        .findFirst()
        .or(() -> schemas.stream().findFirst());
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
    } else if (BUILT_IN.containsKey(namespace)) {
      Resource builtIn = new Resource.BuiltIn(BUILT_IN.get(namespace));
      open.from().links.put(open.node(), read(builtIn).get(0));
    } else if (!open.location().isEmpty()) {
      report(new MissingLink(open.from().resource, open.node(), open.location()));
    } else if (Imports.namespacesUsed(open.from()).contains(namespace)) {
      report(new MissingLink(open.from().resource, open.node(), namespace));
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
