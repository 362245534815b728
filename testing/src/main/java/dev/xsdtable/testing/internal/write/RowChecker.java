package dev.xsdtable.testing.internal.write;

import com.google.cloud.bigquery.storage.v1.ProtoRows;
import com.google.cloud.bigquery.storage.v1.RowError;
import com.google.protobuf.ByteString;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import dev.xsdtable.testing.internal.Environment;
import dev.xsdtable.testing.internal.bigquery.Layout;
import dev.xsdtable.testing.internal.bigquery.Table;
import dev.xsdtable.testing.internal.rows.BadDescriptor;
import dev.xsdtable.testing.internal.rows.BadRow;
import dev.xsdtable.testing.internal.rows.Column;
import dev.xsdtable.testing.internal.rows.Defaults;
import dev.xsdtable.testing.internal.rows.ProtoRowReader;
import dev.xsdtable.testing.internal.rows.Rows;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Checks the rows of appends that share a descriptor and a table schema. Not thread-safe. */
final class RowChecker {
  static final String OUTSIDE_WINDOW = "is outside the allowed bounds";

  private final Environment environment;
  private final Table table;
  private final DescriptorProto descriptor;
  private final List<Column> columns;
  private final Set<String> unsetToDefault;
  private final ProtoRowReader reader;
  private LocalDate earliest = LocalDate.MIN;
  private LocalDate latest = LocalDate.MAX;

  /**
   * Throws {@link BadDescriptor} if the descriptor does not suit the schema noticed by now.
   *
   * @param unsetToDefault the keys of the columns that take their defaults where a row leaves their
   *     fields unset
   */
  RowChecker(
      Environment environment,
      Table table,
      DescriptorProto descriptor,
      Set<String> unsetToDefault) {
    this.unsetToDefault = unsetToDefault;
    this.environment = environment;
    this.table = table;
    this.descriptor = descriptor;
    this.columns = table.noticedColumns();
    this.reader =
        new ProtoRowReader(
            descriptor,
            columns.stream()
                .map(
                    column ->
                        unsetToDefault.contains(Column.key(column.name()))
                            ? column.optional()
                            : column)
                .toList(),
            table.layout().column(),
            this::checkWindow);
  }

  boolean isCurrent(Table target, DescriptorProto sent, Set<String> toDefault) {
    return table.equals(target)
        && unsetToDefault.equals(toDefault)
        && descriptor.equals(sent)
        && columns.equals(table.noticedColumns());
  }

  List<Column> columns() {
    return columns;
  }

  /** Returns the errors of the first bad rows, as many as one answer holds. */
  List<RowError> errors(ProtoRows rows) {
    LocalDate today = LocalDate.ofInstant(environment.now(), ZoneOffset.UTC);
    earliest = today.minusYears(10);
    latest = today.plusYears(1);
    Predicate<Map<String, Object>> rejected = environment.faults().rejectedRows().orElse(null);
    int limit = environment.limits().rowErrorsPerReply();
    List<RowError> errors = new ArrayList<>();
    for (int i = 0; i < rows.getSerializedRowsCount() && errors.size() < limit; i++) {
      ByteString row = rows.getSerializedRows(i);
      try {
        reader.check(row);
        if (rejected != null && rejected.test(Rows.complete(columns, reader.read(row)))) {
          throw new BadRow("The row was rejected by an injected fault.");
        }
      } catch (BadRow e) {
        errors.add(
            RowError.newBuilder()
                .setIndex(i)
                .setCode(RowError.RowErrorCode.FIELDS_ERROR)
                .setMessage(e.getMessage())
                .build());
      }
    }
    return errors;
  }

  /** Returns checked rows in the form in which a stream holds them. */
  Rows store(ProtoRows rows) {
    return environment.limits().keepRows()
        ? defaults().applyTo(reader.keep(rows))
        : Rows.counted(rows.getSerializedRowsCount());
  }

  private Defaults defaults() {
    return new Defaults(
        columns.stream()
            .filter(
                column ->
                    column.hasDefault()
                        && (unsetToDefault.contains(Column.key(column.name()))
                            || reader.omitted().contains(column)))
            .toList(),
        environment.now());
  }

  private void checkWindow(Object value) {
    LocalDate date = Layout.inUtc(value).toLocalDate();
    if (date.isBefore(earliest) || date.isAfter(latest)) {
      throw new BadRow(
          "Value %s for field %s of the destination table %s %s. You can only stream to date range within 10 years in the past and 1 year in the future relative to the current date."
              .formatted(value, table.layout().column(), table.name(), OUTSIDE_WINDOW));
    }
  }
}
