package dev.xsdtable.testing.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.xsdtable.testing.internal.Json;
import dev.xsdtable.testing.internal.Refusal;
import dev.xsdtable.testing.internal.http.Request;
import java.util.Base64;
import java.util.Iterator;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Pages of {@code objects.list}. A page token holds the name at which the next page starts. */
final class Listing {
  private Listing() {}

  static ObjectNode page(ObjectStore store, ObjectName prefix, int size, Request request) {
    if (!request.parameter("matchGlob").isEmpty()) {
      throw Refusal.notModelled("matchGlob");
    }
    String token = request.parameter("pageToken");
    String start =
        token.isEmpty()
            ? request.parameter("startOffset")
            : new String(Base64.getUrlDecoder().decode(token), UTF_8);
    String end = request.parameter("endOffset");
    Predicate<StoredObject> beforeEnd =
        object -> end.isEmpty() || ObjectStore.compare(object.name().name(), end) < 0;
    return store.scan(
        prefix,
        start,
        objects ->
            fill(
                objects.takeWhile(beforeEnd), prefix.name(), request.parameter("delimiter"), size));
  }

  private static ObjectNode fill(
      Stream<StoredObject> objects, String prefix, String delimiter, int size) {
    ObjectNode page = Json.object().put("kind", "storage#objects");
    String lastFolder = null;
    int entries = 0;
    for (Iterator<StoredObject> rest = objects.iterator(); rest.hasNext(); ) {
      StoredObject object = rest.next();
      String name = object.name().name();
      if (lastFolder != null && name.startsWith(lastFolder)) {
        continue;
      }
      if (entries++ == size) {
        return page.put(
            "nextPageToken",
            Base64.getUrlEncoder().withoutPadding().encodeToString(name.getBytes(UTF_8)));
      }
      int fold = delimiter.isEmpty() ? -1 : name.indexOf(delimiter, prefix.length());
      if (fold < 0) {
        page.withArrayProperty("items").add(object.toJson());
      } else {
        lastFolder = name.substring(0, fold + delimiter.length());
        page.withArrayProperty("prefixes").add(lastFolder);
      }
    }
    return page;
  }
}
