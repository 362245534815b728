package dev.xsdtable.testing;

import static com.google.api.gax.rpc.StatusCode.Code.INVALID_ARGUMENT;
import static com.google.api.gax.rpc.StatusCode.Code.NOT_FOUND;
import static com.google.api.gax.rpc.StatusCode.Code.PERMISSION_DENIED;
import static com.google.api.gax.rpc.StatusCode.Code.RESOURCE_EXHAUSTED;
import static com.google.api.gax.rpc.StatusCode.Code.UNAVAILABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.api.gax.rpc.BidiStream;
import com.google.cloud.bigquery.Field;
import com.google.cloud.bigquery.Schema;
import com.google.cloud.bigquery.StandardSQLTypeName;
import com.google.cloud.bigquery.StandardTableDefinition;
import com.google.cloud.bigquery.TableId;
import com.google.cloud.bigquery.TableInfo;
import com.google.cloud.bigquery.storage.v1.AppendRowsRequest;
import com.google.cloud.bigquery.storage.v1.AppendRowsResponse;
import com.google.cloud.bigquery.storage.v1.Exceptions;
import com.google.cloud.bigquery.storage.v1.FlushRowsRequest;
import com.google.cloud.bigquery.storage.v1.ProtoSchema;
import com.google.cloud.bigquery.storage.v1.RowError;
import com.google.cloud.bigquery.storage.v1.StorageError.StorageErrorCode;
import com.google.cloud.bigquery.storage.v1.StreamWriter;
import com.google.cloud.bigquery.storage.v1.WriteStream;
import com.google.protobuf.ByteString;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.Int64Value;
import io.grpc.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WriteStreamTest extends WriteTestBase {
  private LocalTable table;

  @BeforeEach
  void createTable() {
    table = createIdTable();
  }

  private StreamWriter writer(String stream, DescriptorProto descriptor) throws IOException {
    return StreamWriter.newBuilder(stream, writeClient())
        .setWriterSchema(ProtoSchema.newBuilder().setProtoDescriptor(descriptor).build())
        .build();
  }

  @Test
  void pendingRowsAppearOnceAtTheCommit() throws Exception {
    String stream = pendingStream();
    try (StreamWriter writer = writer(stream, ID_ROW)) {
      writer.append(ids("a", "b"), 0).get();
      assertThat(writer.append(ids("c"), 2).get().getAppendResult().getOffset().getValue())
          .isEqualTo(2);
    }
    assertThat(writeClient().finalizeWriteStream(stream).getRowCount()).isEqualTo(3);
    assertThat(table.rows()).isEmpty();
    assertThat(writeClient().getWriteStream(stream).hasCommitTime()).isFalse();

    assertThat(commit(stream).getCommitTime())
        .isEqualTo(writeClient().getWriteStream(stream).getCommitTime());
    assertThat(commitErrors(stream)).containsExactly(StorageErrorCode.STREAM_ALREADY_COMMITTED);
    assertThat(column("id")).containsExactly("a", "b", "c");
  }

  @Test
  void oneBadStreamStopsTheWholeCommit() {
    String good = finalizedStream("a");
    assertThat(
            commitErrors(
                good,
                pendingStream(),
                createStream(WriteStream.Type.COMMITTED),
                TABLE_PATH + "/streams/x"))
        .containsExactlyInAnyOrder(
            StorageErrorCode.INVALID_STREAM_STATE,
            StorageErrorCode.INVALID_STREAM_TYPE,
            StorageErrorCode.STREAM_NOT_FOUND);
    assertThat(table.rowCount()).isZero();
    assertThat(commitErrors(good, finalizedStream("b"))).isEmpty();
    assertThat(column("id")).containsExactly("a", "b");
  }

  @Test
  void streamWriterGetsItsTypedErrors() throws Exception {
    String stream = pendingStream();
    try (StreamWriter writer = writer(stream, ID_ROW)) {
      writer.append(ids("a"), 0).get();
      assertThatThrownBy(() -> writer.append(ids("a"), 0).get())
          .cause()
          .isInstanceOfSatisfying(
              Exceptions.OffsetAlreadyExists.class,
              e -> assertThat(e.getExpectedOffset()).isEqualTo(1));
      assertThatThrownBy(() -> writer.append(ids("b"), 10).get())
          .cause()
          .isInstanceOfSatisfying(
              Exceptions.OffsetOutOfRange.class,
              e -> assertThat(e.getActualOffset()).isEqualTo(10));
      assertThatThrownBy(() -> writer.append(ids("b", "long"), 1).get())
          .cause()
          .isInstanceOfSatisfying(
              Exceptions.AppendSerializationError.class,
              e -> assertThat(e.getRowIndexToErrorMessage()).containsOnlyKeys(1));
      assertThat(writeClient().finalizeWriteStream(stream).getRowCount()).isEqualTo(1);
      assertThatThrownBy(() -> writer.append(ids("b"), 1).get())
          .hasCauseInstanceOf(Exceptions.StreamFinalizedException.class);
    }
  }

  @Test
  void committedAndBufferedStreamsShowRowsEarlier() {
    append(createStream(WriteStream.Type.COMMITTED), ID_ROW, ids("a"), 0);
    append(TABLE_PATH + "/_default", ID_ROW, ids("b"), -1);
    String buffered = createStream(WriteStream.Type.BUFFERED);
    append(buffered, ID_ROW, ids("c", "d", "e"), 0);
    FlushRowsRequest.Builder flush = FlushRowsRequest.newBuilder().setWriteStream(buffered);
    writeClient().flushRows(flush.setOffset(Int64Value.of(1)).build());
    assertThat(column("id")).containsExactly("a", "b", "c", "d");
    writeClient().flushRows(flush.setOffset(Int64Value.of(2)).build());
    assertThat(column("id")).containsExactly("a", "b", "c", "d", "e");
  }

  @Test
  void defaultStreamTakesNoOffsetAndNoFinalize() {
    String stream = TABLE_PATH + "/streams/_default";
    assertThat(append(stream, ID_ROW, ids("a"), 0).getError().getMessage()).contains("not allowed");
    assertFails(NOT_FOUND, () -> writeClient().finalizeWriteStream(stream));
  }

  @Test
  void emptyAndOversizedRequestsAreRefused() {
    String stream = pendingStream();
    assertThat(append(stream, ID_ROW, ids(), 0).getError().getMessage()).contains("Rows must be");
    assertFails(INVALID_ARGUMENT, () -> append(stream, ID_ROW, ids("x".repeat(20_000_000)), 0))
        .hasMessageContaining("too large");
  }

  @Test
  void lostAppendIsResentByStreamWriterAndNotDoubled() throws Exception {
    String stream = pendingStream();
    cloud.faults().on(Call.APPEND).inject(Fault.LOST_REPLY);
    try (StreamWriter writer = writer(stream, ID_ROW)) {
      assertThatThrownBy(() -> writer.append(ids("a"), 0).get())
          .hasCauseInstanceOf(Exceptions.OffsetAlreadyExists.class);
    }
    assertThat(writeClient().finalizeWriteStream(stream).getRowCount()).isEqualTo(1);
  }

  @Test
  void droppedCallHasNoEffectButOneWithALostReplyHas() {
    String stream = finalizedStream("a");
    cloud.faults().on(Call.COMMIT).inject(Fault.DROPPED_CONNECTION);
    cloud.faults().on(Call.COMMIT).skip(1).inject(Fault.LOST_REPLY);
    assertFails(UNAVAILABLE, () -> commit(stream));
    assertThat(table.rowCount()).isZero();
    assertFails(UNAVAILABLE, () -> commit(stream));
    assertThat(table.rowCount()).isEqualTo(1);
    assertThat(cloud.faults().injected())
        .containsExactly(
            "DROPPED_CONNECTION on COMMIT of " + TABLE_PATH,
            "LOST_REPLY on COMMIT of " + TABLE_PATH);
  }

  @Test
  void finalizeWhoseReplyWasLostCanBeRepeated() {
    String stream = pendingStream();
    append(stream, ID_ROW, ids("a"), 0);
    cloud.faults().on(Call.FINALIZE).inject(Fault.LOST_REPLY);
    assertFails(UNAVAILABLE, () -> writeClient().finalizeWriteStream(stream));
    assertThat(append(stream, ID_ROW, ids("b"), 1).getError().getMessage()).contains("finalized");
    assertThat(writeClient().finalizeWriteStream(stream).getRowCount()).isEqualTo(1);
  }

  @Test
  void deniedPermissionIsReportedByBothApis() {
    cloud.faults().on(Call.CREATE_STREAM).inject(Fault.PERMISSION_DENIED);
    cloud.faults().on(Call.GET_TABLE).inject(Fault.PERMISSION_DENIED);
    assertFails(PERMISSION_DENIED, this::pendingStream);
    assertThatThrownBy(() -> bigQuery().getTable("d", "t")).hasMessageStartingWith("Access Denied");
  }

  @Test
  void quotaErrorFailsOneAppendAndSoTheOffsetOfTheNext() {
    String stream = pendingStream();
    cloud.faults().on(Call.APPEND).inject(Fault.QUOTA_EXCEEDED);
    BidiStream<AppendRowsRequest, AppendRowsResponse> connection =
        writeClient().appendRowsCallable().call();
    connection.send(request(stream, ID_ROW, ids("a"), 0));
    connection.send(request(stream, ID_ROW, ids("b"), 1));
    connection.send(request(stream, ID_ROW, ids("a"), 0));
    connection.closeSend();
    List<Status.Code> codes = new ArrayList<>();
    connection.forEach(
        response -> codes.add(Status.fromCodeValue(response.getError().getCode()).getCode()));
    assertThat(codes)
        .containsExactly(Status.Code.RESOURCE_EXHAUSTED, Status.Code.OUT_OF_RANGE, Status.Code.OK);
  }

  @Test
  void hooksSurroundTheEffect() {
    List<Long> seen = new CopyOnWriteArrayList<>();
    Faults.Rule rule =
        cloud
            .faults()
            .on(Call.COMMIT)
            .before(() -> seen.add(table.rowCount()))
            .after(() -> seen.add(table.rowCount()));
    commit(finalizedStream("a"));
    commit(finalizedStream("b"));
    assertThat(seen).containsExactly(0L, 1L);
    assertThat(rule.fired()).isEqualTo(1);
  }

  @Test
  void chosenRowsAreRejectedInAListThatIsCutShort() {
    cloud.faults().rejectRows(row -> !"ok".equals(row.get("id")));
    cloud.limits().rowErrorsPerReply(2);
    assertThat(appendToDefault(ID_ROW, ids("ok", "a", "b", "c")).getRowErrorsList())
        .extracting(RowError::getIndex)
        .containsExactly(1L, 2L);
    assertThat(table.rowCount()).isZero();
  }

  @Test
  void streamsExpireWithTime() {
    String finalized = finalizedStream("a");
    String open = pendingStream();
    cloud.advanceClock(Duration.ofHours(4));
    assertThat(commitErrors(finalized)).containsExactly(StorageErrorCode.INVALID_STREAM_STATE);
    assertThat(append(open, ID_ROW, ids("b"), 0).hasAppendResult()).isTrue();
    cloud.advanceClock(Duration.ofHours(20));
    assertThat(append(open, ID_ROW, ids("c"), 1).getError().getMessage()).contains("expired");
  }

  @Test
  void streamsCanBeExpiredOrForgotten() {
    String committed = finalizedStream("a");
    commit(committed);
    String waiting = finalizedStream("b");
    cloud.faults().expireStreams();
    assertThat(commitErrors(committed, waiting))
        .containsExactly(
            StorageErrorCode.STREAM_ALREADY_COMMITTED, StorageErrorCode.INVALID_STREAM_STATE);
    cloud.faults().on(Call.COMMIT).inject(Fault.EXPIRED_STREAM);
    assertThat(commitErrors(finalizedStream("c")))
        .containsExactly(StorageErrorCode.INVALID_STREAM_STATE);
    cloud.faults().forgetStreams();
    assertFails(NOT_FOUND, () -> writeClient().getWriteStream(committed));
    assertThat(column("id")).containsExactly("a");
  }

  @Test
  void streamQuotaRenewsAfterAnHour() {
    cloud.limits().streamsPerHour(1);
    pendingStream();
    assertFails(RESOURCE_EXHAUSTED, this::pendingStream);
    cloud.advanceClock(Duration.ofHours(1));
    pendingStream();
    assertThat(cloud.counters().streamsCreated()).isEqualTo(2);
    assertThat(cloud.counters().calls(Call.CREATE_STREAM)).isEqualTo(3);
  }

  @Test
  void tableMadeAgainIsNoticedLateAndHasNoOldStreams() {
    String old = finalizedStream("a");
    cloud.limits().newTableDelay(Duration.ofHours(1));
    cloud.dropTable(TABLE);
    assertThat(createIdTable().creationTime()).isAfter(table.creationTime());
    assertFails(NOT_FOUND, this::pendingStream);
    cloud.advanceClock(Duration.ofMinutes(61));
    assertThat(commitErrors(old)).containsExactly(StorageErrorCode.STREAM_NOT_FOUND);
  }

  @Test
  void newColumnIsNoticedLate() throws Exception {
    appendToDefault(ID_ROW, ids("a"));
    cloud.limits().schemaDelay(Duration.ofHours(1));
    Field id = bigQuery().getTable("d", "t").getDefinition().getSchema().getFields().get(0);
    Schema wider = Schema.of(id, Field.of("note", StandardSQLTypeName.STRING));
    bigQuery().update(TableInfo.of(TableId.of("d", "t"), StandardTableDefinition.of(wider)));
    DescriptorProto descriptor = message(field("id", 1, "STRING"), field("note", 2, "STRING"));
    try (StreamWriter writer = writer(pendingStream(), descriptor)) {
      assertThatThrownBy(() -> writer.append(ids("b"), 0).get())
          .hasCauseInstanceOf(Exceptions.SchemaMismatchedException.class);
    }
    cloud.advanceClock(Duration.ofHours(1));
    appendToDefault(descriptor, rows(ByteString.fromHex("0a016212016e")));
    assertThat(table.rows()).hasToString("[{id=a, note=null}, {id=b, note=n}]");
  }

  @Test
  void countingModeStillChecksRows() {
    cloud.limits().keepRows(false);
    commit(finalizedStream("a", "b"));
    assertThat(appendToDefault(ID_ROW, ids("long")).getRowErrorsCount()).isEqualTo(1);
    assertThat(table.rowCount()).isEqualTo(2);
    assertThatThrownBy(table::rows).hasMessageContaining("keepRows");
  }

  @Test
  void openConnectionsAreCounted() throws Exception {
    try (StreamWriter first = writer(pendingStream(), ID_ROW);
        StreamWriter second = writer(pendingStream(), ID_ROW)) {
      first.append(ids("a")).get();
      second.append(ids("b")).get();
    }
    finalizedStream("c");
    assertThat(cloud.counters().peakConcurrentStreams()).isEqualTo(2);
  }

  /** Only a lower bound is asserted, which no slowness of the machine can break. */
  @Test
  void slowStreamHoldsItsAnswerBack() {
    String stream = pendingStream();
    cloud
        .limits()
        .streamBytesPerSecond(5L * request(stream, ID_ROW, ids("a"), 0).getSerializedSize());
    long start = System.nanoTime();
    append(stream, ID_ROW, ids("a"), 0);
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(190));
  }
}
