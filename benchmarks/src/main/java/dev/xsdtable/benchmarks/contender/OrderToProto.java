package dev.xsdtable.benchmarks.contender;

import com.google.cloud.bigquery.storage.v1.BQTableSchemaToProtoDescriptor;
import com.google.cloud.bigquery.storage.v1.JsonToProtoMessage;
import com.google.cloud.bigquery.storage.v1.TableFieldSchema;
import com.google.cloud.bigquery.storage.v1.TableSchema;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.DescriptorValidationException;
import dev.xsdtable.benchmarks.data.Workload;
import dev.xsdtable.benchmarks.orders.Order;
import dev.xsdtable.benchmarks.orders.ShipInfo;
import dev.xsdtable.schema.ColumnType;
import dev.xsdtable.schema.Field;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.function.Consumer;
import org.json.JSONObject;
import org.jspecify.annotations.Nullable;

/** The hand-written loader: an order to JSON to row bytes, with timestamps as microseconds. */
final class OrderToProto implements Consumer<Object> {
  private final TableSchema schema =
      TableSchema.newBuilder()
          .addAllFields(fields(Workload.ORDERS.table().schema().fields()))
          .build();
  private final Descriptor descriptor;

  /** Keeps the compiler from dropping the work. */
  long bytes;

  OrderToProto() throws DescriptorValidationException {
    descriptor = BQTableSchemaToProtoDescriptor.convertBQTableSchemaToProtoDescriptor(schema);
  }

  private static List<TableFieldSchema> fields(List<Field> fields) {
    return fields.stream()
        .map(
            field ->
                TableFieldSchema.newBuilder()
                    .setName(field.name())
                    .setMode(TableFieldSchema.Mode.valueOf(field.mode().name()))
                    .setType(
                        field.type() == ColumnType.RECORD
                            ? TableFieldSchema.Type.STRUCT
                            : TableFieldSchema.Type.valueOf(field.type().name()))
                    .addAllFields(fields(field.fields()))
                    .build())
        .toList();
  }

  @Override
  public void accept(Object row) {
    Order order = (Order) row;
    ShipInfo ship = order.getShipInfo();
    JSONObject json =
        new JSONObject()
            .put("CustomerID", order.getCustomerID())
            .put("EmployeeID", order.getEmployeeID())
            .put("OrderDate", micros(order.getOrderDate()))
            .put("RequiredDate", micros(order.getRequiredDate()))
            .put(
                "ShipInfo",
                new JSONObject()
                    .put("ShipVia", ship.getShipVia())
                    .put("Freight", ship.getFreight())
                    .put("ShipName", ship.getShipName())
                    .put("ShipAddress", ship.getShipAddress())
                    .put("ShipCity", ship.getShipCity())
                    .put("ShipRegion", ship.getShipRegion())
                    .put("ShipPostalCode", ship.getShipPostalCode())
                    .put("ShipCountry", ship.getShipCountry())
                    .put("ShippedDate", micros(ship.getShippedDate())));
    bytes +=
        JsonToProtoMessage.INSTANCE
            .convertToProtoMessage(descriptor, schema, json, false)
            .toByteString()
            .size();
  }

  private static @Nullable Long micros(@Nullable OffsetDateTime time) {
    return time == null ? null : time.toEpochSecond() * 1_000_000 + time.getNano() / 1000;
  }
}
