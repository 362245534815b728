package dev.xsdtable.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.api.gax.rpc.BidiStream;
import com.google.cloud.bigquery.Field;
import com.google.cloud.bigquery.FormatOptions;
import com.google.cloud.bigquery.JobInfo;
import com.google.cloud.bigquery.LoadJobConfiguration;
import com.google.cloud.bigquery.Schema;
import com.google.cloud.bigquery.StandardSQLTypeName;
import com.google.cloud.bigquery.TableId;
import com.google.cloud.bigquery.storage.v1.AppendRowsRequest;
import com.google.cloud.bigquery.storage.v1.AppendRowsRequest.MissingValueInterpretation;
import com.google.cloud.bigquery.storage.v1.AppendRowsResponse;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a table does by itself: it gives columns their defaults, and it expires. */
class DefaultValuesTest extends WriteTestBase {
  @BeforeEach
  void createTable() {
    cloud.createTable(
        TABLE,
        json(
            "[{'name':'id','type':'STRING'},{'name':'n','type':'INT64','defaultValueExpression':'7'},{'name':'key','type':'STRING','defaultValueExpression':'GENERATE_UUID()'}]"));
  }

  @Test
  void aStreamGivesTheDefaultIfTheDescriptorLacksTheColumnOrTheRequestAsksForIt() {
    DescriptorProto both = message(field("id", 1, "STRING"), field("n", 2, "INT64"));
    AppendRowsRequest unset = request(TABLE_PATH + "/streams/_default", both, ids("a"), -1);

    appendToDefault(ID_ROW, ids("a"));
    BidiStream<AppendRowsRequest, AppendRowsResponse> connection =
        writeClient().appendRowsCallable().call();
    connection.send(
        unset.toBuilder()
            .putMissingValueInterpretations("n", MissingValueInterpretation.DEFAULT_VALUE)
            .build());
    connection.send(unset);
    connection.closeSend();
    connection.forEach(response -> assertThat(response.hasError()).isFalse());

    assertThat(column("n")).containsExactly(7L, 7L, null);
    assertThat(column("key")).doesNotContainNull().doesNotHaveDuplicates().isEqualTo(column("key"));
  }

  @Test
  void aJobGivesTheDefaultOnlyIfItsOwnSchemaLacksTheColumn() {
    cloud.putObject("gs://bucket/a.json", json("{'id':'a'}"));
    LoadJobConfiguration.Builder load =
        LoadJobConfiguration.newBuilder(
            TableId.of("d", "t"), "gs://bucket/a.json", FormatOptions.json());

    bigQuery().create(JobInfo.of(load.build()));
    bigQuery()
        .create(
            JobInfo.of(
                load.setSchema(Schema.of(Field.of("id", StandardSQLTypeName.STRING))).build()));

    assertThat(column("n")).containsExactly(null, 7L);
  }

  @Test
  void aFieldOfARecordHasNoDefault() {
    assertThatThrownBy(
            () ->
                cloud.createTable(
                    "p:d.u",
                    json(
                        "[{'name':'r','type':'RECORD','fields':[{'name':'n','type':'INT64','defaultValueExpression':'7'}]}]")))
        .hasMessageContaining("r.n cannot have a default");
  }

  @Test
  void aTableIsGoneAtItsExpirationTime() {
    cloud.createTable(
        "p:d.u",
        json(
            "{'expirationTime':'" + Instant.now().plus(Duration.ofHours(1)).toEpochMilli() + "'}"));
    assertThat(cloud.hasTable("p:d.u")).isTrue();

    cloud.advanceClock(Duration.ofHours(1));

    assertThat(cloud.hasTable("p:d.u")).isFalse();
  }
}
