package dev.xsdtable.runtime.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  @Test
  void aTerminalGetsABarThatIsErasedAtTheEnd() {
    assertThat(halfway(true))
        .contains("\r[##########----------] 50% 0/2 files, 1,500 rows, ")
        .endsWith(" \r")
        .doesNotContain("\n");
  }

  @Test
  void aLogGetsAPlainLineAndNoneWhileNothingHappens() {
    assertThat(halfway(false).lines())
        .singleElement()
        .asString()
        .startsWith("50%: 0/2 files, 1,500 rows, ");
  }

  private String halfway(boolean interactive) {
    try (Progress progress =
        Progress.start(
            new Terminal(
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                new PrintStream(err, true, UTF_8),
                interactive))) {
      progress.planned(2, 1000);
      progress.converted(1500, 500);
      progress.show();
      progress.show();
    }
    return err.toString(UTF_8);
  }
}
