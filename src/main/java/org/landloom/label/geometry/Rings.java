package org.landloom.label.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.landloom.format.polygons.Wkb;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;

/**
 * The boundary of a polygon as plain rings of x, y pairs, not closed, with holes running the other
 * way round than shells.
 *
 * <p>Clipping is Sutherland-Hodgman's: linear, and never failing. Where it cuts a ring into several
 * parts, they stay joined by edges of zero width. That is not a valid polygon, but every area and
 * every inside test comes out right, which is all that is asked of it.
 */
final class Rings {
  private static final int X = 0;
  private static final int Y = 1;

  private final List<double[]> rings;
  private final Envelope bounds = new Envelope();

  Rings(List<double[]> rings) {
    this.rings = rings;
    for (double[] ring : rings) {
      for (int i = 0; i < ring.length; i += 2) {
        bounds.expandToInclude(ring[i], ring[i + 1]);
      }
    }
  }

  static Rings of(Polygon polygon) {
    List<double[]> rings = new ArrayList<>();
    rings.add(points(polygon.getExteriorRing(), true));
    for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
      rings.add(points(polygon.getInteriorRingN(hole), false));
    }
    return new Rings(rings);
  }

  static double[] points(LinearRing ring, boolean counterClockwise) {
    CoordinateSequence sequence = ring.getCoordinateSequence();
    int count = Math.max(0, sequence.size() - 1);
    boolean reverse = (Area.ofRingSigned(sequence) < 0) != counterClockwise;
    double[] points = new double[2 * count];
    for (int i = 0; i < count; i++) {
      points[2 * i] = sequence.getX(reverse ? count - i : i);
      points[2 * i + 1] = sequence.getY(reverse ? count - i : i);
    }
    return points;
  }

  List<double[]> list() {
    return rings;
  }

  Envelope bounds() {
    return bounds;
  }

  int vertices() {
    int count = 0;
    for (double[] ring : rings) {
      count += ring.length / 2;
    }
    return count;
  }

  /** Changes each ring, and drops those left with fewer than three corners. */
  Rings map(UnaryOperator<double[]> change) {
    List<double[]> changed = new ArrayList<>(rings.size());
    for (double[] ring : rings) {
      double[] result = change.apply(ring);
      if (result.length >= 6) {
        changed.add(result);
      }
    }
    return new Rings(changed);
  }

  /** Moves each vertex east or west by whole periods, to where it is nearest to {@code x}. */
  Rings wrap(double x, double period) {
    return map(
        ring -> {
          double[] moved = ring.clone();
          for (int i = 0; i < moved.length; i += 2) {
            moved[i] += period * Math.rint((x - moved[i]) / period);
          }
          return moved;
        });
  }

  /** Returns the part inside a rectangle. */
  Rings clip(Envelope box) {
    if (box.covers(bounds)) {
      return this;
    }
    return map(
        ring -> {
          double[] part = bounds.getMinX() < box.getMinX() ? clip(ring, X, box.getMinX(), 1) : ring;
          part = bounds.getMaxX() > box.getMaxX() ? clip(part, X, box.getMaxX(), -1) : part;
          part = bounds.getMinY() < box.getMinY() ? clip(part, Y, box.getMinY(), 1) : part;
          return bounds.getMaxY() > box.getMaxY() ? clip(part, Y, box.getMaxY(), -1) : part;
        });
  }

  /** Keeps what lies above ({@code side} 1) or below (-1) a limit on one axis. */
  private static double[] clip(double[] ring, int axis, double limit, int side) {
    double[] kept = new double[2 * ring.length];
    int size = 0;
    for (int to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
      boolean inside = side * (ring[to + axis] - limit) > 0;
      if (inside != side * (ring[from + axis] - limit) > 0) {
        // Always from the lower end, so that both sides of a cut, and both neighbours of an edge,
        // get the very same point.
        int low = ring[from + axis] < ring[to + axis] ? from : to;
        int high = from + to - low;
        double along = (limit - ring[low + axis]) / (ring[high + axis] - ring[low + axis]);
        int other = 1 - axis;
        kept[size + axis] = limit;
        kept[size + other] = ring[low + other] + along * (ring[high + other] - ring[low + other]);
        size += 2;
      }
      if (inside) {
        kept[size++] = ring[to];
        kept[size++] = ring[to + 1];
      }
    }
    return Arrays.copyOf(kept, size);
  }

  /**
   * Drops vertices that make no difference inside a rectangle. Unlike clipping, this leaves whole
   * every edge that reaches into it.
   */
  Rings trim(Envelope box) {
    return map(
        ring ->
            trim(
                trim(
                    trim(trim(ring, X, box.getMinX(), 1), X, box.getMaxX(), -1),
                    Y,
                    box.getMinY(),
                    1),
                Y,
                box.getMaxY(),
                -1));
  }

  private static double[] trim(double[] ring, int axis, double limit, int side) {
    double[] kept = new double[ring.length];
    int size = 0;
    for (int at = 0, before = ring.length - 2; at < ring.length; before = at, at += 2) {
      int after = at + 2 == ring.length ? 0 : at + 2;
      if (side * (ring[before + axis] - limit) >= 0
          || side * (ring[at + axis] - limit) >= 0
          || side * (ring[after + axis] - limit) >= 0) {
        kept[size++] = ring[at];
        kept[size++] = ring[at + 1];
      }
    }
    return Arrays.copyOf(kept, size);
  }

  /**
   * Returns where a line through a point crosses the rings, sorted, in steps of {@code dx, dy} from
   * that point. It is inside from each even crossing to the next. A line along an edge is taken to
   * run just left of it.
   */
  double[] crossings(double x, double y, double dx, double dy) {
    DoubleStream.Builder found = DoubleStream.builder();
    for (double[] ring : rings) {
      for (int to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
        double before = dx * (ring[from + 1] - y) - dy * (ring[from] - x);
        double now = dx * (ring[to + 1] - y) - dy * (ring[to] - x);
        if ((before > 0) != (now > 0)) {
          // Always from the right-hand end, so that both neighbours of an edge get the very same
          // point.
          int right = now > 0 ? from : to;
          int left = from + to - right;
          double along = Math.abs(Math.min(before, now) / (now - before));
          double east = ring[right] - x + along * (ring[left] - ring[right]);
          double north = ring[right + 1] - y + along * (ring[left + 1] - ring[right + 1]);
          found.add((east * dx + north * dy) / (dx * dx + dy * dy));
        }
      }
    }
    return found.build().sorted().toArray();
  }

  /** Returns valid polygons of the same ground. */
  Geometry toGeometry() {
    LinearRing[] all = rings.stream().map(Wkb::ring).toArray(LinearRing[]::new);
    return all.length == 0
        ? Wkb.GEOMETRY.createPolygon()
        : GeometryFixer.fix(
            Wkb.GEOMETRY.createPolygon(all[0], Arrays.copyOfRange(all, 1, all.length)));
  }

  /** Divides every edge that is longer than {@code length} into equal parts. */
  Rings densify(double length) {
    return bounds.getDiameter() <= length ? this : map(ring -> densify(ring, length));
  }

  private static double[] densify(double[] ring, double length) {
    DoubleStream.Builder points = DoubleStream.builder();
    for (int to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
      double dx = ring[to] - ring[from];
      double dy = ring[to + 1] - ring[from + 1];
      int parts = (int) Math.min(1000, Math.ceil(Math.sqrt(dx * dx + dy * dy) / length));
      for (int part = 1; part < parts; part++) {
        points.add(ring[from] + dx * part / parts).add(ring[from + 1] + dy * part / parts);
      }
      points.add(ring[to]).add(ring[to + 1]);
    }
    return points.build().toArray();
  }
}
