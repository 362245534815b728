package dev.xsdtable.schema.internal.mapper;

import com.sun.xml.xsom.XSWildcard;
import dev.xsdtable.schema.internal.model.Wildcard;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and joins wildcards. Namespaces are sorted, so that a mapping is the same each time. */
final class Wildcards {
  private Wildcards() {}

  static Wildcard of(XSWildcard wildcard) {
    if (wildcard instanceof XSWildcard.Other other) {
      return sorted(true, List.of("", other.getOtherNamespace()));
    }
    return wildcard instanceof XSWildcard.Union listed
        ? sorted(false, listed.getNamespaces())
        : Wildcard.ANY;
  }

  /** Returns a wildcard that admits what either does; null stands for none. */
  static @Nullable Wildcard union(@Nullable Wildcard a, @Nullable Wildcard b) {
    if (a == null || b == null) {
      return a == null ? b : a;
    }
    boolean negated = a.negated() || b.negated();
    return sorted(
        negated,
        Stream.concat(a.namespaces().stream(), b.namespaces().stream())
            .filter(namespace -> negated != (a.admits(namespace) || b.admits(namespace)))
            .toList());
  }

  static Wildcard sorted(boolean negated, Collection<String> namespaces) {
    return new Wildcard(negated, List.copyOf(new TreeSet<>(namespaces)));
  }
}
