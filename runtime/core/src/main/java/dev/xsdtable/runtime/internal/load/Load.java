package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.Threads;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.Stores;
import dev.xsdtable.runtime.internal.read.FileConverter;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * One load on one machine: it chooses the files, stages them and commits them. Without bookmarks it
 * commits once, at the end; with them, as it goes.
 *
 * <p>A load runs once. When the data or a service fails, the result says so; only a {@link
 * UsageException} is thrown.
 */
public final class Load implements AutoCloseable {
  private final List<TableSpec> tables;
  private final LoadRequest options;
  private final LoadListener listener;
  private final Targets targets;
  private final Committer committer;
  private final Stager stager;
  private final Tally tally;
  private final SeenFiles sightings = new SeenFiles();
  private final CountDownLatch stopped = new CountDownLatch(1);

  /** The tables that have been committed to, by their full names. */
  private final List<String> committedTables = new ArrayList<>();

  public Load(
      List<TableSpec> tables,
      LoadRequest options,
      FileConverter converter,
      LoadListener listener,
      Stores stores) {
    this(tables, options, converter, listener, warnings -> Targets.open(options, stores, warnings));
  }

  Load(
      List<TableSpec> tables,
      LoadRequest options,
      FileConverter converter,
      LoadListener listener,
      Function<Consumer<String>, Targets> open) {
    // A watch prepares the tables at every look, and need not repeat itself.
    Set<String> said = ConcurrentHashMap.newKeySet();
    Consumer<String> warnings =
        message -> {
          if (said.add(message)) {
            listener.warning(message);
          }
        };
    this.tables = tables;
    this.options = options;
    this.listener = listener;
    this.tally = new Tally(tables);
    this.targets = open.apply(warnings);
    this.committer = new Committer(tables, options, targets, warnings);
    this.stager =
        new Stager(tables, options, targets, converter, listener, this::failed, this::isStopped);
  }

  /** Loads the files. */
  public LoadResult run(Supplier<List<InputFile>> files) {
    try {
      List<InputFile> listed = files.get();
      committer.prepare();
      if (!load(listed, true)) {
        tally.error(
            options.bookmarks() == null
                ? "The load was stopped before its commit"
                : "The load was stopped; run it again for the remaining files");
        explainPartialCommit();
      }
    } catch (FailureException e) {
      tally.error(String.valueOf(e.getMessage()));
      explainPartialCommit();
    }
    return tally.result(targets.destination().notes());
  }

  /**
   * Loads the files, and looks for more after each pause, until it is stopped or a service fails.
   */
  public LoadResult watch(Supplier<List<InputFile>> files, Duration pause) {
    if (options.bookmarks() == null) {
      throw new UsageException(
          "--watch needs --bookmarks, or a restart would load every file again");
    }
    try {
      boolean first = true;
      do {
        List<InputFile> listed = files.get();
        List<String> identities = committer.identities();
        committer.prepare();
        // A table that was made anew lacks every file, and so may one whose files were forgotten.
        if (committer.outdated() || !identities.equals(committer.identities())) {
          sightings.reset();
        }
        load(sightings.news(listed), first);
        first = false;
      } while (!stopped.await(pause.toNanos(), TimeUnit.NANOSECONDS));
    } catch (InterruptedException e) {
      tally.error(String.valueOf(Threads.interrupted(e).getMessage()));
    } catch (FailureException e) {
      tally.error(String.valueOf(e.getMessage()));
    }
    return tally.result(targets.destination().notes());
  }

  /**
   * Asks the load to end soon, and returns at once. With bookmarks, the files in progress get a few
   * seconds to end and be committed; without, nothing is committed.
   */
  public void stop() {
    stopped.countDown();
  }

  private boolean isStopped() {
    return stopped.getCount() == 0;
  }

  private void failed(InputFile file, String reason) {
    tally.failed(file.id(), reason);
    sightings.failed(file);
    if (options.bookmarks() != null) {
      listener.warning(reason);
    }
  }

  /** Returns false if the load was stopped first. */
  private boolean load(List<InputFile> files, boolean countSkipped) {
    List<FileTask> tasks = committer.choose(files);
    if (countSkipped) {
      tally.skipped(files.size() - tasks.size());
    }
    Stager.plan(tasks, listener);
    return options.bookmarks() == null ? loadAtOnce(tasks) : loadInRounds(new ArrayDeque<>(tasks));
  }

  private boolean loadAtOnce(List<FileTask> all) {
    List<FileTask> tasks = all;
    for (int losses = 1; ; losses++) {
      Optional<Staged> staged = stager.stageAll(tasks, tally.deadLetters());
      if (staged.isEmpty()) {
        return false;
      }
      tasks = commit(staged.get(), tasks, losses);
      if (tasks.isEmpty()) {
        return true;
      }
    }
  }

  private boolean loadInRounds(Deque<FileTask> queue) {
    long earlierDeadLetters = tally.deadLetters();
    int losses = 0;
    while (!queue.isEmpty()) {
      List<FileTask> before = List.copyOf(queue);
      Optional<Staged> staged = stager.stageSome(queue, tally.deadLetters() - earlierDeadLetters);
      if (staged.isEmpty()) {
        return false;
      }
      Set<String> ids = staged.get().fileIds().collect(Collectors.toSet());
      List<FileTask> again =
          commit(
              staged.get(),
              before.stream().filter(task -> ids.contains(task.file().id())).toList(),
              losses + 1);
      Stager.requeue(again, queue);
      losses = again.isEmpty() || committer.outdated() ? 0 : losses + 1;
      if (committer.outdated()) {
        List<FileTask> left = committer.narrow(List.copyOf(queue));
        tally.skipped(queue.size() - left.size());
        queue.clear();
        queue.addAll(left);
      }
    }
    return true;
  }

  /** Commits the staged tasks, and returns what must be done again. */
  private List<FileTask> commit(Staged staged, List<FileTask> tasks, int attempt) {
    Committer.Outcome outcome = committer.commit(staged, table -> committed(staged, table));
    if (outcome.uncommitted().isEmpty()) {
      tally.loaded(staged);
      return List.of();
    }
    List<FileTask> again =
        tasks.stream()
            .map(task -> task.within(outcome.uncommitted()))
            .filter(task -> !task.tables().isEmpty())
            .toList();
    if (outcome.loss() != null) {
      Stager.checkReplay(again, attempt, outcome.loss());
      listener.warning(outcome.loss().getMessage() + "; staging its files again");
    }
    Stager.plan(again, listener);
    return again;
  }

  private void committed(Staged staged, int table) {
    tally.committed(staged, table);
    if (options.bookmarks() == null) {
      committedTables.add(targets.destination().address(tables.get(table)));
    }
  }

  /** There is no commit across tables, so a failed load may have filled some of them. */
  private void explainPartialCommit() {
    if (!committedTables.isEmpty()) {
      tally.error(
          "The rows of this load are already in "
              + String.join(" and ", committedTables)
              + (options.replace() ? "" : "; running it again would double them there"));
    }
  }

  @Override
  public void close() {
    targets.close();
  }
}
