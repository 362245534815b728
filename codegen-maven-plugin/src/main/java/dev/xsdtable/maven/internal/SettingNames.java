package dev.xsdtable.maven.internal;

import dev.xsdtable.maven.Table;
import dev.xsdtable.schema.internal.check.Suggestions;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.jspecify.annotations.Nullable;

/**
 * Finds the elements of a {@code <configuration>} that are no settings. The items of a list may
 * have any name, as everywhere in Maven, since each is read whatever it is called.
 */
final class SettingNames {
  private static final Pattern HYPHEN = Pattern.compile("-(.)");

  private static final List<String> OF_A_TABLE =
      Stream.of(Table.class.getDeclaredFields())
          .filter(field -> !Modifier.isStatic(field.getModifiers()))
          .map(Field::getName)
          .sorted()
          .toList();

  private final List<String> parameters;

  SettingNames(List<String> parameters) {
    this.parameters = parameters;
  }

  /** Returns a sentence or two on each, given a configuration as Maven's model holds it. */
  List<String> faults(@Nullable Object configuration) {
    List<String> faults = new ArrayList<>();
    if (configuration instanceof Xpp3Dom root) {
      for (Xpp3Dom setting : root.getChildren()) {
        String name = setting.getName();
        if (name.equals("tables")) {
          Stream.of(setting.getChildren()).forEach(table -> checkTable(table, faults));
        } else if (!parameters.contains(name)) {
          String advice =
              OF_A_TABLE.contains(name) ? " Put it in a <table>." : nearest(name, parameters);
          faults.add("<" + name + "> is no setting of xsdtable." + advice);
        }
      }
    }
    return faults;
  }

  private void checkTable(Xpp3Dom table, List<String> faults) {
    if (!table.getName().equals("table") && isSetting(table.getName())) {
      faults.add("<" + table.getName() + "> cannot stand in <tables>. Put it in a <table>.");
      return;
    }
    for (Xpp3Dom setting : table.getChildren()) {
      // At this level Maven also takes partition-by for partitionBy.
      String name =
          HYPHEN.matcher(setting.getName()).replaceAll(m -> m.group(1).toUpperCase(Locale.ROOT));
      if (!OF_A_TABLE.contains(name)) {
        String advice =
            parameters.contains(name)
                ? " It holds for all tables: put it beside <tables>."
                : nearest(name, OF_A_TABLE);
        faults.add("<" + setting.getName() + "> is no setting of a <table>." + advice);
      }
    }
  }

  private boolean isSetting(String name) {
    return OF_A_TABLE.contains(name) || parameters.contains(name);
  }

  private static String nearest(String name, List<String> settings) {
    return Suggestions.didYouMean(
        "<" + name + ">", settings.stream().map(setting -> "<" + setting + ">").toList());
  }
}
