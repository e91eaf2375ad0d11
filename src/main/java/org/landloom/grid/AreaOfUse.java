package org.landloom.grid;

import java.util.List;
import org.geotools.api.referencing.FactoryException;

/**
 * The box, in degrees, in which EPSG says that a CRS or a datum shift holds.
 *
 * @param east is over 180 for a box across the antimeridian
 */
record AreaOfUse(double west, double south, double east, double north) {
  static final AreaOfUse WORLD = new AreaOfUse(-180, -90, 180, 90);

  static AreaOfUse ofCrs(int code) throws FactoryException {
    return of("epsg_coordinatereferencesystem", code);
  }

  static AreaOfUse ofOperation(int code) throws FactoryException {
    return of("epsg_coordoperation", code);
  }

  private static AreaOfUse of(String table, int code) throws FactoryException {
    List<EpsgTables.Row> rows =
        EpsgTables.query(
            """
            SELECT object_table_name, bbox_west_bound_lon, bbox_south_bound_lat,
              bbox_east_bound_lon, bbox_north_bound_lat
            FROM epsg_usage u JOIN epsg_extent e ON e.extent_code = u.extent_code
            WHERE object_code = ? AND bbox_west_bound_lon IS NOT NULL
            """,
            code);
    for (EpsgTables.Row row : rows) {
      if (row.text(0).equalsIgnoreCase(table)) {
        double west = row.number(1, 0);
        double east = row.number(3, 0);
        return new AreaOfUse(
            west, row.number(2, 0), east < west ? east + 360 : east, row.number(4, 0));
      }
    }
    return WORLD;
  }

  /** Returns the common part, whose size is 0 if there is none. */
  AreaOfUse within(AreaOfUse other) {
    AreaOfUse wide = east - west > other.east - other.west ? this : other;
    AreaOfUse narrow = wide.equals(this) ? other : this;
    double turn = 360 * Math.rint((narrow.west + narrow.east - wide.west - wide.east) / 720);
    boolean all = wide.east - wide.west >= 360;
    return new AreaOfUse(
        all ? narrow.west : Math.max(narrow.west, wide.west + turn),
        Math.max(south, other.south),
        all ? narrow.east : Math.min(narrow.east, wide.east + turn),
        Math.min(north, other.north));
  }

  /** Returns a number in proportion to the area on a sphere. */
  double size() {
    return Math.max(0, east - west)
        * Math.max(0, Math.sin(Math.toRadians(north)) - Math.sin(Math.toRadians(south)));
  }

  /** Returns about how many degrees a place lies outside. */
  double distance(double lon, double lat) {
    double fromMiddle = lon - (west + east) / 2;
    double across = Math.abs(fromMiddle - 360 * Math.rint(fromMiddle / 360)) - (east - west) / 2;
    return Math.max(0, Math.max(across, Math.max(south - lat, lat - north)));
  }
}
