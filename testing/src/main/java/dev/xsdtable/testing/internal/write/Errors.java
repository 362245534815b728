package dev.xsdtable.testing.internal.write;

import com.google.cloud.bigquery.storage.v1.StorageError;
import com.google.cloud.bigquery.storage.v1.StorageError.StorageErrorCode;
import com.google.protobuf.Any;
import dev.xsdtable.testing.Fault;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import org.jspecify.annotations.Nullable;

/** The Write API's errors, with the details by which Google's client tells them apart. */
final class Errors {
  private Errors() {}

  static StatusRuntimeException of(Status.Code code, String message) {
    return code.toStatus().withDescription(message).asRuntimeException();
  }

  static StatusRuntimeException of(Status.Code code, StorageError detail) {
    return StatusProto.toStatusRuntimeException(
        com.google.rpc.Status.newBuilder()
            .setCode(code.value())
            .setMessage(detail.getErrorMessage() + " Entity: " + detail.getEntity())
            .addDetails(Any.pack(detail))
            .build());
  }

  static StatusRuntimeException invalid(String message) {
    return of(Status.Code.INVALID_ARGUMENT, message);
  }

  static StorageError detail(StorageErrorCode code, String entity, String message) {
    return StorageError.newBuilder()
        .setCode(code)
        .setEntity(entity)
        .setErrorMessage(message)
        .build();
  }

  static StorageError streamNotFound(String stream) {
    return detail(StorageErrorCode.STREAM_NOT_FOUND, stream, "Stream is not found.");
  }

  static StatusRuntimeException connectionLost() {
    return of(Status.Code.UNAVAILABLE, "Connection reset");
  }

  /** Returns what to tell the client of an exception, which may be a fault of the local cloud. */
  static StatusRuntimeException from(RuntimeException e) {
    return e instanceof StatusRuntimeException status
        ? status
        : of(Status.Code.FAILED_PRECONDITION, "The local cloud could not serve the request: " + e);
  }

  /** Throws the error of a fault that keeps a call from taking effect. */
  static void refuseIfPrevented(@Nullable Fault fault, String resource) {
    if (fault == null) {
      return;
    }
    switch (fault) {
      case DROPPED_CONNECTION -> throw connectionLost();
      case UNAVAILABLE ->
          throw of(Status.Code.UNAVAILABLE, "The service is currently unavailable.");
      case QUOTA_EXCEEDED ->
          throw of(Status.Code.RESOURCE_EXHAUSTED, "Exceeds quota limit. Entity: " + resource);
      case PERMISSION_DENIED -> throw denied(resource);
      case NOT_FOUND -> throw entityNotFound(resource);
      default -> {}
    }
  }

  static StatusRuntimeException denied(String resource) {
    return of(
        Status.Code.PERMISSION_DENIED,
        "Permission 'TABLES_UPDATE_DATA' denied on resource '"
            + resource
            + "' (or it may not exist).");
  }

  static StatusRuntimeException entityNotFound(String resource) {
    return of(Status.Code.NOT_FOUND, "Requested entity was not found. Entity: " + resource);
  }
}
