package dev.xsdtable.schema.internal.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.namespace.QName;

/**
 * Which linked table lies inside which, by their positions in a mapping. An inner table's row path
 * is its parent's with further steps, so the paths say it all. Immutable.
 */
public final class Lineage {
  /** The column that holds a linked row's key. */
  public static final String ID = "_id";

  /** The column that holds the key of the row round it. */
  public static final String PARENT_ID = "_parent_id";

  /** The parent of an outermost table, and of one that is not linked. */
  public static final int NONE = -1;

  private final List<TableMapping> tables;
  private final int[] parents;
  private final BitSet parentTables = new BitSet();
  private final boolean linked;

  public Lineage(List<TableMapping> tables) {
    this.tables = tables;
    this.parents = tables.stream().mapToInt(this::findParent).toArray();
    this.linked = tables.stream().anyMatch(table -> field(table, Source.ID) > 0);
    Arrays.stream(parents).filter(parent -> parent != NONE).forEach(parentTables::set);
  }

  /** Returns whether the tables have keys. Either all have, or none. */
  public boolean isLinked() {
    return linked;
  }

  /** Returns the table whose rows hold those of another, or {@link #NONE}. */
  public int parent(int table) {
    return parents[table];
  }

  public boolean isParent(int table) {
    return parentTables.get(table);
  }

  /** Returns whether a table is another, or lies inside it at any depth. */
  public boolean isWithin(int table, int outer) {
    return table == outer || (parents[table] != NONE && isWithin(parents[table], outer));
  }

  /** Returns all tables in the mapping's order, but each after its parent. */
  public List<Integer> parentsFirst() {
    return IntStream.range(0, parents.length)
        .boxed()
        .sorted(Comparator.comparingInt(this::depth))
        .toList();
  }

  /** Returns the elements from below the parent's row down to an inner table's own. */
  public List<QName> stepsFromParent(int table) {
    List<QName> steps = tables.get(table).path().steps();
    return steps.subList(tables.get(parents[table]).path().steps().size(), steps.size());
  }

  /** Returns the relation of each inner table to its parent. */
  public List<Relation> relations() {
    return IntStream.range(0, parents.length)
        .filter(table -> parents[table] != NONE)
        .mapToObj(
            table ->
                new Relation(
                    PARENT_ID,
                    tables.get(table).name(),
                    List.of(PARENT_ID),
                    tables.get(parents[table]).name(),
                    List.of(ID)))
        .toList();
  }

  /** Returns the field number of a table's {@link Source#ID} or {@link Source#PARENT_ID}, or 0. */
  public static int field(TableMapping table, Source key) {
    return table.shape().columns().stream().map(Column::source).toList().indexOf(key) + 1;
  }

  private int depth(int table) {
    return parents[table] == NONE ? 0 : 1 + depth(parents[table]);
  }

  private int findParent(TableMapping inner) {
    return field(inner, Source.PARENT_ID) == 0
        ? NONE
        : IntStream.range(0, tables.size())
            .filter(table -> tables.get(table).path().leadsTo(inner.path()))
            .boxed()
            .max(Comparator.comparingInt(table -> tables.get(table).path().steps().size()))
            .orElse(NONE);
  }
}
