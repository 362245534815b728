package dev.xsdtable.maven;

import dev.xsdtable.schema.internal.settings.NotationSettings;
import dev.xsdtable.schema.internal.settings.TableSettings;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One {@code <table>} of the configuration, which Maven fills in. */
public final class Table {
  /** The table's name. By default it is the row element's, in snake_case. */
  @Nullable String name;

  /** The row path, such as {@code Root/Orders/Order}. By default the document is one row. */
  @Nullable String row;

  /** The paths, from the root, of header elements and attributes to copy onto each row. */
  List<String> contexts = List.of();

  /** The paths, from the row, of what is left out. */
  List<String> excludes = List.of();

  /** Column types to override, each {@code PATH=TYPE}. */
  List<String> types = List.of();

  /** The names that columns are given, each {@code PATH=NAME}. */
  List<String> renames = List.of();

  /** Further columns: copies, as {@code NAME[:TYPE]=PATH}, or computed, as {@code NAME:TYPE}. */
  List<String> columns = List.of();

  /** How dates and times are written, each {@code [PATH=]PATTERN}. */
  List<String> dateFormats = List.of();

  @Nullable String dateFormat;

  /** The texts that are NULL, each {@code [PATH=]TEXT}. */
  List<String> nullValues = List.of();

  @Nullable String nullValue;

  /** The decimal separators, each {@code [PATH=]CHAR}. */
  List<String> decimalSeparators = List.of();

  @Nullable String decimalSeparator;

  /** How a new table is partitioned: {@code COLUMN[:DAY|HOUR|MONTH|YEAR]}. */
  @Nullable String partitionBy;

  /** The columns by which a new table is clustered, separated by commas. */
  @Nullable String clusterBy;

  /** The schema JSON of an existing table, whose columns and types are to be followed. */
  @Nullable String schema;

  /** The baseline file, or a folder with {@code NAME.baseline.json}. */
  @Nullable String baseline;

  TableSettings toSettings() {
    return TableSettings.builder()
        .name(name)
        .row(row)
        .contexts(filled(contexts))
        .excludes(filled(excludes))
        .types(filled(types))
        .renames(filled(renames))
        .columns(filled(columns))
        .notations(
            new NotationSettings(
                joined(dateFormat, dateFormats),
                joined(nullValue, nullValues),
                joined(decimalSeparator, decimalSeparators)))
        .partitionBy(partitionBy)
        .clusterBy(clusterBy == null ? List.of() : Arrays.asList(clusterBy.split("\\s*,\\s*", -1)))
        .schema(schema == null ? null : Path.of(schema))
        .baseline(baseline == null ? null : Path.of(baseline))
        .build();
  }

  /** Returns a list without the nulls that Maven makes of empty elements. */
  static List<String> filled(List<String> values) {
    return values.stream().filter(Objects::nonNull).toList();
  }

  private static List<String> joined(@Nullable String one, List<String> more) {
    return Stream.concat(Stream.ofNullable(one), filled(more).stream()).toList();
  }
}
