package dev.xsdtable.runtime.internal.read.lines;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.LoadRequest;
import dev.xsdtable.runtime.internal.files.InputFile;
import dev.xsdtable.runtime.internal.files.Inputs;
import dev.xsdtable.runtime.internal.files.Stores;
import dev.xsdtable.runtime.internal.read.FileRange;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LineRangesTest {
  @TempDir Path dir;

  @Test
  void aLoneCrEndsALineOfJsonAndNotOfText() throws IOException {
    String text = "{}\r{}\r\n\r{}\n{}";
    assertThat(cut(text, true))
        .map(range -> range.position().line())
        .containsExactly(1L, 2L, 4L, 5L);
    assertThat(cut(text, false)).map(range -> range.position().line()).containsExactly(1L, 3L);
  }

  @Test
  void aJsonArrayIsOneRange() throws IOException {
    assertThat(cut("\n[\n{},\n{}\n]", true)).map(FileRange::whole).containsExactly(true);
    assertThat(cut("[a]\n[b]", false)).hasSize(2);
  }

  private List<FileRange> cut(String text, boolean json) throws IOException {
    Path path = Files.writeString(dir.resolve("lines"), text);
    try (Stores stores = new Stores(LoadRequest.builder().build())) {
      InputFile file =
          new Inputs(stores, InputStream.nullInputStream(), warning -> {})
              .list(List.of(path.toString()))
              .get(0);
      return LineRanges.cut(file, 1, null, json);
    }
  }
}
