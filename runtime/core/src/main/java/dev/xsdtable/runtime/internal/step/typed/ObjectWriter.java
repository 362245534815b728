package dev.xsdtable.runtime.internal.step.typed;

import dev.xsdtable.runtime.generated.Converter;
import dev.xsdtable.runtime.generated.RecordWriter;
import dev.xsdtable.runtime.internal.row.BadRecordException;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.step.RowFinisher;
import dev.xsdtable.runtime.internal.row.value.BadValueException;
import dev.xsdtable.runtime.internal.row.value.Loss;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.runtime.internal.step.typed.ColumnTree.Slot;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.ReadOptions;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes JAXB objects as rows, through their generated converter. Not thread-safe, and usable again
 * after an exception.
 *
 * @param <R> the class of the row element
 */
public final class ObjectWriter<R> implements RecordWriter {
  private final TableBinding<R> table;
  private final ColumnTree row;
  private final boolean hides;
  private ColumnTree current;
  private RowWriter out = new RowWriter();
  private Notes notes = new Notes();
  private final WrittenNames noNames = new WrittenNames();
  private WrittenNames names = noNames;
  private @Nullable SubtreeWriter subtrees;
  private @Nullable RowFinisher finisher;

  ObjectWriter(TableBinding<R> table) {
    TableMapping mapped = table.table();
    this.table = table;
    this.row =
        new ColumnTree(
            mapped.shape(),
            mapped.name(),
            mapped.isDerived() ? "" : mapped.path().element().getLocalPart(),
            // The settings on reading XML do not change what code gives a derived table.
            mapped.isDerived()
                ? ReadOptions.builder().timezone(table.mapping().options().timezone()).build()
                : table.mapping().options());
    this.current = row;
    this.hides = mapped.shape().hidesAny();
  }

  /**
   * Appends an object's row, without context, provenance and {@code _unknown}, and counts the
   * digits that it loses. Zones are not counted: an object has one whether or not its record had.
   *
   * @throws BadRecordException if the object cannot be a row; part of it may have been appended
   */
  public void write(R object, RowWriter out, Notes notes) {
    int start = out.size();
    write(object, noNames, out, notes);
    if (finisher == null) {
      finisher = new RowFinisher(table.table(), table.mapping().options());
    }
    finisher.finish(out, start, null, notes);
    if (hides) {
      byte[] visible = table.conceal(Arrays.copyOfRange(out.bytes(), start, out.size()));
      out.truncate(start);
      out.writeRaw(visible, 0, visible.length);
    }
  }

  /**
   * Does so for an object that comes from a record, with the names that the record wrote. The
   * caller adds the context, and then finishes the row.
   */
  void write(R object, WrittenNames names, RowWriter out, Notes notes) {
    names.rewind();
    this.names = names;
    this.out = out;
    this.notes = notes;
    current = row;
    table.code().converter().write(object, this);
  }

  @Override
  public void value(String column, @Nullable String value) {
    single(current.slot(column), value);
  }

  @Override
  public void value(String column, @Nullable Number value) {
    single(current.slot(column), value);
  }

  @Override
  public void value(String column, @Nullable Boolean value) {
    single(current.slot(column), value);
  }

  @Override
  public void value(String column, @Nullable Temporal value) {
    single(current.slot(column), value);
  }

  @Override
  public void value(String column, byte @Nullable [] value) {
    single(current.slot(column), value);
  }

  @Override
  public <E extends Enum<E>> void value(
      String column, @Nullable E value, Function<E, String> spelling) {
    single(current.slot(column), value == null ? null : spelling.apply(value));
  }

  private void single(Slot slot, @Nullable Object value) {
    if (value == null && slot.column.source() == Source.ATTRIBUTE) {
      value = slot.column.defaultValue();
    }
    int before = out.size();
    if (value != null && encode(slot, value)) {
      countDigits(slot);
    }
    if (out.size() == before) {
      requireOptional(slot);
    }
  }

  /** Writes one value, and returns whether it lost digits. */
  private boolean encode(Slot slot, Object value) {
    try {
      return slot.encoder().writeObject(out, slot.field, value).hasDigits();
    } catch (BadValueException e) {
      throw slot.fault(e.error());
    }
  }

  private void countDigits(Slot slot) {
    Loss.DIGITS.countIn(notes, slot.subject());
  }

  @Override
  public <E extends Enum<E>> void values(
      String column, List<E> values, Function<E, String> spelling) {
    values(column, values.stream().map(v -> v == null ? null : spelling.apply(v)).toList());
  }

  @Override
  public void values(String column, List<?> values) {
    Slot slot = current.slot(column);
    if (slot.column.content() instanceof Content.Value value && value.type().list()) {
      list(slot, values);
      return;
    }
    requireAny(slot, values);
    for (Object value : values) {
      if (slot.column.content() instanceof Content.Nested) {
        // An item that can be nil stands in a RECORD of its own.
        int mark = out.beginMessage(slot.field);
        if (value != null) {
          single(slot.children().first(), value);
        }
        out.endMessage(mark);
      } else if (item(slot, value)) {
        countDigits(slot);
      }
    }
  }

  /** Writes an {@code xs:list}, which may be empty, and counts as one value. */
  private void list(Slot slot, List<?> items) {
    boolean lostDigits = false;
    for (Object item : items) {
      lostDigits |= item(slot, item);
    }
    if (lostDigits) {
      countDigits(slot);
    }
  }

  private boolean item(Slot slot, @Nullable Object value) {
    int before = out.size();
    boolean lostDigits = value != null && encode(slot, value);
    if (out.size() == before) {
      throw nullItem(slot);
    }
    return lostDigits;
  }

  @Override
  public void presence(String column, @Nullable Object element) {
    Slot slot = current.slot(column);
    if (element == null) {
      requireOptional(slot);
    } else {
      out.writeVarint(slot.field, 1);
    }
  }

  @Override
  public void presences(String column, List<?> elements) {
    Slot slot = current.slot(column);
    requireAny(slot, elements);
    for (Object element : elements) {
      if (element == null) {
        throw nullItem(slot);
      }
      out.writeVarint(slot.field, 1);
    }
  }

  @Override
  public <T> void record(String column, @Nullable T object, Converter<T> converter) {
    Slot slot = current.slot(column);
    if (object == null) {
      requireOptional(slot);
    } else {
      nest(slot, object, converter);
    }
  }

  @Override
  public <T> void records(String column, List<? extends T> objects, Converter<T> converter) {
    Slot slot = current.slot(column);
    requireAny(slot, objects);
    for (T object : objects) {
      if (object != null) {
        nest(slot, object, converter);
      } else if (slot.column.nillable()) {
        out.endMessage(out.beginMessage(slot.field));
      } else {
        throw nullItem(slot);
      }
    }
  }

  private <T> void nest(Slot slot, T object, Converter<T> converter) {
    int mark = out.beginMessage(slot.field);
    current = slot.children();
    converter.write(object, this);
    current = slot.parent();
    out.endMessage(mark);
  }

  @Override
  public <T> void subtree(String column, @Nullable T object, Class<T> declared) {
    subtrees(column, object == null ? List.of() : List.of(object), declared);
  }

  @Override
  public <T> void subtrees(String column, List<? extends T> objects, Class<T> declared) {
    Slot slot = current.slot(column);
    requireAny(slot, objects);
    if (!objects.isEmpty()) {
      subtreeWriter().column(slot, objects, declared, names, out, notes);
    }
  }

  @Override
  public void subtree(Object object) {
    subtreeWriter().row(row, object, names, out, notes);
  }

  private SubtreeWriter subtreeWriter() {
    if (subtrees == null) {
      subtrees = new SubtreeWriter(table);
    }
    return subtrees;
  }

  private static void requireAny(Slot slot, List<?> items) {
    if (items.isEmpty()) {
      requireOptional(slot);
    }
  }

  private static void requireOptional(Slot slot) {
    if (slot.column.required() && !slot.column.hidden()) {
      throw slot.fault("is required, but missing");
    }
  }

  private static BadRecordException nullItem(Slot slot) {
    return slot.fault("an item has no value, and an array cannot hold NULL");
  }
}
