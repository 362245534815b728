package dev.xsdtable.runtime.internal.row.wire;

/** A row outgrew what BigQuery can hold. Stopping there also bounds the memory of one record. */
public final class RowTooLargeException extends RuntimeException {
  /** BigQuery's limit on a row, by any way of loading. */
  public static final int MAX_BYTES = 100_000_000;

  /** What is wrong, for a dead letter. */
  public static final String ERROR =
      "the row would be larger than BigQuery allows (100 MB); choose a smaller row element";

  private static final long serialVersionUID = 1L;

  public RowTooLargeException() {
    super(ERROR, null, false, false);
  }
}
