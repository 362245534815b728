package dev.xsdtable.runtime.duckdb.internal;

import dev.xsdtable.runtime.internal.destination.UniqueNames;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.check.Rule;
import dev.xsdtable.schema.internal.model.Location;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of the user's tables in a DuckDB file: its columns and its identity. */
final class DuckDbTable {
  private static final String THIS_TABLE =
      " WHERE database_name = current_database() AND schema_name = 'main' AND lower(table_name) = lower(?)";
  private static final Pattern MARK = Pattern.compile("\\[xsdtable ([0-9a-z-]+)]");

  private final DuckDbFile file;
  private final TableSpec spec;

  DuckDbTable(DuckDbFile file, TableSpec table) {
    this.file = file;
    this.spec =
        withColumns(table, table.schema().fields().stream().map(DuckDbTypes::asStored).toList());
  }

  /** Returns the name for SQL. */
  String sql() {
    return "main." + DuckDbTypes.quote(spec.name());
  }

  /** Returns the table as DuckDB would hold it. */
  TableSpec spec() {
    return spec;
  }

  /** Returns the table as it is, if it exists. */
  Optional<TableSpec> live() throws SQLException {
    List<Field> fields =
        file
            .query(
                "SELECT column_name, data_type, is_nullable FROM duckdb_columns()"
                    + THIS_TABLE
                    + " ORDER BY column_index",
                spec.name())
            .stream()
            .map(row -> DuckDbTypes.parse(row.get(0), row.get(1), row.get(2).equals("false")))
            .toList();
    refuseForeignTypes(spec.name(), spec.schema().fields(), fields);
    return fields.isEmpty() ? Optional.empty() : Optional.of(withColumns(spec, fields));
  }

  private static void refuseForeignTypes(String path, List<Field> ours, List<Field> live) {
    for (Field field : ours) {
      named(live, field.name())
          .ifPresent(
              there -> {
                String column = path + "." + there.name();
                if (there.type() == ColumnType.RANGE) {
                  throw new FailureException(
                      Rule.COLUMN_TYPE_CHANGED
                          .finding(
                              Location.NONE,
                              "",
                              "",
                              column
                                  + " is "
                                  + there.description()
                                  + " and would become "
                                  + DuckDbTypes.type(field)
                                  + ". Alter the column, or load into a new table.")
                          .toString());
                }
                refuseForeignTypes(column, field.fields(), there.fields());
              });
    }
  }

  void create() throws SQLException {
    file.execute("CREATE TABLE " + sql() + " " + DuckDbTypes.columns(spec.schema().fields()));
    for (Field field : spec.schema().fields()) {
      if (!field.description().isEmpty()) {
        file.execute(
            "COMMENT ON COLUMN "
                + sql()
                + "."
                + DuckDbTypes.quote(field.name())
                + " IS "
                + DuckDbTypes.literal(field.description()));
      }
    }
    mark(spec.description(), UniqueNames.next());
  }

  /** Adds and relaxes columns, to get from the live schema to the merged one. */
  void alter(List<Field> live, List<Field> merged) throws SQLException {
    alter("", live, merged);
  }

  private void alter(String parent, List<Field> live, List<Field> merged) throws SQLException {
    for (Field field : merged) {
      String column = parent + DuckDbTypes.quote(field.name());
      Field there = named(live, field.name()).orElse(null);
      if (there == null) {
        file.execute(
            "ALTER TABLE " + sql() + " ADD COLUMN " + column + " " + DuckDbTypes.type(field));
        continue;
      }
      if (there.mode() == Mode.REQUIRED && field.mode() == Mode.NULLABLE) {
        file.execute("ALTER TABLE " + sql() + " ALTER COLUMN " + column + " DROP NOT NULL");
      }
      alter(
          column + (field.mode() == Mode.REPEATED ? ".element." : "."),
          there.fields(),
          field.fields());
    }
  }

  /**
   * Returns the identity, which stands in the table's comment and so goes when the table is
   * dropped. A table that has lost the mark but has rows was edited or rewritten by its user, and
   * keeps its last identity: a new one would load its files twice.
   */
  String identity() throws SQLException {
    String comment = comment().orElse(null);
    if (comment == null) {
      return "dropped";
    }
    Matcher mark = MARK.matcher(comment);
    if (mark.find()) {
      return mark.group(1);
    }
    Optional<String> last =
        file.first(
            "SELECT identity FROM "
                + DuckDbFile.OURS
                + ".identities WHERE table_name = lower(?) AND EXISTS (FROM "
                + sql()
                + ")",
            spec.name());
    String identity = last.orElseGet(UniqueNames::next);
    mark(comment, identity);
    return identity;
  }

  /** Empties the table, which makes it another one to the bookmarks. */
  void clear() throws SQLException {
    file.execute("DELETE FROM " + sql());
    mark(MARK.matcher(comment().orElse("")).replaceAll(""), UniqueNames.next());
  }

  private Optional<String> comment() throws SQLException {
    return file.first("SELECT comment FROM duckdb_tables()" + THIS_TABLE, spec.name());
  }

  private void mark(String comment, String identity) throws SQLException {
    file.execute(
        "COMMENT ON TABLE "
            + sql()
            + " IS "
            + DuckDbTypes.literal((comment.strip() + " [xsdtable " + identity + "]").strip()));
    file.execute(
        "DELETE FROM " + DuckDbFile.OURS + ".identities WHERE table_name = lower(?)", spec.name());
    file.execute(
        "INSERT INTO " + DuckDbFile.OURS + ".identities VALUES (lower(?), ?)",
        spec.name(),
        identity);
  }

  private static Optional<Field> named(List<Field> fields, String name) {
    return fields.stream().filter(field -> field.name().equalsIgnoreCase(name)).findFirst();
  }

  /** DuckDB neither partitions nor clusters. */
  private static TableSpec withColumns(TableSpec table, List<Field> fields) {
    return new TableSpec(
        table.name(),
        table.description(),
        new TableSchema(fields),
        null,
        List.of(),
        table.locations());
  }
}
