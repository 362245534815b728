package dev.xsdtable.testing.internal.rows;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Timestamp;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Which protobuf types may feed each column type, and how their values are read. */
final class ScalarReaders {
  /** Google's schema converter nests the well-known types under names with underscores. */
  private static final Pattern WELL_KNOWN = Pattern.compile(".*google[._]protobuf[._](\\w+)");

  private ScalarReaders() {}

  /** Returns the reader of a field for a column that is not a RECORD. */
  static FieldReader of(FieldDescriptor field, Column column) {
    FieldDescriptor.Type type = field.getType();
    FieldReader reader =
        switch (type) {
          case INT32, INT64, UINT32, UINT64 -> integer(type, column);
          case DOUBLE, FLOAT -> floatingPoint(type, column);
          case BOOL -> column.type() == ColumnType.BOOL ? CodedInputStream::readBool : null;
          case STRING -> string(column);
          case BYTES -> bytes(column);
          case ENUM -> enumeration(field, column);
          case MESSAGE -> wellKnown(field.getMessageType(), column);
          default -> null;
        };
    if (reader == null) {
      throw BadDescriptor.mismatch(field, column);
    }
    return reader;
  }

  private static @Nullable FieldReader integer(FieldDescriptor.Type type, Column column) {
    boolean signed = type == FieldDescriptor.Type.INT32 || type == FieldDescriptor.Type.INT64;
    boolean fitsLong = type != FieldDescriptor.Type.UINT64;
    return switch (column.type()) {
      case BOOL -> in -> readLong(type, in) != 0;
      case INT64 -> fitsLong ? in -> readLong(type, in) : null;
      case DATE -> signed ? in -> Values.date(column, readLong(type, in)) : null;
      case TIMESTAMP -> fitsLong ? in -> Values.timestamp(column, readLong(type, in)) : null;
      case TIME ->
          type == FieldDescriptor.Type.INT64
              ? in -> Values.packedTime(column, in.readInt64())
              : null;
      case DATETIME ->
          type == FieldDescriptor.Type.INT64
              ? in -> Values.packedDateTime(column, in.readInt64())
              : null;
      case NUMERIC, BIGNUMERIC ->
          in -> {
            long value = readLong(type, in);
            return Literals.parse(
                column, signed ? Long.toString(value) : Long.toUnsignedString(value));
          };
      default -> null;
    };
  }

  private static long readLong(FieldDescriptor.Type type, CodedInputStream in) throws IOException {
    return switch (type) {
      case INT32 -> in.readInt32();
      case UINT32 -> Integer.toUnsignedLong(in.readUInt32());
      default -> in.readInt64();
    };
  }

  private static @Nullable FieldReader floatingPoint(FieldDescriptor.Type type, Column column) {
    return switch (column.type()) {
      case FLOAT64 -> in -> Values.float64(readDouble(type, in));
      case NUMERIC, BIGNUMERIC ->
          in -> {
            double value = readDouble(type, in);
            if (!Double.isFinite(value)) {
              throw BadRow.invalid(column, value);
            }
            return Values.decimal(column, BigDecimal.valueOf(value));
          };
      default -> null;
    };
  }

  private static double readDouble(FieldDescriptor.Type type, CodedInputStream in)
      throws IOException {
    return type == FieldDescriptor.Type.FLOAT ? in.readFloat() : in.readDouble();
  }

  private static @Nullable FieldReader string(Column column) {
    return switch (column.type()) {
      case STRING, GEOGRAPHY -> new Text(column);
      case BYTES -> bytes(column);
      case NUMERIC, BIGNUMERIC, DATE, TIME, DATETIME, JSON ->
          in -> Literals.parse(column, utf8(column, in).toStringUtf8());
      default -> null;
    };
  }

  private static @Nullable FieldReader bytes(Column column) {
    return switch (column.type()) {
      case BYTES -> in -> Values.bytes(column, in.readBytes());
      case NUMERIC, BIGNUMERIC -> new PackedDecimal(column);
      default -> null;
    };
  }

  private static @Nullable FieldReader enumeration(FieldDescriptor field, Column column) {
    if (column.type() != ColumnType.STRING && column.type() != ColumnType.INT64) {
      return null;
    }
    return in -> {
      int number = in.readEnum();
      EnumValueDescriptor value = field.getEnumType().findValueByNumber(number);
      if (value == null) {
        throw BadRow.invalid(column, number);
      }
      return column.type() == ColumnType.INT64
          ? Long.valueOf(number)
          : Values.string(column, value.getName());
    };
  }

  private static @Nullable FieldReader wellKnown(Descriptor message, Column column) {
    Matcher name = WELL_KNOWN.matcher(message.getFullName());
    String kind = name.matches() ? name.group(1) : "";
    Set<String> wrappers =
        switch (column.type()) {
          case BOOL -> Set.of("BoolValue");
          case INT64 -> Set.of("Int32Value", "Int64Value", "UInt32Value");
          case FLOAT64 -> Set.of("DoubleValue", "FloatValue");
          case STRING -> Set.of("StringValue");
          case BYTES, NUMERIC, BIGNUMERIC -> Set.of("BytesValue");
          default -> Set.of();
        };
    if (wrappers.contains(kind) && message.getFields().size() == 1) {
      FieldReader value = of(message.getFields().get(0), column);
      // A wrapper leaves out its default value, which zero bytes encode in every wire type.
      return in -> {
        CodedInputStream wrapper = in.readBytes().newCodedInput();
        return value.read(
            wrapper.readTag() == 0 ? CodedInputStream.newInstance(new byte[8]) : wrapper);
      };
    }
    if (kind.equals("Timestamp") && column.type() == ColumnType.TIMESTAMP) {
      return in -> {
        Timestamp time = Timestamp.parseFrom(in.readBytes());
        if (time.getSeconds() != time.getSeconds() * 1_000_000 / 1_000_000) {
          throw BadRow.invalid(column, time.getSeconds());
        }
        return Values.timestamp(column, time.getSeconds() * 1_000_000 + time.getNanos() / 1000);
      };
    }
    return null;
  }

  private static ByteString utf8(Column column, CodedInputStream in) throws IOException {
    ByteString bytes = in.readBytes();
    if (!bytes.isValidUtf8()) {
      throw new BadRow(column, "The string is not valid UTF-8");
    }
    return bytes;
  }

  private record Text(Column column) implements FieldReader {
    @Override
    public String read(CodedInputStream in) throws IOException {
      return Values.string(column, utf8(column, in).toStringUtf8());
    }

    @Override
    public void check(CodedInputStream in) throws IOException {
      ByteString bytes = utf8(column, in);
      if (column.maxLength() > 0) {
        Values.string(column, bytes.toStringUtf8());
      }
    }
  }

  /** The value times 10^9 or 10^38, in two's complement with the lowest byte first. */
  private record PackedDecimal(Column column) implements FieldReader {
    @Override
    public BigDecimal read(CodedInputStream in) throws IOException {
      return decode(in.readBytes());
    }

    @Override
    public void check(CodedInputStream in) throws IOException {
      ByteString bytes = in.readBytes();
      int alwaysInRange = column.type() == ColumnType.NUMERIC ? 15 : 32;
      if (column.precision() > 0 || bytes.isEmpty() || bytes.size() > alwaysInRange) {
        decode(bytes);
      }
    }

    private BigDecimal decode(ByteString bytes) {
      int size = bytes.size();
      if (size == 0 || size > (column.type() == ColumnType.NUMERIC ? 16 : 32)) {
        throw BadRow.invalid(column, size + " bytes");
      }
      byte[] bigEndian = new byte[size];
      for (int i = 0; i < size; i++) {
        bigEndian[i] = bytes.byteAt(size - 1 - i);
      }
      return Values.decimal(
          column, new BigDecimal(new BigInteger(bigEndian), column.type().maxScale()));
    }
  }
}
