package dev.xsdtable.schema.internal.mapper;

import com.sun.xml.xsom.XSElementDecl;
import dev.xsdtable.schema.internal.model.Location;
import dev.xsdtable.schema.internal.model.RowPath;
import dev.xsdtable.schema.internal.model.Wildcard;
import dev.xsdtable.schema.internal.xsd.Components;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** Finds the declarations that row and context paths name. */
final class ElementFinder {
  private static final int MOST_LISTED = 10;

  /**
   * A table's rows.
   *
   * @param path where they stand
   * @param element their declaration, in the first version that has one
   * @param versions the rows of each version
   */
  record Row(RowPath path, Children.Child element, Versions versions) {
    Row(RowPath path, Children.Child element) {
      this(path, element, Versions.NONE);
    }

    /** Returns the path of each kind of record, if there are several. */
    List<RowPath> paths() {
      return versions.kinds().isEmpty()
          ? List.of(path)
          : versions.kinds().stream().map(kind -> kind.row().path()).toList();
    }

    /** Returns the same rows by another path. */
    Row at(RowPath other) {
      return new Row(other, element, versions);
    }
  }

  /** A place in a document, reached from the root. */
  private record Reached(Children.Child element, @Nullable Reached parent) {
    /** Returns the path as a setting spells it, if asked with each change of namespace. */
    String path(boolean withNamespaces) {
      String step =
          withNamespaces && (parent == null || !parent.namespace().equals(namespace()))
              ? "{" + namespace() + "}" + element.first().getName()
              : element.first().getName();
      return parent == null ? step : parent.path(withNamespaces) + "/" + step;
    }

    String namespace() {
      return element.first().getTargetNamespace();
    }
  }

  private final Components components;
  private final Types types;
  private final Children document;
  private final Location top;

  /** The one version that this finder sees; null if it sees all. */
  private final @Nullable String version;

  ElementFinder(Components components, Types types) {
    this(components, types, null);
  }

  private ElementFinder(Components components, Types types, @Nullable String version) {
    this.version = version;
    this.components = components;
    this.types = types;
    document = types.document();
    top = new Location(components.mainFile(), 0, 0);
  }

  /** Resolves a row path, a bare name, or a name at any depth. */
  Row row(String path) throws BadSetting {
    Optional<String> nested = XmlPath.atAnyDepth(path);
    List<String> steps = XmlPath.steps(nested.orElse(path));
    if (steps.stream().anyMatch(step -> step.equals("*") || step.equals(XmlPath.ANY_DEPTH))) {
      throw new BadSetting(top, "a star stands only as in Root/Parent/* or in **/Name.");
    }
    boolean bare = XmlPath.isBareName(nested.orElse(path));
    Row row = bare ? anywhere(steps.get(0), nested.isPresent()) : at(follow(steps));
    return new Row(
        new RowPath(row.path().steps(), bare, XmlPath.namespaces(steps), nested.isPresent()),
        row.element());
  }

  /**
   * Resolves a path that ends in a star: to each declared child, or else to all that a wildcard
   * admits.
   */
  List<Row> children(String path) throws BadSetting {
    List<String> steps = XmlPath.steps(path);
    List<Children.Child> chain = follow(steps.subList(0, steps.size() - 1));
    Children.Child parent = chain.get(chain.size() - 1);
    Children children = types.merged(parent).children();
    Wildcard any = children.any();
    RowPath above = new RowPath(names(chain), false, XmlPath.namespaces(steps));
    Stream<Children.Child> found =
        children.elements().isEmpty() && any != null
            ? document.elements().values().stream()
                .filter(
                    global ->
                        any.admits(global.first().getTargetNamespace()) && !chain.contains(global))
            : children.elements().values().stream();
    return found
        .map(child -> new Row(above.down(names(List.of(child)), List.of()), child))
        .toList();
  }

  /** Returns a finder that takes one namespace's elements wherever several have a name. */
  ElementFinder in(String namespace) {
    return new ElementFinder(components, types, namespace);
  }

  /** Resolves a row path in each namespace that has it. */
  Versions versions(String path) throws BadSetting {
    Map<String, Row> rows =
        XmlPath.isBareName(XmlPath.atAnyDepth(path).orElse(path))
            ? versionsAnywhere(path)
            : versionsAt(path);

    return new Versions(rows, rows.keySet().iterator().next());
  }

  private Map<String, Row> versionsAnywhere(String path) throws BadSetting {
    String name = XmlPath.atAnyDepth(path).orElse(path);
    List<XSElementDecl> found = new ArrayList<>();
    visitAll(
        place -> {
          XSElementDecl element = place.element().first();
          return !(XmlPath.names(name.strip(), Components.name(element)) && found.add(element));
        });
    if (found.isEmpty()) {
      row(name); // It says what is wrong.
    }
    Map<String, Row> rows = new LinkedHashMap<>();
    for (XSElementDecl element : components.inWrittenOrder(found.iterator())) {
      if (!rows.containsKey(owner(element))) {
        rows.put(owner(element), in(owner(element)).row(path));
      }
    }
    return rows;
  }

  private Map<String, Row> versionsAt(String path) throws BadSetting {
    Map<String, Row> rows = new LinkedHashMap<>();
    List<BadSetting> failures = new ArrayList<>();
    for (String namespace :
        types.globals().stream().map(ElementFinder::owner).distinct().toList()) {
      try {
        Row row = in(namespace).row(path);

        boolean passes =
            in(namespace).follow(XmlPath.steps(path)).stream()
                .anyMatch(step -> owner(step.first()).equals(namespace));
        if (passes && rows.values().stream().noneMatch(other -> other.path().equals(row.path()))) {
          rows.put(namespace, row);
        }
      } catch (BadSetting e) {
        failures.add(e);
      }
    }
    if (rows.isEmpty()) {
      throw failures.isEmpty()
          ? new BadSetting(top, "the XSD declares no global element.")
          : failures.get(0);
    }
    return rows;
  }

  /** Returns the namespace of an element's XSD, which an unqualified element does not have. */
  private static String owner(XSElementDecl element) {
    return element.getOwnerSchema().getTargetNamespace();
  }

  /** Returns the rows some steps inside others, in each version that has them. */
  Row below(Row outer, List<QName> steps) {
    RowPath path = outer.path().down(steps, List.of());
    Versions versions = outer.versions();
    if (versions.rows().isEmpty()) {
      return descend(outer, steps, versions).orElseThrow();
    } else if (!versions.kinds().isEmpty()) {
      List<Versions.Kind> kinds = new ArrayList<>();
      for (Versions.Kind kind : versions.kinds()) {
        descend(kind.row(), steps, versions)
            .ifPresent(row -> kinds.add(new Versions.Kind(kind.key(), row)));
      }
      return Versions.ofKinds(kinds).merged().at(path);
    }
    Map<String, Row> rows = new LinkedHashMap<>();
    versions
        .rows()
        .forEach(
            (namespace, own) ->
                descend(own, steps, versions).ifPresent(row -> rows.put(namespace, row)));
    return new Versions(rows, versions.home()).merged().at(path);
  }

  private Optional<Row> descend(Row from, List<QName> steps, Versions versions) {
    if (steps.isEmpty()) {
      return Optional.of(from);
    }
    return types.merged(from.element()).children().elements().entrySet().stream()
        .filter(child -> versions.atHome(child.getKey()).equals(steps.get(0)))
        .findFirst()
        .map(
            child ->
                new Row(from.path().down(List.of(child.getKey()), List.of()), child.getValue()))
        .flatMap(row -> descend(row, steps.subList(1, steps.size()), versions));
  }

  private static Row at(List<Children.Child> chain) {
    return new Row(new RowPath(names(chain), false), chain.get(chain.size() - 1));
  }

  static List<QName> names(List<Children.Child> chain) {
    return chain.stream().map(step -> Components.name(step.first())).toList();
  }

  /** Returns the element at each step of a path from the root. */
  List<Children.Child> follow(List<String> steps) throws BadSetting {
    if (steps.isEmpty()) {
      throw new BadSetting(top, "it names no element.");
    }
    List<Children.Child> chain = new ArrayList<>();
    for (String step : steps) {
      Children.Child parent = chain.isEmpty() ? null : chain.get(chain.size() - 1);
      Children children = parent == null ? document : types.merged(parent).children();
      List<Children.Child> found = named(step, children);
      Wildcard any = children.any();
      if (found.isEmpty() && any != null) {
        found =
            named(step, document).stream()
                .filter(global -> any.admits(global.first().getTargetNamespace()))
                .map(global -> global.occurring(false, true))
                .toList();
      }
      if (found.isEmpty()) {
        refuseAbstract(step);
        if (parent == null) {
          refusePartial(steps);
        }
        List<String> real = children.elements().keySet().stream().map(QName::getLocalPart).toList();
        throw parent == null
            ? BadSetting.noSuch(top, "the XSD", "root element " + step, step, real)
            : BadSetting.noSuch(
                Components.location(parent.first()), parent.first().getName(), step, step, real);
      }
      chain.add(theOne(found));
    }
    return chain;
  }

  /** Completes a path that starts below the root, as people tend to write them. */
  private void refusePartial(List<String> steps) throws BadSetting {
    List<String> paths = new ArrayList<>();
    String rest = steps.stream().skip(1).map(step -> "/" + step).collect(Collectors.joining());
    visitAll(
        place -> {
          if (XmlPath.names(steps.get(0), Components.name(place.element().first()))) {
            paths.add(place.path(false) + rest);
          }
          return true;
        });
    if (!paths.isEmpty()) {
      throw new BadSetting(
          top,
          steps.get(0)
              + " is not a root element; write the whole path: "
              + listed(paths.stream().distinct().toList())
              + ".");
    }
  }

  private static List<Children.Child> named(String step, Children children) {
    return children.elements().entrySet().stream()
        .filter(child -> XmlPath.names(step, child.getKey()))
        .map(Map.Entry::getValue)
        .toList();
  }

  private Children.Child theOne(List<Children.Child> found) throws BadSetting {
    List<Children.Child> main = found.size() == 1 ? found : inMainNamespace(found);
    if (main.size() != 1) {
      throw new BadSetting(
          top, "several namespaces have this name; write one of " + listed(names(found)) + ".");
    }
    return main.get(0);
  }

  private List<Children.Child> inMainNamespace(Collection<Children.Child> elements) {
    String main = Objects.requireNonNullElse(version, components.mainNamespace());
    return elements.stream()
        .filter(element -> element.first().getTargetNamespace().equals(main))
        .toList();
  }

  private void refuseAbstract(String step) throws BadSetting {
    for (XSElementDecl head : types.globals()) {
      if (head.isAbstract() && XmlPath.names(step, Components.name(head))) {
        List<String> members =
            types.globals().stream()
                .filter(member -> !member.isAbstract() && head.canBeSubstitutedBy(member))
                .map(XSElementDecl::getName)
                .toList();
        throw new BadSetting(
            Components.location(head),
            step + " is abstract; name what stands in its place: " + listed(members) + ".");
      }
    }
  }

  private Row anywhere(String name, boolean inEachOther) throws BadSetting {
    Set<String> real = new LinkedHashSet<>();
    Map<List<Object>, Reached> matches = new LinkedHashMap<>();
    List<XSElementDecl> declarations = new ArrayList<>();
    visitAll(
        place -> {
          XSElementDecl element = place.element().first();
          real.add(element.getName());
          if (!XmlPath.names(name, Components.name(element))) {
            return true;
          }
          if (version == null || version.equals(owner(element))) {
            matches.putIfAbsent(List.of(Components.name(element), place.element().types()), place);
            declarations.addAll(place.element().declarations());
          }
          return inEachOther;
        });
    if (matches.isEmpty()) {
      refuseAbstract(name);
      throw BadSetting.noSuch(top, "the XSD", "element " + name, name, List.copyOf(real));
    }
    Children.Child first = matches.values().iterator().next().element();
    if (matches.size() > 1) {
      Collection<Reached> places = matches.values();
      boolean withNamespaces =
          places.stream().map(Reached::namespace).distinct().count() > 1
              || places.stream().map(at -> at.path(false)).distinct().count() < places.size();
      List<String> paths =
          places.stream()
              .map(at -> (at.parent() == null ? "/" : "") + at.path(withNamespaces))
              .toList();
      throw new BadSetting(
          Components.location(first.first()),
          "the XSD gives this name several types; write the whole path: " + listed(paths) + ".");
    }
    return new Row(
        new RowPath(names(List.of(first)), true),
        new Children.Child(declarations.stream().distinct().toList(), first.use(), true, false));
  }

  /** Visits the children of each type once, breadth first; the visitor says whether to go in. */
  private void visitAll(Predicate<Reached> visitor) {
    Queue<Reached> waiting = new ArrayDeque<>();
    document.elements().values().forEach(global -> waiting.add(new Reached(global, null)));
    Set<List<Object>> seen = new HashSet<>();
    while (!waiting.isEmpty()) {
      Reached place = waiting.remove();
      Children.Child element = place.element();
      if (visitor.test(place) && seen.add(List.of(element.types(), types.blocked(element)))) {
        for (Children.Child child : types.merged(element).children().elements().values()) {
          waiting.add(new Reached(child, place));
        }
      }
    }
  }

  /** Returns the document's root, for a table without a row path. */
  Row root(Set<String> sampleRoots) throws BadSetting {
    Set<XSElementDecl> contained = new HashSet<>();
    visitAll(
        place -> {
          Reached parent = place.parent();
          if (parent != null && !parent.element().types().equals(place.element().types())) {
            contained.addAll(place.element().declarations());
          }
          return true;
        });
    List<Predicate<XSElementDecl>> preferences =
        List.of(
            global -> sampleRoots.contains(global.getName()),
            global -> global.getTargetNamespace().equals(components.mainNamespace()),
            global -> !contained.contains(global),
            global -> Components.location(global).file().equals(components.mainFile()));
    List<Children.Child> roots = List.copyOf(document.elements().values());
    for (Predicate<XSElementDecl> preference : preferences) {
      List<Children.Child> preferred =
          roots.stream().filter(root -> preference.test(root.first())).toList();
      roots = preferred.isEmpty() ? roots : preferred;
    }
    if (roots.isEmpty()) {
      throw new BadSetting(top, "the XSD declares no global element, so it has no documents.");
    }
    if (roots.size() > 1) {
      throw new BadSetting(
          top,
          "the root may be any of "
              + listed(roots.stream().map(root -> root.first().getName()).toList())
              + "; name the row, or give a sample.");
    }
    return at(roots);
  }

  private static String listed(List<?> items) {
    return items.stream().limit(MOST_LISTED).map(Object::toString).collect(Collectors.joining(", "))
        + (items.size() > MOST_LISTED ? " and " + (items.size() - MOST_LISTED) + " more" : "");
  }
}
