package dev.xsdtable.runtime.google.internal.bigquery;

import com.google.api.services.bigquery.model.ErrorProto;
import com.google.api.services.bigquery.model.Job;
import com.google.api.services.bigquery.model.JobConfiguration;
import com.google.api.services.bigquery.model.JobConfigurationLoad;
import com.google.api.services.bigquery.model.JobReference;
import com.google.api.services.bigquery.model.JobStatus;
import com.google.api.services.bigquery.model.Table;
import dev.xsdtable.runtime.google.internal.bigquery.RestApi.CallFailedException;
import dev.xsdtable.runtime.internal.destination.Commit;
import dev.xsdtable.runtime.internal.destination.CommitDeniedException;
import dev.xsdtable.runtime.internal.destination.CommitRefusedException;
import dev.xsdtable.runtime.internal.destination.StageLostException;
import dev.xsdtable.schema.internal.FailureException;
import dev.xsdtable.schema.internal.model.TableSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Commits staged NDJSON objects with a load job. The job is named after the commit, and BigQuery
 * runs one job of a name, so a commit that is repeated finds its own job.
 */
final class LoadJobs {
  /** BigQuery forgets a job after six months, and would then run another of its name. */
  private static final Duration JOB_MEMORY = Duration.ofDays(150);

  /** The reasons for which a failed job is worth another with newly staged files. */
  private static final Set<String> PASSING =
      Set.of(
          "backendError",
          "internalError",
          "jobBackendError",
          "jobInternalError",
          "rateLimitExceeded",
          "jobRateLimitExceeded",
          "notFound");

  /** What Google lists for any load job, even one into a table that exists. */
  private static final String PERMISSIONS =
      "bigquery.jobs.create, bigquery.tables.create, bigquery.tables.update and bigquery.tables.updateData, and storage.buckets.get and storage.objects.get on --temp-location";

  /** A failed job may list an error for each row. */
  private static final int SHOWN_ERRORS = 5;

  private final RestApi rest;
  private final Sleeper sleeper;

  LoadJobs(RestApi rest, Sleeper sleeper) {
    this.rest = rest;
    this.sleeper = sleeper;
  }

  /** Runs the commit's job, unless it has run, and waits for its end. */
  void commit(TableName table, Table live, TableSpec spec, Commit commit, boolean replace) {
    JobReference job =
        new JobReference()
            .setProjectId(table.project())
            .setLocation(live.getLocation())
            .setJobId("xsdtable-" + commit.id());
    if (commit.time().plus(JOB_MEMORY).isAfter(Instant.now())) {
      JobConfigurationLoad load = configuration(table, commit, replace);
      Set<String> leftToDefaults =
          spec.leftOut(TableResources.read(table, live).defaults().keySet());
      if (!leftToDefaults.isEmpty()) {
        load.setSchema(TableResources.schemaWithout(live, leftToDefaults));
      }
      start(job, table, load);
    }
    JobStatus status = awaitEnd(job);
    if (status.getErrorResult() != null) {
      throw failure(table, job, status);
    }
  }

  private static JobConfigurationLoad configuration(
      TableName table, Commit commit, boolean replace) {
    return new JobConfigurationLoad()
        .setSourceUris(commit.handles())
        .setSourceFormat("NEWLINE_DELIMITED_JSON")
        .setDestinationTable(table.reference())
        .setCreateDisposition("CREATE_NEVER")
        // WRITE_TRUNCATE would replace the schema too, with its descriptions and policy tags.
        .setWriteDisposition(replace ? "WRITE_TRUNCATE_DATA" : "WRITE_APPEND");
  }

  private void start(JobReference reference, TableName table, JobConfigurationLoad load) {
    Job job =
        new Job().setJobReference(reference).setConfiguration(new JobConfiguration().setLoad(load));
    try {
      rest.call(table, PERMISSIONS, api -> api.jobs().insert(table.project(), job));
    } catch (CallFailedException e) {
      if (e.status() != RestApi.CONFLICT) {
        throw e.turnedAway() ? new CommitDeniedException(e) : e;
      }
    }
  }

  private JobStatus awaitEnd(JobReference job) {
    String subject = "Load job " + job.getJobId();
    Backoff backoff = new Backoff(sleeper);
    do {
      JobStatus status =
          rest.call(
                  subject,
                  "bigquery.jobs.get",
                  api ->
                      api.jobs()
                          .get(job.getProjectId(), job.getJobId())
                          .setLocation(job.getLocation()))
              .getStatus();
      if ("DONE".equals(status.getState())) {
        return status;
      }
    } while (backoff.pause(Backoff.Cause.RUNNING_JOB));
    throw new FailureException(subject + " has not ended");
  }

  private static FailureException failure(TableName table, JobReference job, JobStatus status) {
    ErrorProto error = status.getErrorResult();
    // The result often only points to the list, which has the details.
    String said =
        Stream.concat(Stream.of(error), Stream.ofNullable(status.getErrors()).flatMap(List::stream))
            .map(ErrorProto::getMessage)
            .filter(Objects::nonNull)
            .distinct()
            .limit(SHOWN_ERRORS)
            .collect(Collectors.joining(" "));
    String message =
        table + ": load job " + job.getJobId() + " failed: " + Explanations.oneLine(said);
    if (PASSING.contains(String.valueOf(error.getReason()))) {
      return new StageLostException(message);
    }
    if ("accessDenied".equals(error.getReason())) {
      message += "; a load job needs " + PERMISSIONS;
    } else if (message.toLowerCase(Locale.ROOT).contains("too many partitions")) {
      message +=
          "; a job fills at most 4,000 partitions, so load into a table partitioned by MONTH"
              + " (--partition-by COLUMN:MONTH), or fewer files at a time";
    }
    return new CommitRefusedException(message);
  }
}
