package com.acme;

import com.acme.shipment.Shipment;
import com.acme.shipment.bigquery.Loader;
import com.acme.shipment.bigquery.ShipmentTable;
import java.util.List;

final class Billing {
  public static void main(String[] args) {
    Loader.create().transform(ShipmentTable.INSTANCE, Billing::ifCharged).run(args);
  }

  private static List<Shipment> ifCharged(Shipment shipment) {
    return shipment.getFreight().signum() > 0 ? List.of(shipment) : List.of();
  }
}
