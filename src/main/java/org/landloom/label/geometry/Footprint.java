package org.landloom.label.geometry;

import java.util.ArrayList;
import java.util.Arrays;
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
 * A piece of ground to be labelled: an upright rectangle, any polygon as triangles, or points or
 * lines as segments.
 *
 * <p>Shares are measured in the footprint's own CRS. One in degrees is first brought to an
 * equal-area projection, so that its shares are shares of true area. Points and lines stay in
 * degrees.
 */
public final class Footprint {
  /** Stands for a missing geometry, and gets no labels. */
  public static final Footprint NOTHING =
      new Footprint(Crs.EQUAL_AREA, new Envelope(0, 0, 0, 0), 3, new double[0]);

  private static final double FARTHEST = 5e7;

  private final Crs crs;
  private final Envelope bounds;
  private final int corners;
  private final double[] parts;

  /**
   * Restores a footprint from its {@link #crs}, {@link #bounds}, {@link #corners} and {@link
   * #parts}.
   */
  public Footprint(Crs crs, Envelope bounds, int corners, double[] parts) {
    this.crs = crs;
    this.bounds = bounds;
    this.corners = corners;
    this.parts = parts;
  }

  /** Returns a rectangle, or throws {@link BadInputException} if it cannot be one on Earth. */
  public static Footprint of(Crs crs, Envelope box) {
    return crs.isGeographic()
        ? of(crs, new GeometryFactory().toGeometry(box))
        : new Footprint(crs, checked(box), 3, new double[0]);
  }

  /**
   * Returns any geometry, repaired if need be. Of a mixed one, polygons count before lines, and
   * lines before points.
   */
  public static Footprint of(Crs crs, @Nullable Geometry geometry) {
    if (geometry == null || geometry.isEmpty()) {
      return NOTHING;
    } else if (geometry.getDimension() < 2) {
      return thin(crs, geometry);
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
    return new Footprint(crs, geometry.getEnvelopeInternal(), 3, corners.build().toArray());
  }

  private static Footprint thin(Crs crs, Geometry geometry) {
    if (crs.isGeographic()) {
      checkDegrees(crs, geometry.getEnvelopeInternal(), 360);
    }
    boolean lines = geometry.getLength() > 0;
    double[] parts = lines ? Traverse.segments(crs, geometry) : Traverse.points(crs, geometry);
    Envelope box = new Rings(List.of(parts)).bounds();
    // The join needs an area, and a point on a border needs the polygons on both sides.
    box.expandBy(Region.side(crs) / 1e7);
    return new Footprint(crs, checked(box), lines ? 2 : 1, parts);
  }

  private static void checkDegrees(Crs crs, Envelope box, int east) {
    if (!new Envelope(-180, east, -90, 90).covers(box)) {
      throw new BadInputException(
          "a footprint at %s, %s is not in degrees, but its CRS is %s. Give its true EPSG code."
              .formatted(Text.number(box.getMinX()), Text.number(box.getMaxY()), crs));
    }
  }

  private static Geometry inEqualArea(Crs crs, Geometry geometry) {
    checkDegrees(crs, geometry.getEnvelopeInternal(), 180);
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

  /** Returns how many corners each part has: 3 for an area, 2 for lines and 1 for points. */
  public int corners() {
    return corners;
  }

  /** Returns the x, y pairs of the parts' corners, or none if the footprint is its bounding box. */
  public double[] parts() {
    return parts;
  }

  /** Takes a segment or a point, with its length on the ground or 1. */
  public interface Segment {
    /** Takes its start, and the step to its end. */
    void accept(double x, double y, double dx, double dy, double weight);
  }

  /**
   * Hands over the parts of a footprint of lines or points, and returns the sum of their weights.
   */
  public double forEachSegment(Segment segment) {
    double whole = 0;
    for (int i = 0, step = 2 * corners; i < parts.length; i += step) {
      double dx = parts[i + step - 2] - parts[i];
      double dy = parts[i + step - 1] - parts[i + 1];
      double narrowing = crs.isGeographic() ? Math.cos(Math.toRadians(parts[i + 1] + dy / 2)) : 1;
      double weight = corners == 1 ? 1 : Math.hypot(dx * narrowing, dy);
      if (weight > 0) {
        whole += weight;
        segment.accept(parts[i], parts[i + 1], dx, dy, weight);
      }
    }
    return whole;
  }

  /**
   * Returns the part of an area within a rectangle inside its bounds, as rings of x, y pairs that
   * run one way.
   */
  public List<double[]> ringsIn(Envelope box) {
    if (parts.length == 0) {
      return List.of(Outline.around(box, 1));
    }
    List<double[]> rings = new ArrayList<>();
    for (int start = 0; start < parts.length; start += 6) {
      rings.addAll(
          new Rings(List.of(Arrays.copyOfRange(parts, start, start + 6))).clip(box).list());
    }
    return rings;
  }

  /** Returns the area of {@link #ringsIn}. */
  public double areaIn(Envelope box) {
    return parts.length == 0 ? box.getArea() : ClippedArea.inBox(new Rings(ringsIn(box)), box);
  }

  /** Returns the area of a footprint that has one. */
  public double area() {
    double twice = 0;
    double[] t = parts;
    for (int i = 0; i < t.length; i += 6) {
      twice +=
          (t[i + 2] - t[i]) * (t[i + 5] - t[i + 1]) - (t[i + 4] - t[i]) * (t[i + 3] - t[i + 1]);
    }
    return t.length == 0 ? bounds.getArea() : twice / 2;
  }
}
