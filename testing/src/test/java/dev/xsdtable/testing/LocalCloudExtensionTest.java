package dev.xsdtable.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(LocalCloudExtension.class)
class LocalCloudExtensionTest {
  /** Creating the bucket again would fail if the runs shared a cloud. */
  @RepeatedTest(2)
  void startsEmpty(LocalCloud cloud) {
    cloud.createBucket("inbox");
    cloud.putObject("gs://inbox/orders.xml", "<Orders/>");
    cloud.createDataset("acme:sales");
    List<String> arguments = cloud.loaderArguments("--to", "acme:sales", "gs://inbox/*.xml");

    assertThat(arguments)
        .startsWith("--to")
        .containsSequence("--gcs-endpoint", cloud.httpEndpoint());
    assertThat(cloud.objects("gs://inbox/")).containsExactly("gs://inbox/orders.xml");
  }

  @Nested
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  class Shared {
    @BeforeAll
    void putObject(LocalCloud cloud) {
      cloud.createBucket("inbox");
      cloud.putObject("gs://inbox/shared", "x");
    }

    @RepeatedTest(2)
    void outlivesEachTest(LocalCloud cloud) throws IOException {
      URI object = URI.create(cloud.httpEndpoint() + "/storage/v1/b/inbox/o/shared?alt=media");
      try (InputStream in = object.toURL().openStream()) {
        assertThat(in).hasContent("x");
      }
    }
  }
}
