import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Prints the types and rows of each folder of Parquet files, as Spark SQL reads them. */
public class ReadParquet {
  public static void main(String[] folders) {
    SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.sql.session.timeZone", "UTC")
            .getOrCreate();
    for (String folder : folders) {
      Dataset<Row> rows = spark.read().parquet(folder);
      System.out.println("read " + rows.schema().catalogString());
      rows.toJSON().collectAsList().forEach(row -> System.out.println("read " + row));
    }
    spark.stop();
  }
}
