package dev.xsdtable.schema.internal.check;

import static dev.xsdtable.schema.internal.check.Project.element;
import static dev.xsdtable.schema.internal.check.Project.record;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MigrationTest {
  private static final String ID = element("id", "int", "1");

  private Project project;

  @BeforeEach
  void open(@TempDir Path dir) {
    project = new Project(dir);
  }

  @Test
  void anUnchangedTableNeedsNothing() {
    project.order(ID).accept();
    assertThat(migration()).isEmpty();
  }

  @Test
  void hasOneStatementOfAKindAndLastTheOneThatCannotBeRepeated() {
    project
        .order(
            ID,
            element("qty", "int", "?"),
            element("day", "date", "1"),
            element("tax", "int", "?"),
            record("ship", element("via", "int", "1")))
        .accept();
    project.order(
        element("id", "int", "?"),
        element("qty", "decimal", "?"),
        element("day", "date", "?"),
        element("tax", "decimal", "?"),
        record("ship", element("via", "int", "1"), element("city", "string", "?")),
        element("from", "date", "1"),
        record("to", element("city", "string", "1")));
    assertThat(migration())
        .isEqualTo(
            """
            ALTER TABLE `orders`
              ADD COLUMN IF NOT EXISTS `from` DATE,
              ADD COLUMN IF NOT EXISTS `to` STRUCT<
                `city` STRING NOT NULL
              >;
            -- SET DATA TYPE fails until the last Write API load is committed and about 5 hours old.
            -- Then run this script again.
            ALTER TABLE `orders`
              ALTER COLUMN `qty` SET DATA TYPE BIGNUMERIC,
              ALTER COLUMN `tax` SET DATA TYPE BIGNUMERIC;
            -- DROP NOT NULL fails on a column that is NULLABLE already, as after a load has relaxed it.
            -- Then take out those columns, and run this statement alone if any are left.
            ALTER TABLE `orders`
              ALTER COLUMN IF EXISTS `id` DROP NOT NULL,
              ALTER COLUMN IF EXISTS `day` DROP NOT NULL;
            -- The next load adds ship.city; SQL cannot add a column to a RECORD.
            """);
  }

  @Test
  void commentsOutWhatWouldDiscardValuesOrIsAGuess() {
    project.order(ID, element("note", "string", "1"), element("day", "date", "1")).accept();
    project.order(
        element("id", "boolean", "*"),
        element("remark", "string", "1"),
        element("day", "date", "1"));
    project.table.partitionBy("day");
    assertThat(migration())
        .isEqualTo(
            """
            -- The old columns that the next statement sets aside must take NULL:
            -- ALTER TABLE `orders` ALTER COLUMN IF EXISTS `id` DROP NOT NULL;
            -- No statement converts these columns. This would set them aside, for the next load to add them anew:
            -- ALTER TABLE `orders` RENAME COLUMN `id` TO `id_old`;
            -- If these columns were only renamed, this keeps their values together. It must run first:
            -- ALTER TABLE `orders` RENAME COLUMN `note` TO `remark`;
            ALTER TABLE `orders` ADD COLUMN IF NOT EXISTS `remark` STRING;
            -- DROP NOT NULL fails on a column that is NULLABLE already, as after a load has relaxed it.
            -- Then take out those columns, and run this statement alone if any are left.
            ALTER TABLE `orders` ALTER COLUMN IF EXISTS `note` DROP NOT NULL;
            -- These columns can stay, empty in new rows. This would discard them and their values:
            -- ALTER TABLE `orders` DROP COLUMN IF EXISTS `note`;
            -- No statement changes the partitioning of a table. Copy it, and put the copy in its place:
            -- CREATE TABLE `orders_new` PARTITION BY `day` AS SELECT * FROM `orders`;
            """);
  }

  @Test
  void neverGivesTwoColumnsOneName() {
    String taken = element("id_old", "int", "?");
    project.order(ID, taken, element("a", "date", "?"), element("b", "date", "?")).accept();
    project.order(element("id", "string", "1"), taken, element("c", "date", "?"));
    assertThat(migration().lines().filter(line -> line.contains("RENAME")))
        .containsExactly("-- ALTER TABLE `orders` RENAME COLUMN `id` TO `id_old2`;");
  }

  @Test
  void neitherRenamesNorDropsAColumnThatLaysTheTableOut() {
    project.table.clusterBy(List.of("id", "shop"));
    project.order(ID, element("shop", "string", "?")).accept();
    project.table.clusterBy(List.of("id"));
    project.order(element("id", "string", "1"));
    assertThat(migration())
        .doesNotContain("ALTER TABLE")
        .contains("id partitions or clusters the table. Copy", "shop stays, empty in new rows");
  }

  private String migration() {
    return Migration.statements(
            project.table(), Checks.baselines(project.settings(), project.mapping()).get("orders"))
        .stream()
        .map(line -> line + "\n")
        .collect(Collectors.joining());
  }
}
