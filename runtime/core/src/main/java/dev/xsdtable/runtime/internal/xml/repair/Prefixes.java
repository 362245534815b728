package dev.xsdtable.runtime.internal.xml.repair;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import javax.xml.XMLConstants;

/** Follows which prefixes are in scope, and declares the others on the tags that use them. */
final class Prefixes {
  /** With the prefix after it, the namespace of a prefix that nobody has declared. */
  private static final String UNKNOWN = "urn:undeclared:";

  private record Declaration(String prefix, int depth) {}

  private final Predicate<String> defaulted;
  private final List<Declaration> declarations = new ArrayList<>();
  private final Map<String, Integer> inScope = new HashMap<>();
  private final Set<String> used = new LinkedHashSet<>();
  private int depth;

  /** Takes the prefixes that are to be left alone. */
  Prefixes(Predicate<String> defaulted) {
    this.defaulted = defaulted;
  }

  /** Begins a start tag. */
  void open() {
    depth++;
    used.clear();
  }

  /** Takes a name in that tag which has a prefix. */
  void name(String prefix, String localName) {
    if (prefix.equals(XMLConstants.XMLNS_ATTRIBUTE)) {
      declare(localName);
    } else if (!prefix.equals(XMLConstants.XML_NS_PREFIX) && !inScope.containsKey(prefix)) {
      used.add(prefix);
    }
  }

  /** Ends the start tag, and returns the declarations that it lacks. */
  String missing() {
    if (used.isEmpty()) {
      return "";
    }
    StringBuilder text = new StringBuilder();
    for (String prefix : used) {
      if (!inScope.containsKey(prefix) && !defaulted.test(prefix)) {
        declare(prefix);
        String namespace =
            prefix.equals("xsi") ? XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI : UNKNOWN + prefix;
        text.append(" xmlns:").append(prefix).append("=\"").append(namespace).append('"');
      }
    }
    return text.toString();
  }

  /** Ends the innermost element. */
  void close() {
    for (int i = declarations.size() - 1; i >= 0 && declarations.get(i).depth() == depth; i--) {
      inScope.computeIfPresent(
          declarations.remove(i).prefix(), (prefix, count) -> count == 1 ? null : count - 1);
    }
    depth--;
  }

  private void declare(String prefix) {
    declarations.add(new Declaration(prefix, depth));
    inScope.merge(prefix, 1, Integer::sum);
  }
}
