package dev.xsdtable.schema.internal.infer;

import dev.xsdtable.schema.internal.mapper.RowNames;
import dev.xsdtable.schema.internal.mapper.XmlPath;
import dev.xsdtable.schema.internal.model.RowPath;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** Tells, by local names, which elements of a sample are rows or context. */
final class RowPlaces {
  /** An open element. */
  interface OpenName {
    QName name();

    /** Returns null for a root. */
    @Nullable OpenName parent();
  }

  /**
   * One path of a row setting.
   *
   * @param setting all paths of its table
   */
  record Rows(String setting, RowPath path, boolean hasKinds) {}

  private final RowNames names;

  /** By the name of the last step. */
  private final Map<String, List<Rows>> named = new HashMap<>();

  private final List<Rows> starred = new ArrayList<>();
  private final Set<String> bareNames = new HashSet<>();
  private final Set<String> steps = new HashSet<>();

  RowPlaces(Collection<String> rows, Collection<String> contexts) {
    names = new RowNames(rows, contexts);
    for (String row : rows) {
      for (RowPath path : XmlPath.loose(row)) {
        (path.takesAnyChild()
                ? starred
                : named.computeIfAbsent(path.element().getLocalPart(), name -> new ArrayList<>()))
            .add(new Rows(row, path, XmlPath.namesSeveral(row)));
        path.steps().forEach(step -> steps.add(step.getLocalPart()));
      }
      XmlPath.alternatives(row)
          .forEach(path -> bareNames.add(XmlPath.atAnyDepth(path).orElse(path)));
    }
  }

  /** Returns whether a row path is just this name, so that it needs one type wherever it stands. */
  boolean isBareName(QName name) {
    return bareNames.contains(name.getLocalPart());
  }

  boolean isAtAnyDepth(QName name) {
    return names.isAtAnyDepth(name);
  }

  /** Returns whether some row path has a step of this name. */
  boolean isStep(String localName) {
    return steps.contains(localName);
  }

  /** Returns the rows among which an element is, if any. */
  @Nullable Rows rowsOf(QName name, @Nullable OpenName parent) {
    for (Rows rows : named.getOrDefault(name.getLocalPart(), List.of())) {
      if (rows.path().anywhere() || isParent(parent, rows.path())) {
        return rows;
      }
    }
    for (Rows rows : starred) {
      if (isParent(parent, rows.path())
          && !names.isTakenFromStar(path(name, parent), rows.setting())) {
        return rows;
      }
    }
    return null;
  }

  boolean leadsToContext(QName name, OpenName parent) {
    return names.leadsToContext(path(name, parent));
  }

  private static boolean isParent(@Nullable OpenName parent, RowPath rows) {
    OpenName place = parent;
    int step = rows.steps().size() - 2;
    while (place != null
        && step >= 0
        && place.name().getLocalPart().equals(rows.steps().get(step).getLocalPart())) {
      place = place.parent();
      step--;
    }
    return place == null && step < 0;
  }

  private static List<QName> path(QName name, @Nullable OpenName parent) {
    Deque<QName> path = new ArrayDeque<>(List.of(name));
    for (OpenName place = parent; place != null; place = place.parent()) {
      path.push(place.name());
    }
    return List.copyOf(path);
  }
}
