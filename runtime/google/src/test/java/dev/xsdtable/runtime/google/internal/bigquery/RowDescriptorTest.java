package dev.xsdtable.runtime.google.internal.bigquery;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import dev.xsdtable.schema.Mode;
import dev.xsdtable.schema.TableSchema;
import org.junit.jupiter.api.Test;

class RowDescriptorTest {
  @Test
  void aFlexibleNameInSeveralRecordsHasAnotherStandInEachAndNeverASiblingsName() {
    Field flexible = Field.of("größe", ColumnType.STRING, Mode.NULLABLE);
    Field namesake = Field.of("COL_1", ColumnType.STRING, Mode.NULLABLE);
    TableSchema schema =
        TableSchema.of(
            Field.of("a", ColumnType.RECORD, Mode.NULLABLE, flexible, namesake),
            Field.of("b", ColumnType.RECORD, Mode.NULLABLE, flexible));

    assertThat(RowDescriptor.of(schema).getProtoDescriptor().getNestedTypeList())
        .flatMap(DescriptorProto::getFieldList)
        .map(FieldDescriptorProto::getName)
        .containsExactly("col_2", "col_1", "col_3");
  }
}
