package dev.xsdtable.testing.internal.bigquery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.xsdtable.testing.internal.Refusal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A dataset, and a table in it. */
public record TableName(DatasetName dataset, String table) {
  private static final Pattern NAME = Pattern.compile("(.+[:.].+)\\.([^:.]+)");

  public TableName(String project, String dataset, String table) {
    this(new DatasetName(project, dataset), table);
  }

  /** Reads {@code project:dataset.table} or {@code project.dataset.table}. */
  public static TableName parse(String name) {
    Matcher match = NAME.matcher(name);
    if (!match.matches()) {
      throw Refusal.invalid("Not a project:dataset.table name: " + name);
    }
    return new TableName(DatasetName.parse(match.group(1)), match.group(2));
  }

  /** Returns the name that the Write API uses. */
  public String path() {
    return "projects/" + dataset.project() + "/datasets/" + dataset.dataset() + "/tables/" + table;
  }

  ObjectNode toJson() {
    return dataset.toJson().put("tableId", table);
  }

  @Override
  public String toString() {
    return dataset + "." + table;
  }
}
