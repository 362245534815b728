package dev.xsdtable.testing.internal.write;

import com.google.cloud.bigquery.storage.v1.StorageError;
import com.google.cloud.bigquery.storage.v1.StorageError.StorageErrorCode;
import com.google.cloud.bigquery.storage.v1.WriteStream;
import dev.xsdtable.testing.Quirk;
import dev.xsdtable.testing.internal.Environment;
import dev.xsdtable.testing.internal.bigquery.Table;
import dev.xsdtable.testing.internal.rows.Rows;
import io.grpc.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One write stream, and the rows in it that are not visible yet. It is its own lock. */
final class StreamState {
  static final String DEFAULT_ID = "_default";

  private static final Duration PENDING_LIFETIME = Duration.ofHours(24);
  private static final Duration FINALIZED_LIFETIME = Duration.ofHours(4);

  private final Environment environment;
  private final Table table;
  private final String name;
  private final WriteStream.Type type;
  private final Instant created;
  private final Deque<Rows> hidden = new ArrayDeque<>();
  private long end;
  private long flushed;
  private boolean expired;
  private @Nullable Instant finalized;
  private @Nullable Instant committed;

  StreamState(Environment environment, Table table, String id, WriteStream.Type type) {
    this.environment = environment;
    this.table = table;
    this.name = table.name().path() + "/streams/" + id;
    this.type = type;
    this.created = environment.now();
    this.committed = type == WriteStream.Type.COMMITTED ? created : null;
  }

  String name() {
    return name;
  }

  Table table() {
    return table;
  }

  boolean isDefault() {
    return name.endsWith("/" + DEFAULT_ID);
  }

  synchronized WriteStream describe(boolean withSchema) {
    WriteStream.Builder stream = WriteStream.newBuilder().setName(name).setType(type);
    if (!isDefault()) {
      stream.setCreateTime(Messages.timestamp(created));
    }
    if (committed != null && !isDefault()) {
      stream.setCommitTime(Messages.timestamp(committed));
    }
    if (withSchema) {
      stream.setTableSchema(Messages.schema(table.noticedColumns()));
    }
    return stream.build();
  }

  /**
   * Refuses an append at this offset, if one is given, unless the stream is open and ends there.
   */
  synchronized void checkAppend(@Nullable Long offset) {
    checkNotExpired();
    if (finalized != null) {
      throw Errors.of(
          Status.Code.INVALID_ARGUMENT,
          Errors.detail(
              StorageErrorCode.STREAM_FINALIZED,
              name,
              "Stream has been finalized and cannot be appended."));
    }
    if (offset == null) {
      return;
    }
    if (isDefault() || offset < 0) {
      throw Errors.invalid("Offset " + offset + " is not allowed on " + name);
    }
    String offsets = " stream, expected offset " + end + ", received " + offset;
    if (offset < end) {
      throw Errors.of(
          Status.Code.ALREADY_EXISTS,
          Errors.detail(
              StorageErrorCode.OFFSET_ALREADY_EXISTS, name, "The offset is within" + offsets));
    }
    if (offset > end) {
      throw Errors.of(
          Status.Code.OUT_OF_RANGE,
          Errors.detail(
              StorageErrorCode.OFFSET_OUT_OF_RANGE, name, "The offset is beyond" + offsets));
    }
  }

  /** Adds rows, and returns the offset of the first. */
  synchronized long append(Rows rows, @Nullable Long offset) {
    checkAppend(offset);
    if (type == WriteStream.Type.COMMITTED) {
      table.addStreamed(List.of(rows));
    } else {
      hidden.addLast(rows);
    }
    end += rows.count();
    return end - rows.count();
  }

  /** Ends the appends and returns the number of rows. It may be repeated. */
  synchronized long finish() {
    if (isDefault()) {
      throw Errors.entityNotFound(name);
    }
    checkNotExpired();
    if (finalized == null) {
      finalized = environment.now();
    }
    return end;
  }

  /** Makes the rows of a buffered stream visible, up to and including the offset. */
  synchronized void flush(long offset) {
    if (type != WriteStream.Type.BUFFERED) {
      throw Errors.invalid("Only a BUFFERED stream can be flushed: " + name);
    }
    if (offset < 0 || offset >= end) {
      throw Errors.of(
          Status.Code.OUT_OF_RANGE,
          "Offset " + offset + " is beyond the end of the stream Entity: " + name);
    }
    List<Rows> visible = new ArrayList<>();
    while (flushed <= offset) {
      Rows next = hidden.removeFirst();
      int count = Math.toIntExact(next.count());
      int taken = (int) Math.min(count, offset + 1 - flushed);
      visible.add(next.slice(0, taken));
      if (taken < count) {
        hidden.addFirst(next.slice(taken, count));
      }
      flushed += taken;
    }
    table.addStreamed(visible);
  }

  /** Returns why the stream cannot be committed, if it cannot. */
  synchronized Optional<StorageError> commitError() {
    if (type != WriteStream.Type.PENDING) {
      return error(StorageErrorCode.INVALID_STREAM_TYPE, "Stream is not of type PENDING.");
    }
    if (committed != null) {
      return error(StorageErrorCode.STREAM_ALREADY_COMMITTED, "Stream is already committed.");
    }
    if (isExpired()) {
      return Optional.of(expiry());
    }
    return finalized == null
        ? error(StorageErrorCode.INVALID_STREAM_STATE, "Stream is not finalized.")
        : Optional.empty();
  }

  /** Marks the stream as committed, and hands over its rows. */
  synchronized List<Rows> commit(Instant time) {
    committed = time;
    List<Rows> rows = List.copyOf(hidden);
    hidden.clear();
    return rows;
  }

  synchronized void expire() {
    expired = true;
  }

  synchronized boolean isExpired() {
    return type == WriteStream.Type.PENDING
        && committed == null
        && (expired
            || environment.hasPassed(PENDING_LIFETIME, created)
            || (finalized != null && environment.hasPassed(FINALIZED_LIFETIME, finalized)));
  }

  private void checkNotExpired() {
    if (isExpired()) {
      throw environment.has(Quirk.PLAIN_EXPIRY_ERRORS)
          ? Errors.of(Status.Code.FAILED_PRECONDITION, expiry().getErrorMessage())
          : Errors.of(Status.Code.INVALID_ARGUMENT, expiry());
    }
  }

  private StorageError expiry() {
    return Errors.detail(StorageErrorCode.INVALID_STREAM_STATE, name, "Stream has expired.");
  }

  private Optional<StorageError> error(StorageErrorCode code, String message) {
    return Optional.of(Errors.detail(code, name, message));
  }
}
