package dev.xsdtable.runtime.internal.xml;

import dev.xsdtable.schema.internal.UsageException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The DTD that {@code --dtd} names, reduced to what bears on values: its general entities, and its
 * attributes' defaults and types. It is read once, and then needs no file, so it can be sent to
 * another machine, and nothing in a document can make it open one.
 */
public final class Dtd implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Contents contents;
  private transient ExpandingReader.@Nullable Factories factories;

  /**
   * What a DTD holds.
   *
   * @param text the declarations, with no parameter entity left in them
   * @param entities the replacement text of each internal entity
   * @param names the names of all general entities
   * @param parameters the text of each parameter entity, or the file that it names
   * @param prefixes the prefixes that attribute defaults declare
   * @param hasAttributes whether it changes any attribute
   */
  record Contents(
      String text,
      Map<String, String> entities,
      Set<String> names,
      Map<String, String> parameters,
      Set<String> prefixes,
      boolean hasAttributes)
      implements Serializable {}

  private Dtd(Contents contents) {
    this.contents = contents;
  }

  /**
   * Reads a DTD, and the files in or below its folder that its parameter entities name.
   *
   * @throws UsageException if it cannot be used
   */
  public static Dtd read(Path file) {
    return new Dtd(DtdReader.read(file));
  }

  Contents contents() {
    return contents;
  }

  /** Returns the factories whose parsers have this DTD, which they parse only once. */
  synchronized ExpandingReader.Factories factories() {
    if (factories == null) {
      factories = ExpandingReader.Factories.of(contents.text());
    }
    return factories;
  }
}
