package dev.xsdtable.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.compatibility.Release.Printed;
import dev.xsdtable.testing.LocalCloud;
import dev.xsdtable.testing.LocalCloudExtension;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Classes that the release generated and compiled run on today's runtime as they are. */
@ExtendWith(LocalCloudExtension.class)
class CompiledLoaderTest {
  @Test
  void aLoaderWithATransformLoadsFromCloudStorageIntoBigQuery(
      LocalCloud cloud, @TempDir Path folder) throws Exception {
    Release.unpack(folder);
    cloud.createBucket("exports");
    cloud.putObject("gs://exports/orders.xml", Files.readAllBytes(folder.resolve("orders.xml")));
    cloud.createDataset("acme:sales");
    String arguments = String.join(" ", cloud.loaderArguments("--to=acme:sales", "gs://exports/"));

    Printed run = Release.main(folder, 0, "com.acme.etl.FreightLoader", arguments);

    assertThat(run.err()).contains("2 dropped by user code");
    assertThat(cloud.table("acme:sales.customers").rows()).hasSize(3);
    assertThat(cloud.table("acme:sales.orders").rows())
        .map(row -> row.get("OrderID"))
        .containsExactlyInAnyOrder(1001L, 1002L, 1004L, 1005L);
  }
}
