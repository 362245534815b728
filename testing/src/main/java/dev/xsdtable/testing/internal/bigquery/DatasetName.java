package dev.xsdtable.testing.internal.bigquery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.xsdtable.testing.internal.Json;
import dev.xsdtable.testing.internal.Refusal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A project, and a dataset in it. */
public record DatasetName(String project, String dataset) {
  private static final Pattern NAME = Pattern.compile("(.+)[:.]([^:.]+)");

  /** Reads {@code project:dataset} or {@code project.dataset}. */
  public static DatasetName parse(String name) {
    Matcher match = NAME.matcher(name);
    if (!match.matches()) {
      throw Refusal.invalid("Not a project:dataset name: " + name);
    }
    return new DatasetName(match.group(1), match.group(2));
  }

  ObjectNode toJson() {
    return Json.object().put("projectId", project).put("datasetId", dataset);
  }

  @Override
  public String toString() {
    return project + ":" + dataset;
  }
}
