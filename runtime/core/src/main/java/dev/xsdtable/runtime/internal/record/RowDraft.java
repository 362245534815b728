package dev.xsdtable.runtime.internal.record;

import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.json.JsonCounts;
import dev.xsdtable.runtime.internal.row.json.JsonOutput;
import dev.xsdtable.runtime.internal.row.json.JsonRenderer;
import dev.xsdtable.runtime.internal.row.value.BadValueException;
import dev.xsdtable.runtime.internal.row.value.Loss;
import dev.xsdtable.runtime.internal.row.value.Remedies;
import dev.xsdtable.runtime.internal.row.value.ValueEncoder;
import dev.xsdtable.runtime.internal.row.value.WhiteSpaces;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Source;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The row that a record is becoming, and the rules for what is empty, nil or absent. Nothing of it
 * counts until it is {@link #deliver}ed.
 */
final class RowDraft {
  /** Where a value stands, relative to the frame that comes with it. */
  enum Holder {
    OWN_TEXT,
    CHILD,
    ATTRIBUTE
  }

  private record Lost(Loss loss, String column) {}

  final RowWriter row = new RowWriter();
  private final List<Lost> losses = new ArrayList<>();
  private final JsonRenderer renderer = new JsonRenderer();
  private final JsonOutput json = new JsonOutput();
  private final JsonCounts jsonCounts = new JsonCounts();
  private final char[] decoded = new char[256];

  RowDraft() {
    row.limitToOneRow();
    json.limitToOneRow();
  }

  void reset() {
    row.reset();
    losses.clear();
    jsonCounts.truncate(0);
  }

  int lossCount() {
    return losses.size();
  }

  int jsonColumnCount() {
    return jsonCounts.size();
  }

  /** Goes back to when the row had this size, and so many losses and JSON columns. */
  void takeBack(int size, int earlierLosses, int earlierJsonColumns) {
    row.truncate(size);
    losses.subList(earlierLosses, losses.size()).clear();
    jsonCounts.truncate(earlierJsonColumns);
  }

  void deliver(RecordConverter.Output out) {
    out.row(row, jsonCounts);
    row.reset(); // An outsize buffer must not wait for the next record.

    if (!losses.isEmpty()) {
      Notes notes = out.notes();
      losses.forEach(lost -> lost.loss().countIn(notes, lost.column()));
    }
  }

  /** Writes the text of an element or attribute that is present. */
  void value(OpenElement frame, Holder place, Slot slot, char[] text, int start, int end) {
    int before = row.size();
    ValueEncoder encoder = slot.encoder();
    if (start < end) {
      encode(frame, place, slot, encoder, text, start, end);
    }
    if (row.size() > before) {
      return;
    }
    if (encoder.meansNull(text, start, end)) {
      nullValue(frame, place, slot, BadValueException.quote(text, start, end));
    } else {
      empty(frame, place, slot, start == end);
    }
  }

  /** Writes such a text from valid UTF-8, and returns whether it lost nothing. */
  boolean value(OpenElement frame, Holder place, Slot slot, byte[] utf8, int start, int end) {
    int length = end - start;
    char[] text = decoded;
    int seen = length > text.length ? -1 : 0;
    for (int i = 0; i < length && i < text.length; i++) {
      seen |= utf8[start + i];
      text[i] = (char) utf8[start + i];
    }
    if (seen < 0) {
      text = new String(utf8, start, length, StandardCharsets.UTF_8).toCharArray();
      length = text.length;
    }
    int lost = losses.size();
    value(frame, place, slot, text, 0, length);
    return losses.size() == lost;
  }

  private void nullValue(OpenElement frame, Holder place, Slot slot, String quoted) {
    if (slot.column.required() && !slot.list && !slot.repeats) {
      throw frame.fault(
          step(place, slot),
          quoted + " stands for NULL, but a value is required" + Remedies.ofMissing(slot.column));
    }
    noValue(frame, step(place, slot), slot, quoted + ", which stands for NULL");
  }

  private void encode(
      OpenElement frame,
      Holder place,
      Slot slot,
      ValueEncoder encoder,
      char[] text,
      int start,
      int end) {
    try {
      Loss loss = encoder.write(row, slot.field(), text, start, end);
      if (loss != Loss.NONE) {
        losses.add(new Lost(loss, frame.subject(slot)));
      }
    } catch (BadValueException e) {
      throw frame.fault(
          step(place, slot),
          encoder.explain(e, new String(text, start, end - start), slot.column.followed()));
    }
  }

  /** Writes text that is not the input's, and so not in its notation. */
  private void encode(OpenElement frame, Holder place, Slot slot, String text) {
    encode(frame, place, slot, slot.encoder().plain(), text.toCharArray(), 0, text.length());
  }

  /** Deals with text that is empty, or was blank and gave nothing. */
  private void empty(OpenElement frame, Holder place, Slot slot, boolean untried) {
    int before = row.size();
    String fallback = defaultFor(frame, place, slot);
    // For a string or a list, only an element with no text at all takes the default.
    boolean textCounts = slot.list || slot.column.type() == ColumnType.STRING;
    if (fallback != null && (!textCounts || (untried && place != Holder.ATTRIBUTE))) {
      encode(frame, place, slot, fallback);
    } else if (untried) {
      encode(frame, place, slot, "");
    }
    if (row.size() == before && fallback != null && slot.isEnumerated()) {
      // Blank under emptyAsNull. Like an empty number, it is no value of its type.
      encode(frame, place, slot, fallback);
    }
    if (row.size() == before) {
      noValue(frame, step(place, slot), slot, "empty");
    }
  }

  private static @Nullable String defaultFor(OpenElement frame, Holder place, Slot slot) {
    Slot element = place == Holder.OWN_TEXT ? frame.slot : null;
    return element != null && element.column.defaultValue() != null
        ? element.column.defaultValue()
        : slot.column.defaultValue();
  }

  /** Accepts a node that is there and gives NULL, if its column can. */
  void noValue(OpenElement frame, String step, Slot slot, String state) {
    if (slot.repeats && slot.column.source() != Source.TEXT) {
      throw frame.fault(step, "is " + state + ", and an array cannot hold NULL");
    }
    if (slot.column.required() && !slot.list) {
      throw frame.fault(
          step, "is " + state + ", but a value is required" + Remedies.ofMissing(slot.column));
    }
  }

  /** Writes the element's own text, which the frame's children may have left no room for. */
  void ownText(OpenElement frame, Slot slot, char[] text, int start, int end) {
    boolean first = slot == frame.slot || frame.see(slot.index);
    if (first && frame.previous == NameTable.START) {
      value(frame, Holder.OWN_TEXT, slot, text, start, end);
    } else if (WhiteSpaces.skip(text, start, end) < end) {
      if (!first && !slot.repeats) {
        throw frame.fault("", "gives the column " + slot.column.name() + " two values");
      }
      value(frame, Holder.OWN_TEXT, slot, text, start, end);
    } else if (first) {
      noValue(frame, "", slot, "empty"); // Indentation between children is no value.
    }
  }

  /**
   * Gives absent attributes their defaults, and rejects the record if a required node is absent.
   */
  void completeColumns(OpenElement frame) {
    for (int word = 0; word < frame.plan.expected.length; word++) {
      for (long bits = frame.missing(word); bits != 0; bits &= bits - 1) {
        absent(frame, frame.plan.slots[word * 64 + Long.numberOfTrailingZeros(bits)]);
      }
    }
  }

  void absent(OpenElement frame, Slot slot) {
    Source source = slot.column.source();
    boolean attribute = source == Source.ATTRIBUTE || source == Source.CONTEXT_ATTRIBUTE;
    String fallback = slot.column.defaultValue();
    if (attribute && fallback != null) {
      attributeDefault(frame, slot, fallback);
    } else if (frame.nil ? slot.column.mode() == Mode.REQUIRED : slot.column.required()) {
      String step =
          source == Source.ANY ? "*" : step(attribute ? Holder.ATTRIBUTE : Holder.CHILD, slot);
      throw frame.fault(step, "is required, but missing" + Remedies.ofMissing(slot.column));
    }
  }

  private void attributeDefault(OpenElement frame, Slot slot, String text) {
    byte[] known = slot.encodedDefault;
    if (known != null) {
      row.writeRaw(known, 0, known.length);
      return;
    }
    int before = row.size();
    int lost = losses.size();
    encode(frame, Holder.ATTRIBUTE, slot, text);
    if (row.size() == before) {
      empty(frame, Holder.ATTRIBUTE, slot, false);
    }
    if (losses.size() == lost) {
      slot.encodedDefault = Arrays.copyOfRange(row.bytes(), before, row.size());
    }
  }

  /** Writes text that the loader made, such as XML or a column's name. */
  void madeUp(OpenElement frame, Slot slot, String text) {
    byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
    madeUp(frame, slot, utf8, 0, utf8.length);
  }

  void madeUp(OpenElement frame, Slot slot, byte[] utf8, int start, int end) {
    if (slot.column.content() instanceof Content.Value value
        && value.type().parameters().maxLength() > 0) {
      encode(
          frame,
          Holder.OWN_TEXT,
          slot,
          new String(utf8, start, end - start, StandardCharsets.UTF_8));
    } else {
      row.writeBytes(slot.field(), utf8, start, end - start);
    }
  }

  /** Adds a child's column to {@code _order}. */
  void order(Slot order, Slot child) {
    row.writeBytes(order.field(), child.name);
  }

  /** Writes a JSON object whose members are strings, or lists of them. */
  void jsonObject(Slot slot, Map<String, ?> members) {
    json.reset();
    json.writeStrings(members);
    row.writeBytes(slot.field(), json.bytes(), 0, json.size());
  }

  /** Replaces the frame's open message by its JSON text. */
  void endAsJson(OpenElement frame, Slot slot) {
    json.reset();
    try {
      jsonCounts.add(
          renderer.render(
              frame.plan.shape, row.bytes(), frame.mark, row.size() - frame.mark, json));
    } catch (BadValueException e) {
      throw frame.fault("", e.error());
    }
    row.truncate(frame.start);
    row.writeBytes(slot.field(), json.bytes(), 0, json.size());
  }

  private static String step(Holder place, Slot slot) {
    return switch (place) {
      case OWN_TEXT -> "";
      case CHILD -> slot.xmlName();
      case ATTRIBUTE -> "@" + slot.xmlName();
    };
  }
}
