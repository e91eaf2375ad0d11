package org.landloom.label.geometry;

import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonRepair;
import org.landloom.grid.Crs;
import org.landloom.grid.Outline;
import org.landloom.run.BadInputException;
import org.landloom.run.Text;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.triangulate.polygon.ConstrainedDelaunayTriangulator;

/**
 * A piece of ground to be labelled: an upright rectangle, or any polygon as triangles.
 *
 * <p>Shares are measured in the footprint's own CRS. One in degrees is first brought to an
 * equal-area projection, so that its shares are shares of true area.
 */
public final class Footprint {
  /** Stands for a missing geometry, and gets no labels. */
  public static final Footprint NOTHING =
      new Footprint(Crs.EQUAL_AREA, new Envelope(0, 0, 0, 0), new double[0]);

  private static final double FARTHEST = 5e7;

  private final Crs crs;
  private final Envelope bounds;
  private final double[] triangles;

  /** Restores a footprint from its {@link #crs}, {@link #bounds} and {@link #triangles}. */
  public Footprint(Crs crs, Envelope bounds, double[] triangles) {
    this.crs = crs;
    this.bounds = bounds;
    this.triangles = triangles;
  }

  /** Returns a rectangle, or throws {@link BadInputException} if it cannot be one on Earth. */
  public static Footprint of(Crs crs, Envelope box) {
    return crs.isGeographic()
        ? of(crs, new GeometryFactory().toGeometry(box))
        : new Footprint(crs, checked(box), new double[0]);
  }

  /**
   * Returns a polygon, repaired if need be. Throws {@link BadInputException} for points and lines.
   */
  public static Footprint of(Crs crs, @Nullable Geometry geometry) {
    if (geometry == null || geometry.isEmpty()) {
      return NOTHING;
    } else if (geometry.getDimension() < 2) {
      throw new BadInputException(
          "a footprint is a point or a line. Give it an area with ST_Buffer.");
    } else if (crs.isGeographic()) {
      return of(Crs.EQUAL_AREA, inEqualArea(crs, Outline.shortWayRound(geometry)));
    }
    checked(geometry.getEnvelopeInternal());
    List<Polygon> polygons = PolygonRepair.of(geometry).polygons();
    if (polygons.isEmpty()) {
      return NOTHING;
    } else if (polygons.size() == 1 && polygons.get(0).isRectangle()) {
      return of(crs, polygons.get(0).getEnvelopeInternal());
    }
    DoubleStream.Builder corners = DoubleStream.builder();
    for (Polygon polygon : polygons) {
      for (Polygon triangle :
          PolygonRepair.parts(ConstrainedDelaunayTriangulator.triangulate(polygon))) {
        DoubleStream.of(Rings.points(triangle.getExteriorRing(), true)).forEach(corners);
      }
    }
    return new Footprint(crs, geometry.getEnvelopeInternal(), corners.build().toArray());
  }

  private static Geometry inEqualArea(Crs crs, Geometry geometry) {
    Envelope box = geometry.getEnvelopeInternal();
    if (!new Envelope(-180, 180, -90, 90).covers(box)) {
      throw new BadInputException(
          "a footprint at %s, %s is not in degrees, but its CRS is %s. Give its true EPSG code."
              .formatted(Text.number(box.getMinX()), Text.number(box.getMaxY()), crs));
    }
    // A copy with plain coordinates, which a filter can change in place.
    Densifier densifier = new Densifier(new GeometryFactory().createGeometry(geometry));
    // As for the polygons, so that an edge which both share stays one line.
    densifier.setDistanceTolerance(PieceCutter.LONGEST_EDGE_METRES / crs.metresPerUnit());
    densifier.setValidate(false);
    Geometry result = densifier.getResultGeometry();
    result.apply(
        (CoordinateFilter)
            point -> {
              double[] projected = crs.convert(new double[] {point.x, point.y}, Crs.EQUAL_AREA);
              point.setX(projected[0]);
              point.setY(projected[1]);
            });
    result.geometryChanged();
    return result;
  }

  private static Envelope checked(Envelope box) {
    if (!new Envelope(-FARTHEST, FARTHEST, -FARTHEST, FARTHEST).covers(box)) {
      throw new BadInputException("a footprint's coordinates are not on Earth: " + box);
    }
    return box;
  }

  /** Returns the CRS that the footprint is measured in. */
  public Crs crs() {
    return crs;
  }

  /** Returns the bounding box. */
  public Envelope bounds() {
    return bounds;
  }

  /** Returns six numbers for each triangle, or none if the footprint is its bounding box. */
  public double[] triangles() {
    return triangles;
  }

  double area() {
    double twice = 0;
    double[] t = triangles;
    for (int i = 0; i < t.length; i += 6) {
      twice +=
          (t[i + 2] - t[i]) * (t[i + 5] - t[i + 1]) - (t[i + 4] - t[i]) * (t[i + 3] - t[i + 1]);
    }
    return t.length == 0 ? bounds.getArea() : twice / 2;
  }
}
