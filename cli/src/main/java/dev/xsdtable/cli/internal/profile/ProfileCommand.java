package dev.xsdtable.cli.internal.profile;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.command.InputFlags;
import dev.xsdtable.runtime.internal.command.MappingFlags;
import dev.xsdtable.runtime.internal.command.Subcommand;
import dev.xsdtable.runtime.internal.command.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code xsdtable profile}. */
@Command(
    name = "xsdtable profile",
    description =
        "Shows what XML files hold, which elements look like rows, and the command that loads them."
            + " With --xsd or --row, it also shows what a load would make of each path.")
public final class ProfileCommand extends Subcommand {
  private enum Format {
    TEXT,
    JSON
  }

  private static final Set<String> OWN_FLAGS = Set.of("--examples", "--format");

  @Option(names = "--examples", description = "Show values from the files.")
  private boolean examples;

  @Option(names = "--format", paramLabel = "FORMAT", description = "text (default) or json.")
  private Format format = Format.TEXT;

  @Mixin private MappingFlags mapping = new MappingFlags();
  @Mixin private InputFlags input = new InputFlags();
  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  protected int run(Terminal terminal) {
    LoadRequest request = input.request().standardInput(terminal.in()).build();
    Profile profile =
        new Profiler(request, flagsForLoad(), terminal.err()::println).run(mapping, examples);
    terminal.print(format == Format.JSON ? JsonProfile.write(profile) : TextProfile.write(profile));
    return 0;
  }

  /** Returns the flags that were given, but for those that a load does not have. */
  private List<String> flagsForLoad() {
    List<String> flags = new ArrayList<>();
    for (OptionSpec option : spec.commandLine().getParseResult().matchedOptionsSet()) {
      String name = option.longestName();
      if (OWN_FLAGS.contains(name)) {
        continue;
      }
      if (option.typeInfo().isBoolean()) {
        flags.add(option.<Boolean>getValue() ? name : name + "=false");
      } else {
        option.originalStringValues().forEach(value -> flags.addAll(List.of(name, value)));
      }
    }
    return flags;
  }
}
