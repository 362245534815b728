package dev.xsdtable.beam.internal;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.command.LoadFlags;
import dev.xsdtable.runtime.internal.command.MappingFlags;
import dev.xsdtable.runtime.internal.command.Terminal;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.Inputs;
import dev.xsdtable.runtime.internal.files.Stores;
import dev.xsdtable.runtime.internal.load.Conversion;
import dev.xsdtable.schema.internal.UsageException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The command line of a job: the flags of {@code xsdtable load}, with Beam's options among them.
 */
@Command(
    name = "xsdtable-beam",
    description = "Loads XML into BigQuery or NDJSON on Apache Beam.",
    footer = "Beam's own options, such as --runner=SparkRunner, may stand among these.")
public final class JobFlags {
  private static final Logger LOG = LoggerFactory.getLogger(JobFlags.class);

  /** A template's launcher passes only named parameters. */
  private static final String NAMED_INPUT = "--input=";

  /** Stands for an INPUT or a DEST that is left out, as a write or a read alone may do. */
  private static final String ABSENT = "-";

  @Mixin private MappingFlags mapping = new MappingFlags();
  @Mixin private LoadFlags load = new LoadFlags();

  @Option(
      names = "--task-bytes",
      paramLabel = "N",
      description = "How much input a worker takes at a time, at least. Default: 64000000.")
  private long taskBytes = 64_000_000;

  private final CommandLine parser;
  private PipelineOptions pipelineOptions = PipelineOptionsFactory.create();
  private boolean template;

  private JobFlags() {
    parser =
        new CommandLine(this).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
  }

  /** Returns the help text. */
  public static String usage() {
    CommandLine parser = new JobFlags().parser;
    parser.getCommandSpec().usageMessage().sortOptions(false).abbreviateSynopsis(true).width(100);
    return parser.getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  /** Reads a command line. A flag that is not ours and has no hyphen in its name is Beam's. */
  public static JobFlags parse(String... args) {
    JobFlags flags = new JobFlags();
    List<String> ours = new ArrayList<>();
    List<String> beams = new ArrayList<>();
    for (String arg : args) {
      String name = arg.split("=", 2)[0];
      if (arg.startsWith(NAMED_INPUT)) {
        ours.add(arg.substring(NAMED_INPUT.length()));
      } else if (name.matches("--\\w+") && flags.parser.getCommandSpec().findOption(name) == null) {
        beams.add(arg);
        flags.template |= name.equals("--templateLocation");
      } else {
        ours.add(arg);
      }
    }
    try {
      flags.parser.setDefaultValueProvider(
          arg -> arg.isPositional() || arg.paramLabel().equals("DEST") ? ABSENT : null);
      flags.parser.parseArgs(ours.toArray(String[]::new));
      flags.pipelineOptions =
          PipelineOptionsFactory.fromArgs(beams.toArray(String[]::new)).create();
      flags.pipelineOptions.getRunner(); // Fails if none is named, and the default is missing.
    } catch (CommandLine.ParameterException | IllegalArgumentException e) {
      throw new UsageException(e.getMessage() + "\nSee --help.", e);
    }
    if (flags.taskBytes < 1) {
      throw new UsageException("--task-bytes " + flags.taskBytes + ": give 1 or more");
    }
    if (flags.load.watch() != null) {
      throw new UsageException(
          "--watch is for one machine; start the job on a schedule, with --bookmarks");
    }
    return flags;
  }

  public PipelineOptions pipelineOptions() {
    return pipelineOptions;
  }

  public long taskBytes() {
    return taskBytes;
  }

  /** Returns whether the pipeline is only written down, for Dataflow to run later. */
  boolean template() {
    return template;
  }

  LoadFlags load() {
    return load;
  }

  /** The runner keeps a worker's cores busy, so a task has one thread unless the user says so. */
  LoadRequest options() {
    boolean given = parser.getParseResult().hasMatchedOption("--threads");
    return given ? load.options() : load.options().toBuilder().threads(1).build();
  }

  /** Returns the options of a load or a write, whose destination every worker must reach. */
  public LoadRequest delivery() {
    LoadRequest options = options();
    if (String.valueOf(options.destination()).matches("-|duckdb:.*")) {
      throw new UsageException(
          "Give --to project:dataset[.table] or ndjson:DIR; workers cannot share standard output"
              + " or a DuckDB file");
    }
    return options;
  }

  /** Returns the conversion that the MAPPING flags describe. */
  public Conversion conversion() {
    Conversion conversion =
        Conversion.of(
            mapping.settings(),
            load.format(),
            load.udf(),
            settings -> {
              throw new UsageException(
                  "Give --xsd or --schema; \"xsdtable infer\" makes an XSD from sample files");
            });
    mapping.enforceBaselines(conversion.target(), Terminal.system());
    return conversion;
  }

  /** Refuses MAPPING flags, which generated classes would not follow. */
  public void requireNoMapping() {
    for (CommandLine.Model.OptionSpec option :
        CommandLine.Model.CommandSpec.forAnnotatedObject(new MappingFlags()).options()) {
      if (parser.getParseResult().hasMatchedOption(option.longestName())) {
        throw new UsageException(
            option.longestName()
                + ": generated classes have their mapping built in; set it in the pom");
      }
    }
  }

  /** Refuses bookmarks where rows cannot be traced to their files. */
  public void requireNoBookmarks() {
    if (options().bookmarks() != null) {
      throw new UsageException(
          "--bookmarks cannot follow a file's rows from a read to a write; use load(), which"
              + " takes a transform for each table");
    }
  }

  /** Lists the input. */
  public List<InputFile> listFiles() {
    List<InputFile> files = inputs(options()).list(load.inputs());
    if (!files.stream().allMatch(InputFile::rereadable)) {
      throw new UsageException(
          "Give an INPUT that workers can read: a file, folder or glob, not standard input or a pipe");
    }
    return files;
  }

  static Inputs inputs(LoadRequest endpoints) {
    return new Inputs(new Stores(endpoints), InputStream.nullInputStream(), LOG::warn);
  }
}
