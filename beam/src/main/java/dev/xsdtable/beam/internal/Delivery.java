package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.destination.Destination;
import dev.xsdtable.runtime.internal.destination.UniqueNames;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.Stores;
import dev.xsdtable.runtime.internal.load.CommitLimits;
import dev.xsdtable.runtime.internal.load.Committer;
import dev.xsdtable.runtime.internal.load.FileTask;
import dev.xsdtable.runtime.internal.load.Targets;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where the rows of one job go, as settled at its launch.
 *
 * <p>A runner may repeat the commit step after it has lost and staged some rows anew, so that step
 * cannot tell from its input whether a commit was made. Bookmarks can. Without them, the commit has
 * a name and an anchor from the launch on. A destination makes only one commit that has them, so
 * whichever try comes second changes nothing.
 *
 * @param id the name of the job's commit
 * @param time when the job was launched
 * @param tables the tables
 * @param options how they are written
 * @param anchors the handles of each table's anchor; none with bookmarks
 * @param identities what told each table from others at the launch; none without bookmarks
 * @param skipped the number of files that the bookmarks knew
 */
public record Delivery(
    String id,
    Instant time,
    List<TableSpec> tables,
    LoadRequest options,
    List<List<String>> anchors,
    List<String> identities,
    long skipped)
    implements Serializable {
  private static final Logger LOG = LoggerFactory.getLogger(Delivery.class);

  /**
   * A job that is ready to start.
   *
   * @param delivery where its rows go
   * @param files the files that some table lacks
   */
  public record Launch(Delivery delivery, List<FileTask> files) {}

  /** Prepares the tables, and chooses among the files. */
  public static Launch launch(List<TableSpec> tables, LoadRequest options, List<InputFile> files) {
    try (Targets targets = open(options)) {
      Committer committer = new Committer(tables, options, targets, Delivery::warn);
      committer.prepare();
      List<FileTask> chosen = committer.choose(files);
      List<List<String>> anchors = new ArrayList<>();
      List<String> identities = new ArrayList<>();
      for (TableSpec table : tables) {
        if (options.bookmarks() == null) {
          anchors.add(targets.destination().anchor(table));
        } else {
          identities.add(targets.destination().identity(table));
        }
      }
      int skipped = files.size() - chosen.size();
      return new Launch(
          new Delivery(
              UniqueNames.next(), Instant.now(), tables, options, anchors, identities, skipped),
          chosen);
    }
  }

  /** Returns the most streams that one task makes. */
  public int streamsPerTask() {
    try (Targets targets = open()) {
      return targets.destination().maxStreams(tables.size());
    }
  }

  /** Returns the limits on a commit whose stages are finished as their tasks end. */
  static CommitLimits limits(Destination destination) {
    return CommitLimits.ofWholeLoad(
        destination.commitPolicy().withMaxAge(destination.finishedStageLifetime()), List.of());
  }

  boolean hasBookmarks() {
    return options.bookmarks() != null;
  }

  Targets open() {
    return open(options);
  }

  private static Targets open(LoadRequest options) {
    return Targets.open(options, new Stores(options), Delivery::warn);
  }

  static void warn(String message) {
    LOG.warn("{}", message);
  }
}
