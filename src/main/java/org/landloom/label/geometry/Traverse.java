package org.landloom.label.geometry;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.landloom.grid.Crs;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.LinearComponentExtracter;

/**
 * Measures a footprint of points or lines: a class has its share of the points, or of the length.
 * Whatever lies on a border counts for one side only, which for a point is the east or the north.
 */
final class Traverse {
  /** A stretch of a segment, in shares of its length. */
  private record Stretch(double from, double to) {}

  private final Footprint footprint;
  private final Function<Envelope, List<Piece>> near;

  Traverse(Footprint footprint, Function<Envelope, List<Piece>> near) {
    this.footprint = footprint;
    this.near = near;
  }

  /** Returns the x, y pairs of a geometry's points. */
  static double[] points(Crs crs, Geometry geometry) {
    return Stream.of(geometry.getCoordinates())
        .flatMapToDouble(point -> DoubleStream.of(wrapped(crs, point.x), point.y))
        .toArray();
  }

  /**
   * Returns both ends of each segment of a geometry's lines. In degrees, they take the short way.
   */
  static double[] segments(Crs crs, Geometry geometry) {
    DoubleStream.Builder ends = DoubleStream.builder();
    for (Object line : LinearComponentExtracter.getLines(geometry)) {
      double[] points = points(crs, (Geometry) line);
      for (int i = 2; i < points.length; i += 2) {
        ends.add(points[i - 2]).add(points[i - 1]);
        if (crs.isGeographic() && Math.abs(points[i] - points[i - 2]) > 180) {
          double edge = Math.copySign(180, points[i - 2]);
          double along = (edge - points[i - 2]) / (points[i] + 2 * edge - points[i - 2]);
          double latitude = points[i - 1] + along * (points[i + 1] - points[i - 1]);
          ends.add(edge).add(latitude).add(-edge).add(latitude);
        }
        ends.add(points[i]).add(points[i + 1]);
      }
    }
    return ends.build().toArray();
  }

  private static double wrapped(Crs crs, double x) {
    return crs.isGeographic() && x >= 180 ? x - 360 : x;
  }

  Coverage coverage(int layer) {
    SortedMap<String, Double> shares = new TreeMap<>();
    SortedSet<Long> ids = new TreeSet<>();
    double total =
        footprint.forEachSegment(
            (x, y, dx, dy, weight) ->
                stretches(layer, x, y, dx, dy, ids)
                    .forEach(
                        (label, stretches) ->
                            shares.merge(label, weight * union(stretches), Double::sum)));
    shares.replaceAll((label, share) -> Math.min(1, Coverage.rounded(share / total)));
    shares.values().removeIf(share -> share == 0);
    return new Coverage(shares, List.copyOf(ids));
  }

  /** Returns what each class has of a segment, or of a point, and adds the polygons' ids. */
  private Map<String, List<Stretch>> stretches(
      int layer, double x, double y, double dx, double dy, Set<Long> ids) {
    boolean point = dx == 0 && dy == 0;
    double noise = Cover.NOISE / footprint.crs().metresPerUnit() / Math.hypot(dx, dy);
    Map<String, List<Stretch>> stretches = new HashMap<>();
    for (Piece piece : near.apply(new Envelope(x, x + dx, y, y + dy))) {
      double[] crossings =
          piece.origin().layer() == layer
              ? piece.rings().crossings(x, y, point ? 1 : dx, dy)
              : new double[0];
      for (int i = 0; i < crossings.length; i += 2) {
        Stretch stretch =
            point
                ? new Stretch(0, 1)
                : new Stretch(Math.max(0, crossings[i]), Math.min(1, crossings[i + 1]));
        if (point ? crossings[i] <= 0 && crossings[i + 1] > 0 : stretch.to - stretch.from > noise) {
          stretches
              .computeIfAbsent(piece.origin().label(), unused -> new ArrayList<>())
              .add(stretch);
          ids.add(piece.origin().id());
        }
      }
    }
    return stretches;
  }

  private static double union(List<Stretch> stretches) {
    stretches.sort(Comparator.comparingDouble(Stretch::from));
    double length = 0;
    double reached = 0;
    for (Stretch stretch : stretches) {
      length += Math.max(0, stretch.to - Math.max(reached, stretch.from));
      reached = Math.max(reached, stretch.to);
    }
    return length;
  }
}
