package org.landloom.format.polygons;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.run.Limits;
import org.landloom.storage.LocalCopies;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.sqlite.JDBC;
import org.sqlite.SQLiteConfig;

/**
 * A feature table of a GeoPackage. With a spatial index, only the wanted rows are read.
 *
 * @param key the column of the row id
 */
record GeoPackageLayer(
    Path path,
    String layer,
    String key,
    String geometry,
    @Nullable Crs crs,
    List<String> fields,
    boolean mayHaveArea)
    implements PolygonSource {

  static List<PolygonSource> all(Storage storage, Path path) {
    String query =
        """
        SELECT g.table_name, g.column_name, s.srs_id, s.organization,
               s.organization_coordsys_id, s.definition, g.geometry_type_name
        FROM gpkg_geometry_columns g LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id
        ORDER BY g.table_name\
        """;
    List<PolygonSource> layers = new ArrayList<>();
    try (Connection database = connect(storage, path);
        Statement statement = database.createStatement();
        ResultSet rows = statement.executeQuery(query)) {
      while (rows.next()) {
        boolean areas = !String.valueOf(rows.getString(7)).matches("(?i).*(POINT|STRING|CURVE)");
        layers.add(
            describe(
                database, path, rows.getString(1), rows.getString(2), crs(database, rows), areas));
      }
    } catch (SQLException e) {
      throw damaged(path, e);
    }
    return layers;
  }

  private static @Nullable Crs crs(Connection database, ResultSet row) throws SQLException {
    String wkt = row.getString(6);
    if ("EPSG".equalsIgnoreCase(row.getString(4)) && row.getInt(5) > 0) {
      return Crs.epsg(row.getInt(5));
    }
    boolean defined = row.getInt(3) > 0 && wkt != null && wkt.matches("(?s)(PROJ|GEOG|COMPD).*");
    return defined ? Crs.parse(wkt) : extended(database, row.getInt(3));
  }

  /** What WKT 1 cannot say stands as WKT 2 in the column of an extension. */
  private static @Nullable Crs extended(Connection database, int id) throws SQLException {
    try (PreparedStatement query =
        database.prepareStatement(
            "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ? AND srs_id > 0")) {
      query.setInt(1, id);
      try (ResultSet row = query.executeQuery()) {
        for (int column = row.next() ? row.getMetaData().getColumnCount() : 0;
            column > 0;
            column--) {
          if (row.getMetaData().getColumnName(column).equals("definition_12_063")
              && String.valueOf(row.getString(column))
                  .matches("(?s)(PROJ|GEO[GD]|BOUND|COMPOUND)CRS.*")) {
            return Crs.parse(row.getString(column));
          }
        }
        return null;
      }
    }
  }

  private static GeoPackageLayer describe(
      Connection database,
      Path path,
      String table,
      String geometry,
      @Nullable Crs crs,
      boolean areas)
      throws SQLException {
    String key = null;
    String firstInteger = null;
    List<String> fields = new ArrayList<>();
    try (Statement statement = database.createStatement();
        ResultSet columns = statement.executeQuery("PRAGMA table_info(" + quoted(table) + ")")) {
      while (columns.next()) {
        String name = columns.getString("name");
        if (columns.getString("type").equalsIgnoreCase("INTEGER")) {
          key = columns.getInt("pk") > 0 ? name : key;
          firstInteger = firstInteger == null ? name : firstInteger;
        }
        if (!name.equalsIgnoreCase(geometry)) {
          fields.add(name);
        }
      }
    }
    // A view has no row ids. The standard has its first column of whole numbers stand for them.
    key = key == null && exists(database, table, "view") ? firstInteger : key;
    return new GeoPackageLayer(
        path, table, requireNonNullElse(key, "rowid"), geometry, crs, fields, areas);
  }

  private static Connection connect(Storage storage, Path path) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    File file =
        Geodatabase.isOne(path)
            ? Geodatabase.converted(storage, path)
            : LocalCopies.of(storage, path);
    // Without a write-ahead log to heed, "immutable" lets SQLite read from a read-only folder.
    String mode = new File(file + "-wal").length() > 0 ? "" : "?immutable=1";
    return JDBC.createConnection(
        "jdbc:sqlite:" + file.toURI().toASCIIString() + mode, config.toProperties());
  }

  private static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  private static BadInputException damaged(Path path, Exception cause) {
    return new BadInputException(
        "%s is cut off or not a GeoPackage (%s). Fetch it again."
            .formatted(Storage.display(path), Causes.reason(cause)),
        cause);
  }

  @Override
  public boolean isNamedInFile() {
    return true;
  }

  @Override
  public List<Path> files(Storage storage) {
    return Geodatabase.isOne(path) ? Geodatabase.files(storage, path) : List.of(path);
  }

  @Override
  public Envelope bounds(Storage storage) {
    try (Connection database = connect(storage, path);
        PreparedStatement query =
            database.prepareStatement(
                "SELECT min_x, max_x, min_y, max_y FROM gpkg_contents WHERE table_name = ? AND"
                    + " min_x < max_x")) {
      query.setString(1, layer);
      try (ResultSet row = query.executeQuery()) {
        return row.next()
            ? new Envelope(row.getDouble(1), row.getDouble(2), row.getDouble(3), row.getDouble(4))
            : new Envelope();
      }
    } catch (SQLException e) {
      throw damaged(path, e);
    }
  }

  @Override
  public Set<List<@Nullable String>> distinct(Storage storage, List<String> names, int most) {
    String query =
        "SELECT DISTINCT %s FROM %s LIMIT %s"
            .formatted(
                names.stream().map(GeoPackageLayer::quoted).collect(Collectors.joining(", ")),
                quoted(layer),
                most + 1L);
    Set<List<@Nullable String>> found = new LinkedHashSet<>();
    try (Connection database = connect(storage, path);
        Statement statement = database.createStatement();
        ResultSet rows = statement.executeQuery(query)) {
      while (rows.next()) {
        List<@Nullable String> values = new ArrayList<>();
        for (int field = 1; field <= names.size(); field++) {
          values.add(FieldValues.text(rows.getObject(field)));
        }
        found.add(values);
      }
    } catch (SQLException e) {
      throw damaged(path, e);
    }
    return found;
  }

  @Override
  public List<Split> splits(Storage storage, BoxFilter filter) {
    long[] ids;
    try (Connection database = connect(storage, path)) {
      ids = wantedIds(database, filter);
    } catch (SQLException e) {
      throw damaged(path, e);
    }
    List<Split> splits = new ArrayList<>();
    for (int start = 0; start < ids.length; start += FEATURES_PER_SPLIT) {
      long[] part =
          Arrays.copyOfRange(ids, start, Math.min(ids.length, start + FEATURES_PER_SPLIT));
      splits.add((taskStorage, names) -> new Rows(this, taskStorage, part, names));
    }
    return splits;
  }

  private long[] wantedIds(Connection database, BoxFilter filter) throws SQLException {
    String index = "rtree_" + layer + "_" + geometry;
    LongStream.Builder ids = LongStream.builder();
    if (filter.boxes().isPresent() && exists(database, index, "table")) {
      String query =
          "SELECT id FROM %s WHERE maxx >= ? AND minx <= ? AND maxy >= ? AND miny <= ?"
              .formatted(quoted(index));
      try (PreparedStatement statement = database.prepareStatement(query)) {
        for (Envelope box : filter.boxes().get()) {
          statement.setDouble(1, box.getMinX());
          statement.setDouble(2, box.getMaxX());
          statement.setDouble(3, box.getMinY());
          statement.setDouble(4, box.getMaxY());
          collect(statement, ids);
        }
      }
    } else {
      try (PreparedStatement statement =
          database.prepareStatement("SELECT " + quoted(key) + " FROM " + quoted(layer))) {
        collect(statement, ids);
      }
    }
    return ids.build().sorted().distinct().toArray();
  }

  private static boolean exists(Connection database, String table, String type)
      throws SQLException {
    try (PreparedStatement statement =
        database.prepareStatement(
            "SELECT 1 FROM sqlite_master WHERE lower(name) = lower(?) AND type = ?")) {
      statement.setString(1, table);
      statement.setString(2, type);
      try (ResultSet rows = statement.executeQuery()) {
        return rows.next();
      }
    }
  }

  private static void collect(PreparedStatement query, LongStream.Builder ids) throws SQLException {
    try (ResultSet rows = query.executeQuery()) {
      while (rows.next()) {
        ids.add(rows.getLong(1));
      }
    }
  }

  private static final class Rows implements FeatureReader {
    private static final int[] ENVELOPE_BYTES = {0, 32, 48, 48, 64, 0, 0, 0};

    private final Path path;
    private final int fields;
    private final Connection database;
    private final ResultSet rows;

    Rows(GeoPackageLayer layer, Storage storage, long[] ids, List<String> names) {
      this.path = layer.path();
      this.fields = names.size();
      // A geometry far over the limit is never fetched.
      String query =
          "SELECT %1$s, iif(length(%2$s) <= %3$s, %2$s, NULL), length(%2$s)%4$s FROM %5$s WHERE %1$s IN (%6$s) ORDER BY 1"
              .formatted(
                  quoted(layer.key()),
                  quoted(layer.geometry()),
                  (Limits.VERTICES + 1L) * Wkb.VERTEX_BYTES,
                  names.stream().map(name -> ", " + quoted(name)).collect(Collectors.joining()),
                  quoted(layer.layer()),
                  LongStream.of(ids).mapToObj(Long::toString).collect(Collectors.joining(",")));
      try {
        this.database = connect(storage, path);
        this.rows = database.createStatement().executeQuery(query);
      } catch (SQLException e) {
        throw damaged(path, e);
      }
    }

    @Override
    public @Nullable Feature next() {
      try {
        if (!rows.next()) {
          return null;
        }
        long id = rows.getLong(1);
        Wkb.checkSize(path, rows.getLong(3));
        List<@Nullable String> values = new ArrayList<>();
        for (int field = 0; field < fields; field++) {
          values.add(FieldValues.text(rows.getObject(4 + field)));
        }
        return new Feature(id, values, geometry(rows.getBytes(2), id));
      } catch (SQLException e) {
        throw damaged(path, e);
      }
    }

    private @Nullable Geometry geometry(byte @Nullable [] blob, long id) {
      if (blob == null) {
        return null;
      }
      int header = blob.length < 8 ? 0 : 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7];
      return Wkb.read(
          Arrays.copyOfRange(blob, Math.min(header, blob.length), blob.length), path, id);
    }

    @Override
    public void close() {
      try {
        database.close();
      } catch (SQLException e) {
        throw damaged(path, e);
      }
    }
  }
}
