package dev.xsdtable.runtime.internal.command;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.schema.internal.UsageException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The DEST, OPTIONS and INPUT parts of the command line, which every loader takes. */
public final class LoadFlags {
  private static final Pattern DURATION = Pattern.compile("([0-9]{1,9})(ms|s|m|h)");

  @Option(
      names = "--to",
      required = true,
      paramLabel = "DEST",
      description =
          "project:dataset[.table], project.dataset.table, duckdb:FILE, parquet:DIR, ndjson:DIR, or - for standard output.")
  private String destination = "";

  @Option(
      names = "--bookmarks",
      paramLabel = "DIR",
      description = "Remember loaded files here, and commit as the load goes.")
  private @Nullable String bookmarks;

  @Option(
      names = "--skip-copies",
      description = "Skip a file whose content the bookmarks have under another name.")
  private boolean skipCopies;

  @Option(
      names = "--watch",
      paramLabel = "DURATION",
      description = "Keep loading new files, looking this often: 30s, 5m.")
  private @Nullable String watch;

  @Option(
      names = "--dead-letter",
      paramLabel = "DIR",
      description = "Write bad records here, and go on.")
  private @Nullable String deadLetters;

  @Option(
      names = "--max-errors",
      paramLabel = "N",
      description = "Fail when there are more dead letters than this.")
  private @Nullable Long maxErrors;

  @Option(
      names = "--method",
      paramLabel = "write-api|load-job",
      description = "How rows enter BigQuery. Default: write-api.")
  private @Nullable String method;

  @Option(
      names = "--temp-location",
      paramLabel = "URI",
      description = "The gs:// folder in which load jobs are staged.")
  private @Nullable String tempLocation;

  @Option(
      names = "--replace",
      description = "Swap each table's contents for these rows, atomically.")
  private boolean replace;

  @Option(
      names = "--replace-by",
      paramLabel = "[TABLE.]COLUMNS",
      description =
          "Replace the earlier rows that have the same values in these columns; with _file, those of the same file.")
  private List<String> replaceBy = new ArrayList<>();

  @Option(
      names = "--no-schema-update",
      description = "Do not add or relax columns of a live table.")
  private boolean noSchemaUpdate;

  @Option(
      names = "--udf",
      paramLabel = "[TABLE=]FILE.py:FUNCTION",
      description = "Pass each record through a Python function.")
  private List<String> udfs = new ArrayList<>();

  @Option(
      names = "--udf-timeout",
      paramLabel = "DURATION",
      description = "How long the function may take for one record. Default: 60s.")
  private String udfTimeout = "60s";

  @Option(
      names = "--python",
      paramLabel = "PROGRAM",
      description = "The Python that runs the function. Default: python3.")
  private String python = "python3";

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "The threads that convert. Default: one for each core.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--report", paramLabel = "FILE", description = "Write the summary as JSON.")
  private @Nullable String report;

  @Mixin private FindingFlags findings = new FindingFlags();

  @Mixin private InputFlags input = new InputFlags();

  /** Returns the pause of a watch, or null for a load that runs once. */
  public @Nullable Duration watch() {
    return watch == null ? null : duration("--watch", watch);
  }

  /** Returns the request that the flags spell. Whether it makes sense is for the load to say. */
  public LoadRequest.Builder request() {
    LoadRequest.Builder request =
        input
            .request()
            .to(destination)
            .bookmarks(bookmarks)
            .skipCopies(skipCopies)
            .deadLetters(deadLetters)
            .method(loadMethod())
            .tempLocation(tempLocation)
            .replace(replace)
            .schemaUpdate(!noSchemaUpdate)
            .allFindings(findings.all())
            .udfTimeout(duration("--udf-timeout", udfTimeout))
            .python(python)
            .threads(threads)
            .report(report);
    replaceBy.forEach(request::replaceBy);
    udfs.forEach(request::udf);
    return maxErrors == null ? request : request.maxErrors(maxErrors);
  }

  private LoadRequest.@Nullable Method loadMethod() {
    return method == null
        ? null
        : switch (method) {
          case "write-api" -> LoadRequest.Method.WRITE_API;
          case "load-job" -> LoadRequest.Method.LOAD_JOB;
          default ->
              throw new UsageException("--method " + method + ": give write-api or load-job");
        };
  }

  private static Duration duration(String flag, String text) {
    Matcher parts = DURATION.matcher(text);
    long amount = parts.matches() ? Long.parseLong(parts.group(1)) : 0;
    if (amount == 0) {
      throw new UsageException(flag + " " + text + ": give a duration like 500ms, 30s, 5m or 1h");
    }
    return switch (parts.group(2)) {
      case "ms" -> Duration.ofMillis(amount);
      case "s" -> Duration.ofSeconds(amount);
      case "m" -> Duration.ofMinutes(amount);
      default -> Duration.ofHours(amount);
    };
  }
}
