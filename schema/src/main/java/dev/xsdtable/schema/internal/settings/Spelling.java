package dev.xsdtable.schema.internal.settings;

import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a caller writes settings. Every message names a setting by its flag, so that code deep in a
 * reader need not know who called; where a message leaves xsdtable, it is put in the caller's
 * words.
 */
public enum Spelling {
  /** The {@code xsdtable} command. */
  COMMAND(Style.FLAG, Style.FLAG),
  /** The command line of a generated loader, whose mapping comes from the POM. */
  GENERATED_COMMAND(Style.PARAMETER, Style.FLAG),
  /** The Java API of a generated loader. */
  GENERATED_API(Style.PARAMETER, Style.METHOD),
  /** The Java API with no build. */
  API(Style.METHOD, Style.METHOD),
  /** The Maven plugin, whose advice on the options of a load is for its loader. */
  PLUGIN(Style.PARAMETER, Style.FLAG);

  private enum Style {
    FLAG,
    PARAMETER,
    METHOD
  }

  /** The mapping's settings, without their dashes. */
  public static final Set<String> OF_MAPPING =
      Set.of(
          "xsd",
          "catalog",
          "row",
          "context",
          "exclude",
          "type",
          "rename",
          "column",
          "date-format",
          "null-value",
          "decimal-separator",
          "partition-by",
          "cluster-by",
          "schema",
          "baseline",
          "waive",
          "sample",
          "prune",
          "merge-versions",
          "max-columns",
          "decimal",
          "timezone",
          "unknown",
          "nullable",
          "provenance",
          "link",
          "relational",
          "ignore-namespaces",
          "validate",
          "attribute-prefix",
          "value-tag",
          "exclude-attributes",
          "empty-as-null",
          "trim");

  /** The options of a load, without their dashes. */
  public static final Set<String> OF_LOAD =
      Set.of(
          "to",
          "bookmarks",
          "watch",
          "dead-letter",
          "max-errors",
          "skip-copies",
          "method",
          "temp-location",
          "replace",
          "replace-by",
          "no-schema-update",
          "all-findings",
          "input-format",
          "members",
          "xml-in",
          "encoding",
          "repair",
          "dtd",
          "udf",
          "udf-timeout",
          "python",
          "threads",
          "report",
          "bigquery-endpoint",
          "bigquery-grpc-endpoint",
          "gcs-endpoint",
          "s3-endpoint");

  private static final Map<String, String> PARAMETERS =
      Map.of(
          "context",
          "contexts",
          "exclude",
          "excludes",
          "type",
          "types",
          "rename",
          "renames",
          "column",
          "columns",
          "waive",
          "waivers",
          "sample",
          "samples");

  private static final Map<String, String> METHODS =
      Map.of(
          "dead-letter",
          "deadLetters",
          "no-schema-update",
          "schemaUpdate(false)",
          "all-findings",
          "allFindings(true)",
          "repair",
          "repair(true)",
          "bigquery-endpoint",
          "GoogleOptions.BIGQUERY_ENDPOINT",
          "bigquery-grpc-endpoint",
          "GoogleOptions.BIGQUERY_GRPC_ENDPOINT",
          "gcs-endpoint",
          "GoogleOptions.GCS_ENDPOINT",
          "s3-endpoint",
          "S3Options.ENDPOINT");

  /**
   * Quoted text, which is the user's own; or a flag, with a value like {@code DIR} or one that ends
   * in a colon.
   */
  private static final Pattern MENTION =
      Pattern.compile(
          "\"[^\"\n]*\"|(?<![^\\s(])--([a-z][a-z0-9-]*)(?: ([A-Z]+(?::[A-Z]+)?\\b|\\S+(?=: )))?");

  private final Style mapping;
  private final Style load;

  Spelling(Style mapping, Style load) {
    this.mapping = mapping;
    this.load = load;
  }

  /** Returns a message with its settings named as this caller writes them. */
  public String of(String message) {
    return this == COMMAND || !message.contains("--")
        ? message
        : MENTION.matcher(message).replaceAll(found -> Matcher.quoteReplacement(respell(found)));
  }

  private String respell(MatchResult mention) {
    String flag = Objects.requireNonNullElse(mention.group(1), "");
    String value = Objects.requireNonNullElse(mention.group(2), "");
    Style style = OF_MAPPING.contains(flag) ? mapping : OF_LOAD.contains(flag) ? load : Style.FLAG;
    if (this == PLUGIN && flag.equals("all-findings")) {
      return "-Dxsdtable.allFindings"; // The one option of a load that the build has too.
    }
    String spaced = value.isEmpty() ? "" : " " + value;
    return switch (style) {
      case FLAG -> mention.group();
      case PARAMETER -> "<" + PARAMETERS.getOrDefault(flag, camelCase(flag)) + ">" + spaced;
      case METHOD -> {
        String name = METHODS.getOrDefault(flag, camelCase(flag));
        yield name.matches("\\w+") ? name + "(" + value + ")" : name + spaced;
      }
    };
  }

  private static String camelCase(String flag) {
    return Pattern.compile("-(.)")
        .matcher(flag)
        .replaceAll(dash -> dash.group(1).toUpperCase(Locale.ROOT));
  }
}
