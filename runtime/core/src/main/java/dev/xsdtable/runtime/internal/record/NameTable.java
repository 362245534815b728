package dev.xsdtable.runtime.internal.record;

import dev.xsdtable.schema.internal.model.DataSets;
import dev.xsdtable.schema.internal.model.LooseNames;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * Finds the column for a child element or an attribute.
 *
 * <p>Records repeat their order, and parsers hand out the same {@code String} for the same name. So
 * the table remembers what followed each column last time, and under which strings: the usual
 * look-up is two comparisons of references.
 */
final class NameTable {
  static final int UNDECLARED = -1;
  static final int EXCLUDED = -2;

  /** The {@code previous} of the first name. */
  static final int START = -1;

  /** Input can make up spellings without end; past this many, they are no longer remembered. */
  private static final int MAX_SPELLINGS = 10_000;

  private record Entry(String namespace, int column) {}

  private final Map<String, List<Entry>> byLocalName = new HashMap<>();
  private final Map<String, Integer> looseSpellings = new HashMap<>();
  private final boolean forElements;
  private final boolean ignoreNamespaces;
  private final @Nullable LooseNames looseNames;

  /** For each column plus one, the column that came next. */
  private final int[] successors;

  /** For each column, the local name and the namespace that last led to it. */
  private final @Nullable String[] lastNames;

  NameTable(Shape shape, Source source, ReadOptions options) {
    forElements = source == Source.ELEMENT;
    ignoreNamespaces = options.ignoreNamespaces();
    looseNames = options.looseNames() ? new LooseNames(shape) : null;
    successors = new int[shape.columns().size() + 1];
    lastNames = new String[2 * successors.length];
    for (Shape.Excluded node : shape.excluded()) {
      if (node.source() == source) {
        add(node.name(), EXCLUDED);
      }
    }
  }

  void add(@Nullable QName name, int column) {
    if (name != null) {
      List<Entry> namesakes =
          byLocalName.computeIfAbsent(name.getLocalPart(), n -> new ArrayList<>());
      namesakes.add(
          column == EXCLUDED ? namesakes.size() : 0, new Entry(name.getNamespaceURI(), column));
    }
  }

  /** Returns a column's position, {@link #UNDECLARED} or {@link #EXCLUDED}. */
  @SuppressWarnings("ReferenceEquality") // A miss only costs time.
  int find(int previous, String localName, String namespace) {
    int guess = successors[previous + 1];
    if (lastNames[2 * guess] == localName && lastNames[2 * guess + 1] == namespace) {
      return guess;
    }
    return learn(previous, localName, namespace);
  }

  @SuppressWarnings("ReferenceEquality") // Storing a reference costs more than comparing it.
  private int learn(int previous, String localName, String namespace) {
    int column = lookUp(localName, namespace);
    if (column >= 0) {
      successors[previous + 1] = column;
      if (lastNames[2 * column] != localName || lastNames[2 * column + 1] != namespace) {
        lastNames[2 * column] = localName;
        lastNames[2 * column + 1] = namespace;
      }
    }
    return column;
  }

  private int lookUp(String localName, String namespace) {
    List<Entry> namesakes = byLocalName.get(localName);
    for (int i = 0; namesakes != null && i < namesakes.size(); i++) {
      if (namesakes.get(i).namespace().equals(namespace)) {
        return namesakes.get(i).column();
      }
    }
    if (namespace.equals(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI)
        || (!forElements && DataSets.isBookkeeping(namespace))) {
      return UNDECLARED; // xsi:type is not for a column named "type", nor diffgr:id for "id".
    }
    if (namesakes != null && (ignoreNamespaces || looseNames != null)) {
      return namesakes.get(namesakes.size() - 1).column();
    }
    if (looseNames == null) {
      return UNDECLARED;
    }
    Integer column = looseSpellings.get(localName);
    if (column == null) {
      column = forElements ? looseNames.element(localName) : looseNames.attribute(localName);
      if (looseSpellings.size() < MAX_SPELLINGS) {
        looseSpellings.put(localName, column);
      }
    }
    return column;
  }

  /** Returns a namespace in which this local name is declared. */
  @Nullable String declaredNamespace(String localName) {
    List<Entry> namesakes = byLocalName.get(localName);
    return namesakes == null ? null : namesakes.get(0).namespace();
  }
}
