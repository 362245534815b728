package dev.xsdtable.testing.internal.storage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.ByteString;
import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.internal.Json;
import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.http.Operation;
import dev.xsdtable.testing.internal.http.Request;
import dev.xsdtable.testing.internal.http.Response;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The three kinds of upload: media, multipart and resumable. */
final class Uploads {
  private static final Pattern BOUNDARY = Pattern.compile("boundary=\"?([^\";]+)");
  private static final Pattern PART_TYPE = Pattern.compile("(?im)^content-type: *(.+)$");

  private final ObjectStore store;
  private final Map<String, ResumableUpload> sessions = new ConcurrentHashMap<>();

  Uploads(ObjectStore store) {
    this.store = store;
  }

  Operation route(Request request, String bucket) {
    String id = request.parameter("upload_id");
    if (!id.isEmpty()) {
      ResumableUpload session = sessions.get(id);
      if (session == null) {
        throw Refusal.notFound("No such upload: " + id);
      }
      return session.route(request);
    }
    return switch (request.parameter("uploadType")) {
      case "media" ->
          write(request, bucket, Json.object(), request.header("Content-Type"), request.body());
      case "multipart" -> multipart(request, bucket);
      case "resumable" -> open(request, bucket);
      default -> throw Refusal.invalid("uploadType must be media, multipart or resumable");
    };
  }

  private Operation multipart(Request request, String bucket) {
    Matcher boundary = BOUNDARY.matcher(request.header("Content-Type"));
    // Latin-1 keeps one character for each byte, so that positions in the text are those in the
    // body.
    String text = request.body().toString(ISO_8859_1);
    String delimiter = "\r\n--" + (boundary.find() ? boundary.group(1) : "");
    int metadataStart = text.indexOf("\r\n\r\n") + 4;
    int metadataEnd = text.indexOf(delimiter, metadataStart);
    int contentStart = text.indexOf("\r\n\r\n", metadataEnd + 2) + 4;
    int contentEnd = text.lastIndexOf(delimiter + "--");
    if (metadataEnd < 0 || contentStart < metadataEnd || contentEnd < contentStart) {
      throw Refusal.invalid("A multipart upload has two parts: metadata and content");
    }
    Matcher type = PART_TYPE.matcher(text.substring(metadataEnd, contentStart));
    return write(
        request,
        bucket,
        Json.parseObject(request.body().substring(metadataStart, metadataEnd).toByteArray()),
        type.find() ? type.group(1) : "",
        request.body().substring(contentStart, contentEnd));
  }

  private Operation write(
      Request request, String bucket, ObjectNode metadata, String type, ByteString content) {
    ObjectName name = describe(request, bucket, metadata, type);
    return Operation.json(
        Call.WRITE_OBJECT,
        name,
        () -> store.write(name, content, metadata, Conditions.of(request)).toJson());
  }

  private Operation open(Request request, String bucket) {
    ObjectNode metadata = request.json();
    ObjectName name = describe(request, bucket, metadata, request.header("X-Upload-Content-Type"));
    Conditions conditions = Conditions.of(request);
    return Operation.of(
        Call.UPLOAD_PART,
        name,
        () -> {
          store.checkWritable(name, conditions);
          String id = UUID.randomUUID().toString();
          sessions.put(id, new ResumableUpload(store, name, metadata, conditions));
          String location =
              "http://%s/upload/storage/v1/b/%s/o?uploadType=resumable&upload_id=%s"
                  .formatted(request.header("Host"), bucket, id);
          return Response.empty(200, Map.of("Location", location));
        });
  }

  /** Adds to the metadata what the request says elsewhere, and returns the object's name. */
  private static ObjectName describe(
      Request request, String bucket, ObjectNode metadata, String contentType) {
    if (!contentType.isEmpty() && !metadata.hasNonNull("contentType")) {
      metadata.put("contentType", contentType);
    }
    for (String key : List.of("name", "contentEncoding")) {
      if (!request.parameter(key).isEmpty()) {
        metadata.put(key, request.parameter(key));
      }
    }
    addHashes(request, metadata);
    return new ObjectName(bucket, metadata.path("name").asText());
  }

  /** Copies the hashes of an {@code x-goog-hash} header into the metadata, to be verified. */
  static void addHashes(Request request, ObjectNode metadata) {
    for (String hash : request.header("x-goog-hash").split(",", -1)) {
      String[] parts = hash.strip().split("=", 2);
      if (parts.length == 2) {
        metadata.put(parts[0].equals("md5") ? "md5Hash" : parts[0], parts[1]);
      }
    }
  }
}
