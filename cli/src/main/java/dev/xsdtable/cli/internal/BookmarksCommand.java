package dev.xsdtable.cli.internal;

import dev.xsdtable.runtime.internal.bookmark.Bookmarks;
import dev.xsdtable.runtime.internal.command.EndpointFlags;
import dev.xsdtable.runtime.internal.command.Subcommand;
import dev.xsdtable.runtime.internal.command.Terminal;
import dev.xsdtable.runtime.internal.files.InputNames;
import dev.xsdtable.runtime.internal.files.Stores;
import dev.xsdtable.schema.internal.UsageException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code xsdtable bookmarks}. */
@Command(
    name = "xsdtable bookmarks",
    description = {
      "Shows or changes what a folder of bookmarks remembers.",
      "  list    prints table, file, checksum, rows, time, commit and state, with tabs between",
      "  forget  makes the next load take these files again, or gives up an unsettled commit",
      "  keep    declares that the rows of an unsettled commit are in the table"
    })
final class BookmarksCommand extends Subcommand {
  private static final int PRINT_CHARS = 64 << 10;

  private enum Action {
    LIST,
    FORGET,
    KEEP
  }

  @Parameters(index = "0", paramLabel = "list|forget|keep")
  private Action action = Action.LIST;

  @Parameters(index = "1", paramLabel = "DIR", description = "The bookmarks, local or gs://.")
  private String folder = "";

  @Parameters(
      index = "2..*",
      paramLabel = "FILE",
      description = "Files, folders or globs as a load took them, or commits.")
  private List<String> names = new ArrayList<>();

  @Mixin private EndpointFlags endpoints = new EndpointFlags();

  @Override
  protected int run(Terminal terminal) {
    if (action != Action.LIST && names.isEmpty()) {
      throw new UsageException("Name the files or commits, after the folder of bookmarks");
    }
    Bookmarks bookmarks = Bookmarks.open(new Stores(endpoints.request().build()).folder(folder));
    switch (action) {
      case LIST -> list(bookmarks, terminal);
      case FORGET -> {
        bookmarks.forget(names);
        terminal
            .err()
            .println(
                "Forgotten. Rows that were loaded stay in their tables, and the next load adds them again.");
      }
      case KEEP -> names.forEach(bookmarks::keep);
    }
    return 0;
  }

  private void list(Bookmarks bookmarks, Terminal terminal) {
    StringBuilder lines = new StringBuilder();
    InputNames inputs = new InputNames(names);
    bookmarks.list(
        mark -> {
          String file = mark.file().id();
          if (names.isEmpty()
              || !mark.file().namedBy(inputs).isEmpty()
              || names.stream().anyMatch(name -> file.endsWith("/" + name))) {
            lines
                .append(
                    String.join(
                        "\t",
                        mark.table(),
                        file,
                        mark.file().checksum(),
                        Long.toString(mark.file().rows()),
                        mark.time(),
                        mark.commit(),
                        mark.settled() ? "loaded" : "unsettled"))
                .append('\n');
          }
          if (lines.length() > PRINT_CHARS) {
            terminal.print(lines.toString());
            lines.setLength(0);
          }
        });
    terminal.print(lines.toString());
  }
}
