package dev.xsdtable.testing.internal.storage;

import com.google.protobuf.ByteString;
import dev.xsdtable.testing.internal.Gzip;
import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.http.Request;
import dev.xsdtable.testing.internal.http.Response;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Answers to {@code alt=media}: whole, ranged, or inflated for a client that takes no gzip. */
final class Downloads {
  private static final Pattern RANGE = Pattern.compile("bytes=(?!-$)(\\d{0,18})-(\\d*)");

  private Downloads() {}

  static Response respond(StoredObject object, Request request) {
    ByteString content = object.content();
    Map<String, String> headers = new HashMap<>();
    headers.put("Content-Type", object.contentType());
    headers.put("x-goog-generation", Long.toString(object.generation()));
    headers.put("x-goog-metageneration", "1");
    headers.put("x-goog-hash", object.hashHeader());
    headers.put("x-goog-stored-content-length", Integer.toString(content.size()));
    headers.put("x-goog-stored-content-encoding", object.isGzipEncoded() ? "gzip" : "identity");
    if (object.isGzipEncoded()) {
      if (!request.header("Accept-Encoding").contains("gzip")) {
        headers.put("Transfer-Encoding", "chunked");
        headers.put("x-guploader-response-body-transformations", "gunzipped");
        return new Response(200, headers, Gzip.inflate(content));
      }
      headers.put("Content-Encoding", "gzip");
    }
    Matcher range = RANGE.matcher(request.header("Range"));
    if (!range.matches() || content.isEmpty()) {
      return new Response(200, headers, content);
    }
    int size = content.size();
    boolean suffix = range.group(1).isEmpty();
    int start = suffix ? size - atMost(range.group(2), size) : atMost(range.group(1), size);
    int end = suffix || range.group(2).isEmpty() ? size : atMost(range.group(2), size - 1) + 1;
    if (start >= end) {
      throw new Refusal(
          416, "requestedRangeNotSatisfiable", "The requested range cannot be satisfied.");
    }
    headers.put("Content-Range", "bytes " + start + "-" + (end - 1) + "/" + size);
    return new Response(206, headers, content.substring(start, end));
  }

  private static int atMost(String digits, int limit) {
    return new BigInteger(digits).min(BigInteger.valueOf(limit)).intValue();
  }
}
