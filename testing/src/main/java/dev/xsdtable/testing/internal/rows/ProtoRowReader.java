package dev.xsdtable.testing.internal.rows;

import com.google.cloud.bigquery.storage.v1.ProtoRows;
import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.DescriptorValidationException;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.TimestampProto;
import com.google.protobuf.WrappersProto;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the Write API's rows, by one writer's descriptor, as rows of one table schema. */
public final class ProtoRowReader {
  private final MessageReader root;

  /**
   * Matches a descriptor to a schema.
   *
   * @param watched the name of a top-level column, or "" for none
   * @param watcher is shown that column's values by {@link #check}, and may throw {@link BadRow}
   * @throws BadDescriptor if the service would refuse the descriptor
   */
  public ProtoRowReader(
      DescriptorProto descriptor, List<Column> columns, String watched, Consumer<Object> watcher) {
    root =
        new MessageReader(
            build(descriptor),
            columns,
            (column, reader) ->
                column.name().equalsIgnoreCase(watched) ? new Watched(reader, watcher) : reader);
  }

  /** The descriptor stands alone in a proto2 file, which imports only well-known types. */
  private static Descriptor build(DescriptorProto descriptor) {
    FileDescriptor[] imports = {WrappersProto.getDescriptor(), TimestampProto.getDescriptor()};
    FileDescriptorProto.Builder file =
        FileDescriptorProto.newBuilder().setName("row.proto").addMessageType(descriptor);
    Arrays.stream(imports).forEach(imported -> file.addDependency(imported.getName()));
    try {
      return FileDescriptor.buildFrom(file.build(), imports).getMessageTypes().get(0);
    } catch (DescriptorValidationException e) {
      throw BadDescriptor.invalid(e.getProblemSymbolName() + ": " + e.getDescription());
    }
  }

  /** Returns the top-level columns for which the descriptor has no field. */
  public List<Column> omitted() {
    return root.omitted();
  }

  /** Throws {@link BadRow} if the service would refuse the row. */
  public void check(ByteString row) {
    readInto(row, null);
  }

  /** Returns a row's values by {@link Column#key}. */
  public Map<String, Object> read(ByteString row) {
    Map<String, Object> values = new HashMap<>();
    readInto(row, values);
    return values;
  }

  /** Keeps checked rows as a single array of bytes. */
  public Rows keep(ProtoRows rows) {
    ByteString packed = rows.toByteString();
    return new Rows(
        rows.getSerializedRowsCount(),
        () -> {
          try {
            return ProtoRows.parseFrom(packed).getSerializedRowsList().stream()
                .map(this::read)
                .toList();
          } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException("protobuf cannot read what it wrote", e);
          }
        });
  }

  private void readInto(ByteString row, @Nullable Map<String, Object> values) {
    CodedInputStream in = row.newCodedInput();
    in.enableAliasing(true);
    try {
      root.readFields(in, values);
    } catch (IOException e) {
      throw new BadRow("The row cannot be parsed as a protocol buffer: " + e.getMessage());
    }
  }

  private record Watched(FieldReader reader, Consumer<Object> watcher) implements FieldReader {
    @Override
    public Object read(CodedInputStream in) throws IOException {
      return reader.read(in);
    }

    @Override
    public void check(CodedInputStream in) throws IOException {
      watcher.accept(reader.read(in));
    }
  }
}
