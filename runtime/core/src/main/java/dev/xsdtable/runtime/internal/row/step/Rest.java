package dev.xsdtable.runtime.internal.row.step;

import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.json.JsonText;
import dev.xsdtable.runtime.internal.row.json.RowJson;
import dev.xsdtable.runtime.internal.row.value.JsonSyntax;
import dev.xsdtable.runtime.internal.row.wire.RowReader;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.TableSchema;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Shape;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Moves the pruned columns of a row, at any depth, into its {@code _rest}. An item of an array has
 * the same position in both. Not thread-safe.
 */
final class Rest {
  /** A row or a RECORD. */
  private static final class Level {
    /** The fields after this one are pruned. */
    final int lastKept;

    /** By field, for the RECORDs that the table has. */
    final @Nullable Level[] below;

    Level(Shape shape) {
      List<Column> kept = shape.kept();
      lastKept = kept.size();
      below = new Level[lastKept + 1];
      for (int i = 0; i < lastKept; i++) {
        if (kept.get(i).content() instanceof Content.Nested nested) {
          below[i + 1] = new Level(nested.shape());
        }
      }
    }
  }

  private final int field;
  private final Level top;
  private final RowJson json;
  private final RowWriter kept = new RowWriter();
  private final RowWriter pruned = new RowWriter();

  Rest(Shape row, int field) {
    this.field = field;
    this.top = new Level(row);
    this.json = new RowJson(new TableSchema(allFields(row)));
  }

  private static List<Field> allFields(Shape shape) {
    List<Field> fields = new ArrayList<>();
    for (Column column : shape.columns()) {
      List<Field> members =
          column.content() instanceof Content.Nested nested ? allFields(nested.shape()) : List.of();
      fields.add(
          Field.of(column.name(), column.type(), column.mode(), members.toArray(Field[]::new)));
    }
    return fields;
  }

  /** Rewrites the last row of a writer. */
  void gather(RowWriter rows, int start) {
    kept.reset();
    pruned.reset();
    split(top, rows.bytes(), start, rows.size());
    byte[] text = json.toJson(pruned.bytes(), 0, pruned.size()).getBytes(StandardCharsets.UTF_8);
    if (JsonText.isTooDeep(text)) {
      throw new BadRecordException("_rest", JsonSyntax.tooDeep().error());
    }
    rows.truncate(start);
    rows.writeRaw(kept.bytes(), 0, kept.size());
    rows.writeBytes(field, text);
  }

  private void split(Level level, byte[] row, int start, int end) {
    BitSet mixed = withPruned(level, row, start, end);
    for (RowReader in = new RowReader().open(row, start); in.position() < end; ) {
      int tag = in.position();
      int number = in.readField();
      if (mixed.get(number) && number <= level.lastKept) {
        int length = in.readLength();
        int keptMark = kept.beginMessage(number);
        int prunedMark = pruned.beginMessage(number);
        split(
            Objects.requireNonNull(level.below[number]),
            row,
            in.position(),
            in.position() + length);
        kept.endMessage(keptMark);
        pruned.endMessage(prunedMark);
        in.moveTo(in.position() + length);
      } else {
        in.skipValue();
        (number > level.lastKept ? pruned : kept).writeRaw(row, tag, in.position() - tag);
      }
    }
  }

  /** Returns the fields of a message that are pruned, or hold a field that is. */
  private static BitSet withPruned(Level level, byte[] row, int start, int end) {
    BitSet fields = new BitSet();
    for (RowReader in = new RowReader().open(row, start); in.position() < end; in.skipValue()) {
      int number = in.readField();
      Level below = number > level.lastKept ? null : level.below[number];
      if (number > level.lastKept) {
        fields.set(number);
      } else if (below != null && !fields.get(number)) {
        int value = in.position();
        int length = in.readLength();
        fields.set(
            number, !withPruned(below, row, in.position(), in.position() + length).isEmpty());
        in.moveTo(value);
      }
    }
    return fields;
  }
}
