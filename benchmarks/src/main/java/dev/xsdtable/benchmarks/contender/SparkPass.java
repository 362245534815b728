package dev.xsdtable.benchmarks.contender;

import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Observation;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/** Spark's XML source with a typed schema and no sink. */
public final class SparkPass implements Pass {
  private final SparkSession spark;
  private final String rowTag;
  private final StructType schema;

  SparkPass(String master, String rowTag, String schema) {
    this.rowTag = rowTag;
    this.schema = (StructType) DataType.fromDDL(schema);
    spark =
        SparkSession.builder()
            .master(master)
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "ERROR")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.sql.session.timeZone", "UTC")
            // Many small files share a task, and are listed without a job.
            .config("spark.sql.files.openCostInBytes", 1024)
            .config("spark.sql.sources.parallelPartitionDiscovery.threshold", Integer.MAX_VALUE)
            .getOrCreate();
  }

  /**
   * Writes Parquet with every core, and prints the rows. Takes the row tag, the schema, and the
   * folders to read and to write.
   */
  public static void main(String[] args) throws InterruptedException {
    SparkPass pass = new SparkPass("local[*]", args[0], args[1]);
    Observation written = new Observation();
    pass.read(Path.of(args[2]))
        .observe(written, functions.count("*").as("rows"))
        .write()
        .parquet(args[3]);
    System.out.println(written.getAsJava().get("rows"));
    Runtime.getRuntime().halt(0);
  }

  @Override
  public long run(Path folder) {
    // Dataset.count() would let Spark skip the columns.
    return read(folder).queryExecution().toRdd().count();
  }

  private Dataset<Row> read(Path folder) {
    return spark
        .read()
        .format("xml")
        .option("rowTag", rowTag)
        .option("mode", "FAILFAST")
        .schema(schema)
        .load(folder.toString());
  }
}
