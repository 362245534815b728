package dev.xsdtable.schema.internal.mapper;

import dev.xsdtable.schema.internal.model.Baseline;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.Wildcard;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * Makes room in a row that has more children of its own than BigQuery has columns, as an XBRL
 * report under a large taxonomy does. JSON cannot help there, since it takes a column for each.
 */
final class Overflow {
  private Overflow() {}

  /**
   * Returns a row's columns without the optional children that neither the samples nor the baseline
   * have, and with an {@code _any} that takes them.
   */
  static List<Column> narrow(List<Column> columns, Usage samples, @Nullable Baseline baseline) {
    Set<String> pinned = new HashSet<>();
    if (baseline != null) {
      baseline.columns().forEach(entry -> pinned.add(XmlPath.plain(entry.xmlPath())));
    }
    List<Column> kept = new ArrayList<>();
    Set<String> namespaces = new HashSet<>();
    Wildcard declared = null;
    int afterElements = 0;
    for (Column column : columns) {
      QName name = column.xmlName();
      if (column.source() == Source.ANY) {
        declared = Wildcards.union(declared, column.wildcard());
      } else if (column.source() != Source.ELEMENT || name == null) {
        kept.add(column);
      } else if (column.required()
          || column.named()
          || samples.child(name).isUsed()
          || pinned.contains(name.getLocalPart())) {
        kept.add(column);
        afterElements = kept.size();
      } else {
        namespaces.add(name.getNamespaceURI());
      }
    }
    Wildcard any = Wildcards.union(declared, Wildcards.sorted(false, namespaces));
    kept.add(afterElements, MadeUp.ANY.toBuilder().wildcard(Objects.requireNonNull(any)).build());
    return ColumnNames.distinct(kept, Map.of());
  }
}
