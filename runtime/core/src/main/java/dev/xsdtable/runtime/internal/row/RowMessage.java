package dev.xsdtable.runtime.internal.row;

import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto.Label;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TableSchema;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/**
 * Describes our row format as a protobuf message, laid out as Google's own client does it:
 * lower-case names, and every nested message directly under the root.
 */
public final class RowMessage {
  private static final Pattern PROTO_NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

  private final DescriptorProto.Builder root = DescriptorProto.newBuilder().setName("Row");

  private final BiConsumer<FieldDescriptorProto.Builder, String> renamed;
  private int standIns;

  private RowMessage(BiConsumer<FieldDescriptorProto.Builder, String> renamed) {
    this.renamed = renamed;
  }

  /**
   * Returns the message type of a table's rows, and tells {@code renamed} of each field that cannot
   * have its column's name.
   */
  public static DescriptorProto describe(
      TableSchema schema, BiConsumer<FieldDescriptorProto.Builder, String> renamed) {
    RowMessage message = new RowMessage(renamed);
    message.addFields(schema.fields(), message.root);
    return message.root.build();
  }

  /** Returns that type, ready to parse rows. */
  public static Descriptors.Descriptor descriptor(TableSchema schema) {
    FileDescriptorProto file =
        FileDescriptorProto.newBuilder()
            .setName("row.proto")
            .addMessageType(describe(schema, (field, column) -> {}))
            .build();
    try {
      return Descriptors.FileDescriptor.buildFrom(file, new Descriptors.FileDescriptor[0])
          .getMessageTypes()
          .get(0);
    } catch (Descriptors.DescriptorValidationException e) {
      throw new IllegalStateException("protobuf refuses the columns", e);
    }
  }

  /** The Write API takes a RANGE in a form that rows never have. */
  public static boolean describes(Field field) {
    return field.type() != ColumnType.RANGE;
  }

  /** Returns the name by which the descriptor refers to a column. */
  public static String columnName(Field field) {
    return PROTO_NAME.matcher(field.name()).matches()
        ? field.name().toLowerCase(Locale.ROOT)
        : field.name();
  }

  private void addFields(List<Field> fields, DescriptorProto.Builder message) {
    for (int i = 0; i < fields.size(); i++) {
      if (describes(fields.get(i))) {
        message.addField(describe(fields.get(i), i + 1, fields));
      }
    }
  }

  private FieldDescriptorProto describe(Field field, int number, List<Field> siblings) {
    FieldDescriptorProto.Builder proto =
        FieldDescriptorProto.newBuilder()
            .setNumber(number)
            .setType(wireType(field.type()))
            .setLabel(field.mode() == Mode.REPEATED ? Label.LABEL_REPEATED : Label.LABEL_OPTIONAL);
    if (PROTO_NAME.matcher(field.name()).matches()) {
      proto.setName(columnName(field));
    } else {
      proto.setName(standIn(siblings));
      renamed.accept(proto, field.name());
    }
    if (field.type() == ColumnType.RECORD) {
      DescriptorProto.Builder nested = DescriptorProto.newBuilder();
      addFields(field.fields(), nested);
      nested.setName("Record" + root.getNestedTypeCount());
      root.addNestedType(nested);
      proto.setTypeName(nested.getName());
    }
    return proto.build();
  }

  /**
   * Returns a name for the field of a column whose own name protobuf forbids. No two in the
   * descriptor are alike: users have seen values lost where two RECORDs shared one.
   */
  private String standIn(List<Field> siblings) {
    while (true) {
      String name = "col_" + ++standIns;
      if (siblings.stream().noneMatch(sibling -> sibling.name().equalsIgnoreCase(name))) {
        return name;
      }
    }
  }

  private static FieldDescriptorProto.Type wireType(ColumnType type) {
    return switch (type) {
      case STRING, JSON, GEOGRAPHY, INTERVAL -> FieldDescriptorProto.Type.TYPE_STRING;
      case BYTES, NUMERIC, BIGNUMERIC -> FieldDescriptorProto.Type.TYPE_BYTES;
      case BOOL -> FieldDescriptorProto.Type.TYPE_BOOL;
      case INT64, TIMESTAMP, DATETIME, TIME -> FieldDescriptorProto.Type.TYPE_INT64;
      case DATE -> FieldDescriptorProto.Type.TYPE_INT32;
      case FLOAT64 -> FieldDescriptorProto.Type.TYPE_DOUBLE;
      case RECORD, RANGE -> FieldDescriptorProto.Type.TYPE_MESSAGE;
    };
  }
}
