package org.landloom.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.geom.util.PolygonExtracter;

/** The shape of a projected rectangle in another CRS. */
public final class Outline {
  private static final GeometryFactory GEOMETRY = new GeometryFactory();

  private static final double LONGEST_EDGE_METRES = 500;

  private Outline() {}

  /**
   * Returns x, y pairs counter-clockwise round a rectangle, {@code steps} to a side, not closed.
   */
  public static double[] around(Envelope box, int steps) {
    double[] xs = {box.getMinX(), box.getMaxX(), box.getMaxX(), box.getMinX(), box.getMinX()};
    double[] ys = {box.getMinY(), box.getMinY(), box.getMaxY(), box.getMaxY(), box.getMinY()};
    double[] points = new double[8 * steps];
    for (int i = 0; i < 4 * steps; i++) {
      int side = i / steps;
      double along = (double) (i % steps) / steps;
      points[2 * i] = xs[side] + along * (xs[side + 1] - xs[side]);
      points[2 * i + 1] = ys[side] + along * (ys[side + 1] - ys[side]);
    }
    return points;
  }

  /** Returns a rectangle in WGS 84: a polygon, or two where it crosses the antimeridian. */
  public static Geometry inWgs84(Crs crs, Envelope box, int steps) {
    double[] points = crs.convert(around(box, steps), Crs.WGS84);
    Coordinate[] ring = new Coordinate[points.length / 2 + 1];
    Arrays.setAll(
        ring,
        i -> new Coordinate(points[2 * i % points.length], points[(2 * i + 1) % points.length]));
    return cutAtAntimeridian(GEOMETRY.createPolygon(ring));
  }

  /** Brings a geometry to another CRS, with corners added so that long edges keep their course. */
  public static Geometry convert(Geometry geometry, Crs from, Crs to) {
    Geometry result = GEOMETRY.createGeometry(geometry);
    if (from.equals(to)) {
      return result;
    }
    Densifier densifier = new Densifier(result);
    densifier.setDistanceTolerance(LONGEST_EDGE_METRES / from.metresPerUnit());
    densifier.setValidate(false);
    result = densifier.getResultGeometry();
    result.apply(
        (CoordinateFilter)
            point -> {
              double[] converted = from.convert(new double[] {point.x, point.y}, to);
              point.setX(converted[0]);
              point.setY(converted[1]);
            });
    result.geometryChanged();
    return result;
  }

  /**
   * Cuts the polygons in longitude and latitude that cross the antimeridian, whether they jump from
   * 179 to -179 or go on to 181. Anything else stays as it is.
   */
  public static Geometry cutAtAntimeridian(Geometry geometry) {
    List<Geometry> parts = new ArrayList<>();
    for (int i = 0; i < geometry.getNumGeometries(); i++) {
      Geometry part = geometry.getGeometryN(i);
      parts.addAll(
          part instanceof Polygon polygon && crosses(polygon) ? halves(polygon) : List.of(part));
    }
    return GEOMETRY.buildGeometry(parts);
  }

  /**
   * Cuts a user's polygons at the antimeridian if that makes them narrow. An edge across most of
   * the world may also be meant, as in Antarctica or a band of latitude, so any other stays as it
   * is.
   */
  public static Geometry shortWayRound(Geometry geometry) {
    Envelope box = geometry.getEnvelopeInternal();
    if (geometry.getDimension() < 2
        || box.getMinX() < -180
        || box.getMaxX() > 360
        || (box.getWidth() <= 270 && box.getMaxX() <= 180)) {
      return geometry;
    }
    List<Geometry> parts = new ArrayList<>();
    for (int i = 0; i < geometry.getNumGeometries(); i++) {
      Geometry part = geometry.getGeometryN(i);
      DoubleSummaryStatistics east =
          Stream.of(part.getCoordinates())
              .mapToDouble(point -> point.x < 0 ? point.x + 360 : point.x)
              .summaryStatistics();
      parts.addAll(
          part instanceof Polygon polygon && crosses(polygon) && east.getMax() - east.getMin() < 90
              ? halves(polygon)
              : List.of(part));
    }
    return GEOMETRY.buildGeometry(parts);
  }

  private static boolean crosses(Polygon polygon) {
    Coordinate[] ring = polygon.getExteriorRing().getCoordinates();
    return IntStream.range(1, ring.length)
        .anyMatch(
            i -> {
              double step = Math.abs(ring[i].x - ring[i - 1].x);
              return (step > 270 && step < 360) || Math.abs(ring[i].x) > 180;
            });
  }

  private static List<Polygon> halves(Polygon polygon) {
    Geometry shifted = GEOMETRY.createGeometry(polygon);
    shifted.apply((CoordinateFilter) point -> point.setX(point.x < 0 ? point.x + 360 : point.x));
    shifted.geometryChanged();
    Geometry unwrapped = shifted.isValid() ? shifted : GeometryFixer.fix(shifted);
    Geometry world = GEOMETRY.toGeometry(new Envelope(-180, 180, -90, 90));
    List<Polygon> halves = new ArrayList<>();
    PolygonExtracter.getPolygons(unwrapped.intersection(world), halves);
    PolygonExtracter.getPolygons(
        AffineTransformation.translationInstance(-360, 0).transform(unwrapped).intersection(world),
        halves);
    return halves;
  }
}
