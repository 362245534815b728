package dev.xsdtable.runtime.internal.step.typed;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import javax.xml.namespace.QName;

/** What each prefix stands for at one element. Immutable. */
final class Prefixes {
  /** Those round a document. */
  static final Prefixes NONE = new Prefixes(Map.of("", ""));

  private final Map<String, String> namespaces;

  private Prefixes(Map<String, String> namespaces) {
    this.namespaces = namespaces;
  }

  Prefixes with(String prefix, String namespace) {
    if (namespace.equals(namespaces.get(prefix)) || prefix.equals("xml")) {
      return this;
    }
    Map<String, String> more = new HashMap<>(namespaces);
    more.put(prefix, namespace);
    return new Prefixes(more);
  }

  /** Returns the name that a spelling such as {@code p:item} stands for. */
  QName resolve(String spelling) {
    int colon = spelling.indexOf(':');
    String prefix = colon < 0 ? "" : spelling.substring(0, colon);
    return new QName(namespaces.getOrDefault(prefix, ""), spelling.substring(colon + 1), prefix);
  }

  /** Returns a name's own prefix, or if that stands for another namespace, one that does not. */
  String freeFor(QName name) {
    String namespace = name.getNamespaceURI();
    String prefix = name.getPrefix();
    while (!prefix.isEmpty() && !namespace.equals(namespaces.getOrDefault(prefix, namespace))) {
      prefix += "_";
    }
    return prefix;
  }

  /** Gives the prefix and namespace of each declaration that an element needs inside another. */
  void declare(Prefixes outer, BiConsumer<String, String> declaration) {
    if (this != outer) {
      Map<String, String> own = new TreeMap<>(namespaces);
      own.entrySet().removeAll(outer.namespaces.entrySet());
      own.forEach(declaration);
    }
  }
}
