package org.landloom.format.polygons;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.geom.TopologyException;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.precision.GeometryPrecisionReducer;

/**
 * The valid polygons that a stored geometry stands for. Both halves of a bow tie survive; points,
 * lines and parts without area do not.
 *
 * @param repaired whether the geometry was invalid
 */
public record PolygonRepair(List<Polygon> polygons, boolean repaired) {
  /** Checks a geometry, and repairs it if it is invalid. */
  public static PolygonRepair of(Geometry geometry) {
    List<Polygon> parts = parts(geometry);
    // As one multipolygon, so that parts of a collection that overlap are merged too.
    Geometry area = geometry.getFactory().createMultiPolygon(parts.toArray(Polygon[]::new));
    return area.isValid()
        ? new PolygonRepair(parts, false)
        : new PolygonRepair(parts(fixed(area)), true);
  }

  /** The overlay fails on vertices that almost coincide, so then they are made to. */
  private static Geometry fixed(Geometry area) {
    try {
      return GeometryFixer.fix(area);
    } catch (TopologyException e) {
      return GeometryFixer.fix(
          GeometryPrecisionReducer.reducePointwise(area, new PrecisionModel(1e9)));
    }
  }

  /** Returns the polygons in a geometry, unchecked. */
  public static List<Polygon> parts(Geometry geometry) {
    List<Polygon> polygons = new ArrayList<>();
    PolygonExtracter.getPolygons(geometry, polygons);
    polygons.removeIf(Polygon::isEmpty);
    return polygons;
  }
}
