package dev.xsdtable.schema.internal.xsd;

import dev.xsdtable.schema.internal.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An import, include or redefine that leads to no local file.
 *
 * @param from the document that has it
 * @param node its element
 * @param name what a catalog would have to list: its location, or else its namespace
 */
record MissingLink(Resource from, XmlNode node, String name) {
  /** Returns the error, with the catalog line to add. */
  String describe() {
    Optional<String> neighbour = neighbour();
    String file = neighbour.orElseGet(this::lastStep);
    return String.format(
        Locale.ROOT,
        "%s: the %s of %s cannot be found, and nothing is fetched. %s add this line"
            + " to an OASIS catalog that the catalog setting names:\n"
            + "  <uri name=\"%s\" uri=\"%s\"/>",
        node.location,
        node.name.getLocalPart(),
        name,
        neighbour.isPresent()
            ? file + ", in the same folder, has that namespace. Give it as a further XSD, or"
            : "Save a copy, and",
        name.replace("&", "&amp;"),
        file.replace("&", "&amp;"));
  }

  private String lastStep() {
    String step = name.replaceFirst("[/#:]+$", "").replaceFirst(".*[/\\\\:]", "");
    return step.endsWith(".xsd") ? step : step + ".xsd";
  }

  /**
   * Bundles often ship what they import by URL. Such a file is only suggested: it may be another
   * version than the one that is meant.
   */
  private Optional<String> neighbour() {
    if (!node.has("namespace") || !(from instanceof Resource.LocalFile local)) {
      return Optional.empty();
    }
    try (Stream<Path> files = Files.list(local.path().resolveSibling("."))) {
      return files
          .map(file -> String.valueOf(file.getFileName()))
          .filter(file -> file.endsWith(".xsd"))
          .sorted(
              Comparator.comparing((String file) -> !file.equals(lastStep()))
                  .thenComparing(Comparator.naturalOrder()))
          .filter(this::hasNamespace)
          .findFirst();
    } catch (IOException | UncheckedIOException e) {
      return Optional.empty();
    }
  }

  private boolean hasNamespace(String file) {
    try (InputStream in = from.sibling(file).open()) {
      XmlNode root = XmlNode.parse(in, file);
      return root.get("targetNamespace").equals(node.get("namespace"));
    } catch (IOException | UsageException e) {
      return false;
    }
  }
}
