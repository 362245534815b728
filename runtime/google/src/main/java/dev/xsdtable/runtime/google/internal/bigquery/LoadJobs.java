package dev.xsdtable.runtime.google.internal.bigquery;

import com.google.api.services.bigquery.model.ErrorProto;
import com.google.api.services.bigquery.model.Job;
import com.google.api.services.bigquery.model.JobConfiguration;
import com.google.api.services.bigquery.model.JobConfigurationLoad;
import com.google.api.services.bigquery.model.JobReference;
import com.google.api.services.bigquery.model.JobStatus;
import dev.xsdtable.runtime.google.internal.bigquery.RestApi.CallFailedException;
import dev.xsdtable.runtime.internal.destination.Commit;
import dev.xsdtable.runtime.internal.destination.CommitDeniedException;
import dev.xsdtable.runtime.internal.destination.CommitRefusedException;
import dev.xsdtable.runtime.internal.destination.StageLostException;
import dev.xsdtable.schema.internal.FailureException;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Set;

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

  private final RestApi rest;
  private final Sleeper sleeper;

  LoadJobs(RestApi rest, Sleeper sleeper) {
    this.rest = rest;
    this.sleeper = sleeper;
  }

  /** Runs the commit's job, unless it has run, and waits for its end. */
  void commit(TableName table, String location, Commit commit, boolean replace) {
    JobReference job =
        new JobReference()
            .setProjectId(table.project())
            .setLocation(location)
            .setJobId("xsdtable-" + commit.id());
    if (commit.time().plus(JOB_MEMORY).isAfter(Instant.now())) {
      start(job, table, commit, replace);
    }
    JobStatus status = awaitEnd(job);
    if (status.getErrorResult() != null) {
      throw failure(table, job, status);
    }
  }

  private void start(JobReference reference, TableName table, Commit commit, boolean replace) {
    JobConfigurationLoad load =
        new JobConfigurationLoad()
            .setSourceUris(commit.handles())
            .setSourceFormat("NEWLINE_DELIMITED_JSON")
            .setDestinationTable(table.reference())
            .setCreateDisposition("CREATE_NEVER")
            // WRITE_TRUNCATE would replace the schema too, with its descriptions and policy tags.
            .setWriteDisposition(replace ? "WRITE_TRUNCATE_DATA" : "WRITE_APPEND");
    Job job =
        new Job().setJobReference(reference).setConfiguration(new JobConfiguration().setLoad(load));
    try {
      rest.call(
          table,
          "bigquery.jobs.create and bigquery.tables.updateData",
          api -> api.jobs().insert(table.project(), job));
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
    String said = error.getMessage();
    // The result often only points to the list, whose last entry has the details.
    if (status.getErrors() != null && !status.getErrors().isEmpty()) {
      String detail = status.getErrors().get(status.getErrors().size() - 1).getMessage();
      said = detail == null || detail.equals(said) ? said : said + " " + detail;
    }
    String message =
        table + ": load job " + job.getJobId() + " failed: " + Explanations.oneLine(said);
    if (PASSING.contains(String.valueOf(error.getReason()))) {
      return new StageLostException(message);
    }
    if (message.toLowerCase(Locale.ROOT).contains("too many partitions")) {
      message +=
          "; a job fills at most 4,000 partitions, so load into a table partitioned by MONTH"
              + " (--partition-by COLUMN:MONTH), or fewer files at a time";
    }
    return new CommitRefusedException(message);
  }
}
