package dev.xsdtable.runtime.internal.read.link;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.LoadRule;
import dev.xsdtable.runtime.internal.read.chunk.ChunkConverter;
import dev.xsdtable.runtime.internal.read.chunk.ChunkRepairs;
import dev.xsdtable.runtime.internal.read.chunk.ChunkResult;
import dev.xsdtable.runtime.internal.read.route.Routes;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.Parents;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the passes over one chunk or its excerpts, and joins what they give. */
final class Results {
  private final Routes routes;
  private final Chunk chunk;
  private final ChunkConverter worker;
  private final ChunkRepairs repairs = new ChunkRepairs();
  private final List<ChunkRows.TableRows> tables;
  private final Notes notes = new Notes();
  private final List<TableExcerpt> parents = new ArrayList<>();
  private final List<Problem> failures = new ArrayList<>();
  private @Nullable Problem wrongNamespace;
  private @Nullable Problem wrongRoot;

  Results(Routes routes, Chunk chunk, ChunkConverter worker) {
    this.worker = worker;
    this.routes = routes;
    this.chunk = chunk;
    this.tables =
        new ArrayList<>(
            Collections.nCopies(routes.mapping().tables().size(), ChunkRows.TableRows.NONE));
  }

  /** Judges what is outside the rows. */
  void judge(Excerpt outside) {
    ChunkRepairs repaired = new ChunkRepairs();
    ChunkResult result = worker.judge(outside.toChunk(), repaired);
    repairs.addAll(repaired, outside::origin);
    add(result);
    wrongNamespace = result.wrongNamespace();
    wrongRoot = result.wrongRoot();
    chunk.otherRoots(chunk.bodyEnd()).forEach(root -> notes.add(Notes.Kind.OTHER_ROOT, root, 1));
  }

  /** Converts one table's rows from the chunk itself. */
  void convert(int table) {
    ChunkResult result = worker.convert(chunk, table, null, repairs);
    add(result);
    tables.set(table, result.part().tables().get(table));
  }

  /** Converts one table's rows from its excerpt. */
  void convert(int table, TableExcerpt excerpt) {
    ChunkRepairs repaired = new ChunkRepairs();
    ChunkResult result = worker.convert(excerpt.text.toChunk(), table, excerpt, repaired);
    repairs.addAll(repaired, excerpt.text::origin);
    add(result);
    ChunkRows.TableRows rows = result.part().tables().get(table);
    tables.set(table, rows);
    if (routes.lineage().isParent(table)) {
      parents.add(excerpt);
    }
    // What the carver took for a row is in no other excerpt, so the parser must not pass it over.
    if (result.failure() == null && rows.records() != excerpt.records()) {
      failures.add(
          excerpt.problem(
              LoadRule.WRONG_NAMESPACE,
              "this or a later <"
                  + routes.mapping().tables().get(table).path().element().getLocalPart()
                  + "> is in another namespace than the rows, by way of a DOCTYPE, a reference or an"
                  + " undeclared prefix; write its namespace out, or use --ignore-namespaces"));
    }
  }

  private void add(ChunkResult result) {
    notes.addAll(result.part().notes());
    if (result.failure() != null) {
      failures.add(result.failure());
    }
  }

  /** Joins the results, given the chunk's share of a streamed record, whose turn comes later. */
  ChunkResult toResult(Carver.@Nullable Piece piece) {
    if (piece != null) {
      piece.own().forEachInBody(repairs::forget);
    }
    repairs.countIn(notes, chunk, chunk.bodyEnd());
    Problem failure =
        failures.stream()
            .min(Comparator.comparingLong(Problem::line).thenComparingLong(Problem::column))
            .orElse(null);
    if (failure != null) {
      // The file's first fault must not depend on how far each pass has come.
      tables.replaceAll(
          table ->
              new ChunkRows.TableRows(
                  table.rows(),
                  table.rejects().stream()
                      .filter(letter -> letter.line() < failure.line())
                      .toList(),
                  table.records(),
                  table.dropped()));
    }
    List<TableExcerpt> ended = parents;
    Parents ids =
        new Parents(() -> ended.stream().flatMap(TableExcerpt::ids).toList(), false, null);
    return new ChunkResult(
        new ChunkRows(tables, notes, chunk.bodyEnd() - chunk.bodyStart(), ids),
        failure,
        wrongNamespace,
        wrongRoot);
  }
}
