package dev.xsdtable.runtime.internal.row.step;

import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.json.JsonCounts;
import dev.xsdtable.runtime.internal.row.json.JsonText;
import dev.xsdtable.runtime.internal.row.wire.RowReader;
import dev.xsdtable.schema.internal.model.Column;
import dev.xsdtable.schema.internal.model.Content;
import dev.xsdtable.schema.internal.model.Shape;
import dev.xsdtable.schema.internal.model.Source;
import dev.xsdtable.schema.internal.model.TableMapping;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Counts a table's values, and those among them that more samples would give a column. Not
 * thread-safe.
 */
final class ValueCounts {
  /** Where a column's values end up. */
  private enum Fate {
    COLUMN,
    JSON_FOR_WIDTH,
    REST
  }

  private static final Set<Source> FROM_XML =
      EnumSet.of(
          Source.ELEMENT,
          Source.ATTRIBUTE,
          Source.TEXT,
          Source.ANY,
          Source.ANY_ATTRIBUTES,
          Source.INNER_XML,
          Source.CONTEXT_ELEMENT,
          Source.CONTEXT_ATTRIBUTE);

  private static final class Branch {
    final Fate fate;
    final int weight;
    final boolean isJson;
    final Branch @Nullable [] members;

    Branch(Column column, boolean inRest) {
      Content content = column.content();
      boolean tooWide =
          content instanceof Content.Json json && json.reason() == Content.Json.Reason.WIDTH;
      fate = inRest || column.pruned() ? Fate.REST : tooWide ? Fate.JSON_FOR_WIDTH : Fate.COLUMN;
      weight = FROM_XML.contains(column.source()) ? 1 : 0;
      isJson = content instanceof Content.Json;
      members =
          content instanceof Content.Nested nested ? of(nested.shape(), fate == Fate.REST) : null;
    }

    static Branch[] of(Shape shape, boolean inRest) {
      return shape.columns().stream()
          .map(column -> new Branch(column, inRest))
          .toArray(Branch[]::new);
    }

    static boolean anyLacksColumn(Branch[] nodes) {
      return Arrays.stream(nodes)
          .anyMatch(
              node ->
                  node.fate != Fate.COLUMN
                      || (node.members != null && anyLacksColumn(node.members)));
    }
  }

  private final String table;
  private final Branch[] top;
  private long inColumns;
  private long asJson;
  private long inRest;

  // What is known of the row at hand, and how many of its JSON columns have been passed.
  private @Nullable JsonCounts known;
  private int jsonColumns;

  private ValueCounts(String table, Branch[] top) {
    this.table = table;
    this.top = top;
  }

  /** Returns the counts of a table; null if all of its values have a column. */
  static @Nullable ValueCounts of(TableMapping table) {
    Branch[] top = Branch.of(table.shape(), false);
    return Branch.anyLacksColumn(top) ? new ValueCounts(table.name(), top) : null;
  }

  /**
   * Counts a row that still has its pruned columns, and returns whether any of those is there.
   *
   * @param ofJson the counts of its first JSON columns; the others are counted in their text
   */
  boolean add(byte[] row, int start, int end, @Nullable JsonCounts ofJson) {
    known = ofJson;
    jsonColumns = 0;
    return count(top, row, start, end);
  }

  private boolean count(Branch[] nodes, byte[] row, int start, int end) {
    boolean pruned = false;
    for (RowReader in = new RowReader().open(row, start); in.position() < end; ) {
      Branch node = nodes[in.readField() - 1];
      pruned |= node.fate == Fate.REST;
      if (node.members == null && !node.isJson) {
        in.skipValue();
        tally(node, node.weight);
        continue;
      }
      int length = in.readLength();
      int from = in.position();
      in.moveTo(from + length);
      if (node.members != null) {
        pruned |= count(node.members, row, from, from + length);
      } else if (known != null && jsonColumns < known.size()) {
        tally(node, known.get(jsonColumns++));
      } else {
        tally(node, JsonText.countValues(row, from, from + length));
      }
    }
    return pruned;
  }

  private void tally(Branch node, int values) {
    if (node.fate == Fate.COLUMN) {
      inColumns += values;
    } else if (node.fate == Fate.REST) {
      inRest += values;
    } else {
      asJson += values;
    }
  }

  /** Hands over what has been counted, and starts again. */
  void moveTo(Notes notes) {
    note(notes, Notes.Kind.VALUES, inColumns + asJson + inRest);
    note(notes, Notes.Kind.VALUES_AS_JSON, asJson);
    note(notes, Notes.Kind.VALUES_IN_REST, inRest);
    inColumns = 0;
    asJson = 0;
    inRest = 0;
  }

  private void note(Notes notes, Notes.Kind kind, long count) {
    if (count > 0) {
      notes.add(kind, table, count);
    }
  }
}
