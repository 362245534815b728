package dev.xsdtable.runtime.internal.destination;

import java.util.List;

/**
 * Which earlier rows of a table a commit removes. Bookmarks hold it with the commit's intent, so
 * the names of the components are a stored format.
 *
 * @param correction the id of the {@link Correction} of which the commit is a step
 * @param by how the rows are found
 * @param key the columns by which they are found
 * @param files for {@link By#FILE}, every name that those files may have in {@code _file}
 * @param parent for {@link By#PARENT}, the position of the parent table's step; otherwise -1
 * @param catchesUp whether the table gets files that its parent table got in an earlier commit
 */
public record Removal(
    String correction, By by, List<String> key, List<String> files, int parent, boolean catchesUp) {
  /** The column that names a row's file. */
  public static final String FILE = "_file";

  /** How the rows to remove are found. */
  public enum By {
    /** They came from one of the files, or from a member of it. */
    FILE,
    /** A staged row has their key values, none of which is NULL. */
    KEY,
    /** Their parent is removed. */
    PARENT
  }
}
