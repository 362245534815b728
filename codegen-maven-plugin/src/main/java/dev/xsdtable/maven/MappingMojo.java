package dev.xsdtable.maven;

import dev.xsdtable.maven.internal.Conventions;
import dev.xsdtable.runtime.InputFormat;
import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.settings.MappingSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** The mapping settings, which all goals share. */
@SuppressWarnings("NullAway.Init") // Maven fills in the fields.
abstract class MappingMojo extends ProjectMojo {
  /**
   * The XSD that declares the documents: a file, or <code>classpath:PATH</code> in a dependency. By
   * default it is the only XSD in <code>src/main/xsd</code>.
   */
  @Parameter private @Nullable String xsd;

  /** Further XSDs, for extensions or payloads. Imports and includes need not be listed. */
  @Parameter private List<String> xsds = List.of();

  /** An OASIS catalog that says where imported XSDs are. Nothing is fetched from the network. */
  @Parameter private @Nullable String catalog;

  /**
   * The tables. Each has a <code>name</code> and a <code>row</code>, and may have its own <code>
   * contexts</code>, <code>excludes</code>, <code>types</code>, <code>partitionBy</code>, <code>
   * clusterBy</code>, <code>schema</code> and <code>baseline</code>. With no table and no <code>row
   * </code>, each document is one row.
   */
  @Parameter private List<Table> tables = List.of();

  /** Short for a table with only this row path, such as <code>Root/Orders/Order</code>. */
  @Parameter private @Nullable String row;

  /** The paths, from the root, of header elements and attributes to copy onto each row. */
  @Parameter private List<String> contexts = List.of();

  /** The paths, from the row, of what is left out. */
  @Parameter private List<String> excludes = List.of();

  /** Column types to override, each <code>PATH=TYPE</code> with a path from the row. */
  @Parameter private List<String> types = List.of();

  /** The names that columns are given, each {@code PATH=NAME}. */
  @Parameter private List<String> renames = List.of();

  /**
   * Further top-level columns. {@code NAME[:TYPE]=PATH[|PATH]} copies the first of the values that
   * is present, and {@code NAME:TYPE} is one that your code computes.
   */
  @Parameter private List<String> columns = List.of();

  /**
   * How dates and times are written, each <code>[PATH=]PATTERN</code>, such as <code>dd/MM/yyyy
   * </code>.
   */
  @Parameter private List<String> dateFormats = List.of();

  /** Short for <code>dateFormats</code> with one pattern. */
  @Parameter private @Nullable String dateFormat;

  /**
   * The texts that are NULL, each <code>[PATH=]TEXT</code>; with no path, in every column that is
   * not a STRING.
   */
  @Parameter private List<String> nullValues = List.of();

  /** Short for <code>nullValues</code> with one text. */
  @Parameter private @Nullable String nullValue;

  /** The decimal separators, each <code>[PATH=]CHAR</code>: a comma or a point. */
  @Parameter private List<String> decimalSeparators = List.of();

  /** Short for <code>decimalSeparators</code> with one separator. */
  @Parameter private @Nullable String decimalSeparator;

  /** How a new table is partitioned: <code>COLUMN[:DAY|HOUR|MONTH|YEAR]</code>. */
  @Parameter private @Nullable String partitionBy;

  /** The columns by which a new table is clustered, separated by commas. */
  @Parameter private @Nullable String clusterBy;

  /** The schema JSON of an existing table, whose columns and types are to be followed. */
  @Parameter private @Nullable String schema;

  /**
   * The folder that holds each table's <code>NAME.baseline.json</code>, or one table's baseline
   * file. A live table's schema JSON serves too.
   */
  @Parameter(defaultValue = "src/main/bigquery")
  private String baseline;

  /**
   * XML files like those to be loaded. What they use gets typed columns first, and the goal <code>
   * check</code> fails if one would not load.
   */
  @Parameter private List<String> samples = List.of();

  /** The encoding of the samples, whatever they declare. */
  @Parameter private @Nullable String encoding;

  /** Whether samples that are not well-formed are read, if they have only one reading. */
  @Parameter(defaultValue = "false")
  private boolean repair;

  /** The DTD that stands in for each sample's external one. */
  @Parameter private @Nullable String dtd;

  /** Globs that choose the members of a sample that is an archive. */
  @Parameter private List<String> members = List.of();

  /** The CSV column, JSON member or element of the samples whose text is the XML. */
  @Parameter private @Nullable String xmlIn;

  /** What holds the XML of {@link #xmlIn}: xml, json or csv. */
  @Parameter(defaultValue = "xml")
  private String inputFormat;

  /**
   * Gives columns only to what the samples or the baseline use, and keeps all else in the JSON
   * column {@code _rest}.
   */
  @Parameter(defaultValue = "false")
  private boolean prune;

  /** Fills one table from rows in several namespaces, each read by its own XSD. */
  @Parameter(defaultValue = "false")
  private boolean mergeVersions;

  /** The most columns of a table. Subtrees that do not fit become JSON columns. */
  @Parameter(defaultValue = "2000")
  private int maxColumns;

  /**
   * The type of a decimal whose facets do not prove that it fits NUMERIC: BIGNUMERIC or NUMERIC.
   */
  @Parameter(defaultValue = "BIGNUMERIC")
  private String decimal;

  /** The zone in which a dateTime without one is read, such as <code>Europe/Berlin</code>. */
  @Parameter(defaultValue = "UTC")
  private String timezone;

  /** Makes every column NULLABLE that would be REQUIRED. */
  @Parameter(defaultValue = "false")
  private boolean nullable;

  /** Adds the columns <code>_file</code>, <code>_line</code> and <code>_loaded_at</code>. */
  @Parameter(defaultValue = "false")
  private boolean provenance;

  /**
   * Joins tables whose rows lie inside one another, by the columns <code>_id</code> and <code>
   * _parent_id</code>.
   */
  @Parameter(defaultValue = "false")
  private boolean link;

  /** Like <code>link</code>, with a table for every repeated RECORD under the rows. */
  @Parameter(defaultValue = "false")
  private boolean relational;

  /**
   * What to do with undeclared elements and attributes in a row: <code>reject</code> the record,
   * <code>keep</code> them in the column <code>_unknown</code>, or <code>ignore</code> them.
   */
  @Parameter(defaultValue = "reject")
  private String unknown;

  /** Matches elements and attributes by their local names alone. */
  @Parameter(defaultValue = "false")
  private boolean ignoreNamespaces;

  /** Validates each record against the XSD in full: spelling, patterns, bounds and order. */
  @Parameter(defaultValue = "false")
  private boolean validate;

  /** What stands before an attribute's name in the name of its column. */
  @Parameter private String attributePrefix = "";

  /** The name of the column for an element's own text. */
  @Parameter(defaultValue = "value")
  private String valueTag;

  /** Leaves out all attributes in a row. */
  @Parameter(defaultValue = "false")
  private boolean excludeAttributes;

  /** Reads empty and blank text as NULL in string columns too. */
  @Parameter(defaultValue = "false")
  private boolean emptyAsNull;

  /** Removes the white space round strings. */
  @Parameter(defaultValue = "false")
  private boolean trim;

  final MappingSettings settings() throws IOException {
    return MappingSettings.builder()
        .directory(directory())
        .xsds(allXsds())
        .catalogs(Stream.ofNullable(catalog).map(Path::of).toList())
        .classpath(project.getArtifacts().stream().map(jar -> jar.getFile().toPath()).toList())
        .tables(allTables().stream().map(Table::toSettings).toList())
        .shared(shared().toSettings())
        .samples(Table.filled(samples))
        .prune(prune)
        .mergeVersions(mergeVersions)
        .maxColumns(maxColumns)
        .decimal(choose("decimal", decimal, List.of(ColumnType.NUMERIC, ColumnType.BIGNUMERIC)))
        .nullable(nullable)
        .provenance(provenance)
        .link(link)
        .relational(relational)
        .attributePrefix(attributePrefix)
        .valueTag(valueTag)
        .reading(
            ReadOptions.builder()
                .timezone(zone())
                .unknown(choose("unknown", unknown, List.of(ReadOptions.Unknown.values())))
                .ignoreNamespaces(ignoreNamespaces)
                .validate(validate)
                .excludeAttributes(excludeAttributes)
                .emptyAsNull(emptyAsNull)
                .trim(trim)
                .build())
        .build();
  }

  /** Returns the request that reads the samples. */
  final LoadRequest forSamples() {
    return LoadRequest.builder()
        .encoding(encoding)
        .repair(repair)
        .dtd(dtd == null ? null : directory().resolve(dtd).toString())
        .inputFormat(
            choose(
                "inputFormat",
                inputFormat,
                List.of(InputFormat.XML, InputFormat.JSON, InputFormat.CSV)))
        .xmlIn(xmlIn)
        .members(Table.filled(members).toArray(String[]::new))
        .build();
  }

  private List<String> allXsds() throws IOException {
    List<String> all = Stream.concat(Stream.ofNullable(xsd), Table.filled(xsds).stream()).toList();
    return all.isEmpty() ? List.of(Conventions.soleXsd(directory())) : all;
  }

  private List<Table> allTables() {
    List<Table> all = new ArrayList<>(tables);
    if (row != null) {
      Table table = new Table();
      table.row = row;
      all.add(table);
    }
    return all;
  }

  private Table shared() {
    Table shared = new Table();
    shared.contexts = contexts;
    shared.excludes = excludes;
    shared.types = types;
    shared.renames = renames;
    shared.columns = columns;
    shared.dateFormats = dateFormats;
    shared.dateFormat = dateFormat;
    shared.nullValues = nullValues;
    shared.nullValue = nullValue;
    shared.decimalSeparators = decimalSeparators;
    shared.decimalSeparator = decimalSeparator;
    shared.partitionBy = partitionBy;
    shared.clusterBy = clusterBy;
    shared.schema = schema;
    shared.baseline = baseline;
    return shared;
  }

  private ZoneId zone() {
    try {
      return ZoneId.of(timezone).normalized();
    } catch (DateTimeException e) {
      throw new UsageException(
          "timezone \"" + timezone + "\" is not a zone, such as Europe/Berlin or +02:00", e);
    }
  }

  private static <E extends Enum<E>> E choose(String parameter, String value, List<E> choices) {
    return choices.stream()
        .filter(choice -> choice.name().equalsIgnoreCase(value))
        .findFirst()
        .orElseThrow(
            () -> new UsageException(parameter + " \"" + value + "\" is not one of " + choices));
  }
}
