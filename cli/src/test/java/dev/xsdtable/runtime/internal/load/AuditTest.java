package dev.xsdtable.runtime.internal.load;

import static dev.xsdtable.runtime.internal.load.Shop.badOrder;
import static dev.xsdtable.runtime.internal.load.Shop.entries;
import static dev.xsdtable.runtime.internal.load.Shop.ids;
import static dev.xsdtable.runtime.internal.load.Shop.order;
import static dev.xsdtable.runtime.internal.load.Sink.DUCKDB;
import static dev.xsdtable.runtime.internal.load.Sink.NDJSON;
import static dev.xsdtable.runtime.internal.load.Sink.WRITE_API;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.runtime.internal.command.Run;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --audit}: each file, failure and rejected record has one row, whatever happens. */
class AuditTest extends ShopTestBase {
  private Rig rig(Sink sink, Object... more) {
    return Rig.of(shop, sink, "--audit", deadLetter, List.of(more), inbox);
  }

  /** Returns some columns of an audit table's rows, with the files' names below the inbox. */
  private List<String> audit(Sink sink, String table, String columns) throws IOException {
    String folder = inbox.toRealPath() + File.separator;
    return sink.rows(shop, "xsdtable_" + table).stream()
        .map(
            row ->
                Stream.of(columns.split(" ")).map(name -> "" + row.get(name)).collect(joining(" ")))
        .map(row -> row.replace(folder, ""))
        .toList();
  }

  private List<String> files(Sink sink) throws IOException {
    return audit(sink, "files", "file table_name status row_count rejected_count removed_count");
  }

  private void sendThreeFiles() throws IOException {
    shop.put("a.xml", entries(1, 2), badOrder(9));
    shop.put("b.xml", entries(3, 3));
    Files.writeString(inbox.resolve("c.xml"), "<feed><order");
  }

  private void assertAuditOfThreeFiles(Sink sink) throws IOException {
    assertThat(files(sink))
        .containsExactlyInAnyOrder(
            "a.xml orders loaded 2 1 0",
            "a.xml refunds loaded 2 0 0",
            "b.xml orders loaded 1 0 0",
            "b.xml refunds loaded 1 0 0",
            "c.xml null failed null null null");
    assertThat(audit(sink, "rejects", "file line table_name path"))
        .containsExactly("a.xml 6 orders order/day");
    shop.assertHolds(sink, ids(1, 3));
  }

  @ParameterizedTest
  @EnumSource(names = {"WRITE_API", "LOAD_JOB", "NDJSON", "PARQUET", "DUCKDB"})
  void aSecondRunAddsNothing(Sink sink) throws IOException {
    sendThreeFiles();

    rig(sink, bookmarks).run();
    rig(sink, bookmarks).run();

    assertAuditOfThreeFiles(sink);
    assertThat(audit(sink, "files", "checksum loaded_at"))
        .allMatch(row -> row.matches("crc32c:\\S+ \\d.*"));
    assertThat(audit(sink, "files", "error")).anyMatch(error -> error.startsWith("c.xml:1"));
    assertThat(audit(sink, "rejects", "error").get(0)).contains("soon").doesNotContain("<note>");
  }

  @ParameterizedTest
  @EnumSource(names = {"WRITE_API", "NDJSON"})
  @Tag("slow")
  void aLoaderMayDieAtAnyStep(Sink sink) throws IOException {
    sendThreeFiles();
    AtomicInteger left = new AtomicInteger();
    for (int step = 1; left.get() <= 0; step++) {
      left.set(step);
      try {
        rig(sink, bookmarks)
            .onEachStep(
                name -> {
                  if (name.matches(".*(commit|create|publish|finish)")
                      && left.decrementAndGet() <= 0) {
                    throw new IllegalStateException("killed");
                  }
                })
            .run();
      } catch (IllegalStateException killed) {
        rig(sink, bookmarks).run();
      }
      assertAuditOfThreeFiles(sink);
      assertThat(Run.of(List.of("bookmarks", "list", marks.toString())).out().lines())
          .hasSize(4)
          .allMatch(line -> line.endsWith("loaded"));
      Stream.of("orders", "refunds", "xsdtable_files", "xsdtable_rejects")
          .forEach(table -> sink.drop(shop, table));
      marks = dir.resolve("marks" + step);
      bookmarks = List.of("--bookmarks", marks);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void anotherLoaderMayComeInBeforeAnyCommit(int commit) throws IOException {
    sendThreeFiles();
    AtomicBoolean came = new AtomicBoolean();

    rig(WRITE_API, bookmarks)
        .at(
            "before Destination.commit",
            commit,
            () -> came.set(rig(WRITE_API, bookmarks).run().filesFailed() == 1))
        .run();

    assertThat(came).isTrue();
    assertAuditOfThreeFiles(WRITE_API);
  }

  @Test
  void rowsOfTheAuditThatAreLostAreStagedAgain() throws IOException {
    sendThreeFiles();
    Runnable dies =
        () -> {
          throw new IllegalStateException("killed");
        };
    // The commits are those of the failure, of the two tables, and of the audit of those.
    assertThatThrownBy(rig(DUCKDB, bookmarks).at("before Destination.commit", 5, dies)::run)
        .hasMessage("killed");
    try (Stream<Path> files = Files.walk(shop.dir())) {
      List<Path> stages = files.filter(file -> file.toString().endsWith(".staged")).toList();
      assertThat(stages).hasSize(1);
      Files.delete(stages.get(0));
    }

    rig(DUCKDB, bookmarks).run();

    assertAuditOfThreeFiles(DUCKDB);
  }

  @Test
  void eachVersionOfAFileThatFailsHasARow() throws IOException {
    for (String content : List.of("<feed><a", "<feed><a", "<feed><order", Shop.feed(order(1)))) {
      Files.writeString(inbox.resolve("a.xml"), content);
      rig(NDJSON, bookmarks).run();
    }

    assertThat(audit(NDJSON, "files", "status"))
        .containsExactly("failed", "failed", "loaded", "loaded");
  }

  @Test
  void withoutBookmarksTheFileThatEndsALoadHasARow() throws IOException {
    sendThreeFiles();

    rig(NDJSON).run();

    assertThat(files(NDJSON)).containsExactly("c.xml null failed null null null");
  }

  @ParameterizedTest
  @EnumSource(names = {"LOAD_JOB", "NDJSON", "DUCKDB"})
  void aReplaceLeavesTheAuditAlone(Sink sink) throws IOException {
    shop.put("a.xml", entries(1, 2), badOrder(9));
    rig(sink, "--replace").succeed();
    shop.put("a.xml", entries(3, 3), badOrder(9));

    rig(sink, "--replace").succeed();

    assertThat(files(sink))
        .containsExactlyInAnyOrder(
            "a.xml orders loaded 2 1 0", "a.xml refunds loaded 2 0 0",
            "a.xml orders loaded 1 1 2", "a.xml refunds loaded 1 0 2");
    assertThat(audit(sink, "rejects", "line")).containsExactlyInAnyOrder("6", "4");
  }

  @ParameterizedTest
  @EnumSource(names = {"WRITE_API", "DUCKDB"})
  void eachCorrectedFileHasItsOwnCountOfRemovedRows(Sink sink) throws IOException {
    List<Object> correcting = List.of(bookmarks, "--provenance", "--replace-by", "_file");
    shop.put("a.xml", entries(1, 2));
    shop.put("b.xml", entries(3, 5));
    rig(sink, correcting).succeed();
    shop.put("a.xml", entries(6, 6));
    shop.put("b.xml", entries(7, 7));

    rig(sink, correcting).succeed();

    assertThat(files(sink))
        .filteredOn(row -> row.contains("orders"))
        .containsExactlyInAnyOrder(
            "a.xml orders loaded 2 0 0", "b.xml orders loaded 3 0 0",
            "a.xml orders loaded 1 0 2", "b.xml orders loaded 1 0 3");
  }

  @Test
  void theAuditStandsBesideATableThatTheDestinationNames() throws IOException {
    shop.put("a.xml", order(1));
    List<String> command =
        List.of(
            "load",
            "--xsd",
            shop.xsd().toString(),
            "--row",
            "feed/order",
            "--audit",
            inbox.toString(),
            "--to");
    Function<String, Run> load =
        to ->
            Run.of(
                cloud.loaderArguments(
                    Stream.concat(command.stream(), Stream.of(to)).toArray(String[]::new)));

    load.apply("shop:sales.mine").exits(0);

    assertThat(shop.ids(WRITE_API, "mine")).containsExactly(1);
    assertThat(files(WRITE_API)).containsExactly("a.xml order loaded 1 0 0");
    assertThat(load.apply("shop:sales.xsdtable_files").exits(2).err()).contains("another name");
    assertThat(load.apply("-").exits(2).err()).contains("use ndjson:DIR");
  }
}
