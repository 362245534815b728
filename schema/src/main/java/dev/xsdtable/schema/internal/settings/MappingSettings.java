package dev.xsdtable.schema.internal.settings;

import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.internal.model.ReadOptions;
import java.nio.file.Path;
import java.util.List;

/**
 * All that decides a mapping, from the command line or the plugin.
 *
 * @param xsds the XSDs: each a file, or {@code classpath:PATH} in a dependency. The first declares
 *     the documents.
 * @param catalogs OASIS catalogs
 * @param classpath jars and folders in which XSDs are looked for
 * @param directory the folder against which files are resolved, and shown in messages
 * @param tables the tables; with none, the document is one row
 * @param shared settings for every table in which they name something; each must do so in one at
 *     least
 * @param samples the files, folders or globs whose content gets typed columns first
 * @param prune whether nothing else gets a column, unless the XSD requires it or a baseline has it
 * @param maxColumns the most columns of a table, RECORDs included
 * @param decimal the type of a decimal whose facets do not prove that it fits NUMERIC
 * @param nullable whether no column is REQUIRED
 * @param provenance whether rows get {@code _file}, {@code _line} and {@code _loaded_at}
 * @param link whether tables whose rows lie inside one another get keys to join by
 * @param relational whether, beyond that, each repeated RECORD becomes a table
 * @param mergeVersions whether rows that stand in several namespaces fill one table
 * @param attributePrefix what stands before an attribute's name in its column's
 * @param valueTag the name of the column for an element's own text
 * @param reading the settings that also act at run time
 */
public record MappingSettings(
    List<String> xsds,
    List<Path> catalogs,
    List<Path> classpath,
    Path directory,
    List<TableSettings> tables,
    TableSettings shared,
    List<String> samples,
    boolean prune,
    int maxColumns,
    ColumnType decimal,
    boolean nullable,
    boolean provenance,
    boolean link,
    boolean relational,
    boolean mergeVersions,
    String attributePrefix,
    String valueTag,
    ReadOptions reading) {

  /** Returns whether the tables get keys. */
  public boolean isLinked() {
    return link || relational;
  }

  /** Returns a builder that holds the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a builder that holds these values. */
  public Builder toBuilder() {
    return builder()
        .xsds(xsds)
        .catalogs(catalogs)
        .classpath(classpath)
        .directory(directory)
        .tables(tables)
        .shared(shared)
        .samples(samples)
        .prune(prune)
        .maxColumns(maxColumns)
        .decimal(decimal)
        .nullable(nullable)
        .provenance(provenance)
        .link(link)
        .relational(relational)
        .mergeVersions(mergeVersions)
        .attributePrefix(attributePrefix)
        .valueTag(valueTag)
        .reading(reading);
  }

  /** Builds {@link MappingSettings}. */
  public static final class Builder {
    private List<String> xsds = List.of();
    private List<Path> catalogs = List.of();
    private List<Path> classpath = List.of();
    private Path directory = Path.of("");
    private List<TableSettings> tables = List.of();
    private TableSettings shared = TableSettings.NONE;
    private List<String> samples = List.of();
    private boolean prune;
    private int maxColumns = 2000;
    private ColumnType decimal = ColumnType.BIGNUMERIC;
    private boolean nullable;
    private boolean provenance;
    private boolean link;
    private boolean relational;
    private boolean mergeVersions;
    private String attributePrefix = "";
    private String valueTag = "value";
    private ReadOptions reading = ReadOptions.DEFAULT;

    private Builder() {}

    public Builder xsds(List<String> xsds) {
      this.xsds = List.copyOf(xsds);
      return this;
    }

    public Builder catalogs(List<Path> catalogs) {
      this.catalogs = List.copyOf(catalogs);
      return this;
    }

    public Builder classpath(List<Path> classpath) {
      this.classpath = List.copyOf(classpath);
      return this;
    }

    public Builder directory(Path directory) {
      this.directory = directory;
      return this;
    }

    public Builder tables(List<TableSettings> tables) {
      this.tables = List.copyOf(tables);
      return this;
    }

    public Builder shared(TableSettings shared) {
      this.shared = shared;
      return this;
    }

    public Builder samples(List<String> samples) {
      this.samples = List.copyOf(samples);
      return this;
    }

    public Builder prune(boolean prune) {
      this.prune = prune;
      return this;
    }

    public Builder maxColumns(int maxColumns) {
      this.maxColumns = maxColumns;
      return this;
    }

    public Builder decimal(ColumnType decimal) {
      this.decimal = decimal;
      return this;
    }

    public Builder nullable(boolean nullable) {
      this.nullable = nullable;
      return this;
    }

    public Builder provenance(boolean provenance) {
      this.provenance = provenance;
      return this;
    }

    public Builder link(boolean link) {
      this.link = link;
      return this;
    }

    public Builder relational(boolean relational) {
      this.relational = relational;
      return this;
    }

    public Builder mergeVersions(boolean mergeVersions) {
      this.mergeVersions = mergeVersions;
      return this;
    }

    public Builder attributePrefix(String attributePrefix) {
      this.attributePrefix = attributePrefix;
      return this;
    }

    public Builder valueTag(String valueTag) {
      this.valueTag = valueTag;
      return this;
    }

    public Builder reading(ReadOptions reading) {
      this.reading = reading;
      return this;
    }

    public MappingSettings build() {
      return new MappingSettings(
          xsds,
          catalogs,
          classpath,
          directory,
          tables,
          shared,
          samples,
          prune,
          maxColumns,
          decimal,
          nullable,
          provenance,
          link,
          relational,
          mergeVersions,
          attributePrefix,
          valueTag,
          reading);
    }
  }
}
