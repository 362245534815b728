package dev.xsdtable.runtime.google.internal.bigquery;

import dev.xsdtable.runtime.internal.destination.Stage;
import dev.xsdtable.runtime.internal.row.DeadLetter;
import dev.xsdtable.runtime.internal.row.RowBatch;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Stages rows in pending streams: it packs them into requests, whatever file they come from. */
final class StreamStage implements Stage {
  /** The smaller reading of the service's "20 MB". */
  private static final int MAX_REQUEST_BYTES = 20_000_000;

  /** Room for a request's stream name, offset and framing. */
  private static final int ENVELOPE_BYTES = 2048;

  private static final int TARGET_REQUEST_BYTES = 1 << 20;

  /** What a row costs beside its own bytes: framing, and a reference while it is being sent. */
  private static final int ROW_OVERHEAD = 8;

  /** What a batch costs beside its text and rows. */
  private static final int BATCH_OVERHEAD = 512;

  private final StreamPool streams;
  private final int maxRowBytes;
  private final long maxHeldBytes;
  private Append open = new Append();

  StreamStage(WriteApi api, StreamTarget target, StreamBudget budget) {
    this.streams = new StreamPool(api, target, budget);
    this.maxRowBytes =
        MAX_REQUEST_BYTES - ENVELOPE_BYTES - AppendConnection.preamble(target).getSerializedSize();
    this.maxHeldBytes = budget.bytesPerRequest();
  }

  @Override
  public void write(RowBatch rows, long heldBytes, Consumer<DeadLetter> rejects) {
    int from = 0;
    long requestBytes = open.rowBytes() + (long) ROW_OVERHEAD * open.rows();
    for (int row = 0; row < rows.size(); row++) {
      int size = rows.end(row) - rows.start(row);
      if (requestBytes >= TARGET_REQUEST_BYTES || size >= TARGET_REQUEST_BYTES) {
        // A large row starts its request, and so also ends it.
        open.add(rows, from, row, rejects);
        from = row;
        requestBytes = 0;
        send();
      }
      if (size > maxRowBytes) {
        rejects.accept(rows.reject(row, tooLarge(size)));
        from = row + 1;
      } else {
        requestBytes += size + ROW_OVERHEAD;
      }
    }
    open.add(rows, from, rows.size(), rejects);
    open.hold(heldBytes + BATCH_OVERHEAD);
    if (requestBytes >= TARGET_REQUEST_BYTES || open.heldBytes() >= maxHeldBytes) {
      send();
    }
  }

  private String tooLarge(int size) {
    return String.format(
        Locale.ROOT,
        "the row takes %,d bytes, and a request of the Write API holds %,d; --method load-job takes"
            + " rows of up to 100 MB",
        size,
        maxRowBytes);
  }

  private void send() {
    if (open.rows() > 0) {
      // The client keeps a copy until the request has left.
      open.hold(open.rowBytes());
      streams.send(open);
    }
    open = new Append();
  }

  @Override
  public List<String> finish() {
    send();
    return streams.finish();
  }

  @Override
  public void close() {
    streams.close();
  }
}
