package dev.xsdtable.schema.internal.mapper;

import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.Location;
import dev.xsdtable.schema.internal.model.RowPath;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.xsd.OfflineSax;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import javax.xml.namespace.QName;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** How many values the samples hold at one path, and the paths below it, by local name. */
final class Usage {
  private final Map<String, Usage> children = new HashMap<>();
  private long elements;
  private long values;

  /** Reads the samples, and returns the node above their roots. */
  static Usage of(MappingSettings settings, List<Finding> findings) {
    Usage top = new Usage();
    for (Path sample : settings.samples()) {
      Location location = new Location(sample.toString(), 0, 0);
      Path path = settings.directory().resolve(sample);
      if (!Files.exists(path)) {
        findings.add(new BadSetting(location, "no such file.").toFinding("", "sample " + sample));
        continue;
      }
      try (Stream<Path> files = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          top.count(file);
        }
      } catch (IOException | UncheckedIOException e) {
        findings.add(
            new BadSetting(location, "cannot be read: " + e.getMessage())
                .toFinding("", "sample " + sample));
      }
    }
    return top;
  }

  private void count(Path file) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      in.mark(2);
      boolean gzip = in.read() == 0x1f && in.read() == 0x8b;
      in.reset();
      OfflineSax.parse(gzip ? new GZIPInputStream(in) : in, new Counter(this));
    } catch (SAXException expected) {
      // What came before the fault still guides the mapping; the check of samples reports it.
    }
  }

  /** Returns the names of the children. */
  Set<String> names() {
    return children.keySet();
  }

  /** Returns the use of a child; an unused one has no elements. */
  Usage child(QName name) {
    return children.getOrDefault(name.getLocalPart(), new Usage());
  }

  Usage at(List<QName> path) {
    return path.isEmpty() ? this : child(path.get(0)).at(path.subList(1, path.size()));
  }

  /** Returns the use of a table's rows, wherever they stand. */
  Usage rows(RowPath path) {
    if (!path.anywhere()) {
      return at(path.steps());
    }
    Usage sum = new Usage();
    children.forEach(
        (name, child) ->
            sum.add(
                name.equals(path.steps().get(0).getLocalPart())
                    ? child.at(path.steps().subList(1, path.steps().size()))
                    : child.rows(path)));
    return sum;
  }

  private void add(Usage other) {
    elements += other.elements;
    values += other.values;
    other.children.forEach(
        (name, child) -> children.computeIfAbsent(name, key -> new Usage()).add(child));
  }

  boolean isUsed() {
    return elements > 0;
  }

  /** Returns the number of texts and attributes of the elements at this path. */
  long values() {
    return values;
  }

  private static final class Counter extends DefaultHandler {
    private final Deque<Usage> open = new ArrayDeque<>();
    private boolean counted;

    Counter(Usage top) {
      open.push(top);
    }

    @Override
    public void startElement(String uri, String local, String tag, Attributes attributes) {
      Usage usage = open.element().children.computeIfAbsent(local, key -> new Usage());
      usage.elements++;
      usage.values += attributes.getLength();
      open.push(usage);
      counted = false;
    }

    @Override
    public void characters(char[] chars, int start, int length) {
      if (!counted && !new String(chars, start, length).isBlank()) {
        open.element().values++;
        counted = true;
      }
    }

    @Override
    public void endElement(String uri, String local, String tag) {
      open.pop();
    }
  }
}
