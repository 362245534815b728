package dev.xsdtable.runtime;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What to load, where to, and how. It holds what the options of {@code xsdtable load} do.
 *
 * <pre>{@code
 * LoadRequest request = LoadRequest.builder()
 *     .from("gs://inbox/*.xml").to("shop:sales")
 *     .bookmarks("gs://inbox/marks").deadLetters("gs://inbox/bad")
 *     .build();
 * }</pre>
 *
 * <p>A request can be used any number of times, from any thread, until it is {@linkplain #cancel
 * cancelled}. Its settings are checked when a load starts, before any file is read. A serialized
 * request leaves its streams and its listener behind.
 */
public final class LoadRequest implements Serializable {
  private static final long serialVersionUID = 1L;

  /** How rows enter BigQuery. */
  public enum Method {
    /** The Storage Write API. */
    WRITE_API,
    /** A load job, which needs a {@linkplain Builder#tempLocation folder} for its files. */
    LOAD_JOB
  }

  private final Builder values;
  private transient volatile boolean cancelled;

  private LoadRequest(Builder values) {
    this.values = values;
  }

  /** Returns a builder that holds the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a builder that holds this request's settings. */
  public Builder toBuilder() {
    return values.copy();
  }

  /**
   * Asks every load of this request to end soon, and returns at once. With bookmarks, the files in
   * progress get ten seconds to end and be committed; without, nothing is committed. A load that
   * had work left throws a {@link LoadException}.
   */
  public void cancel() {
    cancelled = true;
  }

  /** Returns whether {@link #cancel} has been called. */
  public boolean isCancelled() {
    return cancelled;
  }

  /** Returns what {@link Builder#from(String...)} has added. */
  public List<String> inputs() {
    return List.copyOf(values.inputs);
  }

  /** Returns what {@link Builder#to} has set. */
  public @Nullable String destination() {
    return values.destination;
  }

  /** Returns what {@link Builder#bookmarks} has set. */
  public @Nullable String bookmarks() {
    return values.bookmarks;
  }

  /** Returns what {@link Builder#deadLetters} has set. */
  public @Nullable String deadLetters() {
    return values.deadLetters;
  }

  /** Returns what {@link Builder#maxErrors} has set. */
  public @Nullable Long maxErrors() {
    return values.maxErrors;
  }

  /** Returns what {@link Builder#skipCopies} has set. */
  public boolean skipCopies() {
    return values.skipCopies;
  }

  /** Returns what {@link Builder#method} has set. */
  public @Nullable Method method() {
    return values.method;
  }

  /** Returns what {@link Builder#tempLocation} has set. */
  public @Nullable String tempLocation() {
    return values.tempLocation;
  }

  /** Returns what {@link Builder#replace} has set. */
  public boolean replace() {
    return values.replace;
  }

  /** Returns what {@link Builder#replaceBy} has added. */
  public List<String> replaceBy() {
    return List.copyOf(values.replaceBy);
  }

  /** Returns what {@link Builder#allFindings} has set. */
  public boolean allFindings() {
    return values.allFindings;
  }

  /** Returns what {@link Builder#schemaUpdate} has set. */
  public boolean schemaUpdate() {
    return values.schemaUpdate;
  }

  /** Returns what {@link Builder#inputFormat} has set. */
  public InputFormat inputFormat() {
    return values.inputFormat;
  }

  /** Returns what {@link Builder#encoding} has set. */
  public @Nullable String encoding() {
    return values.encoding;
  }

  /** Returns what {@link Builder#members} has set. */
  public List<String> members() {
    return values.members;
  }

  /** Returns what {@link Builder#xmlIn} has set. */
  public @Nullable String xmlIn() {
    return values.xmlIn;
  }

  /** Returns what {@link Builder#repair} has set. */
  public boolean repair() {
    return values.repair;
  }

  /** Returns what {@link Builder#dtd} has set. */
  public @Nullable String dtd() {
    return values.dtd;
  }

  /** Returns what {@link Builder#udf} has set. */
  public List<String> udfs() {
    return List.copyOf(values.udfs);
  }

  /** Returns what {@link Builder#udfTimeout} has set. */
  public Duration udfTimeout() {
    return values.udfTimeout;
  }

  /** Returns what {@link Builder#python} has set. */
  public String python() {
    return values.python;
  }

  /** Returns what {@link Builder#threads} has set. */
  public int threads() {
    return values.threads;
  }

  /** Returns what {@link Builder#memory} has set. */
  public long memory() {
    return values.memory;
  }

  /** Returns what {@link Builder#report} has set. */
  public @Nullable String report() {
    return values.report;
  }

  /** Returns what {@link Builder#standardInput} has set. */
  public @Nullable InputStream standardInput() {
    return values.standardInput;
  }

  /** Returns what {@link Builder#standardOutput} has set. */
  public @Nullable OutputStream standardOutput() {
    return values.standardOutput;
  }

  /** Returns what {@link Builder#listener} has set, or else a listener that logs. */
  public LoadListener listener() {
    return values.listener == null ? new LoadListener() {} : values.listener;
  }

  /** Returns what {@link Builder#option} has set. */
  public <T> @Nullable T option(ConnectorOption<T> option) {
    return option.type().cast(values.options.get(option));
  }

  /** Builds a {@link LoadRequest}. */
  public static final class Builder implements Serializable {
    private static final long serialVersionUID = 1L;

    private final ArrayList<String> inputs = new ArrayList<>();
    private final HashMap<ConnectorOption<?>, Object> options = new HashMap<>();
    private @Nullable String destination;
    private @Nullable String bookmarks;
    private @Nullable String deadLetters;
    private @Nullable Long maxErrors;
    private boolean skipCopies;
    private @Nullable Method method;
    private @Nullable String tempLocation;
    private boolean replace;
    private final ArrayList<String> replaceBy = new ArrayList<>();
    private boolean schemaUpdate = true;
    private boolean allFindings;
    private InputFormat inputFormat = InputFormat.XML;
    private @Nullable String encoding;
    private List<String> members = List.of();
    private @Nullable String xmlIn;
    private boolean repair;
    private @Nullable String dtd;
    private final List<String> udfs = new ArrayList<>();
    private Duration udfTimeout = Duration.ofSeconds(60);
    private String python = "python3";
    private int threads = Runtime.getRuntime().availableProcessors();
    private long memory = Runtime.getRuntime().maxMemory();
    private @Nullable String report;
    private transient @Nullable InputStream standardInput;
    private transient @Nullable OutputStream standardOutput;

    private transient @Nullable LoadListener listener;

    private Builder() {}

    /**
     * Adds files, folders or globs: local, on {@code gs://} or on {@code s3://}; or {@code -} for
     * the {@link #standardInput}.
     */
    public Builder from(String... inputs) {
      this.inputs.addAll(List.of(inputs));
      return this;
    }

    /** Adds a local file or folder. */
    public Builder from(Path input) {
      return from(input.toString());
    }

    /**
     * Sets where the rows go: {@code project:dataset[.table]}, {@code project.dataset.table},
     * {@code duckdb:FILE}, {@code parquet:DIR}, {@code ndjson:DIR}, or {@code -} for the {@link
     * #standardOutput}. A request that only reads needs none.
     */
    public Builder to(@Nullable String destination) {
      this.destination = destination;
      return this;
    }

    /**
     * Sets the folder, local or on {@code gs://}, that remembers which files were loaded. With it a
     * load commits as it goes, and can be run again without doubling a row.
     */
    public Builder bookmarks(@Nullable String bookmarks) {
      this.bookmarks = bookmarks;
      return this;
    }

    /**
     * Sets the folder, local or on {@code gs://}, that takes the bad records. Without it, a bad
     * record fails its file.
     */
    public Builder deadLetters(@Nullable String deadLetters) {
      this.deadLetters = deadLetters;
      return this;
    }

    /**
     * Sets how many bad records are tolerated. By default, a load with dead letters tolerates any
     * number, and a read none.
     */
    public Builder maxErrors(long maxErrors) {
      this.maxErrors = maxErrors;
      return this;
    }

    /**
     * Sets whether a file is skipped if the bookmarks have its content under another name. By
     * default it loads, with a warning.
     */
    public Builder skipCopies(boolean skipCopies) {
      this.skipCopies = skipCopies;
      return this;
    }

    /**
     * Sets how rows enter BigQuery. The default is the Write API, or a load job for {@link
     * #replace}.
     */
    public Builder method(@Nullable Method method) {
      this.method = method;
      return this;
    }

    /** Sets the {@code gs://} folder in which load jobs are staged. */
    public Builder tempLocation(@Nullable String tempLocation) {
      this.tempLocation = tempLocation;
      return this;
    }

    /** Sets whether the rows take the place of each table's contents, in one step. */
    public Builder replace(boolean replace) {
      this.replace = replace;
      return this;
    }

    /**
     * Makes a file's rows replace the earlier rows that have the same key values, in BigQuery or
     * DuckDB. A key is written {@code [TABLE.]COLUMN[,COLUMN]…}; without a table it holds for each.
     * The key {@code _file} replaces what a file of the same name gave before. Call it once for
     * each table.
     */
    public Builder replaceBy(String key) {
      replaceBy.add(Objects.requireNonNull(key, "key"));
      return this;
    }

    /** Sets whether columns of a live table may be added or relaxed. They may by default. */
    public Builder schemaUpdate(boolean schemaUpdate) {
      this.schemaUpdate = schemaUpdate;
      return this;
    }

    /**
     * Sets whether every finding on the tables is listed, and not only the first few of a cause.
     */
    public Builder allFindings(boolean allFindings) {
      this.allFindings = allFindings;
      return this;
    }

    /** Sets what the files hold. The default is XML. */
    public Builder inputFormat(InputFormat inputFormat) {
      this.inputFormat = inputFormat;
      return this;
    }

    /** Names the encoding of files without a byte-order mark, whatever they declare. */
    public Builder encoding(@Nullable String encoding) {
      this.encoding = encoding;
      return this;
    }

    /** Chooses the members of each archive by globs, which match their paths in it. */
    public Builder members(String... globs) {
      this.members = List.of(globs);
      return this;
    }

    /**
     * Names the element, JSON member or {@linkplain InputFormat#CSV CSV} column whose text is the
     * XML. Row paths start inside that text.
     */
    public Builder xmlIn(@Nullable String name) {
      this.xmlIn = name;
      return this;
    }

    /**
     * Loads XML that is not well-formed but has only one reading, such as text with a bare {@code
     * &}. {@link LoadResult#notes} counts the repairs.
     */
    public Builder repair(boolean repair) {
      this.repair = repair;
      return this;
    }

    /** Names a local file that stands in for each document's external DTD. */
    public Builder dtd(@Nullable String file) {
      this.dtd = file;
      return this;
    }

    /**
     * Passes each record through a Python function, given as {@code FILE.py:FUNCTION}. With several
     * tables, call it for each that has a function, with {@code TABLE=} in front.
     */
    public Builder udf(String udf) {
      udfs.add(udf);
      return this;
    }

    /** Sets how long the Python function may take for one record. The default is a minute. */
    public Builder udfTimeout(Duration udfTimeout) {
      this.udfTimeout = udfTimeout;
      return this;
    }

    /** Names the program that runs the Python function. The default is "python3". */
    public Builder python(String python) {
      this.python = python;
      return this;
    }

    /** Sets the number of threads that convert. The default is one for each core. */
    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    /**
     * Sets the bytes of heap within which the load keeps its buffers; one record may take a 16th of
     * them. The default is the whole heap, so give each load a share if several run at once.
     */
    public Builder memory(long memory) {
      this.memory = memory;
      return this;
    }

    /** Names a local file to which the result is written as JSON. */
    public Builder report(@Nullable String report) {
      this.report = report;
      return this;
    }

    /** Sets the stream that the input {@code -} stands for. */
    public Builder standardInput(@Nullable InputStream standardInput) {
      this.standardInput = standardInput;
      return this;
    }

    /** Sets the stream to which the destination {@code -} writes NDJSON. It is not closed. */
    public Builder standardOutput(@Nullable OutputStream standardOutput) {
      this.standardOutput = standardOutput;
      return this;
    }

    /** Sets who hears of progress, bad records and warnings. By default, warnings are logged. */
    public Builder listener(@Nullable LoadListener listener) {
      this.listener = listener;
      return this;
    }

    /** Sets one of a connector's own options, such as {@code GoogleOptions.CREDENTIALS}. */
    public <T> Builder option(ConnectorOption<T> option, T value) {
      options.put(option, Objects.requireNonNull(value, option.name()));
      return this;
    }

    /** Returns the request. */
    public LoadRequest build() {
      return new LoadRequest(copy());
    }

    private Builder copy() {
      Builder copy = new Builder();
      copy.inputs.addAll(inputs);
      copy.options.putAll(options);
      copy.destination = destination;
      copy.bookmarks = bookmarks;
      copy.deadLetters = deadLetters;
      copy.maxErrors = maxErrors;
      copy.skipCopies = skipCopies;
      copy.method = method;
      copy.tempLocation = tempLocation;
      copy.replace = replace;
      copy.replaceBy.addAll(replaceBy);
      copy.schemaUpdate = schemaUpdate;
      copy.allFindings = allFindings;
      copy.inputFormat = inputFormat;
      copy.encoding = encoding;
      copy.members = members;
      copy.xmlIn = xmlIn;
      copy.repair = repair;
      copy.dtd = dtd;
      copy.udfs.addAll(udfs);
      copy.udfTimeout = udfTimeout;
      copy.python = python;
      copy.threads = threads;
      copy.memory = memory;
      copy.report = report;
      copy.standardInput = standardInput;
      copy.standardOutput = standardOutput;
      copy.listener = listener;
      return copy;
    }
  }
}
