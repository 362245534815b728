package dev.xsdtable.schema.internal.mapper;

import dev.xsdtable.schema.internal.model.Outline;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;

/** Lists the children that each type declares, for the reader's use outside the rows. */
final class Outlines {
  private final Types types;
  private final Map<List<Object>, Integer> indexes = new HashMap<>();
  private final List<Children> found = new ArrayList<>();

  private Outlines(Types types) {
    this.types = types;
  }

  static Outline of(Types types, boolean enveloped) {
    return new Outline(new Outlines(types).nodes(), enveloped);
  }

  private List<Outline.Node> nodes() {
    found.add(types.document());
    found.add(Children.NONE);
    List<Outline.Node> nodes = new ArrayList<>();
    while (nodes.size() < found.size()) {
      Children children = found.get(nodes.size());
      Map<QName, Integer> declared = new LinkedHashMap<>();
      children.elements().forEach((name, child) -> declared.put(name, index(child)));
      nodes.add(new Outline.Node(Collections.unmodifiableMap(declared), children.any() != null));
    }
    return List.copyOf(nodes);
  }

  private int index(Children.Child element) {
    return indexes.computeIfAbsent(
        List.of(element.types(), types.blocked(element)),
        key -> {
          Children children = types.merged(element).children();
          if (children.kinds() == 0) {
            return 1;
          }
          found.add(children);
          return found.size() - 1;
        });
  }
}
