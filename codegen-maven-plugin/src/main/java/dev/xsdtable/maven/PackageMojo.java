package dev.xsdtable.maven;

import dev.xsdtable.maven.internal.Conventions;
import dev.xsdtable.maven.internal.StrictConfigurator;
import dev.xsdtable.maven.internal.pack.Library;
import dev.xsdtable.maven.internal.pack.LoaderJar;
import dev.xsdtable.schema.internal.UsageException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.jspecify.annotations.Nullable;

/** Packs the project's classes and all that they need at run time into one runnable jar. */
@Mojo(
    name = "package",
    defaultPhase = LifecyclePhase.PACKAGE,
    requiresDependencyResolution = ResolutionScope.RUNTIME,
    configurator = StrictConfigurator.NAME,
    threadSafe = true)
@SuppressWarnings("NullAway.Init") // Maven fills in the fields.
public final class PackageMojo extends ProjectMojo {
  private static final String BEFORE_COMPILE =
      "validate|initialize|(generate|process)-(re)?sources";

  /** The class that <code>java -jar</code> runs. By default it is the generated loader. */
  @Parameter private @Nullable String mainClass;

  /** The jar to write. */
  @Parameter(defaultValue = "${project.build.directory}/loader.jar")
  private File loaderJar;

  @Override
  void run() throws IOException {
    String phase = execution.getLifecyclePhase();
    if (phase != null && phase.matches(BEFORE_COMPILE)) {
      throw new UsageException(
          "In the phase "
              + phase
              + ", package would pack the classes of an earlier build. Remove the <phase> of its"
              + " execution.");
    }
    List<Library> libraries =
        project.getArtifacts().stream()
            .filter(artifact -> artifact.getArtifactHandler().isAddedToClasspath())
            .map(PackageMojo::library)
            .toList();
    String main = mainClass != null ? mainClass : Conventions.soleLoader(generatedResources());
    new LoaderJar(Path.of(project.getBuild().getOutputDirectory()), libraries, main)
        .versioned(project.getArtifactId(), project.getVersion())
        .write(loaderJar.toPath());
    long megabytes = Math.round(loaderJar.length() / 1e6);
    getLog().info("Wrote " + loaderJar + " (" + megabytes + " MB), which runs " + main + ".");
  }

  private static Library library(Artifact artifact) {
    String name = artifact.getArtifactId() + "-" + artifact.getBaseVersion();
    return new Library(
        artifact.getGroupId()
            + "/"
            + (artifact.hasClassifier() ? name + "-" + artifact.getClassifier() : name),
        artifact.getFile().toPath());
  }
}
