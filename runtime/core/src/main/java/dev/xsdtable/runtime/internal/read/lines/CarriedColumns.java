package dev.xsdtable.runtime.internal.read.lines;

import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TableSchema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The columns that pass around user code: context, provenance and {@code _unknown}. They are copied
 * from the record's own row into each row that comes of it, whatever that row says.
 */
public final class CarriedColumns {
  private final TableSchema target;
  private final Map<Integer, Integer> targetOfSource = new HashMap<>();

  /** Carries those of the named columns that both schemas have, with one type. */
  public CarriedColumns(TableSchema source, Set<String> names, TableSchema target) {
    this.target = target;
    for (int from = 0; from < source.fields().size(); from++) {
      Field field = source.fields().get(from);
      for (int to = 0; to < target.fields().size(); to++) {
        if (names.contains(field.name()) && sameBytes(field, target.fields().get(to))) {
          targetOfSource.put(from + 1, to + 1);
        }
      }
    }
  }

  private static boolean sameBytes(Field a, Field b) {
    return a.name().equalsIgnoreCase(b.name())
        && a.type() == b.type()
        && (a.mode() == Mode.REPEATED) == (b.mode() == Mode.REPEATED)
        && a.parameters().equals(b.parameters())
        && a.fields().size() == b.fields().size()
        && IntStream.range(0, a.fields().size())
            .allMatch(i -> sameBytes(a.fields().get(i), b.fields().get(i)));
  }

  /** Returns the schema that user code must meet: the target's, with no carried column REQUIRED. */
  TableSchema resultSchema() {
    List<Field> fields = new ArrayList<>(target.fields());
    for (int number : targetOfSource.values()) {
      Field field = fields.get(number - 1);
      if (field.mode() == Mode.REQUIRED) {
        fields.set(
            number - 1,
            new Field(
                field.name(),
                field.type(),
                Mode.NULLABLE,
                field.description(),
                field.fields(),
                field.parameters()));
      }
    }
    return new TableSchema(fields);
  }

  /**
   * Writes a row of the target: a result without its carried columns, then those of the source row.
   */
  void merge(byte[] result, int offset, int length, byte[] sourceRow, RowWriter out) {
    if (targetOfSource.isEmpty()) {
      out.writeRaw(result, offset, length);
      return;
    }
    out.copyFields(
        result, offset, offset + length, field -> targetOfSource.containsValue(field) ? 0 : field);
    out.copyFields(sourceRow, 0, sourceRow.length, field -> targetOfSource.getOrDefault(field, 0));
  }
}
