package org.landloom.format.polygons;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import org.landloom.run.Limits;
import org.landloom.run.Text;
import org.locationtech.jts.algorithm.Angle;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Triangle;

/**
 * Replaces circular arcs by chords of half a degree, which leaves a circle 0.0013% too small. An
 * arc gives the same points in both directions, so neighbours that share one still fit.
 */
final class Arcs {
  private static final double STEP = Math.toRadians(0.5);

  private Arcs() {}

  /**
   * Takes x, y pairs of which each three make an arc, the last being the first of the next. Throws
   * {@link IllegalArgumentException} if their number does not fit that.
   */
  static double[] straightened(double[] points) {
    if (points.length % 4 != 2) {
      throw new IllegalArgumentException("an arc lacks one of its three points");
    }
    DoubleStream.Builder line = DoubleStream.builder().add(points[0]).add(points[1]);
    long vertices = 0;
    for (int i = 0; i + 4 < points.length; i += 4) {
      Coordinate start = new Coordinate(points[i], points[i + 1]);
      Coordinate middle = new Coordinate(points[i + 2], points[i + 3]);
      Coordinate end = new Coordinate(points[i + 4], points[i + 5]);
      boolean backwards = start.compareTo(end) > 0;
      List<Coordinate> between =
          backwards ? between(end, middle, start) : between(start, middle, end);
      if (backwards) {
        Collections.reverse(between);
      }
      between.forEach(point -> line.add(point.x).add(point.y));
      line.add(end.x).add(end.y);
      vertices += between.size();
      if (vertices > Limits.VERTICES) {
        throw new IllegalArgumentException(
            "its arcs make over " + Text.count(Limits.VERTICES) + " vertices");
      }
    }
    return line.build().toArray();
  }

  /** With equal ends, the arc is a whole circle, and the middle lies opposite them. */
  private static List<Coordinate> between(Coordinate start, Coordinate middle, Coordinate end) {
    boolean circle = start.equals2D(end);
    Coordinate centre =
        circle ? LineSegment.midPoint(start, middle) : Triangle.circumcentre(start, middle, end);
    double radius = centre.distance(start);
    List<Coordinate> points = new ArrayList<>();
    if (!(radius < 1e6 * start.distance(middle))) {
      // The three lie in a line.
      points.add(middle);
      return points;
    }
    double from = Angle.angle(centre, start);
    double way = circle || Orientation.index(start, middle, end) > 0 ? 1 : -1;
    double sweep =
        circle ? 2 * Math.PI : Angle.normalizePositive(way * (Angle.angle(centre, end) - from));
    int chords = Math.max(2, (int) Math.ceil(sweep / STEP));
    for (int chord = 1; chord < chords; chord++) {
      double angle = from + way * sweep * chord / chords;
      points.add(
          new Coordinate(
              centre.x + radius * StrictMath.cos(angle),
              centre.y + radius * StrictMath.sin(angle)));
    }
    return points;
  }
}
