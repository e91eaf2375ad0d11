package org.landloom.grid;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.geotools.api.referencing.FactoryException;
import org.geotools.referencing.ReferencingFactoryFinder;
import org.geotools.referencing.factory.epsg.ThreadedEpsgFactory;
import org.jspecify.annotations.Nullable;

/** Queries GeoTools' copy of the EPSG database, for what its API hides or finds slowly. */
final class EpsgTables {
  /** The cells of a result, in which a null is an empty text. */
  record Row(List<String> cells) {
    String text(int column) {
      return cells.get(column);
    }

    int code(int column) {
      return (int) number(column, 0);
    }

    double number(int column, double otherwise) {
      return text(column).isEmpty() ? otherwise : Double.parseDouble(text(column));
    }
  }

  private static @Nullable Connection connection;

  private EpsgTables() {}

  static ThreadedEpsgFactory factory() {
    return ReferencingFactoryFinder.getCRSAuthorityFactories(null).stream()
        .filter(ThreadedEpsgFactory.class::isInstance)
        .map(ThreadedEpsgFactory.class::cast)
        .findFirst()
        .orElseThrow();
  }

  static synchronized List<Row> query(String sql, int... codes) throws FactoryException {
    try {
      if (connection == null || connection.isClosed()) {
        // The first request unpacks the database.
        factory().createUnit("9001");
        connection = factory().getDataSource().getConnection();
      }
      try (PreparedStatement statement = connection.prepareStatement(sql)) {
        for (int i = 0; i < codes.length; i++) {
          statement.setInt(i + 1, codes[i]);
        }
        try (ResultSet result = statement.executeQuery()) {
          return rows(result);
        }
      }
    } catch (SQLException e) {
      throw new FactoryException("the EPSG database cannot be read", e);
    }
  }

  private static List<Row> rows(ResultSet result) throws SQLException {
    List<Row> rows = new ArrayList<>();
    int columns = result.getMetaData().getColumnCount();
    while (result.next()) {
      List<String> cells = new ArrayList<>();
      for (int i = 1; i <= columns; i++) {
        cells.add(Optional.ofNullable(result.getString(i)).orElse(""));
      }
      rows.add(new Row(cells));
    }
    return rows;
  }
}
