package dev.xsdtable.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.OutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** This artifact has the connectors for S3 and DuckDB, but not their libraries. */
class MissingLibraryTest {
  @ParameterizedTest
  @CsvSource({"s3://b/a.xml, -, xsdtable-s3", "-, duckdb:shop.db, xsdtable-duckdb"})
  void theMessageNamesTheDependency(String from, String to, String dependency) {
    LoadRequest request =
        LoadRequest.builder()
            .from(from)
            .to(to)
            .standardOutput(OutputStream.nullOutputStream())
            .standardInput(new ByteArrayInputStream("<a>1</a>".getBytes(UTF_8)))
            .build();

    assertThatThrownBy(() -> XsdTable.mapping().build().load(request))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("needs the dependency dev.xsdtable:" + dependency);
  }

  @Test
  void aWrapperNamesItsFormatAndTheDependency() {
    LoadRequest request =
        LoadRequest.builder()
            .from("-")
            .to("-")
            .standardOutput(OutputStream.nullOutputStream())
            .standardInput(new ByteArrayInputStream("%PDF-1.7".getBytes(UTF_8)))
            .build();

    assertThatThrownBy(() -> XsdTable.mapping().build().load(request))
        .hasMessageContaining(
            "this is PDF data; reading it needs the dependency dev.xsdtable:xsdtable-wrappers");
  }
}
