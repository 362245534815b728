package dev.xsdtable.cli.internal;

import dev.xsdtable.runtime.internal.command.Subcommand;
import dev.xsdtable.runtime.internal.command.Terminal;
import dev.xsdtable.runtime.internal.command.XsdLoadCommand;
import java.util.Arrays;
import java.util.Objects;

/**
 * The {@code xsdtable} command. It builds only the subcommand that is called, which keeps start-up
 * short.
 */
public final class Commands {
  private static final String USAGE =
      """
      Usage: xsdtable COMMAND [OPTIONS]

      Loads XML into typed BigQuery tables, from the XSD that describes it.

        schema     print the tables that an XSD maps to
        check      check them against BigQuery's rules, a baseline and samples
        load       load XML into BigQuery, DuckDB, Parquet or NDJSON
        infer      print a starter XSD for sample files
        bookmarks  list or forget the files that have been loaded

      "xsdtable COMMAND --help" shows a command's options.
      """;

  private Commands() {}

  /** Runs a command line, and returns its exit status. */
  public static int execute(Terminal terminal, String... args) {
    String name = args.length == 0 ? "" : args[0];
    Subcommand command =
        switch (name) {
          case "schema" -> new SchemaCommand();
          case "check" -> new CheckCommand();
          case "load" -> new XsdLoadCommand();
          case "infer" -> new InferCommand();
          case "bookmarks" -> new BookmarksCommand();
          default -> null;
        };
    if (command != null) {
      return command.execute(terminal, Arrays.copyOfRange(args, 1, args.length));
    }
    switch (name) {
      case "-h", "--help", "help" -> terminal.print(USAGE);
      case "-V", "--version" ->
          terminal.print(
              "xsdtable "
                  + Objects.toString(
                      Commands.class.getPackage().getImplementationVersion(), "(not packaged)")
                  + "\n");
      default -> {
        terminal
            .err()
            .print(name.isEmpty() ? USAGE : "There is no command \"" + name + "\".\n\n" + USAGE);
        return 2;
      }
    }
    return 0;
  }
}
