package dev.xsdtable.testing.internal.storage;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.ByteString;
import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.http.Operation;
import dev.xsdtable.testing.internal.http.Request;
import dev.xsdtable.testing.internal.http.Response;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One resumable upload. Its object appears, if its preconditions still hold, with the last part.
 */
final class ResumableUpload {
  private static final Pattern CONTENT_RANGE =
      Pattern.compile("bytes (?:\\*|(\\d{1,18})--?\\d+)/(?:\\*|(\\d{1,18}))");
  private static final int PART_UNIT = 256 * 1024;

  private final ObjectStore store;
  private final ObjectName name;
  private final ObjectNode metadata;
  private final Conditions conditions;
  private ByteString received = ByteString.EMPTY;
  private @Nullable ObjectNode result;

  ResumableUpload(ObjectStore store, ObjectName name, ObjectNode metadata, Conditions conditions) {
    this.store = store;
    this.name = name;
    this.metadata = metadata;
    this.conditions = conditions;
  }

  synchronized Operation route(Request request) {
    String header = request.header("Content-Range");
    int size = request.body().size();
    Matcher range = CONTENT_RANGE.matcher(header.isEmpty() ? "bytes 0-0/" + size : header);
    if (!range.matches()) {
      throw Refusal.invalid("Failed to parse Content-Range header: " + header);
    }
    long start = range.group(1) == null ? received.size() : Long.parseLong(range.group(1));
    boolean last = range.group(2) != null && Long.parseLong(range.group(2)) == start + size;
    Call call = last && result == null ? Call.WRITE_OBJECT : Call.UPLOAD_PART;
    return Operation.of(call, name, () -> receive(request, start, last));
  }

  private synchronized Response receive(Request request, long start, boolean last) {
    if (result != null) {
      return Response.json(result);
    }
    ByteString part = request.body();
    if (start > received.size()) {
      throw Refusal.invalid(
          "The upload offset is " + start + ", past the " + received.size() + " bytes uploaded.");
    }
    if (!last && part.size() % PART_UNIT != 0) {
      throw Refusal.invalid("Every part but the last must be a multiple of 262144 bytes.");
    }
    // Bytes that are sent again are ignored.
    ByteString all =
        received.concat(part.substring((int) Math.min(part.size(), received.size() - start)));
    if (last) {
      Uploads.addHashes(request, metadata);
      result = store.write(name, all, metadata, conditions).toJson();
      received = ByteString.EMPTY;
      return Response.json(result);
    }
    received = all;
    return Response.empty(
        308, all.isEmpty() ? Map.of() : Map.of("Range", "bytes=0-" + (all.size() - 1)));
  }
}
