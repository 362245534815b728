package dev.xsdtable.maven;

import dev.xsdtable.maven.internal.Baselines;
import dev.xsdtable.maven.internal.Baselines.Accepted;
import dev.xsdtable.maven.internal.StrictConfigurator;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/**
 * Accepts the tables as they now are: writes their baselines, and prints the statements that
 * migrate an existing table.
 */
@Mojo(
    name = "baseline",
    requiresDependencyResolution = ResolutionScope.COMPILE,
    configurator = StrictConfigurator.NAME,
    threadSafe = true)
public final class BaselineMojo extends MappingMojo {
  @Override
  void run() throws IOException {
    for (Accepted accepted : Baselines.accept(settings(), forSamples())) {
      Path file = directory().relativize(accepted.file());
      switch (accepted.outcome()) {
        case WRITTEN -> getLog().info("Wrote " + file + "; commit it.");
        case UNCHANGED -> getLog().info(file + " is up to date.");
        case NOT_OURS ->
            getLog()
                .warn(file + " is a live table's schema. Export it again once that has changed.");
      }
      if (!accepted.migration().isEmpty()) {
        // One message, so that the statements have no log prefix and can be copied.
        getLog()
            .info(
                "To migrate " + accepted.table() + ":\n" + String.join("\n", accepted.migration()));
      }
    }
  }
}
