package dev.xsdtable.maven.internal;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.maven.model.ConfigurationContainer;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.classworlds.realm.ClassRealm;
import org.codehaus.plexus.component.configurator.BasicComponentConfigurator;
import org.codehaus.plexus.component.configurator.ComponentConfigurationException;
import org.codehaus.plexus.component.configurator.ConfigurationListener;
import org.codehaus.plexus.component.configurator.expression.ExpressionEvaluationException;
import org.codehaus.plexus.component.configurator.expression.ExpressionEvaluator;
import org.codehaus.plexus.configuration.PlexusConfiguration;

/**
 * Fills in a mojo as Maven does, once the POM has no setting that the plugin lacks. Maven itself
 * drops such a setting before a mojo sees it, and so would load what {@code <exclude>} was meant to
 * leave out.
 */
public final class StrictConfigurator extends BasicComponentConfigurator {
  /** The name by which a mojo asks for this, as {@code components.xml} gives it. */
  public static final String NAME = "xsdtable";

  @Override
  public void configureComponent(
      Object mojo,
      PlexusConfiguration configuration,
      ExpressionEvaluator evaluator,
      ClassRealm realm,
      ConfigurationListener listener)
      throws ComponentConfigurationException {
    try {
      check(
          (MavenProject) evaluator.evaluate("${project}"),
          (MojoExecution) evaluator.evaluate("${mojoExecution}"));
    } catch (ExpressionEvaluationException e) {
      throw new ComponentConfigurationException(e.getMessage(), e);
    }
    super.configureComponent(mojo, configuration, evaluator, realm, listener);
  }

  private static void check(MavenProject project, MojoExecution execution)
      throws ComponentConfigurationException {
    Plugin declared = project.getPlugin(execution.getPlugin().getKey());
    Plugin plugin = declared != null ? declared : execution.getPlugin();
    // One configuration serves all goals, so a parameter of any of them may stand in it.
    SettingNames names =
        new SettingNames(
            execution.getMojoDescriptor().getPluginDescriptor().getMojos().stream()
                .filter(goal -> !goal.getGoal().equals("help"))
                .flatMap(goal -> goal.getParameters().stream())
                .filter(parameter -> parameter.isEditable())
                .map(parameter -> parameter.getName())
                .toList());
    Set<String> faults = new LinkedHashSet<>();
    Stream.<ConfigurationContainer>concat(Stream.of(plugin), plugin.getExecutions().stream())
        .forEach(place -> faults.addAll(names.faults(place.getConfiguration())));
    if (!faults.isEmpty()) {
      throw new ComponentConfigurationException(String.join("\n", faults));
    }
  }
}
