package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.internal.Threads;
import dev.xsdtable.runtime.internal.bookmark.LoadedFile;
import dev.xsdtable.runtime.internal.destination.CommitPolicy;
import dev.xsdtable.runtime.internal.destination.UniqueNames;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.Folder;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.load.Admission.Ticket;
import dev.xsdtable.runtime.internal.row.ChunkRows;
import dev.xsdtable.runtime.internal.row.ChunkRows.TableRows;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.Notes;
import dev.xsdtable.schema.internal.FailureException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/**
 * One try at staging files together. Several are read at once, and share each table's stage.
 *
 * <p>A file keeps its rows to itself for as long as they fit its allowance, so a small file that
 * fails leaves no trace. A stage cannot give rows back: if a file fails after some have gone there,
 * the batch is spoiled.
 */
final class Batch {
  private static final Duration POLL = Duration.ofMillis(50);

  /** How long the files in progress may take to end once the load is asked to stop. */
  private static final Duration STOP_GRACE = Duration.ofSeconds(10);

  /** The batch holds rows of a file that has failed; its other files must be staged again. */
  static final class SpoiledException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    SpoiledException() {
      super(null, null, false, false);
    }
  }

  private final Stager.Setup setup;
  private final CommitPolicy traits;
  private final Admission admission;
  private final CommitLimits limits;
  private final Stager.Outcomes outcomes;
  private final AtomicLong deadLetters;
  private final List<TableStaging> tables = new ArrayList<>();

  /** Guards the stages' rows, and what follows. */
  private final Object writing = new Object();

  private final List<Reading> complete = new ArrayList<>();
  private final Notes notes = new Notes();
  private long textBytes;

  /**
   * Whether a file has failed because the destination refused a row of it. Reading stops, but the
   * rows under way are still answered, so that one replay leaves out all such files.
   */
  private volatile boolean draining;

  /** Takes the number of dead letters that the load has had before this batch. */
  Batch(
      Stager.Setup setup,
      Admission admission,
      CommitLimits limits,
      Stager.Outcomes outcomes,
      long earlierDeadLetters) {
    this.setup = setup;
    this.traits = setup.destination().commitPolicy();
    this.admission = admission;
    this.limits = limits;
    this.outcomes = outcomes;
    this.deadLetters = new AtomicLong(earlierDeadLetters);
    setup.tables().forEach(table -> tables.add(new TableStaging(setup.destination(), table)));
  }

  /** Stages the files on so many threads. After any exception, nothing of them is left. */
  Staged run(int lanes) {
    boolean finished = false;
    try {
      for (int i = 0; i < lanes; i++) {
        new Threads("file").newThread(this::work).start();
      }
      awaitFiles();
      Staged staged = finish();
      finished = true;
      return staged;
    } finally {
      admission.abort(new SpoiledException());
      synchronized (writing) {
        tables.forEach(TableStaging::close);
        if (!finished) {
          tables.forEach(TableStaging::discard);
        }
      }
    }
  }

  private void awaitFiles() {
    Duration grace = setup.options().bookmarks() == null ? Duration.ZERO : STOP_GRACE;
    while (!admission.awaitEnd(POLL)) {
      if (setup.stopped().getAsBoolean()) {
        admission.shut();
        if (!admission.awaitEnd(grace)) {
          admission.abort(new SpoiledException());
        }
      }
    }
    admission.rethrow();
  }

  private Staged finish() {
    synchronized (writing) {
      if (setup.options().replace()) {
        openReplacedTables();
      }
      for (TableStaging table : tables) {
        table.finishRows();
        admission.rethrow();
      }
      if (draining) {
        throw new SpoiledException();
      }
      List<Staged.Table> staged = new ArrayList<>();
      for (TableStaging table : tables) {
        int position = staged.size();
        staged.add(
            table.finish(
                complete.stream()
                    .filter(file -> file.task.tables().contains(position))
                    .map(file -> file.loadedInto(position))
                    .toList()));
      }
      return new Staged(UniqueNames.next(), staged, new HashMap<>(notes.counts()), textBytes);
    }
  }

  /**
   * A table that is replaced needs a stage even if it gets no rows. One that the files leave out
   * has been replaced by an earlier batch, and another commit would empty it.
   */
  private void openReplacedTables() {
    IntStream.range(0, tables.size())
        .filter(table -> complete.stream().allMatch(file -> file.task.tables().contains(table)))
        .forEach(table -> tables.get(table).open());
  }

  private void work() {
    try {
      for (Ticket ticket = admission.next(); ticket != null; ticket = admission.next()) {
        new Reading(ticket).read();
        admission.done(ticket);
      }
    } catch (RuntimeException | Error e) {
      admission.abort(e);
    }
  }

  /** One file on its way through the batch. */
  private final class Reading {
    private final Ticket ticket;
    private final FileTask task;
    private final InputFile file;
    private final AtomicLongArray rows = new AtomicLongArray(tables.size());
    private final List<ChunkRows> held = new ArrayList<>(1);
    private long heldBytes;
    private String checksum = "";

    /** Whether the file has had its turn, and may have rows in the stages. */
    private volatile boolean released;

    Reading(Ticket ticket) {
      this.ticket = ticket;
      this.task = ticket.task();
      this.file = task.file();
    }

    void read() {
      try {
        if (setup.options().bookmarks() != null) {
          checksum = checksum();
        }
        setup.converter().convert(file, this::take);
      } catch (FileFailedException e) {
        awaitTurn();
        fail(e);
        return;
      } catch (SpoiledException e) {
        return;
      }
      release();
      synchronized (writing) {
        admission.checkAlive();
        complete.add(this);
        limits.fileStaged(file, largestTable(), admission.age());
        outcomes.ended(task);
      }
    }

    private String checksum() {
      try {
        return file.checksum();
      } catch (IOException e) {
        throw FileFailedException.unreadable(file.name(), e);
      }
    }

    private void take(ChunkRows part) {
      admission.checkAlive();
      if (draining) {
        throw new SpoiledException();
      }
      heldBytes += part.textBytes();
      for (int table : task.tables()) {
        heldBytes += part.tables().get(table).rows().byteSize();
      }
      if (setup.deadLetters() == null) {
        task.tables().stream()
            .flatMap(table -> part.tables().get(table).rejects().stream())
            .min(Comparator.comparingLong(DeadLetter::line))
            .ifPresent(
                first -> {
                  throw new FileFailedException(first.problem());
                });
      }
      held.add(part);
      if (heldBytes > ticket.allowance()) {
        release();
      }
    }

    private void awaitTurn() {
      if (traits.ordered()) {
        admission.awaitTurn(ticket);
      }
    }

    /** Hands the rows that were held back to the stages. */
    private void release() {
      if (!released) {
        awaitTurn();
        released = true;
      }
      synchronized (writing) {
        for (ChunkRows part : held) {
          write(part);
        }
      }
      held.clear();
    }

    private void write(ChunkRows part) {
      long written = 0;
      for (int table : task.tables()) {
        admission.checkAlive();
        TableRows share = part.tables().get(table);
        share.rejects().forEach(letter -> reject(table, letter));
        written += share.rows().size();
        rows.addAndGet(table, share.rows().size());
        tables.get(table).write(share, part.textBytes(), letter -> refused(table, letter));
      }
      notes.addAll(part.notes());
      textBytes += part.textBytes();
      limits.check(largestTable(), admission.age());
      setup.listener().converted(written, part.textBytes());
    }

    /** Takes a row that the destination has refused, perhaps long after the file has ended. */
    private void refused(int table, DeadLetter letter) {
      rows.decrementAndGet(table);
      try {
        reject(table, letter);
      } catch (RuntimeException e) {
        admission.abort(e);
      }
    }

    private void reject(int table, DeadLetter letter) {
      Folder folder = setup.deadLetters();
      if (folder == null) {
        outcomes.failed(task, new FileFailedException(letter.problem()));
        draining = true;
        admission.shut();
        return;
      }
      long limit = Objects.requireNonNullElse(setup.options().maxErrors(), Long.MAX_VALUE);
      if (deadLetters.incrementAndGet() > limit) {
        throw new FailureException(
            "More bad records than --max-errors "
                + limit
                + " allows; the last was "
                + letter.message());
      }
      tables.get(table).reject(letter, folder);
    }

    private void fail(FileFailedException e) {
      admission.checkAlive();
      outcomes.failed(task, e);
      if (released) {
        admission.abort(new SpoiledException());
      }
    }

    LoadedFile loadedInto(int table) {
      return new LoadedFile(file.id(), file.version(), checksum, rows.get(table));
    }
  }

  private long largestTable() {
    long bytes = 0;
    for (TableStaging table : tables) {
      bytes = Math.max(bytes, table.rowBytes());
    }
    return bytes;
  }
}
