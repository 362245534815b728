package dev.xsdtable.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.command.LoadFlags;
import dev.xsdtable.runtime.internal.command.MappingFlags;
import dev.xsdtable.schema.internal.settings.Spelling;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Messages name settings as their caller writes them. */
class SpellingTest {
  private static final String MESSAGE =
      "--max-errors 3: give --dead-letter DIR or --ignore-namespaces, not \"x --trim\" (--exclude)";

  @Test
  void eachCallerHasItsOwnWordsAndTheUsersTextIsLeftAlone() {
    assertThat(Spelling.COMMAND.of(MESSAGE)).isEqualTo(MESSAGE);
    assertThat(Spelling.GENERATED_COMMAND.of(MESSAGE))
        .isEqualTo(
            "--max-errors 3: give --dead-letter DIR or <ignoreNamespaces>, not \"x --trim\" (<excludes>)");
    assertThat(Spelling.API.of(MESSAGE))
        .isEqualTo(
            "maxErrors(3): give deadLetters(DIR) or ignoreNamespaces(), not \"x --trim\" (exclude())");
  }

  @Test
  void everyFlagIsKnown() {
    assertThat(flags(new MappingFlags())).hasSameElementsAs(Spelling.OF_MAPPING);
    assertThat(flags(new LoadFlags())).hasSameElementsAs(Spelling.OF_LOAD);
  }

  @Test
  void everyFlagHasItsMethod() {
    assertThat(methods(XsdTable.Builder.class)).containsAll(spelt(Spelling.OF_MAPPING));
    assertThat(Stream.concat(methods(LoadRequest.Builder.class), methods(XsdTable.class)))
        .containsAll(spelt(Spelling.OF_LOAD));
  }

  private static Stream<String> flags(Object mixin) {
    return CommandSpec.forAnnotatedObject(mixin).options().stream()
        .map(OptionSpec::longestName)
        .map(name -> name.substring(2));
  }

  private static Stream<String> methods(Class<?> type) {
    return Stream.of(type.getMethods()).map(Method::getName);
  }

  private static List<String> spelt(Set<String> flags) {
    return flags.stream()
        .map(flag -> Spelling.API.of("--" + flag))
        .filter(name -> !name.contains("Options."))
        .map(name -> name.substring(0, name.indexOf('(')))
        .toList();
  }
}
