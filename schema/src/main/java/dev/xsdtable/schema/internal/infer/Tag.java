package dev.xsdtable.schema.internal.infer;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An element of the XML Schema namespace, which prints itself indented. */
final class Tag {
  private final String name;
  private final Map<String, String> attributes = new LinkedHashMap<>();
  private final List<Tag> children = new ArrayList<>();

  Tag(String name) {
    this.name = name;
  }

  /** Sets an attribute, unless the value is empty. */
  Tag set(String attribute, String value) {
    if (!value.isEmpty()) {
      attributes.put(attribute, value);
    }
    return this;
  }

  Tag add(Tag child) {
    children.add(child);
    return this;
  }

  void print(String indent, StringBuilder out) {
    out.append(indent).append("<xs:").append(name);
    attributes.forEach(
        (key, value) ->
            out.append(' ').append(key).append("=\"").append(escape(value)).append('"'));
    if (children.isEmpty()) {
      out.append("/>\n");
      return;
    }
    out.append(">\n");
    children.forEach(child -> child.print(indent + "  ", out));
    out.append(indent).append("</xs:").append(name).append(">\n");
  }

  private static String escape(String value) {
    return value.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
  }
}
