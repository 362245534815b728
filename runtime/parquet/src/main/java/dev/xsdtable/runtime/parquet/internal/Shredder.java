package dev.xsdtable.runtime.parquet.internal;

import dev.xsdtable.runtime.internal.row.wire.CivilTime;
import dev.xsdtable.runtime.internal.row.wire.RowReader;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.io.api.Binary;

/**
 * Splits rows into columns, and gives each value its repetition and definition levels. It reads the
 * row format itself, and makes no objects of records or strings. Not thread-safe.
 */
final class Shredder {
  private static final LocalDateTime EPOCH = LocalDateTime.of(1970, 1, 1, 0, 0);

  private final RowReader in = new RowReader();
  private final Column[] columns;

  Shredder(ParquetSchema schema, ColumnWriteStore store) {
    Iterator<ColumnDescriptor> leaves = schema.type().getColumns().iterator();
    columns = columns(schema.fields(), 0, 0, () -> store.getColumnWriter(leaves.next()));
  }

  private Column[] columns(
      List<Field> fields, int repetition, int definition, Supplier<ColumnWriter> nextLeaf) {
    Column[] made = new Column[fields.size()];
    for (int i = 0; i < made.length; i++) {
      made[i] = new Column(fields.get(i), repetition, definition, nextLeaf);
    }
    return made;
  }

  /** Writes one row. */
  void write(byte[] bytes, int start, int end) {
    in.open(bytes, start);
    writeRecord(columns, end, 0, 0);
  }

  /** A row's fields may come in any order, so they are all found before any is written. */
  private void writeRecord(Column[] fields, int end, int repetition, int definition) {
    while (in.position() < end) {
      fields[in.readField() - 1].found(in.position());
      in.skipValue();
    }
    for (Column field : fields) {
      field.write(repetition, definition);
    }
  }

  private final class Column {
    private final Field field;
    private final int itemRepetition;
    private final int valueDefinition;
    private final Column[] children;

    /** Its own writer, or those of all the columns below a RECORD. */
    private final ColumnWriter[] leaves;

    /** Where its values are in the current record. */
    private int[] positions = new int[1];

    private int count;

    Column(Field field, int repetition, int definition, Supplier<ColumnWriter> nextLeaf) {
      this.field = field;
      itemRepetition = repetition + (field.mode() == Mode.REPEATED ? 1 : 0);
      valueDefinition = definition + (field.mode() == Mode.REQUIRED ? 0 : 1);
      children = columns(field.fields(), itemRepetition, valueDefinition, nextLeaf);
      leaves =
          children.length == 0
              ? new ColumnWriter[] {nextLeaf.get()}
              : Arrays.stream(children)
                  .flatMap(child -> Arrays.stream(child.leaves))
                  .toArray(ColumnWriter[]::new);
    }

    void found(int position) {
      if (field.mode() != Mode.REPEATED) {
        count = 0;
      } else if (count == positions.length) {
        positions = Arrays.copyOf(positions, 2 * count);
      }
      positions[count++] = position;
    }

    /** Writes what was found, given the levels of the record around it. */
    void write(int repetition, int definition) {
      if (count == 0) {
        if (field.mode() == Mode.REQUIRED) {
          throw new IllegalStateException("A row lacks the REQUIRED column " + field.name());
        }
        for (ColumnWriter leaf : leaves) {
          leaf.writeNull(repetition, definition);
        }
      }
      for (int i = 0; i < count; i++) {
        in.moveTo(positions[i]);
        writeValue(leaves[0], i == 0 ? repetition : itemRepetition, valueDefinition);
      }
      count = 0;
    }

    private void writeValue(ColumnWriter out, int r, int d) {
      switch (field.type()) {
        case BOOL -> out.write(in.readVarint() != 0, r, d);
        case INT64, TIMESTAMP -> out.write(in.readVarint(), r, d);
        case FLOAT64 -> out.write(in.readDouble(), r, d);
        case DATE -> out.write((int) in.readVarint(), r, d);
        case TIME -> out.write(CivilTime.time(in.readVarint()).toNanoOfDay() / 1000, r, d);
        case DATETIME -> out.write(micros(CivilTime.dateTime(in.readVarint())), r, d);
        default -> writeDelimited(out, in.readLength(), r, d);
      }
    }

    private void writeDelimited(ColumnWriter out, int length, int r, int d) {
      switch (field.type()) {
        case RECORD -> writeRecord(children, in.position() + length, r, d);
        case NUMERIC -> out.write(decimal(in.peekWord(1, length), in.peekWord(0, length)), r, d);
        case BIGNUMERIC -> {
          BigInteger digits = BigNumerics.narrowed(in, length).unscaledValue();
          out.write(decimal(digits.shiftRight(Long.SIZE).longValue(), digits.longValue()), r, d);
        }
        default -> out.write(Binary.fromConstantByteArray(in.bytes(), in.position(), length), r, d);
      }
    }
  }

  private static long micros(LocalDateTime time) {
    return ChronoUnit.MICROS.between(EPOCH, time);
  }

  private static Binary decimal(long high, long low) {
    return Binary.fromConstantByteArray(
        ByteBuffer.allocate(ParquetSchema.DECIMAL_BYTES).putLong(high).putLong(low).array());
  }
}
