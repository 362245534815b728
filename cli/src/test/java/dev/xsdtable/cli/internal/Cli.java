package dev.xsdtable.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.command.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs the command line in this process, for tests. */
public record Cli(int status, String out, String err) {
  /** Takes strings, paths and lists of them. */
  public static Cli run(Object... args) {
    return runWithInput("", args);
  }

  public static Cli runWithInput(String in, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    String[] flat =
        Arrays.stream(args)
            .<Object>flatMap(arg -> arg instanceof List<?> list ? list.stream() : Stream.of(arg))
            .map(String::valueOf)
            .toArray(String[]::new);
    int status =
        Commands.execute(
            new Terminal(
                new ByteArrayInputStream(in.getBytes(UTF_8)),
                out,
                new PrintStream(err, true, UTF_8),
                false),
            flat);
    return new Cli(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Asserts the exit status, and shows standard error if it is another. */
  public Cli exits(int expected) {
    assertThat(status).as(err).isEqualTo(expected);
    return this;
  }

  public List<String> lines() {
    return out.lines().toList();
  }
}
