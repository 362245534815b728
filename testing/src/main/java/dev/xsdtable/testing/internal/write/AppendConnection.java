package dev.xsdtable.testing.internal.write;

import static java.util.Objects.requireNonNull;

import com.google.cloud.bigquery.storage.v1.AppendRowsRequest;
import com.google.cloud.bigquery.storage.v1.AppendRowsRequest.MissingValueInterpretation;
import com.google.cloud.bigquery.storage.v1.AppendRowsResponse;
import com.google.cloud.bigquery.storage.v1.ProtoRows;
import com.google.cloud.bigquery.storage.v1.RowError;
import com.google.cloud.bigquery.storage.v1.StorageError.StorageErrorCode;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.Int64Value;
import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.Fault;
import dev.xsdtable.testing.Quirk;
import dev.xsdtable.testing.internal.Environment;
import dev.xsdtable.testing.internal.FaultInjector;
import dev.xsdtable.testing.internal.bigquery.Table;
import dev.xsdtable.testing.internal.rows.BadDescriptor;
import dev.xsdtable.testing.internal.rows.Column;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One AppendRows call. gRPC hands it one request at a time, so answers keep their order.
 *
 * <p>A bad offset, bad rows or a closed stream fail only their request, inside its answer. A bad
 * name, descriptor or request size ends the connection.
 */
final class AppendConnection implements StreamObserver<AppendRowsRequest> {
  private final Environment environment;
  private final Streams streams;
  private final StreamObserver<AppendRowsResponse> client;
  private String streamName = "";
  private @Nullable DescriptorProto descriptor;
  private @Nullable RowChecker checker;
  private @Nullable List<Column> announced;
  private MissingValueInterpretation unsetFields = MissingValueInterpretation.NULL_VALUE;
  private boolean closed;

  AppendConnection(
      Environment environment, Streams streams, StreamObserver<AppendRowsResponse> client) {
    this.environment = environment;
    this.streams = streams;
    this.client = client;
    environment.meter().connections().enter();
    // With a handler set, answering a client that has gone is not an error.
    ((ServerCallStreamObserver<AppendRowsResponse>) client).setOnCancelHandler(() -> close());
  }

  @Override
  public void onNext(AppendRowsRequest request) {
    if (closed) {
      return;
    }
    long arrived = System.nanoTime();
    if (streamName.isEmpty()) {
      streamName = request.getWriteStream();
    }
    FaultInjector.Verdict verdict = environment.faults().intercept(Call.APPEND, streamName);
    AppendRowsResponse response;
    try {
      response = respond(request, verdict.fault());
    } catch (RuntimeException e) {
      verdict.after().run();
      fail(Errors.from(e));
      return;
    }
    throttle(request.getSerializedSize(), arrived);
    verdict.after().run();
    if (verdict.fault() == Fault.LOST_REPLY) {
      fail(Errors.connectionLost());
    } else {
      client.onNext(response);
    }
  }

  @Override
  public void onError(Throwable clientGone) {
    close();
  }

  @Override
  public void onCompleted() {
    if (close()) {
      client.onCompleted();
    }
  }

  /** Returns the answer to a request, or throws the error that ends the connection. */
  private AppendRowsResponse respond(AppendRowsRequest request, @Nullable Fault fault) {
    if (fault != Fault.UNAVAILABLE && fault != Fault.QUOTA_EXCEEDED) {
      Errors.refuseIfPrevented(fault, streamName);
    }
    if (fault == Fault.EXPIRED_STREAM) {
      streams.expire(List.of(streamName));
    }
    int limit = environment.limits().maxRequestBytes();
    if (request.getSerializedSize() > limit) {
      throw Errors.invalid(
          "MessageSize is too large. Max allow: "
              + limit
              + " Actual: "
              + request.getSerializedSize());
    }
    if (!request.hasProtoRows()) {
      throw Errors.invalid("The request has no proto_rows; the local cloud does not model Arrow.");
    }
    StreamState stream = stream(request.getWriteStream());
    RowChecker rows = checker(stream.table(), request);
    AppendRowsResponse.Builder response =
        AppendRowsResponse.newBuilder().setWriteStream(streamName);
    if (announced != null && !announced.equals(rows.columns())) {
      response.setUpdatedSchema(Messages.schema(rows.columns()));
    }
    announced = rows.columns();
    try {
      Errors.refuseIfPrevented(fault, streamName);
      append(request, stream, rows, response);
    } catch (StatusRuntimeException e) {
      if (environment.has(Quirk.WINDOW_ENDS_CONNECTION)
          && String.valueOf(e.getMessage()).contains(RowChecker.OUTSIDE_WINDOW)) {
        throw e;
      }
      response.setError(StatusProto.fromStatusAndTrailers(e.getStatus(), e.getTrailers()));
    }
    return response.build();
  }

  /** Only a connection to default streams may change its destination. */
  private StreamState stream(String named) {
    StreamState current = streams.get(streamName);
    if (named.isEmpty() || named.equals(streamName)) {
      return current;
    }
    StreamState next = streams.get(named);
    if (!current.isDefault() || !next.isDefault()) {
      throw Errors.invalid("This connection writes to " + streamName + ", not " + named);
    }
    streamName = named;
    announced = null;
    return next;
  }

  private RowChecker checker(Table table, AppendRowsRequest request) {
    AppendRowsRequest.ProtoData data = request.getProtoRows();
    if (data.hasWriterSchema()) {
      descriptor = data.getWriterSchema().getProtoDescriptor();
    }
    if (descriptor == null) {
      throw Errors.invalid("The first request of a connection must have a writer schema.");
    }
    Set<String> toDefault = unsetToDefault(table, request);
    if (checker == null || !checker.isCurrent(table, descriptor, toDefault)) {
      try {
        checker = new RowChecker(environment, table, descriptor, toDefault);
      } catch (BadDescriptor e) {
        throw refusal(e);
      }
    }
    return checker;
  }

  /** The general choice holds for the connection, and that for a column for its request alone. */
  private Set<String> unsetToDefault(Table table, AppendRowsRequest request) {
    if (request.getDefaultMissingValueInterpretation()
        != MissingValueInterpretation.MISSING_VALUE_INTERPRETATION_UNSPECIFIED) {
      unsetFields = request.getDefaultMissingValueInterpretation();
    }
    Map<String, MissingValueInterpretation> choices = new HashMap<>();
    request
        .getMissingValueInterpretationsMap()
        .forEach((field, choice) -> choices.put(Column.key(field), choice));
    return table.noticedColumns().stream()
        .filter(Column::hasDefault)
        .map(column -> Column.key(column.name()))
        .filter(
            key ->
                choices.getOrDefault(key, unsetFields) == MissingValueInterpretation.DEFAULT_VALUE)
        .collect(Collectors.toSet());
  }

  private StatusRuntimeException refusal(BadDescriptor fault) {
    String message = requireNonNull(fault.getMessage());
    if (fault.extraFields().isEmpty()) {
      return Errors.invalid(message);
    }
    return environment.has(Quirk.PLAIN_SCHEMA_ERRORS)
        ? Errors.invalid("The schemas differ, extra proto fields: '" + fault.extraFields() + "'")
        : Errors.of(
            Status.Code.INVALID_ARGUMENT,
            Errors.detail(StorageErrorCode.SCHEMA_MISMATCH_EXTRA_FIELDS, streamName, message));
  }

  private void append(
      AppendRowsRequest request,
      StreamState stream,
      RowChecker checker,
      AppendRowsResponse.Builder response) {
    ProtoRows rows = request.getProtoRows().getRows();
    if (rows.getSerializedRowsCount() == 0) {
      throw Errors.invalid("Rows must be specified.");
    }
    Long offset = request.hasOffset() ? request.getOffset().getValue() : null;
    stream.checkAppend(offset);
    List<RowError> errors = checker.errors(rows);
    for (RowError error : errors) {
      if (error.getMessage().contains(RowChecker.OUTSIDE_WINDOW)
          && (environment.has(Quirk.WINDOW_FAILS_APPEND)
              || environment.has(Quirk.WINDOW_ENDS_CONNECTION))) {
        throw Errors.invalid(error.getMessage());
      }
    }
    response.addAllRowErrors(errors);
    if (response.getRowErrorsCount() > 0) {
      throw Errors.invalid(
          "Errors found while processing rows. Please refer to the row_errors field for details."
              + " The list may not be complete because of the size limitations. Entity: "
              + stream.name());
    }
    long first = stream.append(checker.store(rows), offset);
    AppendRowsResponse.AppendResult.Builder result = response.getAppendResultBuilder();
    if (!stream.isDefault()) {
      result.setOffset(Int64Value.of(first));
    }
  }

  /** Holds the answer back until the request's bytes have had their time. */
  private void throttle(int bytes, long arrived) {
    long rate = environment.limits().streamBytesPerSecond();
    if (rate > 0) {
      Environment.pause(
          Duration.ofSeconds(bytes).dividedBy(rate).minusNanos(System.nanoTime() - arrived));
    }
  }

  private void fail(StatusRuntimeException error) {
    if (close()) {
      client.onError(error);
    }
  }

  /** Returns whether the connection was still open. */
  private boolean close() {
    if (closed) {
      return false;
    }
    closed = true;
    environment.meter().connections().leave();
    return true;
  }
}
