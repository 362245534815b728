package dev.xsdtable.testing.internal.storage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.ByteString;
import dev.xsdtable.testing.Call;
import dev.xsdtable.testing.Fault;
import dev.xsdtable.testing.internal.Environment;
import dev.xsdtable.testing.internal.Json;
import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.http.Operation;
import dev.xsdtable.testing.internal.http.Request;
import dev.xsdtable.testing.internal.http.Router;
import java.util.List;

/** The routes of Cloud Storage's JSON API. */
public final class StorageApi {
  private static final String BUCKETS = "/storage/v1/b";
  private static final int MAX_COMPONENTS = 32;

  private final Environment environment;
  private final ObjectStore store;

  public StorageApi(Environment environment, ObjectStore store) {
    this.environment = environment;
    this.store = store;
  }

  public void addRoutes(Router router) {
    Uploads uploads = new Uploads(store);
    router.add("POST", BUCKETS, (request, path) -> createBucket(request));
    add(router, "GET", BUCKETS + "/*", (request, path) -> getBucket(path.get(0)));
    add(router, "DELETE", BUCKETS + "/*", (request, path) -> deleteBucket(path.get(0)));
    add(router, "GET", BUCKETS + "/*/o", (request, path) -> list(request, path.get(0)));
    add(router, "GET", "(?:/download)?" + BUCKETS + "/*/o/**", this::get);
    add(router, "DELETE", BUCKETS + "/*/o/**", this::delete);
    add(router, "POST", BUCKETS + "/*/o/*/compose", this::compose);
    add(router, "POST", BUCKETS + "/*/o/*/moveTo/o/*", this::move);
    add(router, "POST", BUCKETS + "/*/o/*/rewriteTo/b/*/o/*", this::copy);
    for (String method : List.of("POST", "PUT")) {
      add(
          router,
          method,
          "/upload" + BUCKETS + "/*/o",
          (request, path) -> uploads.route(request, path.get(0)));
    }
  }

  /**
   * Adds a route whose first variable is a bucket. A resumable upload names its payer only at its
   * start.
   */
  private void add(Router router, String method, String pattern, Router.Handler handler) {
    router.add(
        method,
        pattern,
        (request, path) -> {
          if (store.requesterPays(path.get(0))
              && request.parameter("userProject").isEmpty()
              && request.header("X-Goog-User-Project").isEmpty()
              && request.parameter("upload_id").isEmpty()) {
            throw new Refusal(
                400, "required", "Bucket is a requester pays bucket but no user project provided.");
          }
          return handler.handle(request, path);
        });
  }

  private Operation createBucket(Request request) {
    String name = request.json().path("name").asText();
    return Operation.json(
        Call.CREATE_BUCKET,
        "gs://" + name,
        () -> {
          store.createBucket(name, request.json().at("/billing/requesterPays").asBoolean());
          return bucket(name);
        });
  }

  private Operation getBucket(String name) {
    return Operation.json(Call.GET_BUCKET, "gs://" + name, () -> bucket(name));
  }

  private Operation deleteBucket(String name) {
    return Operation.silent(Call.DELETE_BUCKET, "gs://" + name, () -> store.deleteBucket(name));
  }

  private ObjectNode bucket(String name) {
    store.checkBucket(name);
    return Json.object()
        .put("kind", "storage#bucket")
        .put("id", name)
        .put("name", name)
        .put("location", "US")
        .put("metageneration", "1");
  }

  private Operation list(Request request, String bucket) {
    ObjectName prefix = new ObjectName(bucket, request.parameter("prefix"));
    int pageSize = request.pageSize(environment.limits().listPageSize());
    return Operation.json(
        Call.LIST_OBJECTS, prefix, () -> Listing.page(store, prefix, pageSize, request));
  }

  private Operation get(Request request, List<String> path) {
    ObjectName name = objectName(path);
    Conditions conditions = Conditions.of(request);
    if (!request.parameter("alt").equals("media")) {
      return Operation.json(Call.GET_OBJECT, name, () -> store.get(name, conditions).toJson());
    }
    return new Operation(
        Call.READ_OBJECT,
        name.toString(),
        fault -> {
          StoredObject object = store.get(name, conditions);
          if (fault == Fault.REPLACED_DOWNLOAD) {
            store.put(name, object.content(), object.metadata());
          }
          return Downloads.respond(object, request);
        });
  }

  private Operation delete(Request request, List<String> path) {
    ObjectName name = objectName(path);
    return Operation.silent(
        Call.DELETE_OBJECT, name, () -> store.delete(name, Conditions.of(request)));
  }

  private Operation compose(Request request, List<String> path) {
    ObjectName name = objectName(path);
    return Operation.json(
        Call.WRITE_OBJECT,
        name,
        () -> {
          ObjectNode body = request.json();
          JsonNode sources = body.path("sourceObjects");
          if (sources.isEmpty() || sources.size() > MAX_COMPONENTS) {
            throw Refusal.invalid("A compose takes 1 to 32 source objects, not " + sources.size());
          }
          ByteString content = ByteString.EMPTY;
          for (JsonNode source : sources) {
            ObjectName part = new ObjectName(name.bucket(), source.path("name").asText());
            content = content.concat(store.get(part, Conditions.ofComponent(source)).content());
          }
          ObjectNode metadata =
              body.withObjectProperty("destination").put("componentCount", sources.size());
          return store.write(name, content, metadata, Conditions.of(request)).toJson();
        });
  }

  private Operation move(Request request, List<String> path) {
    ObjectName target = new ObjectName(path.get(0), path.get(2));
    return Operation.json(
        Call.WRITE_OBJECT,
        target,
        () ->
            store
                .move(
                    objectName(path), Conditions.ofSource(request), target, Conditions.of(request))
                .toJson());
  }

  private Operation copy(Request request, List<String> path) {
    ObjectName target = objectName(path.subList(2, 4));
    return Operation.json(
        Call.WRITE_OBJECT,
        target,
        () -> {
          StoredObject source = store.get(objectName(path), Conditions.ofSource(request));
          ObjectNode metadata = source.metadata();
          Json.merge(metadata, request.json());
          String size = Integer.toString(source.content().size());
          StoredObject copy =
              store.write(target, source.content(), metadata, Conditions.of(request));
          return Json.object()
              .put("done", true)
              .put("objectSize", size)
              .put("totalBytesRewritten", size)
              .set("resource", copy.toJson());
        });
  }

  private static ObjectName objectName(List<String> path) {
    return new ObjectName(path.get(0), path.get(1));
  }
}
