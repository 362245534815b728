package dev.xsdtable.runtime.internal.read.link;

import dev.xsdtable.runtime.internal.read.route.Route;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.runtime.internal.xml.Markup;
import java.util.HashMap;
import java.util.Map;

/**
 * The namespaces in scope, as far as the bytes of the start tags tell them. They keep a foreign
 * element with a row's local name where it is. Immutable.
 */
final class Scope {
  private static final String XMLNS = "xmlns";

  /** Stands for a namespace that only a parser can tell. */
  private static final String UNKNOWN = "&";

  private final Map<String, String> byPrefix;

  private Scope(Map<String, String> byPrefix) {
    this.byPrefix = byPrefix;
  }

  /** Returns the scope above a chunk's roots, whose DOCTYPE may give them a default namespace. */
  static Scope of(Chunk chunk) {
    return new Scope(Map.of("", chunk.prolog().text().contains(XMLNS) ? UNKNOWN : ""));
  }

  /** Returns the scope inside a whole start tag: this one, unless the tag declares a namespace. */
  Scope inside(byte[] text, int tag, int tagEnd) {
    if (Bytes.indexOf(text, tag, tagEnd, XMLNS) < 0) {
      return this;
    }
    Map<String, String> inner = new HashMap<>(byPrefix);
    Markup.attributes(text, tag, tagEnd)
        .forEach(
            (name, value) -> {
              if (isDeclaration(name)) {
                inner.put(
                    name.substring(Math.min(name.length(), XMLNS.length() + 1)),
                    value.contains(UNKNOWN) ? UNKNOWN : value);
              }
            });
    return new Scope(inner);
  }

  static boolean isDeclaration(String attribute) {
    return attribute.equals(XMLNS) || attribute.startsWith(XMLNS + ":");
  }

  /** Returns the route of a child with this name. Where its namespace is in doubt, any will do. */
  Route route(Route parent, String name) {
    int colon = name.indexOf(':');
    String localName = name.substring(colon + 1);
    String namespace = byPrefix.getOrDefault(name.substring(0, Math.max(colon, 0)), UNKNOWN);
    Route namesake = namespace.equals(UNKNOWN) ? parent.findByLocalName(localName) : null;
    return namesake != null ? namesake : parent.child(namespace, localName);
  }
}
