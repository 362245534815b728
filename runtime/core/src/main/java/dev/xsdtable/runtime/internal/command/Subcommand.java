package dev.xsdtable.runtime.internal.command;

import dev.xsdtable.runtime.internal.files.FileNames;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.settings.Spelling;
import java.nio.file.InvalidPathException;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** A command, whose fields picocli fills from the arguments. */
public abstract class Subcommand {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  private boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  private boolean version;

  /** Does the work, and returns the exit status. */
  protected abstract int run(Terminal terminal);

  /** Returns what {@code --version} prints. */
  protected String version() {
    return Version.ofLibrary();
  }

  /** Returns how the user of this command writes settings. */
  protected Spelling spelling() {
    return Spelling.COMMAND;
  }

  /**
   * Parses the arguments and runs. A failure is printed as its message, and becomes the exit
   * status.
   */
  public final int execute(Terminal terminal, String... args) {
    CommandLine parser =
        new CommandLine(this).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    parser
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(32)
        .getCommandSpec()
        .usageMessage()
        .sortOptions(false)
        .abbreviateSynopsis(true);
    try {
      parser.parseArgs(args);
      if (help) {
        parser
            .getHelpSectionMap()
            .put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST, HelpGroups::render);
        terminal.print(parser.getUsageMessage(CommandLine.Help.Ansi.OFF));
        return 0;
      }
      if (version) {
        terminal.print(version() + "\n");
        return 0;
      }
      return run(terminal);
    } catch (CommandLine.ParameterException e) {
      terminal.err().println(e.getMessage());
      CommandLine.UnmatchedArgumentException.printSuggestions(e, terminal.err());
      terminal.err().println("See \"" + parser.getCommandName() + " --help\".");
      return 2;
    } catch (UsageException e) {
      terminal.err().println(spelling().of(String.valueOf(e.getMessage())));
      return 2;
    } catch (InvalidPathException e) {
      terminal.err().println(FileNames.explain(e));
      return 2;
    } catch (FailureException e) {
      terminal.err().println(spelling().of(String.valueOf(e.getMessage())));
      return 1;
    } catch (OutOfMemoryError e) {
      terminal.err().println("Out of memory: give Java more with -Xmx, or use fewer --threads");
      return 1;
    }
  }
}
