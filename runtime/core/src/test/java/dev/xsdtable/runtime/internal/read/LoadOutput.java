package dev.xsdtable.runtime.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.command.Terminal;
import dev.xsdtable.runtime.internal.command.XsdLoadCommand;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What {@code xsdtable load} printed, and how it ended. */
record LoadOutput(int status, String out, String err) {
  /** Takes the arguments after "load": strings, paths and lists of them. */
  static LoadOutput run(Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(InputStream.nullInputStream(), out, new PrintStream(err, true, UTF_8), false);
    String[] flat =
        Arrays.stream(args)
            .flatMap(arg -> arg instanceof List<?> list ? list.stream() : Stream.of(arg))
            .map(Object::toString)
            .toArray(String[]::new);
    return new LoadOutput(
        new XsdLoadCommand().execute(terminal, flat), out.toString(UTF_8), err.toString(UTF_8));
  }

  LoadOutput exits(int expected) {
    assertThat(status).as(err).isEqualTo(expected);
    return this;
  }

  List<String> lines() {
    return out.lines().toList();
  }
}
