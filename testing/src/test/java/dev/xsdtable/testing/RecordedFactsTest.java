package dev.xsdtable.testing;

import static com.google.api.gax.rpc.StatusCode.Code.INVALID_ARGUMENT;
import static com.google.api.gax.rpc.StatusCode.Code.NOT_FOUND;
import static com.google.api.gax.rpc.StatusCode.Code.OUT_OF_RANGE;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.cloud.bigquery.storage.v1.FlushRowsRequest;
import com.google.cloud.bigquery.storage.v1.WriteStream;
import com.google.protobuf.Int64Value;
import java.io.IOException;
import java.net.URI;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the real BigQuery is seen to do in the recordings of the project jjviscomi/bqemulator. */
class RecordedFactsTest extends WriteTestBase {
  private static final String DEFAULT_STREAM = TABLE_PATH + "/streams/_default";

  @BeforeEach
  void createTable() {
    cloud.createTable(
        TABLE, json("[{'name':'id','type':'STRING'},{'name':'size','type':'INT64'}]"));
  }

  @Test
  void aStreamHasItsSchemaWhenItIsCreatedAndItsLocationWhenItIsLookedUp() {
    WriteStream created =
        writeClient()
            .createWriteStream(
                TABLE_PATH, WriteStream.newBuilder().setType(WriteStream.Type.COMMITTED).build());

    assertThat(created.hasTableSchema()).isTrue();
    assertThat(created.hasCommitTime()).isTrue();
    assertThat(created.getLocation()).isEmpty();
    assertThat(writeClient().getWriteStream(created.getName()))
        .isEqualTo(created.toBuilder().clearTableSchema().setLocation("us").build());
  }

  @Test
  void theDefaultStreamHasNoTimesAndCannotBeFinalized() {
    assertThat(writeClient().getWriteStream(DEFAULT_STREAM))
        .isEqualTo(
            WriteStream.newBuilder()
                .setName(DEFAULT_STREAM)
                .setType(WriteStream.Type.COMMITTED)
                .setLocation("us")
                .build());
    assertFails(NOT_FOUND, () -> writeClient().finalizeWriteStream(DEFAULT_STREAM));
  }

  @Test
  void anIdThatTheServiceCannotHaveMadeIsInvalidRatherThanMissing() {
    assertFails(INVALID_ARGUMENT, () -> writeClient().getWriteStream(TABLE_PATH + "/streams/mine"))
        .hasMessageContaining("Invalid stream name");
  }

  @Test
  void anEmptyStreamCanBeCommittedButNotFlushed() {
    String pending = pendingStream();
    FlushRowsRequest flush =
        FlushRowsRequest.newBuilder()
            .setWriteStream(createStream(WriteStream.Type.BUFFERED))
            .setOffset(Int64Value.of(0))
            .build();

    assertThat(writeClient().finalizeWriteStream(pending).getRowCount()).isZero();
    assertThat(commitErrors(pending)).isEmpty();
    assertFails(OUT_OF_RANGE, () -> writeClient().flushRows(flush))
        .hasMessageContaining("beyond the end of the stream");
  }

  @Test
  void aPageOfRowsMayBeNarrowedAndLeavesOutWhatItLacks() throws IOException {
    assertThat(get("/t/data").fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder("kind", "etag", "totalRows");
    appendToDefault(ID_ROW, ids("a", "b"));

    JsonNode last = get("/t/data?startIndex=1&selectedFields=id");

    assertThat(last.get("rows").toString()).isEqualTo(json("[{'f':[{'v':'b'}]}]"));
    assertThat(last.get("totalRows").asText()).isEqualTo("2");
    assertThat(last.has("pageToken")).isFalse();
  }

  @Test
  void aListOfTablesHasNoSchemasAndATableHasTheOlderTypeNames() throws IOException {
    JsonNode list = get("");

    assertThat(list.get("totalItems").intValue()).isOne();
    assertThat(list.at("/tables/0").has("schema")).isFalse();
    assertThat(get("/t").at("/schema/fields/1").toString())
        .isEqualTo(json("{'name':'size','type':'INTEGER'}"));
  }

  private JsonNode get(String path) throws IOException {
    return new ObjectMapper()
        .readTree(
            URI.create(cloud.httpEndpoint() + "/bigquery/v2/projects/p/datasets/d/tables" + path)
                .toURL());
  }
}
