package dev.xsdtable.testing.internal.rows;

import com.google.protobuf.Descriptors.FieldDescriptor;
import java.util.List;
import java.util.Locale;

/** Why a writer's descriptor cannot feed a table. */
public final class BadDescriptor extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String extraFields;

  private BadDescriptor(String message, String extraFields) {
    super(message);
    this.extraFields = extraFields;
  }

  static BadDescriptor invalid(String problem) {
    return new BadDescriptor("Invalid proto schema: " + problem, "");
  }

  static BadDescriptor mismatch(FieldDescriptor field, Column column) {
    return new BadDescriptor(
        "The proto field mismatched with BigQuery field at %s, the proto field type %s%s, BigQuery field type %s %s"
            .formatted(
                field.getFullName(),
                field.isRepeated() ? "repeated " : "",
                field.getType().name().toLowerCase(Locale.ROOT),
                column.mode(),
                column.type()),
        "");
  }

  static BadDescriptor extraFields(List<String> names) {
    return new BadDescriptor(
        "Input schema has more fields than BigQuery schema, extra fields: '"
            + String.join(",", names)
            + "'",
        String.join(",", names));
  }

  /**
   * Returns the fields that the table lacks, or is not yet known to have; empty for another fault.
   */
  public String extraFields() {
    return extraFields;
  }
}
