package dev.xsdtable.runtime.internal.read.chunk;

import dev.xsdtable.runtime.Problem;
import dev.xsdtable.runtime.internal.read.route.Routes;
import dev.xsdtable.runtime.internal.read.split.Chunk;
import dev.xsdtable.runtime.internal.record.RecordConverter;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.runtime.internal.row.step.RowFinisher;
import dev.xsdtable.runtime.internal.row.wire.RowWriter;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Turns chunks into rows. Not thread-safe: each worker has one, with converters of its own. */
public final class ChunkConverter {
  /** A buffer that a very large record has grown past this is not kept. */
  private static final int KEPT_BYTES = 2 << 20;

  private final Routes routes;
  private final Surroundings surroundings;
  private final List<TableConverters> converters = new ArrayList<>();

  private final List<Provenance> provenance = new ArrayList<>();
  private final List<RowFinisher> finishers = new ArrayList<>();
  private final List<RowWriter> buffers = new ArrayList<>();

  public ChunkConverter(
      Routes routes, IntFunction<RecordConverter> newConverter, InstantSource clock) {
    this.routes = routes;
    this.surroundings = new Surroundings(routes);
    for (int table = 0; table < routes.mapping().tables().size(); table++) {
      converters.add(new TableConverters(routes.mapping(), table, newConverter));
      provenance.add(new Provenance(routes.mapping().tables().get(table).shape(), clock));
      finishers.add(
          new RowFinisher(routes.mapping().tables().get(table), routes.mapping().options()));
      buffers.add(new RowWriter());
    }
  }

  /** Returns whether every table may take the fast way, which none with a typed step does. */
  public boolean hasFastWayForAll() {
    return converters.stream()
        .flatMap(table -> table.all().stream())
        .allMatch(reading -> reading.fast().isOn());
  }

  /** Converts the rows of every table, and confirms the chunk's guesses on the way. */
  public ChunkResult convert(Chunk chunk) {
    Notes notes = new Notes();
    List<RowCollector> tables = newTables(chunk, notes);
    @Nullable RowCollector[] direct = new RowCollector[tables.size()];
    for (int table = 0; table < direct.length; table++) {
      direct[table] = routes.needsOwnPass(table) ? null : tables.get(table);
    }

    StrayElements observer = new StrayElements(surroundings, notes);
    ChunkRepairs repairs = new ChunkRepairs();
    ChunkFault fault =
        run(ChunkParser.first(routes, chunk, direct, notes, observer), repairs, null);
    chunk.guesses().confirmAll();
    for (int table = 0; table < direct.length; table++) {
      if (direct[table] == null) {
        int limit = fault == null ? Integer.MAX_VALUE : fault.at();
        fault =
            run(
                ChunkParser.nested(routes, chunk, table, tables.get(table), notes, limit),
                repairs,
                fault);
      }
    }
    repairs.countIn(notes, chunk, fault == null ? chunk.bodyEnd() : fault.at());
    chunk
        .otherRoots(fault == null ? chunk.bodyEnd() : fault.at())
        .forEach(root -> notes.add(Notes.Kind.OTHER_ROOT, root, 1));
    return new ChunkResult(
        part(chunk, tables, notes),
        problem(chunk, fault),
        problem(chunk, observer.wrongNamespace()),
        wrongRoot(chunk, observer));
  }

  /** Judges the text of a chunk that has no rows. */
  public ChunkResult judge(Chunk chunk, ChunkRepairs repairs) {
    Notes notes = new Notes();
    @Nullable RowCollector[] none = new RowCollector[converters.size()];
    StrayElements observer = new StrayElements(surroundings, notes);
    ChunkFault fault = run(ChunkParser.first(routes, chunk, none, notes, observer), repairs, null);
    return new ChunkResult(
        part(chunk, Arrays.asList(none), notes),
        problem(chunk, fault),
        problem(chunk, observer.wrongNamespace()),
        wrongRoot(chunk, observer));
  }

  /**
   * Converts the rows of one table, and passes over all else.
   *
   * @param origin that of the records, if the chunk is an excerpt
   * @param repairs takes the places that are repaired, for the caller to count
   */
  public ChunkResult convert(
      Chunk chunk, int table, @Nullable RecordOrigin origin, ChunkRepairs repairs) {
    Notes notes = new Notes();
    RowCollector rows = newTable(table, chunk, origin, notes);
    ChunkFault fault =
        run(
            ChunkParser.nested(routes, chunk, table, rows, notes, Integer.MAX_VALUE),
            repairs,
            null);
    @Nullable RowCollector[] tables = new RowCollector[converters.size()];
    tables[table] = rows;
    return new ChunkResult(
        part(chunk, Arrays.asList(tables), notes), problem(chunk, fault), null, null);
  }

  private List<RowCollector> newTables(Chunk chunk, Notes notes) {
    List<RowCollector> tables = new ArrayList<>();
    for (int table = 0; table < converters.size(); table++) {
      tables.add(newTable(table, chunk, null, notes));
    }
    return tables;
  }

  private RowCollector newTable(
      int table, Chunk chunk, @Nullable RecordOrigin origin, Notes notes) {
    return new RowCollector(
        routes,
        table,
        converters.get(table),
        provenance.get(table),
        finishers.get(table),
        buffers.get(table),
        chunk,
        origin,
        notes);
  }

  private ChunkRows part(Chunk chunk, List<? extends @Nullable RowCollector> tables, Notes notes) {
    List<ChunkRows.TableRows> parts = new ArrayList<>();
    for (RowCollector table : tables) {
      parts.add(table == null ? ChunkRows.TableRows.NONE : table.toPart());
    }
    buffers.replaceAll(buffer -> buffer.size() > KEPT_BYTES ? new RowWriter() : buffer);
    return new ChunkRows(parts, notes, chunk.bodyEnd() - chunk.bodyStart());
  }

  /** Runs a pass, and returns the earliest fault so far. */
  private static @Nullable ChunkFault run(
      ChunkParser pass, ChunkRepairs repairs, @Nullable ChunkFault earlier) {
    try {
      pass.run(repairs);
      return earlier;
    } catch (ChunkFault fault) {
      return earlier == null || fault.at() < earlier.at() ? fault : earlier;
    }
  }

  private static @Nullable Problem wrongRoot(Chunk chunk, StrayElements observer) {
    ChunkFault fault = observer.wrongRoot();
    return fault == null ? null : fault.withAdvice(XmlAsText.advice(chunk)).problem(chunk);
  }

  private static @Nullable Problem problem(Chunk chunk, @Nullable ChunkFault fault) {
    return fault == null ? null : fault.problem(chunk);
  }
}
