package dev.xsdtable.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.cloud.bigquery.BigQuery.TableDataListOption;
import com.google.cloud.bigquery.BigQueryError;
import com.google.cloud.bigquery.BigQueryException;
import com.google.cloud.bigquery.DatasetInfo;
import com.google.cloud.bigquery.Field;
import com.google.cloud.bigquery.FieldValueList;
import com.google.cloud.bigquery.FormatOptions;
import com.google.cloud.bigquery.Job;
import com.google.cloud.bigquery.JobId;
import com.google.cloud.bigquery.JobInfo;
import com.google.cloud.bigquery.JobStatistics;
import com.google.cloud.bigquery.JobStatus;
import com.google.cloud.bigquery.LoadJobConfiguration;
import com.google.cloud.bigquery.Schema;
import com.google.cloud.bigquery.StandardSQLTypeName;
import com.google.cloud.bigquery.TableId;
import com.google.cloud.bigquery.TimePartitioning;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadJobTest extends CloudTestBase {
  private static final Schema NUMBERS = Schema.of(Field.of("n", StandardSQLTypeName.INT64));

  private LoadJobConfiguration.Builder stage(String ndjson) {
    cloud.putObject("gs://bucket/rows.json", json(ndjson));
    return config("gs://bucket/rows.json");
  }

  private static LoadJobConfiguration.Builder config(String... uris) {
    return LoadJobConfiguration.newBuilder(
        TableId.of("d", "t"), List.of(uris), FormatOptions.json());
  }

  private Job insert(String id, LoadJobConfiguration.Builder config) {
    return bigQuery().create(JobInfo.of(JobId.of(id), config.build()));
  }

  /** Runs a job and returns its error, if any. */
  private BigQueryError run(LoadJobConfiguration.Builder config) {
    Job started = insert("job-" + cloud.counters().calls(Call.INSERT_JOB), config);
    assertThat(started.getStatus().getState()).isEqualTo(JobStatus.State.RUNNING);
    JobStatus status = bigQuery().getJob(started.getJobId()).getStatus();
    assertThat(status.getState()).isEqualTo(JobStatus.State.DONE);
    return status.getError();
  }

  @Test
  void loadsAndListsEveryType() {
    cloud.createTable(TABLE, AllTypes.SCHEMA);
    assertThat(run(stage(AllTypes.LINE))).isNull();
    assertThat(cloud.table(TABLE).rows()).containsExactly(AllTypes.row());

    Schema schema = bigQuery().getTable("d", "t").getDefinition().getSchema();
    FieldValueList row = bigQuery().listTableData("d", "t", schema).getValues().iterator().next();
    assertThat(row.get("bytes").getBytesValue()).containsExactly(0, 0xff);
    assertThat(row.get("int").getLongValue()).isEqualTo(Long.MIN_VALUE);
    assertThat(row.get("big").getNumericValue()).isEqualTo(AllTypes.row().get("big"));
    assertThat(row.get("ts").getTimestampValue()).isEqualTo(-1);
    assertThat(row.get("dt").getStringValue()).isEqualTo("2024-02-29T12:34:00");
    assertThat(row.get("none").isNull()).isTrue();
    assertThat(
            row.get("lines")
                .getRepeatedValue()
                .get(0)
                .getRecordValue()
                .get(0)
                .getRepeatedValue()
                .get(1)
                .getStringValue())
        .isEqualTo("y");
  }

  @Test
  void createsAppendsAndTruncates() throws Exception {
    cloud.putObject("gs://bucket/in/a.json", json("{'n':1}\n\n{'n':'2'}\n"));
    cloud.putObject("gs://bucket/in/deep/b.json", gzip(json("{'n':3}")));
    cloud.putObject("gs://bucket/in/c.txt", "not a row");
    Job job = insert("first", config("gs://bucket/in/*.json").setSchema(NUMBERS)).waitFor();
    assertThat(job.<JobStatistics.LoadStatistics>getStatistics().getOutputRows()).isEqualTo(3);
    run(stage("{'n':4}"));
    assertThat(bigQuery().listTableData("d", "t", TableDataListOption.pageSize(3)).iterateAll())
        .extracting(row -> row.get(0).getLongValue())
        .containsExactly(1L, 2L, 3L, 4L);

    Instant created = cloud.table(TABLE).creationTime();
    assertThat(
            run(stage("{'n':5}").setWriteDisposition(JobInfo.WriteDisposition.WRITE_EMPTY))
                .getReason())
        .isEqualTo("duplicate");
    run(
        stage("{'s':'x'}")
            .setSchema(Schema.of(Field.of("s", StandardSQLTypeName.STRING)))
            .setWriteDisposition(JobInfo.WriteDisposition.WRITE_TRUNCATE));
    assertThat(cloud.table(TABLE).rows()).containsExactly(Map.of("s", "x"));
    assertThat(cloud.table(TABLE).creationTime()).isEqualTo(created);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {}                                          | Missing required field: Text
          {'text':'a','x':1}                          | No such field: x
          {'text':'a','TEXT':'b'}                     | Multiple definitions
          {'text':['a']}                              | Array specified
          {'text':'a','lines':{}}                     | must be imported as a JSON array
          {'text':'a','lines':[null]}                 | can be set to NULL
          {'text':'a','int':1.5}                      | Invalid INT64
          {'text':'a','num':'0.0000000001'}           | Invalid NUMERIC
          {'text':'a','big':'1e39'}                   | out of range
          {'text':'a','date':'2023-02-29'}            | Invalid DATE
          {'text':'a','time':'24:00:00'}              | Invalid TIME
          {'text':'a','dt':'2024-01-01T00:00:00Z'}    | Invalid DATETIME
          {'text':'a','ts':'0001-01-01 00:00:00+01'}  | out of range
          {'text':'a'                                 | end-of-input
          """)
  void badRowFailsTheJobAndLeavesTheTable(String line, String message) {
    cloud.createTable(TABLE, AllTypes.SCHEMA);
    run(stage("{'text':'kept'}"));
    BigQueryError error =
        run(
            stage("{'text':'good'}\n" + line)
                .setWriteDisposition(JobInfo.WriteDisposition.WRITE_TRUNCATE));
    assertThat(error.getMessage()).contains(message, "line 2", "gs://bucket/rows.json");
    assertThat(column("Text")).containsExactly("kept");
  }

  @Test
  void truncatingTheDataKeepsTheSchema() {
    cloud.createTable(TABLE, json("[{'name':'n','type':'INT64'},{'name':'m','type':'INT64'}]"));
    run(stage("{'n':1,'m':1}"));
    run(
        stage("{'n':2}")
            .setSchema(NUMBERS)
            .setWriteDisposition(JobInfo.WriteDisposition.WRITE_TRUNCATE_DATA));
    assertThat(cloud.table(TABLE).rows()).hasToString("[{n=2, m=null}]");
  }

  @Test
  void schemaChangesOnlyWhenAllowed() {
    run(stage("{'n':1}").setSchema(NUMBERS));
    LoadJobConfiguration.Builder wider =
        stage("{'m':2}")
            .setSchema(
                Schema.of(NUMBERS.getFields().get(0), Field.of("m", StandardSQLTypeName.INT64)));
    assertThat(run(wider).getMessage()).contains("Cannot add fields");
    assertThat(
            run(
                wider.setSchemaUpdateOptions(
                    List.of(JobInfo.SchemaUpdateOption.ALLOW_FIELD_ADDITION))))
        .isNull();
    assertThat(column("m")).containsExactly(null, 2L);
  }

  @Test
  void touchesAtMost4000PartitionsHoweverOld() {
    Function<Integer, LoadJobConfiguration.Builder> days =
        count ->
            stage(
                    IntStream.range(0, count)
                        .mapToObj(day -> "{'d':'" + LocalDate.ofEpochDay(day) + "'}\n")
                        .collect(Collectors.joining()))
                .setSchema(Schema.of(Field.of("d", StandardSQLTypeName.DATE)))
                .setTimePartitioning(
                    TimePartitioning.newBuilder(TimePartitioning.Type.DAY).setField("d").build());
    assertThat(run(days.apply(4001)).getMessage()).contains("Too many partitions");
    assertThat(cloud.hasTable(TABLE)).isFalse();
    assertThat(run(days.apply(4000))).isNull();
    assertThat(cloud.table(TABLE).partitioning()).hasValue("d:DAY");
    TimePartitioning byArrival = TimePartitioning.of(TimePartitioning.Type.DAY);
    assertThat(run(days.apply(1).setTimePartitioning(byArrival)).getMessage())
        .contains("Incompatible table partitioning");
  }

  @Test
  void missingFileOrTableFailsTheJob() {
    assertThat(run(config("gs://bucket/none").setSchema(NUMBERS)).getReason())
        .isEqualTo("notFound");
    assertThat(
            run(stage("{}").setCreateDisposition(JobInfo.CreateDisposition.CREATE_NEVER))
                .getMessage())
        .contains("Not found: Table");
  }

  @Test
  void jobWhoseReplyWasLostRunsOnce() {
    LoadJobConfiguration.Builder config = stage("{'n':1}").setSchema(NUMBERS);
    cloud.faults().on(Call.INSERT_JOB).always().inject(Fault.LOST_REPLY);
    assertThatThrownBy(() -> insert("once", config)).isInstanceOf(BigQueryException.class);
    cloud.faults().clear();
    // Told that the id is taken, the client fetches the job that has it.
    insert("once", config);
    assertThat(cloud.counters().calls(Call.GET_JOB)).isEqualTo(1);
    assertThat(column("n")).containsExactly(1L);
  }

  @Test
  void slowJobTakesEffectLater() {
    cloud.limits().jobDuration(Duration.ofHours(1));
    Job job = insert("slow", stage("{'n':1}").setSchema(NUMBERS));
    assertThat(job.isDone()).isFalse();
    assertThat(cloud.hasTable(TABLE)).isFalse();
    cloud.advanceClock(Duration.ofHours(1));
    assertThat(job.isDone()).isTrue();
    assertThat(column("n")).containsExactly(1L);
  }

  @Test
  void regionalJobIsFoundOnlyWithItsLocation() {
    bigQuery().create(DatasetInfo.newBuilder("tokyo").setLocation("asia-northeast1").build());
    Job job =
        insert("far", stage("{}").setSchema(NUMBERS).setDestinationTable(TableId.of("tokyo", "t")));
    assertThat(bigQuery().getJob("far")).isNull();
    assertThat(bigQuery().getJob(job.getJobId())).isNotNull();
  }
}
