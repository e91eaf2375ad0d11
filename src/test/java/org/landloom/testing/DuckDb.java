package org.landloom.testing;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.StringJoiner;

/** A Parquet reader that owes nothing to Spark. */
public final class DuckDb {
  private DuckDb() {}

  /** Returns the rows of a query, with their cells joined by spaces. */
  public static List<String> lines(String query, Object... values) {
    Properties offline = new Properties();
    offline.setProperty("autoinstall_known_extensions", "false");
    List<String> lines = new ArrayList<>();
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:", offline);
        ResultSet rows = duck.createStatement().executeQuery(query.formatted(values))) {
      int columns = rows.getMetaData().getColumnCount();
      while (rows.next()) {
        StringJoiner line = new StringJoiner(" ");
        for (int column = 1; column <= columns; column++) {
          line.add(rows.getString(column));
        }
        lines.add(line.toString());
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    return lines;
  }
}
