package dev.xsdtable.cli.internal.profile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.xsdtable.cli.internal.Cli;
import dev.xsdtable.cli.internal.Workbench;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The first look at unknown XML. */
class ProfileTest extends Workbench {
  private static final String FEED =
      "<feed><sent>2026-01-02</sent><order id='1'><note>secret</note><qty>2</qty></order>"
          + "<order id='2'><qty>x</qty></order><order id='3'><qty>4</qty></order></feed>";

  private JsonNode json(String flags) throws IOException {
    return new ObjectMapper().readTree(run("profile --format json " + flags).exits(0).out());
  }

  private static JsonNode path(JsonNode profile, String path) {
    return profile.findParents("path").stream()
        .filter(node -> node.get("path").asText().equals(path))
        .findFirst()
        .orElseThrow();
  }

  /** Runs the command with which a profile ends, with its output in the test's folder. */
  private Cli runTheLoadOf(String flags) {
    List<String> lines = run("profile " + flags).exits(0).out().lines().toList();
    return run(lines
            .get(lines.size() - 1)
            .replaceFirst("^xsdtable ", "")
            .replace("duckdb:", "duckdb:~/")
            .replace("--dead-letter ", "--dead-letter ~/"))
        .exits(0);
  }

  @Test
  void pathsHaveCountsTypesAndALikelyRow() throws IOException {
    write("a.xml", FEED);

    JsonNode profile = json("~/a.xml");
    assertThat(path(profile, "feed/order").get("row").asText()).isEqualTo("likely");
    assertThat(path(profile, "feed/order").get("count").asInt()).isEqualTo(3);
    assertThat(path(profile, "feed/order/note").get("filled").asInt()).isEqualTo(1);
    assertThat(path(profile, "feed/order/@id").get("type").asText()).isEqualTo("INT64");
    assertThat(path(profile, "feed/sent").get("type").asText()).isEqualTo("DATE");
  }

  @Test
  void valuesAppearOnlyOnRequest() throws IOException {
    write("a.xml", FEED);

    assertThat(run("profile ~/a.xml").out() + json("~/a.xml")).doesNotContain("secret");
    assertThat(run("profile --examples ~/a.xml").out()).contains("\"secret\"");
  }

  @Test
  void theLoadCommandWorksAsPrinted() throws IOException {
    write("a.xml", FEED);

    assertThat(runTheLoadOf("~/a.xml").err()).contains("order: 3 rows, 0 rejected");
  }

  @Test
  void soDoesThatOfADamagedFile() throws IOException {
    write("a.xml", FEED.replace("<qty>4", "<qty>&4"));

    assertThat(runTheLoadOf("~/a.xml").err()).contains("order: 2 rows, 1 rejected");
    assertThat(runTheLoadOf("--repair ~/a.xml").err()).contains("order: 3 rows, 0 rejected");
  }

  @Test
  void aMappingShowsWhatWouldBeRejected() throws IOException {
    write("a.xml", FEED);
    String flags = "--row order --type qty=INT64 ~/a.xml";

    assertThat(run("profile " + flags).exits(0).out())
        .contains("order: 2 rows, 1 rejected", "order/qty");
    assertThat(runTheLoadOf(flags).err()).contains("order: 2 rows, 1 rejected");
  }

  @Test
  void aNameWithSpacesIsQuoted() throws IOException {
    Path file = write("it's here.xml", FEED);

    assertThat(Cli.run(List.of("profile", file)).exits(0).out()).endsWith("it'\\''s here.xml'\n");
  }

  @Test
  void otherTextIsRefusedInOneLine() throws IOException {
    write("a.xml", "id,name");

    assertThat(run("profile ~/a.xml").exits(1).err()).contains("this is not XML").hasLineCount(1);
  }
}
