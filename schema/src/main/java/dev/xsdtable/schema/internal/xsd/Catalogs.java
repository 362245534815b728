package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.UsageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/**
 * OASIS XML catalogs. The JDK's reader is not used because it follows {@code nextCatalog} onto the
 * network, does not tell which files it read, and knows no {@code classpath:}.
 */
final class Catalogs {
  private enum Match {
    WHOLE,
    PREFIX,
    SUFFIX
  }

  private record Entry(Match match, String key, String target, Resource catalog) {
    /** Returns where this entry sends the name, if it applies. */
    Optional<String> apply(String name) {
      return switch (match) {
        case WHOLE -> name.equals(key) ? Optional.of(target) : Optional.empty();
        case SUFFIX -> name.endsWith(key) ? Optional.of(target) : Optional.empty();
        case PREFIX ->
            name.startsWith(key)
                ? Optional.of(target + name.substring(key.length()))
                : Optional.empty();
      };
    }
  }

  private final ResourceFinder finder;
  private final Set<Resource> seen = new HashSet<>();
  private final List<Entry> entries = new ArrayList<>();

  Catalogs(ResourceFinder finder, List<Path> files) {
    this.finder = finder;
    files.forEach(file -> read(finder.named("catalog", file.toString())));
    entries.sort(
        Comparator.comparing(Entry::match).thenComparingInt(entry -> -entry.key().length()));
  }

  /** Returns the existing resource to which a location or a namespace is sent. */
  Optional<Resource> find(String name) {
    return entries.stream()
        .flatMap(e -> e.apply(name).flatMap(target -> finder.find(e.catalog(), target)).stream())
        .findFirst();
  }

  private void read(Resource catalog) {
    if (!seen.add(catalog)) {
      return;
    }
    XmlNode root = finder.parse(catalog);
    if (!root.name.getLocalPart().equals("catalog")) {
      throw new UsageException(
          root.location + ": this is no OASIS catalog: its root is <" + root.tag() + ">");
    }
    List<String> next = new ArrayList<>();
    root.walk(
        node -> {
          switch (node.name.getLocalPart()) {
            case "system" -> add(catalog, node, Match.WHOLE, "systemId", "uri");
            case "public" -> add(catalog, node, Match.WHOLE, "publicId", "uri");
            case "uri" -> add(catalog, node, Match.WHOLE, "name", "uri");
            case "systemSuffix" -> add(catalog, node, Match.SUFFIX, "systemIdSuffix", "uri");
            case "uriSuffix" -> add(catalog, node, Match.SUFFIX, "uriSuffix", "uri");
            case "rewriteSystem" ->
                add(catalog, node, Match.PREFIX, "systemIdStartString", "rewritePrefix");
            case "rewriteURI" ->
                add(catalog, node, Match.PREFIX, "uriStartString", "rewritePrefix");
            case "nextCatalog", "delegatePublic", "delegateSystem", "delegateURI" ->
                next.add(based(node, node.get("catalog")));
            default -> {}
          }
        });
    next.forEach(reference -> finder.find(catalog, reference).ifPresent(this::read));
  }

  private void add(Resource catalog, XmlNode node, Match match, String key, String target) {
    entries.add(new Entry(match, node.get(key), based(node, node.get(target)), catalog));
  }

  /** Applies each {@code xml:base} in scope. */
  private static String based(@Nullable XmlNode node, String reference) {
    if (node == null || reference.startsWith("/") || ResourceFinder.isAbsolute(reference)) {
      return reference;
    }
    String base = node.attributes.getValue(XMLConstants.XML_NS_URI, "base");
    return based(
        node.parent,
        base == null ? reference : base.substring(0, base.lastIndexOf('/') + 1) + reference);
  }
}
