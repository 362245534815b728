package dev.xsdtable.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.api.gax.rpc.ApiException;
import com.google.api.gax.rpc.BidiStream;
import com.google.api.gax.rpc.StatusCode;
import com.google.cloud.bigquery.storage.v1.AppendRowsRequest;
import com.google.cloud.bigquery.storage.v1.AppendRowsResponse;
import com.google.cloud.bigquery.storage.v1.BatchCommitWriteStreamsRequest;
import com.google.cloud.bigquery.storage.v1.BatchCommitWriteStreamsResponse;
import com.google.cloud.bigquery.storage.v1.ProtoRows;
import com.google.cloud.bigquery.storage.v1.StorageError;
import com.google.cloud.bigquery.storage.v1.StorageError.StorageErrorCode;
import com.google.cloud.bigquery.storage.v1.WriteStream;
import com.google.protobuf.ByteString;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.Int64Value;
import com.google.protobuf.StringValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Short ways to make raw calls to the Write API. */
abstract class WriteTestBase extends CloudTestBase {
  /** Describes the rows of {@link #ids}. */
  static final DescriptorProto ID_ROW = message(field("id", 1, "STRING"));

  LocalTable createIdTable() {
    return cloud.createTable(
        TABLE, json("[{'name':'id','type':'STRING','mode':'REQUIRED','maxLength':'3'}]"));
  }

  static FieldDescriptorProto.Builder field(String name, int number, String type) {
    return FieldDescriptorProto.newBuilder()
        .setName(name)
        .setNumber(number)
        .setLabel(FieldDescriptorProto.Label.LABEL_OPTIONAL)
        .setType(FieldDescriptorProto.Type.valueOf("TYPE_" + type));
  }

  static DescriptorProto message(FieldDescriptorProto.Builder... fields) {
    DescriptorProto.Builder message = DescriptorProto.newBuilder().setName("Row");
    Arrays.stream(fields).forEach(message::addField);
    return message.build();
  }

  static ProtoRows ids(String... ids) {
    return rows(
        Arrays.stream(ids).map(id -> StringValue.of(id).toByteString()).toArray(ByteString[]::new));
  }

  static ProtoRows rows(ByteString... rows) {
    return ProtoRows.newBuilder().addAllSerializedRows(List.of(rows)).build();
  }

  String createStream(WriteStream.Type type) {
    return writeClient()
        .createWriteStream(TABLE_PATH, WriteStream.newBuilder().setType(type).build())
        .getName();
  }

  String pendingStream() {
    return createStream(WriteStream.Type.PENDING);
  }

  /** Returns a finalized pending stream with these rows. */
  String finalizedStream(String... ids) {
    String stream = pendingStream();
    assertThat(append(stream, ID_ROW, ids(ids), 0).hasAppendResult()).isTrue();
    assertThat(writeClient().finalizeWriteStream(stream).getRowCount()).isEqualTo(ids.length);
    return stream;
  }

  static AppendRowsRequest request(
      String stream, DescriptorProto descriptor, ProtoRows rows, long offset) {
    AppendRowsRequest.Builder request = AppendRowsRequest.newBuilder().setWriteStream(stream);
    request
        .getProtoRowsBuilder()
        .setRows(rows)
        .getWriterSchemaBuilder()
        .setProtoDescriptor(descriptor);
    return (offset < 0 ? request : request.setOffset(Int64Value.of(offset))).build();
  }

  /** Appends on a connection of its own, with no offset if that is negative. */
  AppendRowsResponse append(
      String stream, DescriptorProto descriptor, ProtoRows rows, long offset) {
    BidiStream<AppendRowsRequest, AppendRowsResponse> connection =
        writeClient().appendRowsCallable().call();
    connection.send(request(stream, descriptor, rows, offset));
    connection.closeSend();
    List<AppendRowsResponse> responses = new ArrayList<>();
    connection.forEach(responses::add);
    assertThat(responses).hasSize(1);
    return responses.get(0);
  }

  AppendRowsResponse appendToDefault(DescriptorProto descriptor, ProtoRows rows) {
    return append(TABLE_PATH + "/streams/_default", descriptor, rows, -1);
  }

  BatchCommitWriteStreamsResponse commit(String... streams) {
    return writeClient()
        .batchCommitWriteStreams(
            BatchCommitWriteStreamsRequest.newBuilder()
                .setParent(TABLE_PATH)
                .addAllWriteStreams(List.of(streams))
                .build());
  }

  List<StorageErrorCode> commitErrors(String... streams) {
    BatchCommitWriteStreamsResponse response = commit(streams);
    assertThat(response.hasCommitTime()).isEqualTo(response.getStreamErrorsCount() == 0);
    return response.getStreamErrorsList().stream().map(StorageError::getCode).toList();
  }

  static AbstractThrowableAssert<?, ?> assertFails(StatusCode.Code code, ThrowingCallable call) {
    return assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            ApiException.class, e -> assertThat(e.getStatusCode().getCode()).isEqualTo(code));
  }
}
