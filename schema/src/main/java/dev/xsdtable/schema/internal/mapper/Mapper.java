package dev.xsdtable.schema.internal.mapper;

import com.sun.xml.xsom.XSElementDecl;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.check.BigQueryRules;
import dev.xsdtable.schema.internal.check.Rule;
import dev.xsdtable.schema.internal.follow.SchemaFollower;
import dev.xsdtable.schema.internal.format.BaselineFile;
import dev.xsdtable.schema.internal.model.Baseline;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Finding;
import dev.xsdtable.schema.internal.model.Location;
import dev.xsdtable.schema.internal.model.Mapping;
import dev.xsdtable.schema.internal.model.Outline;
import dev.xsdtable.schema.internal.model.Partitioning;
import dev.xsdtable.schema.internal.model.PlacedColumn;
import dev.xsdtable.schema.internal.model.SchemaDocuments;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.TableMapping;
import dev.xsdtable.schema.internal.model.Version;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import dev.xsdtable.schema.internal.settings.NotationSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import dev.xsdtable.schema.internal.xsd.Components;
import dev.xsdtable.schema.internal.xsd.XsdSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * Builds one mapping. For each table it finds the row, takes its shape from the graph of all types,
 * applies the settings, and unrolls as much of it into typed columns as BigQuery has room for.
 */
public final class Mapper {
  /** Applies one setting to a row's shape. */
  private interface Setting {
    Shape apply(Shape row, String value) throws BadSetting;
  }

  private final MappingSettings settings;
  private final XsdSet xsds;
  private final Components components;
  private final Types types;
  private final ValueTypes values;
  private final Descriptions descriptions;
  private final ElementFinder finder;
  private final ShapeGraph graph;
  private final Linker linker;
  private final List<Finding> findings;
  private final Usage samples;
  private final boolean prunes;

  /** A shared setting is wrong only if no table can use it: these two sort that out. */
  private final Map<String, Finding> sharedFailures = new LinkedHashMap<>();

  private final Set<String> sharedSuccesses = new HashSet<>();

  private boolean hasExpanded;

  public Mapper(MappingSettings settings, XsdSet xsds, Usage samples, boolean prunes) {
    this.settings = settings;
    this.xsds = xsds;
    components = new Components(xsds);
    types = new Types(components);
    values = new ValueTypes(settings.decimal());
    descriptions = new Descriptions(components);
    finder = new ElementFinder(components, types);
    graph = new ShapeGraph(settings, types, values, descriptions);
    linker = new Linker(settings, finder, graph);
    findings = new ArrayList<>(xsds.findings());
    this.samples = samples;
    this.prunes = prunes;
  }

  public Mapping map() {
    checkNumbers();
    List<TableSettings> wanted = settings.readTables();
    List<Linker.Wanted> named = new ArrayList<>();
    for (TableSettings own : wanted) {
      try {
        named.add(new Linker.Wanted(find(own.row()), own));
      } catch (BadSetting e) {
        refuse(own, e);
      }
    }
    StoredTables stored = new StoredTables(settings, findings);
    for (Linker.Wanted each : linker.plan(speltAlike(named), new LinkedShapes(), findings)) {
      try {
        TableMapping table = table(each.row(), each.own());
        if (stored.sources().stream().anyMatch(other -> other.name().equals(table.name()))) {
          throw new BadSetting(
              table.location(), "another table is named " + table.name() + "; name this one.");
        }
        stored.add(table, each.own(), VersionMerger.row(graph, each.row()));
      } catch (BadSetting e) {
        refuse(each.own(), e);
      }
    }
    if (stored.sources().size() >= wanted.size()) {
      sharedFailures.keySet().removeAll(sharedSuccesses);
      findings.addAll(sharedFailures.values());
    }
    if (settings.expandAny() && !hasExpanded && !stored.sources().isEmpty()) {
      TableMapping first = stored.sources().get(0);
      findings.add(
          Rule.NOTHING_TO_EXPAND.finding(
              first.location(),
              first.name(),
              "",
              "--expand-any has no effect: no sample or baseline has a declared element under a wildcard. Give the element's XSD with --xsd, and a file that has it with --sample."));
    }
    stored.complete();
    List<TableMapping> tables = stored.tables();
    Outline outline = Outlines.of(types, xsds.describesPayloads());
    List<List<QName>> ways =
        stored.sources().stream()
            .flatMap(
                source ->
                    Stream.concat(
                        Stream.of(source.path()), source.versions().stream().map(Version::path)))
            .map(outline::wayTo)
            .toList();
    return new Mapping(
        tables,
        stored.sources(),
        settings.reading(),
        outline,
        settings.reading().validate() ? xsds.toSchemaDocuments(ways) : SchemaDocuments.NONE,
        Stream.concat(stored.relations().stream(), Relations.of(components, tables).stream())
            .toList(),
        findings.stream().distinct().toList());
  }

  private ElementFinder.Row find(@Nullable String path) throws BadSetting {
    if (path != null && XmlPath.namesSeveral(path)) {
      return new RowKinds(settings, finder, graph).find(path);
    } else if (!settings.mergeVersions()) {
      return path == null ? finder.root(samples.names()) : finder.row(path);
    }
    return finder
        .versions(path == null ? "/" + finder.root(samples.names()).path() : path)
        .merged();
  }

  private List<Linker.Wanted> speltAlike(List<Linker.Wanted> named) {
    List<Versions> all = named.stream().map(table -> table.row().versions()).toList();
    return settings.mergeVersions()
        ? named.stream()
            .map(
                table ->
                    new Linker.Wanted(table.row().versions().beside(all).merged(), table.own()))
            .toList()
        : named;
  }

  private void refuse(TableSettings own, BadSetting e) {
    findings.add(
        e.toFinding(
            Objects.requireNonNullElse(own.name(), ""),
            own.row() == null ? "no row path" : "row " + own.row()));
  }

  private void checkNumbers() {
    if (settings.maxColumns() < 1 || settings.maxColumns() > BigQueryRules.MAX_COLUMNS) {
      throw new UsageException(
          "--max-columns "
              + settings.maxColumns()
              + ": BigQuery allows from 1 to "
              + BigQueryRules.MAX_COLUMNS);
    }
    if (settings.decimal() != ColumnType.NUMERIC && settings.decimal() != ColumnType.BIGNUMERIC) {
      throw new UsageException("decimal " + settings.decimal() + ": write NUMERIC or BIGNUMERIC");
    }
  }

  private TableMapping table(ElementFinder.Row row, TableSettings own) throws BadSetting {
    XSElementDecl element = row.element().first();
    String name = new Linker.Wanted(row, own).name();
    Baseline baseline = baseline(own, name);
    Shape shape = linker.withKeys(rowShape(row, name, own), row.path());

    if (shape.columns().size() > BigQueryRules.MAX_COLUMNS
        && !SchemaFollower.follows(own, settings)
        && !prunes) {
      shape = narrowed(shape, row, name, baseline);
    }
    Pruning pruning = pruning(own);
    if (pruning != null && baseline == null && !samples.rows(row.paths()).isUsed()) {
      findings.add(
          Rule.NO_SAMPLE_ROWS.finding(
              Components.location(element),
              name,
              "",
              "No sample has a row of "
                  + name
                  + ", so --prune leaves it only the columns that the XSD requires. Add a file that has one with --sample."));
    }
    Branch top = Branch.row(graph, shape, row, samples, baseline, pruning);
    TableMapping table =
        new TableMapping(
            name,
            descriptions.ofTable(element, row.element().use(), element.getType()),
            row.path(),
            ColumnBudget.unroll(top, settings.maxColumns()),
            own.partitionBy() == null ? null : Partitioning.parse(own.partitionBy()),
            own.clusterBy(),
            Components.location(element));
    TableMapping followed = SchemaFollower.follow(table, own, settings, findings);
    new AddedColumns(name, element.getName(), table.location()).check(followed.shape(), findings);
    warnOfNarrowing(followed);
    TableMapping completed = Notations.completed(followed, settings.shared(), own);
    return completed.withVersions(VersionShapes.of(completed, row.versions(), graph));
  }

  /** An existing table has the last word on which columns there are, so it is not pruned here. */
  private @Nullable Pruning pruning(TableSettings own) {
    return prunes && !SchemaFollower.follows(own, settings)
        ? new Pruning(settings.reading())
        : null;
  }

  /** Applies the settings that decide what a row holds. */
  private Applier edit(ElementFinder.Row row, String table, TableSettings own) {
    String element = row.path().element().getLocalPart();
    Location location = Components.location(row.element().first());
    Contexts contexts = new Contexts(types, finder, graph);
    ShapeEditor editor = new ShapeEditor(graph);
    Applier applier = new Applier(table, own, expanded(row, table, own));
    applier.apply(
        "repeated",
        TableSettings::repeated,
        (shape, path) -> editor.repeat(shape, element, location, path, graph::contentIfRepeated));
    applier.apply(
        "context",
        TableSettings::contexts,
        (shape, path) -> appended(shape, contexts.columns(path, row)));
    applier.apply(
        "type",
        TableSettings::types,
        (shape, value) -> editor.retype(shape, element, location, value));
    boolean typed = !SchemaFollower.follows(own, settings);
    for (NotationSettings.Entry entry : Notations.withPath(settings.shared(), own)) {
      applier.apply(
          entry.name(),
          of -> of.notations().entries().contains(entry) ? List.of(entry.text()) : List.of(),
          (shape, text) -> editor.notate(shape, element, location, entry, typed, values::written));
    }
    applier.apply(
        "exclude",
        TableSettings::excludes,
        (shape, path) -> editor.exclude(shape, element, location, path));
    applier.apply(
        "hide", TableSettings::hides, (shape, path) -> editor.hide(shape, element, location, path));
    return applier;
  }

  private Shape expanded(ElementFinder.Row row, String table, TableSettings own) {
    Shape declared = linker.base(row);
    if (!settings.expandAny()) {
      return declared;
    }
    Baseline baseline = baseline(own, table);
    Shape shape =
        new WildcardColumns(graph, types, row.path(), settings.reading().ignoreNamespaces())
            .expand(
                declared,
                samples.rows(row.paths()),
                baseline == null ? List.of() : baseline.columns());
    hasExpanded |= !shape.equals(declared);
    return shape;
  }

  /** Returns a row's shape with the settings applied; it still shares the rest of the graph. */
  private Shape rowShape(ElementFinder.Row row, String table, TableSettings own) {
    String element = row.path().element().getLocalPart();
    Location location = Components.location(row.element().first());
    ShapeEditor editor = new ShapeEditor(graph);
    Applier applier = edit(row, table, own);
    Shape shape =
        appended(
            linker.withoutInnerRows(applier.shape, row.path()),
            MadeUp.trailing(settings, own.row()));
    applier.shape = graph.edited(shape, row.versions().distinct(shape.columns()), shape.excluded());
    applier.apply(
        "rename",
        TableSettings::renames,
        (named, value) -> editor.rename(named, element, location, value));
    for (TableSettings each : List.of(settings.shared(), own)) {
      each.renames()
          .forEach(value -> applier.shape = editor.renameInOtherVersions(applier.shape, value));
    }
    AddedColumns added = new AddedColumns(table, element, location);
    applier.apply(
        "column",
        TableSettings::columns,
        (named, value) -> graph.edited(named, added.add(named, value), named.excluded()));
    return applier.shape;
  }

  private Shape narrowed(
      Shape shape, ElementFinder.Row row, String table, @Nullable Baseline baseline) {
    String message =
        table
            + " would have "
            + shape.columns().size()
            + " top-level columns, more than BigQuery allows. Children that the samples use get"
            + " columns, and the others are kept as XML in _any.";
    findings.add(
        Rule.CHILDREN_AS_XML.finding(
            Components.location(row.element().first()), table, "", message));
    List<Column> columns = Overflow.narrow(shape.columns(), samples.rows(row.paths()), baseline);
    return graph.edited(shape, columns, shape.excluded());
  }

  private Shape appended(Shape shape, List<Column> more) {
    List<Column> columns =
        Stream.concat(shape.columns().stream(), more.stream()).distinct().toList();
    return graph.edited(shape, columns, shape.excluded());
  }

  private @Nullable Baseline baseline(TableSettings own, String table) {
    Path path = own.baseline() != null ? own.baseline() : settings.shared().baseline();
    return path == null
        ? null
        : BaselineFile.find(path, table, settings.directory()).filter(Baseline::ours).orElse(null);
  }

  private void warnOfNarrowing(TableMapping table) {
    for (PlacedColumn placed : PlacedColumn.allOf(table)) {
      if (placed.column().content() instanceof Content.Value value
          && values.isNarrowed(value.type())) {
        findings.add(
            Rule.DECIMAL_NARROWED
                .finding(
                    placed.column().location(),
                    table.name(),
                    placed.path(),
                    table.name()
                        + "."
                        + placed.path()
                        + " is NUMERIC, though the XSD allows more than its 29 digits before the point and 9 after.")
                .advising(
                    "Larger values are rejected, and finer digits are dropped and counted. Leave out --decimal to get BIGNUMERIC, which holds 38 of each, or waive this rule."));
      }
    }
  }

  private final class LinkedShapes implements Linker.Shaper {
    @Override
    public Shape edited(Linker.Wanted table) {
      return edit(table.row(), table.name(), table.own()).shape;
    }

    @Override
    public Shape typed(Linker.Wanted table, Shape edited, @Nullable Baseline baseline) {
      return ColumnBudget.unroll(
          Branch.row(graph, edited, table.row(), samples, baseline, pruning(table.own())),
          settings.maxColumns());
    }
  }

  /** Applies the shared settings and a table's own, and notes those that fail. */
  private final class Applier {
    private final String table;
    private final TableSettings own;
    private Shape shape;

    Applier(String table, TableSettings own, Shape shape) {
      this.table = table;
      this.own = own;
      this.shape = shape;
    }

    void apply(String name, Function<TableSettings, List<String>> valuesOf, Setting setting) {
      Set<String> all = new LinkedHashSet<>(valuesOf.apply(settings.shared()));
      all.addAll(valuesOf.apply(own));
      for (String value : all) {
        String written = name + " " + value;
        try {
          shape = setting.apply(shape, value);
          sharedSuccesses.add(written);
        } catch (BadSetting e) {
          if (valuesOf.apply(own).contains(value)) {
            findings.add(e.toFinding(table, written));
          } else {
            sharedFailures.putIfAbsent(written, e.toFinding(table, written));
          }
        }
      }
    }
  }
}
