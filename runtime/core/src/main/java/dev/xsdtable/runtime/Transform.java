package dev.xsdtable.runtime;

/**
 * A user's step between a record and its rows.
 *
 * <p>It is called <b>from several threads at once</b>, unless the load has {@code --threads 1}, and
 * in no particular order; the rows keep the order of their records all the same. It may be called
 * again for a record whose file is read again, and its rows may never be committed. So it should
 * depend on the record alone, and change nothing else.
 *
 * @param <T> the class of the table's row element
 */
@FunctionalInterface
public interface Transform<T> {
  /**
   * Returns the objects that become the record's rows: the record itself, changed or not, or any
   * number of others. With none, the record is counted as dropped.
   *
   * @param record a new object, which has passed the loader's checks and is the caller's to change
   * @throws Exception to reject the record, which then fails its file or becomes a dead letter
   */
  Iterable<? extends T> apply(T record) throws Exception;
}
