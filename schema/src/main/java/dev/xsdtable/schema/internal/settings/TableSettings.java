package dev.xsdtable.schema.internal.settings;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One table's settings, as the user wrote them.
 *
 * @param name the table's name; by default the row element's in snake_case
 * @param row the row path; with none, the document is one row
 * @param contexts the paths, from the root, of what is copied onto each row
 * @param excludes the paths, from the row, of what is left out
 * @param types the overrides, each {@code PATH=TYPE}
 * @param renames the names that columns are given, each {@code PATH=NAME}
 * @param columns further columns, each {@code NAME[:TYPE]=PATH[|PATH]...} or {@code NAME:TYPE}
 * @param notations how the values are written
 * @param partitionBy {@code COLUMN[:UNIT]}
 * @param clusterBy the columns by which a new table is clustered
 * @param schema an existing table's schema, to follow
 * @param baseline a baseline file, or a folder that may hold {@code TABLE.baseline.json}
 */
public record TableSettings(
    @Nullable String name,
    @Nullable String row,
    List<String> contexts,
    List<String> excludes,
    List<String> types,
    List<String> renames,
    List<String> columns,
    NotationSettings notations,
    @Nullable String partitionBy,
    List<String> clusterBy,
    @Nullable Path schema,
    @Nullable Path baseline) {

  /** Nothing set. */
  public static final TableSettings NONE = builder().build();

  /** Returns a builder that holds the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a builder that holds these values. */
  public Builder toBuilder() {
    return builder()
        .name(name)
        .row(row)
        .contexts(contexts)
        .excludes(excludes)
        .types(types)
        .renames(renames)
        .columns(columns)
        .notations(notations)
        .partitionBy(partitionBy)
        .clusterBy(clusterBy)
        .schema(schema)
        .baseline(baseline);
  }

  /** Builds {@link TableSettings}. */
  public static final class Builder {
    private @Nullable String name;
    private @Nullable String row;
    private List<String> contexts = List.of();
    private List<String> excludes = List.of();
    private List<String> types = List.of();
    private List<String> renames = List.of();
    private List<String> columns = List.of();
    private NotationSettings notations = NotationSettings.NONE;
    private @Nullable String partitionBy;
    private List<String> clusterBy = List.of();
    private @Nullable Path schema;
    private @Nullable Path baseline;

    private Builder() {}

    public Builder name(@Nullable String name) {
      this.name = name;
      return this;
    }

    public Builder row(@Nullable String row) {
      this.row = row;
      return this;
    }

    public Builder contexts(List<String> contexts) {
      this.contexts = List.copyOf(contexts);
      return this;
    }

    public Builder excludes(List<String> excludes) {
      this.excludes = List.copyOf(excludes);
      return this;
    }

    public Builder types(List<String> types) {
      this.types = List.copyOf(types);
      return this;
    }

    public Builder renames(List<String> renames) {
      this.renames = List.copyOf(renames);
      return this;
    }

    public Builder columns(List<String> columns) {
      this.columns = List.copyOf(columns);
      return this;
    }

    public Builder notations(NotationSettings notations) {
      this.notations = notations;
      return this;
    }

    public Builder partitionBy(@Nullable String partitionBy) {
      this.partitionBy = partitionBy;
      return this;
    }

    public Builder clusterBy(List<String> clusterBy) {
      this.clusterBy = List.copyOf(clusterBy);
      return this;
    }

    public Builder schema(@Nullable Path schema) {
      this.schema = schema;
      return this;
    }

    public Builder baseline(@Nullable Path baseline) {
      this.baseline = baseline;
      return this;
    }

    public TableSettings build() {
      return new TableSettings(
          name,
          row,
          contexts,
          excludes,
          types,
          renames,
          columns,
          notations,
          partitionBy,
          clusterBy,
          schema,
          baseline);
    }
  }
}
