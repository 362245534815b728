package dev.xsdtable.runtime.internal.destination.bigquery;

import dev.xsdtable.runtime.internal.cloud.Clients;
import dev.xsdtable.runtime.internal.cloud.Endpoints;
import dev.xsdtable.runtime.internal.cloud.GoogleServices;
import dev.xsdtable.runtime.internal.destination.Commit;
import dev.xsdtable.runtime.internal.destination.Destination;
import dev.xsdtable.runtime.internal.destination.Stage;
import dev.xsdtable.runtime.internal.destination.Traits;
import dev.xsdtable.runtime.internal.destination.ndjson.FileStage;
import dev.xsdtable.runtime.internal.load.LoadOptions;
import dev.xsdtable.runtime.internal.load.LoadOptions.Method;
import dev.xsdtable.runtime.internal.store.Folder;
import dev.xsdtable.runtime.internal.store.StagedFile;
import dev.xsdtable.schema.internal.UsageException;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * BigQuery, through the Write API or load jobs. A handle is the name of a pending stream or the URI
 * of a staged object, so a loader can settle the commit of one that used the other method.
 */
public final class BigQueryDestination implements Destination {
  private static final String GCS = "gs://";
  private static final long TERABYTE = 1_000_000_000_000L;

  /** A pending stream lives for 24 hours, and a commit takes 1 TB in any region. */
  private static final Traits WRITE_API =
      new Traits(false, Duration.ofSeconds(30), 10_000, Duration.ofHours(23), TERABYTE);

  /** A table takes 1,500 jobs a day. An upload may last a week, and hold 5 TB of JSON. */
  private static final Traits LOAD_JOB =
      new Traits(false, Duration.ofMinutes(5), 10_000, Duration.ofDays(6), TERABYTE);

  private final LoadOptions options;
  private final Clients clients;
  private final Consumer<String> warnings;
  private final Sleeper sleeper;
  private final Dataset dataset;
  private final @Nullable Folder tempFolder;
  private final StreamBudget budget;
  private @Nullable RestApi rest;
  private @Nullable WriteApi writeApi;

  private BigQueryDestination(
      LoadOptions options, Clients clients, Consumer<String> warnings, Sleeper sleeper) {
    this.options = options;
    this.clients = clients;
    this.warnings = warnings;
    this.sleeper = sleeper;
    this.dataset = Dataset.parse(options.destination());
    this.tempFolder = tempFolder(options, clients);
    this.budget = new StreamBudget(options.threads());
    checkEndpoints(options.endpoints(), tempFolder == null);
  }

  /**
   * Returns the destination that the options name. No service is called yet.
   *
   * @throws UsageException if the options are wrong
   */
  public static Destination open(
      LoadOptions options, Clients clients, Consumer<String> warnings, Sleeper sleeper) {
    return new BigQueryDestination(options, clients, warnings, sleeper);
  }

  /** Returns the most streams that the stages of so many tables have between them. */
  public static int maxStreams(int tables, int threads) {
    return tables - 1 + StreamBudget.streams(threads);
  }

  private static @Nullable Folder tempFolder(LoadOptions options, Clients clients) {
    String location = options.tempLocation();
    if (options.replace() && options.method() == Method.WRITE_API) {
      throw new UsageException("--replace needs a load job: the Write API can only add rows");
    }
    if (options.method() != Method.LOAD_JOB && !options.replace()) {
      return null;
    }
    if (location == null || !location.startsWith(GCS) || location.contains("*")) {
      throw new UsageException(
          (options.replace() ? "--replace runs a load job, which" : "--method load-job")
              + " needs --temp-location gs://BUCKET/FOLDER to stage the rows in");
    }
    return Folder.at(location, clients);
  }

  /** Half of a pair would send a test's rows, or its tables, to the real service. */
  private static void checkEndpoints(Endpoints endpoints, boolean streams) {
    String grpc = endpoints.bigQueryGrpc();
    if (grpc != null && !grpc.matches("([\\w.-]+|\\[[\\p{XDigit}:]+]):\\d{1,5}")) {
      throw new UsageException("--bigquery-grpc-endpoint " + grpc + " is not HOST:PORT");
    }
    String url = endpoints.bigQuery();
    if (url != null && !url.matches("(?i)https?://\\S+")) {
      throw new UsageException("--bigquery-endpoint " + url + " is not an http or https URL");
    }
    if (streams && GoogleServices.isPlainText(url) != WriteClient.isPlainText(grpc)) {
      throw new UsageException(
          "A local BigQuery needs both --bigquery-endpoint http://HOST:PORT and"
              + " --bigquery-grpc-endpoint HOST:PORT");
    }
  }

  @Override
  public Traits traits() {
    return tempFolder == null ? WRITE_API : LOAD_JOB;
  }

  @Override
  public String address(TableSpec table) {
    return dataset.table(table).toString();
  }

  @Override
  public void prepare(List<TableSpec> specs) {
    if (dataset.onlyTable() != null && specs.size() > 1) {
      throw new UsageException(
          "--to "
              + options.destination()
              + " names one table, but the load has "
              + specs.size()
              + "; give only the dataset, "
              + dataset);
    }
    if (tempFolder != null) {
      StagedFile.sweep(tempFolder);
    }
    tables().prepare(specs, options.schemaUpdate(), warnings);
  }

  @Override
  public String identity(TableSpec table) {
    return address(table) + "@" + tables().get(dataset.table(table)).getCreationTime();
  }

  @Override
  public Stage stage(TableSpec table) {
    return tempFolder == null
        ? new StreamStage(writeApi(), dataset.table(table), table.schema(), budget)
        : new FileStage(tempFolder, tempFolder.location() + "/", table.schema(), options.threads());
  }

  @Override
  public void commit(TableSpec table, Commit commit) {
    TableName name = dataset.table(table);
    if (commit.handles().get(0).startsWith(GCS)) {
      String location = tables().get(name).getLocation();
      new LoadJobs(rest(), sleeper).commit(name, location, commit, options.replace());
      discard(table, commit.handles());
    } else {
      writeApi().commit(name, commit.handles());
    }
  }

  @Override
  public void discard(TableSpec table, List<String> handles) {
    for (String handle : handles) {
      if (handle.startsWith(GCS)) {
        int slash = handle.lastIndexOf('/');
        Folder.at(handle.substring(0, slash), clients).delete(handle.substring(slash + 1));
      }
    }
  }

  private Tables tables() {
    return new Tables(rest(), dataset);
  }

  private synchronized RestApi rest() {
    if (rest == null) {
      rest = new RestApi(options.endpoints().bigQuery(), sleeper);
    }
    return rest;
  }

  private synchronized WriteApi writeApi() {
    if (writeApi == null) {
      checkEndpoints(options.endpoints(), true);
      writeApi = new WriteApi(options.endpoints().bigQueryGrpc(), sleeper, warnings);
    }
    return writeApi;
  }

  @Override
  public synchronized void close() {
    if (writeApi != null) {
      writeApi.close();
    }
  }
}
