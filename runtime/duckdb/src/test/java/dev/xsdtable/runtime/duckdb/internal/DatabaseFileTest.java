package dev.xsdtable.runtime.duckdb.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.xsdtable.runtime.internal.command.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseFileTest {
  @TempDir Path dir;

  @BeforeEach
  void deliver() throws IOException {
    Files.writeString(dir.resolve("a.xml"), "<feed><order id='1'/></feed>");
  }

  @Test
  void itIsNotInputThoughItLiesInTheInbox() {
    load("shop.db").exits(0);

    assertThat(load("shop.db").exits(0).err())
        .contains("0 files loaded, 1 skipped (")
        .doesNotContain("shop.db");
  }

  /**
   * DuckDB reads the staged files by their paths, in which it would find patterns and partitions.
   */
  @ParameterizedTest
  @ValueSource(strings = {"a[1]", "a*", "id=7", "it's"})
  void itsFolderMayHaveAnyNameAndKeepsNothingElse(String folder) throws Exception {
    Files.createDirectory(dir.resolve(folder));
    load(folder + "/shop.db").exits(0);

    assertThat(dir.resolve(folder).toFile().list()).containsExactly("shop.db");
    Files.move(dir.resolve(folder + "/shop.db"), dir.resolve("shop.db"));
    try (Connection connection =
            DriverManager.getConnection("jdbc:duckdb:" + dir.resolve("shop.db"));
        Statement statement = connection.createStatement();
        ResultSet ids = statement.executeQuery("SELECT list(id)::VARCHAR FROM \"order\"")) {
      ids.next();
      assertThat(ids.getString(1)).isEqualTo("[1]");
    }
  }

  /** DuckDB would open it as a view, in a database that is gone when the process ends. */
  @Test
  void aDataFileInItsPlaceIsRefused() throws IOException {
    Files.writeString(dir.resolve("sales.csv"), "a,b\n1,2\n");

    assertThat(load("sales.csv").exits(1).err())
        .contains("not a DuckDB database")
        .doesNotContain("Exception");
  }

  private Run load(String database) {
    String to = "--to=duckdb:" + dir.resolve(database);
    return Run.of("load", "--row=order", to, "--bookmarks", dir.resolve("marks"), dir);
  }
}
