package dev.xsdtable.maven;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.shared.invoker.DefaultInvocationRequest;
import org.apache.maven.shared.invoker.DefaultInvoker;
import org.apache.maven.shared.invoker.InvocationRequest;
import org.apache.maven.shared.invoker.MavenInvocationException;

/** A throwaway copy of a user's project, built by a real Maven with a repository of its own. */
final class Project {
  static final String VERSION = System.getProperty("xsdtable.version");
  static final Path REPOSITORY = Path.of(System.getProperty("it.repository"));

  private static final Path PROJECTS = Path.of("src/it").toAbsolutePath();

  private final Path root;
  private String jvmOptions = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  private Project(Path root) {
    this.root = root;
  }

  /** Copies a project of {@code src/it}, and its parent, into a folder. */
  static Project named(String name, Path folder) throws IOException {
    Project project = copyOf(PROJECTS.resolve(name), folder.resolve(name));
    Files.copy(
        PROJECTS.resolve("pom.xml"),
        folder.resolve("pom.xml"),
        StandardCopyOption.REPLACE_EXISTING);
    return project;
  }

  /** Copies a project without its output. */
  static Project copyOf(Path original, Path root) throws IOException {
    try (Stream<Path> files = Files.walk(original)) {
      for (Path file : files.filter(Files::isRegularFile).map(original::relativize).toList()) {
        if (!file.startsWith("target")) {
          Files.createDirectories(root.resolve(file).getParent());
          Files.copy(original.resolve(file), root.resolve(file));
        }
      }
    }
    return new Project(root);
  }

  /** Takes a folder that holds a project already. */
  static Project in(Path root) {
    return new Project(root);
  }

  /** Returns the path of one of this JDK's programs. */
  static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  /** Runs a program that must succeed, and returns all that it printed. */
  static String run(ProcessBuilder program) throws IOException, InterruptedException {
    Process process = program.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  Project withJvmOptions(String options) {
    jvmOptions += " " + options;
    return this;
  }

  Path file(String path) {
    return root.resolve(path);
  }

  void edit(String path, String from, String to) throws IOException {
    String text = Files.readString(file(path));
    assertThat(text).contains(from);
    Files.writeString(file(path), text.replace(from, to));
  }

  /** Runs a build that must succeed, and returns its log. */
  String build(String... args) throws MavenInvocationException {
    return maven(true, args);
  }

  /** Runs a build that must fail, and returns its log. */
  String buildAndFail(String... args) throws MavenInvocationException {
    return maven(false, args);
  }

  private String maven(boolean succeeds, String... args) throws MavenInvocationException {
    StringBuilder log = new StringBuilder();
    InvocationRequest request =
        new DefaultInvocationRequest()
            .setMavenHome(new File(System.getProperty("maven.home")))
            .setJavaHome(new File(System.getProperty("java.home")))
            .setMavenOpts(jvmOptions)
            .setBaseDirectory(root.toFile())
            .setLocalRepositoryDirectory(REPOSITORY.toFile())
            .setGlobalSettingsFile(PROJECTS.resolve("settings.xml").toFile())
            .addShellEnvironment(
                "OUTER_REPOSITORY",
                Path.of(System.getProperty("it.outerRepository")).toUri().toString())
            .setBatchMode(true)
            .setNoTransferProgress(true)
            .addArg("-Dxsdtable.version=" + VERSION)
            .addArgs(List.of(args))
            .setOutputHandler(line -> log.append(line).append('\n'))
            .setErrorHandler(System.err::println);
    int status = new DefaultInvoker().execute(request).getExitCode();
    assertThat(status == 0).as("whether this build succeeded:%n%s", log).isEqualTo(succeeds);
    return log.toString();
  }
}
