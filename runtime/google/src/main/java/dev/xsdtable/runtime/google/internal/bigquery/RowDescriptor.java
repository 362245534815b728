package dev.xsdtable.runtime.google.internal.bigquery;

import com.google.cloud.bigquery.storage.v1.AnnotationsProto;
import com.google.cloud.bigquery.storage.v1.ProtoSchema;
import dev.xsdtable.runtime.internal.row.RowMessage;
import dev.xsdtable.schema.TableSchema;

/** Describes our row format to the Write API. */
final class RowDescriptor {
  private RowDescriptor() {}

  static ProtoSchema of(TableSchema schema) {
    return ProtoSchema.newBuilder()
        .setProtoDescriptor(
            RowMessage.describe(
                schema,
                (field, column) ->
                    field.getOptionsBuilder().setExtension(AnnotationsProto.columnName, column)))
        .build();
  }
}
