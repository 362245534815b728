package dev.xsdtable.runtime.internal.read.route;

import dev.xsdtable.schema.internal.model.RowPath;
import java.util.ArrayList;
import java.util.List;
import javax.xml.namespace.QName;

/** Links the {@link Route}s of a mapping. */
final class Automaton {
  private final boolean byNamespace;
  private final List<Route> all = new ArrayList<>();

  /** Where no path leads. */
  private final Route nowhere = new Route(null, 0);

  private final Route top = new Route(null, 0);

  /** Makes an automaton that tells namespaces apart, or one that does not. */
  Automaton(
      boolean byNamespace, List<RowPath> rows, List<ContextColumn> context, boolean enveloped) {
    this.byNamespace = byNamespace;
    top.otherwise = nowhere;
    for (ContextColumn column : context) {
      Route route = top;
      for (QName step : column.column().contextPath()) {
        route = step(route, step);
        route.context.add(column);
      }
    }
    for (int table = 0; table < rows.size(); table++) {
      if (!rows.get(table).anywhere()) {
        end(rows.get(table)).addTable(table);
      }
    }
    if (rows.stream().anyMatch(RowPath::anywhere)) {
      addBareNames(rows);
    } else if (enveloped) {
      allowEnvelopes();
    }
    addRootlessRows(rows);
    addAnyRoot();
  }

  /** Returns the route above the root. */
  Route top() {
    return top;
  }

  /** Returns the routes that elements of the mapping's names have. */
  List<Route> routes() {
    return all;
  }

  /** A bare name matches below every route, and paths then also start inside an envelope. */
  private void addBareNames(List<RowPath> rows) {
    List<Route> onPaths = List.copyOf(all);
    for (int table = 0; table < rows.size(); table++) {
      if (rows.get(table).anywhere()) {
        QName name = rows.get(table).element();
        step(nowhere, name).addTable(table);
        step(top, name).addTable(table);
        for (Route parent : onPaths) {
          step(parent, name).addTable(table);
        }
      }
    }
    for (Route route : all) {
      if (!onPaths.contains(route)) {
        route.children.putAll(nowhere.children);
      }
    }
    allowEnvelopes();
  }

  /** Lets paths start below a root that none of them knows. */
  private void allowEnvelopes() {
    Route envelope = new Route(null, 0);
    envelope.children.putAll(top.children);
    top.otherwise = envelope;
  }

  /** Records that stand alone, with no root, are rows if their name leaves no doubt. */
  private void addRootlessRows(List<RowPath> rows) {
    for (int table = 0; table < rows.size(); table++) {
      String name = rows.get(table).element().getLocalPart();
      long users = rows.stream().filter(p -> p.element().getLocalPart().equals(name)).count();
      if (users == 1 && !top.children.containsKey(name)) {
        top.children.put(name, end(rows.get(table)));
      }
    }
  }

  private Route end(RowPath path) {
    Route route = top;
    for (QName step : path.steps()) {
      route = step(route, step);
    }
    return route;
  }

  private void addAnyRoot() {
    Route any = top.children.remove(Routes.ANY_ROOT);
    if (any != null) {
      top.otherwise = any;
      for (Route root : top.children.values()) {
        for (int table : any.tables()) {
          root.addTable(table);
        }
      }
    }
  }

  private Route step(Route parent, QName name) {
    Route child = parent.find(name.getNamespaceURI(), name.getLocalPart());
    if (child == null) {
      child = new Route(byNamespace ? name.getNamespaceURI() : null, parent.depth + 1);
      child.otherwise = nowhere;
      child.namesake = parent.children.put(name.getLocalPart(), child);
      all.add(child);
    }
    return child;
  }
}
