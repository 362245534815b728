package dev.xsdtable.runtime.internal.read;

import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.RowBatch;
import dev.xsdtable.runtime.internal.row.json.RowJson;
import dev.xsdtable.schema.internal.model.Mapping;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/**
 * All that reading a file gave.
 *
 * @param tables each table's rows as JSON, with ' for "
 * @param rejects the dead letters, table by table
 * @param notes each note as {@code KIND subject=count}, and for a repair {@code @line:column}
 * @param failure why the file failed, or null
 */
record Outcome(
    List<List<String>> tables, List<DeadLetter> rejects, List<String> notes, String failure) {

  static Outcome of(Mapping mapping, Consumer<Consumer<ChunkRows>> reading) {
    List<List<String>> tables = new ArrayList<>();
    List<RowJson> formats = new ArrayList<>();
    mapping.tables().forEach(table -> tables.add(new ArrayList<>()));
    mapping.tables().forEach(table -> formats.add(new RowJson(table.spec().schema())));
    List<DeadLetter> rejects = new ArrayList<>();
    Notes notes = new Notes();
    String failure = null;
    try {
      reading.accept(
          part -> {
            notes.addAll(part.notes());
            for (int i = 0; i < tables.size(); i++) {
              ChunkRows.TableRows table = part.tables().get(i);
              if (table.records() != table.rows().size() + table.rejects().size()) {
                throw new AssertionError("the records do not add up: " + table);
              }
              tables.get(i).addAll(json(table.rows(), formats.get(i)));
              rejects.addAll(table.rejects());
            }
          });
    } catch (FileFailedException e) {
      failure = e.getMessage();
    }
    rejects.sort(Comparator.comparing(DeadLetter::table));
    List<String> counted = new ArrayList<>();
    notes
        .counts()
        .forEach(
            (key, n) ->
                counted.add(key.kind() + " " + key.subject() + "=" + n + place(key.first())));
    return new Outcome(tables, rejects, counted, failure);
  }

  /** Returns the first table's rows. */
  List<String> rows() {
    return tables.get(0);
  }

  List<String> errors() {
    return rejects.stream().map(DeadLetter::message).toList();
  }

  private static String place(Notes.Place first) {
    return first == null ? "" : "@" + first.line() + ":" + first.column();
  }

  private static List<String> json(RowBatch rows, RowJson format) {
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < rows.size(); row++) {
      int start = rows.start(row);
      lines.add(format.toJson(rows.bytes(), start, rows.end(row) - start).replace('"', '\''));
    }
    return lines;
  }
}
