package dev.xsdtable.runtime.internal.load;

import dev.xsdtable.runtime.internal.cloud.Endpoints;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Where rows go, and how.
 *
 * @param destination {@code project:dataset[.table]}, {@code project.dataset.table}, {@code
 *     duckdb:FILE}, {@code ndjson:DIR} or {@code -}
 * @param bookmarks the folder of bookmarks, local or {@code gs://}
 * @param deadLetters the folder for bad records; with none, a bad record fails its file
 * @param maxErrors the most dead letters that a load may have
 * @param method how rows enter BigQuery; by default the Write API, or a load job for {@code
 *     replace}
 * @param tempLocation the {@code gs://} folder in which load jobs are staged
 * @param replace whether the rows take the place of each table's contents
 * @param schemaUpdate whether safe changes are applied to a live table
 * @param threads the threads that convert
 * @param endpoints where the services are
 */
public record LoadOptions(
    String destination,
    @Nullable String bookmarks,
    @Nullable String deadLetters,
    long maxErrors,
    @Nullable Method method,
    @Nullable String tempLocation,
    boolean replace,
    boolean schemaUpdate,
    int threads,
    Endpoints endpoints)
    implements Serializable {

  /** How rows enter BigQuery. */
  public enum Method {
    WRITE_API,
    LOAD_JOB
  }

  /** Returns a builder that holds the defaults. */
  public static Builder builder(String destination) {
    return new Builder(destination);
  }

  /** Returns a builder that holds these values. */
  public Builder toBuilder() {
    return builder(destination)
        .bookmarks(bookmarks)
        .deadLetters(deadLetters)
        .maxErrors(maxErrors)
        .method(method)
        .tempLocation(tempLocation)
        .replace(replace)
        .schemaUpdate(schemaUpdate)
        .threads(threads)
        .endpoints(endpoints);
  }

  /** Builds {@link LoadOptions}. */
  public static final class Builder {
    private String destination;
    private @Nullable String bookmarks;
    private @Nullable String deadLetters;
    private long maxErrors = Long.MAX_VALUE;
    private @Nullable Method method;
    private @Nullable String tempLocation;
    private boolean replace;
    private boolean schemaUpdate = true;
    private int threads = Runtime.getRuntime().availableProcessors();
    private Endpoints endpoints = Endpoints.DEFAULT;

    private Builder(String destination) {
      this.destination = destination;
    }

    public Builder destination(String destination) {
      this.destination = destination;
      return this;
    }

    public Builder bookmarks(@Nullable String bookmarks) {
      this.bookmarks = bookmarks;
      return this;
    }

    public Builder deadLetters(@Nullable String deadLetters) {
      this.deadLetters = deadLetters;
      return this;
    }

    public Builder maxErrors(long maxErrors) {
      this.maxErrors = maxErrors;
      return this;
    }

    public Builder method(@Nullable Method method) {
      this.method = method;
      return this;
    }

    public Builder tempLocation(@Nullable String tempLocation) {
      this.tempLocation = tempLocation;
      return this;
    }

    public Builder replace(boolean replace) {
      this.replace = replace;
      return this;
    }

    public Builder schemaUpdate(boolean schemaUpdate) {
      this.schemaUpdate = schemaUpdate;
      return this;
    }

    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    public Builder endpoints(Endpoints endpoints) {
      this.endpoints = endpoints;
      return this;
    }

    public LoadOptions build() {
      return new LoadOptions(
          destination,
          bookmarks,
          deadLetters,
          maxErrors,
          method,
          tempLocation,
          replace,
          schemaUpdate,
          threads,
          endpoints);
    }
  }
}
