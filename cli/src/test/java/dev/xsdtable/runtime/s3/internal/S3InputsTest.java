package dev.xsdtable.runtime.s3.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.xsdtable.cli.internal.Cli;
import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.files.FileFailedException;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.Inputs;
import dev.xsdtable.runtime.internal.files.Stores;
import dev.xsdtable.runtime.s3.S3Options;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** AWS Glue's reader of S3, against S3Proxy. */
class S3InputsTest {
  @RegisterExtension final LocalS3 s3 = new LocalS3("feeds");
  @TempDir Path dir;

  @Test
  void aFolderIsListedAcrossPagesAndLevels() {
    IntStream.range(0, 1005).forEach(n -> s3.put("in/" + n % 3 + "/" + n + ".xml", "<r/>"));
    s3.put("inside.xml", "<r/>");

    assertThat(list("s3://feeds/in")).hasSize(1005);
    assertThat(list("s3://feeds/in/0/*.xml")).hasSize(335);
  }

  @Test
  void aReadIsPinnedToTheListedVersion() throws IOException {
    s3.put("a.xml", "<old/>");
    InputFile file = list("s3://feeds/a.xml").get(0);
    assertThat(file.open(1)).hasContent("old/>");
    s3.put("a.xml", "<new/>");

    assertThatThrownBy(() -> file.open().read())
        .isInstanceOf(FileFailedException.class)
        .hasMessageContaining("replaced or deleted");
  }

  @Test
  void aLargeObjectIsReadInRanges() throws IOException {
    String text =
        IntStream.range(0, 5_000_000).mapToObj(String::valueOf).collect(Collectors.joining(" "));
    s3.put("a.xml", text);

    try (InputStream in = list("s3://feeds/a.xml").get(0).open()) {
      assertThat(Arrays.mismatch(in.readAllBytes(), text.getBytes(UTF_8))).isEqualTo(-1);
    }
  }

  @Test
  void aMissingBucketIsOneLine() {
    assertThatThrownBy(() -> list("s3://nowhere/in/"))
        .hasMessage(
            "s3://nowhere/in/: no such bucket; check the name (NoSuchBucket: The specified bucket does not exist)");
  }

  @Test
  void bookmarksLoadOnlyWhatIsNew() throws IOException {
    Path schema =
        Files.writeString(
            dir.resolve("r.json"),
            "[{\"name\": \"_id\", \"type\": \"INT64\"}, {\"name\": \"_VALUE\", \"type\": \"STRING\"}]");
    List<Object> load =
        List.of(
            "load",
            "--schema",
            schema,
            "--row",
            "r",
            "--attribute-prefix",
            "_",
            "--value-tag",
            "_VALUE",
            "--trim",
            "--to",
            "ndjson:" + dir.resolve("out"),
            "--bookmarks",
            dir.resolve("marks"),
            "--s3-endpoint",
            s3.endpoint(),
            "s3://feeds/in");
    s3.put("in/a.xml", "<feed><r id='1'> bolt </r></feed>");
    Cli.run(load).exits(0);
    s3.put("in/a.xml", "<feed><r id='1'> bolt </r></feed>");
    s3.put("in/sub/b.xml", "<feed><r id='2'>nut</r></feed>");

    assertThat(Cli.run(load).exits(0).err()).contains("1 file loaded, 1 skipped");
    List<String> rows = new ArrayList<>();
    try (Stream<Path> files = Files.walk(dir.resolve("out"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".ndjson")).toList()) {
        rows.addAll(Files.readAllLines(file));
      }
    }
    assertThat(rows)
        .containsExactlyInAnyOrder(
            "{\"_id\":1,\"_VALUE\":\"bolt\"}", "{\"_id\":2,\"_VALUE\":\"nut\"}");
  }

  private List<InputFile> list(String argument) {
    return new Inputs(
            new Stores(LoadRequest.builder().option(S3Options.ENDPOINT, s3.endpoint()).build()),
            InputStream.nullInputStream(),
            warning -> {})
        .list(List.of(argument));
  }
}
