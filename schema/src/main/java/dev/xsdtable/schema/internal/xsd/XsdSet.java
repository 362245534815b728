package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.SchemaDocuments;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.namespace.QName;
import org.xml.sax.EntityResolver;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/**
 * The user's XSDs and all that they refer to, resolved offline and reduced to XSD 1.0. The mapping,
 * XJC and the validator are all fed from here, so that they see the same declarations.
 */
public final class XsdSet {
  /**
   * What the documents themselves no longer say.
   *
   * @param madeUpTypes the types that were made to join alternatives
   * @param unordered as in {@link SchemaDocuments}
   * @param enveloped see {@link #describesPayloads}
   */
  record Traits(Set<QName> madeUpTypes, List<String> unordered, boolean enveloped) {}

  private final Traits traits;
  private final List<XsdDocument> roots;
  private final Map<String, XsdDocument> bySystemId = new LinkedHashMap<>();
  private final List<Path> files;
  private final List<Finding> findings;

  XsdSet(
      List<XsdDocument> roots,
      List<XsdDocument> documents,
      List<Path> files,
      List<Finding> findings,
      Traits traits) {
    this.traits = traits;
    this.roots = roots;
    this.files = files;
    this.findings = List.copyOf(findings);
    documents.forEach(document -> bySystemId.put(document.resource.systemId(), document));
  }

  /**
   * Reads the XSDs that the settings name.
   *
   * @throws UsageException if one is missing, is not well-formed, or holds no schema
   */
  public static XsdSet load(MappingSettings settings) {
    return new XsdLoader(settings).load();
  }

  /** Returns every XSD, catalog and jar that was read. */
  public List<Path> files() {
    return files;
  }

  /** Returns what was dropped on the way to XSD 1.0. */
  public List<Finding> findings() {
    return findings;
  }

  /**
   * Returns the XSDs that the user named, for a schema compiler. System ids and line numbers are
   * those of the files, and every {@code schemaLocation} is one that {@link #entityResolver} knows.
   */
  public List<InputSource> sources() {
    return roots.stream().map(XsdSet::source).toList();
  }

  /** Returns the system id of every document. */
  public List<String> systemIds() {
    return List.copyOf(bySystemId.keySet());
  }

  /**
   * Returns a resolver that serves the documents by system id. It declines other local files, such
   * as binding files, and fails on all else.
   */
  public EntityResolver entityResolver() {
    return (publicId, systemId) -> {
      String id = systemId == null ? "" : systemId.replace("file:///", "file:/");
      XsdDocument document = bySystemId.get(id);
      if (document != null) {
        return source(document);
      }
      if (id.isEmpty() || id.matches("(jar:)?file:/[^/].*")) {
        return null;
      }
      throw new SAXException(systemId + " is not a local file, and nothing is fetched");
    };
  }

  private static InputSource source(XsdDocument document) {
    String text = document.annotatedText(target -> target.resource.systemId());
    InputSource source =
        new InputSource(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
    source.setSystemId(document.resource.systemId());
    return source;
  }

  /** Returns the text of every document, annotations included. */
  public List<String> texts() {
    return bySystemId.values().stream().map(d -> d.annotatedText(target -> target.id)).toList();
  }

  /**
   * Returns the documents in the form that a mapping carries, given the steps from a root to each
   * row.
   */
  public SchemaDocuments toSchemaDocuments(List<List<QName>> ways) {
    Set<XmlNode> omitted = UnreachedKeys.find(new Declarations(bySystemId.values()), ways);
    return new SchemaDocuments(
        roots.stream().map(root -> root.id).toList(),
        bySystemId.values().stream()
            .map(d -> new SchemaDocuments.Document(d.id, d.validatorText(omitted)))
            .toList(),
        traits.unordered());
  }

  /** Returns whether documents travel inside others, as those of a WSDL or a DataSet do. */
  public boolean describesPayloads() {
    return traits.enveloped();
  }

  Set<QName> madeUpTypes() {
    return traits.madeUpTypes();
  }

  List<XsdDocument> roots() {
    return roots;
  }

  Map<String, XsdDocument> bySystemId() {
    return bySystemId;
  }
}
