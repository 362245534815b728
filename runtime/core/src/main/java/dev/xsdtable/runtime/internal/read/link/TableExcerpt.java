package dev.xsdtable.runtime.internal.read.link;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.read.chunk.RecordOrigin;
import dev.xsdtable.runtime.internal.read.chunk.Rejects;
import dev.xsdtable.runtime.internal.read.route.Hole;
import dev.xsdtable.runtime.internal.read.route.Routes;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** One table's share of a chunk: the text for its parser, and where its records stand. */
final class TableExcerpt implements RecordOrigin {
  final Excerpt text;
  private final Routes routes;
  private final int table;
  private final Chunk source;
  private final RowKeys keys;
  private final Rejects letters;

  /** Where each record starts in the source, and the offset of the row round it. */
  private int[] starts = new int[16];

  private long[] parents = new long[16];
  private int records;

  /** Records are mostly asked for in turn. */
  private int lastAsked;

  // Neighbours mostly have one parent.
  private long lastParent;
  private byte @Nullable [] lastParentId;

  TableExcerpt(Routes routes, int table, Chunk source, RowKeys keys) {
    this.text = new Excerpt(source);
    this.routes = routes;
    this.table = table;
    this.source = source;
    this.keys = keys;
    this.letters =
        new Rejects(source, routes.loose(), routes.mapping().tables().get(table).name(), null);
  }

  void addRecord(int start, long parent) {
    if (records == starts.length) {
      starts = Arrays.copyOf(starts, 4 * records);
      parents = Arrays.copyOf(parents, 4 * records);
    }
    starts[records] = start;
    parents[records++] = parent;
  }

  int records() {
    return records;
  }

  /** Returns a problem at the first record. */
  Problem problem(LoadRule rule, String message) {
    return source.problem(rule, starts[0], message);
  }

  /** Returns the keys of the records. */
  Stream<String> ids() {
    return Arrays.stream(starts, 0, records).mapToObj(start -> keys.text(source.offsetOf(start)));
  }

  @Override
  public void writeKeys(int start, RowWriter row) {
    int place = text.origin(start);
    if (routes.idField(table) > 0) {
      row.writeBytes(routes.idField(table), keys.of(source.offsetOf(place)));
    }
    if (routes.parentIdField(table) > 0) {
      long parent = parentOf(place);
      if (lastParentId == null || parent != lastParent) {
        lastParent = parent;
        lastParentId = keys.of(parent);
      }
      row.writeBytes(routes.parentIdField(table), lastParentId);
    }
  }

  @Override
  public DeadLetter letter(int start, int fault, String path, String error) {
    int place = text.origin(start);
    DeadLetter letter = letters.letter(place, text.origin(fault), path, explain(path, error));
    return routes.idField(table) == 0
        ? letter
        : letter.withKeys(
            new DeadLetter.Keys(
                keys.text(source.offsetOf(place)),
                routes.parentIdField(table) > 0 ? keys.text(parentOf(place)) : ""));
  }

  /** The converter knows no wrapper, and sees one only if it has more in it than rows. */
  private String explain(String path, String error) {
    List<String> steps = List.of(path.split("/", -1));
    boolean wrapper =
        routes.holes(table).stream()
            .filter(hole -> hole.kind() == Hole.Kind.WRAPPER)
            .map(hole -> hole.steps().stream().map(QName::getLocalPart).toList())
            .anyMatch(steps.subList(1, steps.size())::equals);
    return wrapper
        ? error.replace("is not declared here", "holds content that is not declared there")
        : error;
  }

  private long parentOf(int start) {
    int next = lastAsked + 1;
    int record =
        next < records && starts[next] == start
            ? next
            : Arrays.binarySearch(starts, 0, records, start);
    lastAsked = Math.max(record, 0);
    return record < 0 ? RowKeys.OUTSIDE : parents[record];
  }
}
