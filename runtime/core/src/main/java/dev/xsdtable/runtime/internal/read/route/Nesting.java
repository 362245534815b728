package dev.xsdtable.runtime.internal.read.route;

import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.Outline;
import dev.xsdtable.schema.internal.model.RowPath;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.Source;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.namespace.QName;

/** Works out from a mapping which elements can stand inside which. Names are compared loosely. */
final class Nesting {
  private final Mapping mapping;

  Nesting(Mapping mapping) {
    this.mapping = mapping;
  }

  /** Returns whether a row of one table may be a row of another, or lie inside one. */
  boolean mayLieInside(int inner, int outer) {
    RowPath path = mapping.tables().get(inner).path();
    if (isOnPath(outer, path.steps())) {
      return true;
    }
    return path.anywhere()
        && (sameName(path.element(), mapping.tables().get(outer).path().element())
            || mayHold(mapping.tables().get(outer).shape().columns(), path.element())
            || hasExcludedElement(mapping.tables().get(outer).shape()));
  }

  /** Returns whether one of the elements of a path is a row of the table. */
  boolean isOnPath(int table, List<QName> path) {
    RowPath rows = mapping.tables().get(table).path();
    return rows.anywhere()
        ? path.stream().anyMatch(step -> sameName(step, rows.element()))
        : sharedSteps(rows.steps(), path) == rows.steps().size();
  }

  /** Returns whether the value of a context column may hold a row with a bare name. */
  boolean mayHoldRows(Column column) {
    Column element = column.toBuilder().source(Source.ELEMENT).build();
    return mapping.tables().stream()
        .anyMatch(t -> t.path().anywhere() && mayHold(List.of(element), t.path().element()));
  }

  /** Returns {@link ContextColumn#scope}. */
  int scope(Column column, RowPath rows) {
    List<QName> path = column.contextPath();
    int deepest = column.source() == Source.CONTEXT_ELEMENT ? path.size() - 1 : path.size();
    if (!rows.anywhere()) {
      return Math.min(deepest, sharedSteps(rows.steps(), path));
    }
    int scope = 0;
    Integer node = 0;
    for (int depth = 1; depth <= deepest && node != null; depth++) {
      QName step = path.get(depth - 1);
      node = mapping.outline().nodes().get(node).children().get(step);
      if (sameName(step, rows.element()) || (node != null && leadsTo(node, rows.element()))) {
        scope = depth;
      }
    }
    return scope;
  }

  private boolean leadsTo(int node, QName name) {
    List<Outline.Node> nodes = mapping.outline().nodes();
    Set<Integer> seen = new HashSet<>(Set.of(node));
    for (Deque<Integer> next = new ArrayDeque<>(seen); !next.isEmpty(); ) {
      for (Map.Entry<QName, Integer> child : nodes.get(next.pop()).children().entrySet()) {
        if (sameName(child.getKey(), name)) {
          return true;
        } else if (seen.add(child.getValue())) {
          next.push(child.getValue());
        }
      }
    }
    return false;
  }

  private boolean mayHold(List<Column> columns, QName name) {
    if (mapping.outline().equals(Outline.OPEN)) {
      return true;
    }
    Set<Shape> seen = new HashSet<>();
    for (Deque<Column> next = new ArrayDeque<>(columns); !next.isEmpty(); ) {
      Column column = next.pop();
      if (column.source() != Source.ELEMENT && column.source() != Source.ANY) {
        continue;
      }
      QName own = column.xmlName();
      if (own == null || sameName(own, name) || column.content() instanceof Content.Xml) {
        return true;
      }
      Shape shape =
          column.content() instanceof Content.Nested nested
              ? nested.shape()
              : column.content() instanceof Content.Json json ? json.shape() : null;
      if (shape != null && seen.add(shape)) {
        if (hasExcludedElement(shape)) {
          return true;
        }
        next.addAll(shape.columns());
      }
    }
    return false;
  }

  /** The mapping does not say what an excluded element holds. */
  private static boolean hasExcludedElement(Shape shape) {
    return shape.excluded().stream()
        .anyMatch(
            excluded -> excluded.source() == Source.ELEMENT || excluded.source() == Source.ANY);
  }

  private static int sharedSteps(List<QName> a, List<QName> b) {
    int shared = 0;
    while (shared < Math.min(a.size(), b.size()) && sameName(a.get(shared), b.get(shared))) {
      shared++;
    }
    return shared;
  }

  private static boolean sameName(QName a, QName b) {
    return a.getLocalPart().equals(b.getLocalPart()) || Routes.isAnyRoot(a) || Routes.isAnyRoot(b);
  }
}
