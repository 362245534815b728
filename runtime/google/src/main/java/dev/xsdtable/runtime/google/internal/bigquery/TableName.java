package dev.xsdtable.runtime.google.internal.bigquery;

import com.google.api.services.bigquery.model.TableReference;

/** A table's full name, in the forms that the two APIs and people use. */
record TableName(String project, String dataset, String table) {
  TableReference reference() {
    return new TableReference().setProjectId(project).setDatasetId(dataset).setTableId(table);
  }

  /** Returns another table of the same dataset. */
  TableName beside(String other) {
    return new TableName(project, dataset, other);
  }

  String sql() {
    return CorrectionSql.name(project + "." + dataset + "." + table);
  }

  String path() {
    return "projects/" + project + "/datasets/" + dataset + "/tables/" + table;
  }

  @Override
  public String toString() {
    return project + ":" + dataset + "." + table;
  }
}
