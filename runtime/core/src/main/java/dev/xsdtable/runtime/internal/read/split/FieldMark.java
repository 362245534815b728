package dev.xsdtable.runtime.internal.read.split;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.xsdtable.runtime.internal.xml.Bytes;
import dev.xsdtable.runtime.internal.xml.Section;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The processing instruction in which a dead letter keeps the CSV columns or JSON members that
 * stood beside its XML, as in {@code <?xsdtable-fields id=7&shop=Main+St?>}.
 */
public final class FieldMark {
  private static final String START = "<?xsdtable-fields ";
  private static final String END = "?>";

  private FieldMark() {}

  /** Returns the instruction for some fields, or nothing if there are none. */
  public static String write(Map<String, String> fields) {
    return fields.isEmpty()
        ? ""
        : fields.entrySet().stream()
            .map(
                field ->
                    URLEncoder.encode(field.getKey(), UTF_8)
                        + "="
                        + URLEncoder.encode(field.getValue(), UTF_8))
            .collect(Collectors.joining("&", START, END));
  }

  /** Returns whether a text starts with such an instruction. */
  public static boolean starts(String text) {
    return text.startsWith(START);
  }

  /** Returns the length of the instruction with which a text starts, or 0. */
  static int length(byte[] text) {
    return Bytes.startsWith(text, 0, text.length, START)
        ? Math.max(0, Section.INSTRUCTION.end(text, 0, text.length))
        : 0;
  }

  /**
   * Returns the fields in the instruction with which a text starts.
   *
   * @throws IllegalArgumentException if a percent sign in it starts no escape
   */
  static Map<String, String> read(byte[] text) {
    Map<String, String> fields = new LinkedHashMap<>();
    int length = length(text) - START.length() - END.length();
    if (length > 0) {
      for (String field : new String(text, START.length(), length, UTF_8).split("&", -1)) {
        String[] parts = field.split("=", 2);
        fields.put(
            URLDecoder.decode(parts[0], UTF_8),
            parts.length == 1 ? "" : URLDecoder.decode(parts[1], UTF_8));
      }
    }
    return fields;
  }
}
