package com.acme.etl;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.orders.bigquery.Loader;
import dev.xsdtable.runtime.AbstractLoader;
import dev.xsdtable.testing.LocalCloud;
import dev.xsdtable.testing.LocalCloudExtension;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Loads from a local Cloud Storage into a local BigQuery, through Google's own clients. */
@ExtendWith(LocalCloudExtension.class)
class LoadTest {
  @BeforeEach
  void upload(LocalCloud cloud) throws IOException {
    cloud.createBucket("exports");
    cloud.putObject("gs://exports/orders.xml", Files.readAllBytes(Path.of("data/orders.xml")));
    cloud.createDataset("acme:sales");
  }

  @Test
  void loadsBothTables(LocalCloud cloud) {
    load(Loader.create(), cloud);

    assertThat(cloud.table("acme:sales.customers").rows())
        .map(row -> row.get("CustomerID"))
        .containsExactlyInAnyOrder("BRINE", "KETTL", "FJORD");
    assertThat(cloud.table("acme:sales.orders").rows())
        .hasSize(6)
        .filteredOn(row -> row.get("OrderID").equals(1002L))
        .map(row -> row.get("OrderDate"))
        .containsExactly(Instant.parse("2026-03-02T10:40:00Z"));
  }

  @Test
  void theTransformDropsOrdersWithoutFreight(LocalCloud cloud) {
    load(FreightLoader.create(), cloud);

    assertThat(cloud.table("acme:sales.orders").rows())
        .map(row -> row.get("OrderID"))
        .containsExactlyInAnyOrder(1001L, 1002L, 1004L, 1005L);
  }

  private static void load(AbstractLoader loader, LocalCloud cloud) {
    List<String> args = new ArrayList<>(cloud.loaderArguments());
    args.addAll(List.of("--to", "acme:sales", "gs://exports/*.xml"));
    assertThat(loader.execute(args.toArray(String[]::new))).isZero();
  }
}
