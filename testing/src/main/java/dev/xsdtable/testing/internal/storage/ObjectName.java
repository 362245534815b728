package dev.xsdtable.testing.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.testing.internal.Refusal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A bucket, and the name of an object in it or a prefix of such names. */
public record ObjectName(String bucket, String name) {
  private static final Pattern GS_URI = Pattern.compile("gs://([^/]+)/?(.*)", Pattern.DOTALL);

  public static ObjectName parse(String uri) {
    Matcher match = GS_URI.matcher(uri);
    if (!match.matches()) {
      throw Refusal.invalid("Not a gs://bucket/name URI: " + uri);
    }
    return new ObjectName(match.group(1), match.group(2));
  }

  void checkLegal() {
    int bytes = name.getBytes(UTF_8).length;
    if (bytes == 0 || bytes > 1024 || name.contains("\r") || name.contains("\n")) {
      throw Refusal.invalid("An object name has 1 to 1024 bytes and no line break: " + this);
    }
  }

  @Override
  public String toString() {
    return "gs://" + bucket + "/" + name;
  }
}
