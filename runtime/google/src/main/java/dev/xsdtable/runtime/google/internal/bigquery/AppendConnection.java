package dev.xsdtable.runtime.google.internal.bigquery;

import com.google.api.gax.grpc.GrpcCallContext;
import com.google.api.gax.rpc.ClientStream;
import com.google.api.gax.rpc.ResponseObserver;
import com.google.api.gax.rpc.StreamController;
import com.google.cloud.bigquery.storage.v1.AppendRowsRequest;
import com.google.cloud.bigquery.storage.v1.AppendRowsRequest.MissingValueInterpretation;
import com.google.cloud.bigquery.storage.v1.AppendRowsResponse;
import com.google.cloud.bigquery.storage.v1.BigQueryWriteClient;
import com.google.cloud.bigquery.storage.v1.ProtoRows;
import com.google.protobuf.Int64Value;
import io.grpc.Status;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One AppendRows call to one stream. Its answers come in the order of its requests. */
final class AppendConnection implements AutoCloseable {
  /** What comes back. */
  sealed interface Reply {}

  /** The answer to the oldest request that has none yet. */
  record Answer(AppendRowsResponse response) implements Reply {}

  /** The call has ended, and the requests without an answer may or may not have been stored. */
  record Broken(WriteFault fault) implements Reply {}

  private final String stream;
  private final AppendRowsRequest preamble;
  private final BlockingQueue<Reply> replies = new LinkedBlockingQueue<>();
  private final ClientStream<AppendRowsRequest> requests;
  private boolean introduced;

  AppendConnection(BigQueryWriteClient client, String stream, StreamTarget target) {
    this.stream = stream;
    this.preamble = preamble(target);
    // This header routes the call to the table's region.
    String route = "write_stream=" + URLEncoder.encode(stream, StandardCharsets.UTF_8);
    GrpcCallContext context =
        GrpcCallContext.createDefault()
            .withExtraHeaders(Map.of("x-goog-request-params", List.of(route)));
    requests = client.appendRowsCallable().splitCall(new Observer(), context);
  }

  /** Returns what a connection's first request holds beside its stream, offset and rows. */
  static AppendRowsRequest preamble(StreamTarget target) {
    AppendRowsRequest.Builder request = AppendRowsRequest.newBuilder().setTraceId("xsdtable");
    request.getProtoRowsBuilder().setWriterSchema(target.descriptor());
    target
        .defaultedFields()
        .forEach(
            field ->
                request.putMissingValueInterpretations(
                    field, MissingValueInterpretation.DEFAULT_VALUE));
    return request.build();
  }

  /** Sends rows that belong at this offset, without waiting. */
  void send(ProtoRows rows, long offset) {
    AppendRowsRequest.Builder request =
        introduced
            ? AppendRowsRequest.newBuilder()
                .putAllMissingValueInterpretations(preamble.getMissingValueInterpretationsMap())
            : preamble.toBuilder();
    introduced = true;
    request.setWriteStream(stream).setOffset(Int64Value.of(offset));
    request.getProtoRowsBuilder().setRows(rows);
    requests.send(request.build());
  }

  /** Returns the next reply, or null if none comes in time. */
  @Nullable Reply next(Duration patience) throws InterruptedException {
    return replies.poll(patience.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** Ends the call, with whatever is still under way. */
  @Override
  public void close() {
    requests.closeSendWithError(Status.CANCELLED.asException());
  }

  private final class Observer implements ResponseObserver<AppendRowsResponse> {
    @Override
    public void onStart(StreamController controller) {}

    @Override
    public void onResponse(AppendRowsResponse response) {
      replies.add(new Answer(response));
    }

    @Override
    public void onError(Throwable failure) {
      replies.add(new Broken(WriteFault.of(failure)));
    }

    @Override
    public void onComplete() {
      replies.add(new Broken(WriteFault.of(Status.Code.UNAVAILABLE, "the connection was closed")));
    }
  }
}
