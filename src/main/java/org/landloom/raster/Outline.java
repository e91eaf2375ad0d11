package org.landloom.raster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.PolygonExtracter;

/** The shape of a projected rectangle in another CRS. */
public final class Outline {
  private static final GeometryFactory GEOMETRY = new GeometryFactory();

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
    Polygon plain = GEOMETRY.createPolygon(ring);
    if (plain.getEnvelopeInternal().getWidth() < 180) {
      return plain;
    }
    Polygon unwrapped =
        GEOMETRY.createPolygon(
            Stream.of(ring)
                .map(point -> new Coordinate(point.x < 0 ? point.x + 360 : point.x, point.y))
                .toArray(Coordinate[]::new));
    Geometry world = GEOMETRY.toGeometry(new Envelope(-180, 180, -90, 90));
    List<Polygon> halves = new ArrayList<>();
    PolygonExtracter.getPolygons(unwrapped.intersection(world), halves);
    PolygonExtracter.getPolygons(
        AffineTransformation.translationInstance(-360, 0).transform(unwrapped).intersection(world),
        halves);
    return GEOMETRY.buildGeometry(halves);
  }
}
