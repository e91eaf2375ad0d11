package org.landloom.label.geometry;

import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/**
 * The area that rings enclose within a rectangle or a triangle, in one pass over their edges. No
 * intersection is built, which is what makes it fast. Coordinates are taken relative to the shape,
 * to keep their precision.
 */
final class ClippedArea {
  private ClippedArea() {}

  /** By Green's theorem: the integral of y along the boundary, with x and y clamped to the box. */
  static double inBox(Rings rings, Envelope box) {
    double left = box.getMinX();
    double bottom = box.getMinY();
    double width = box.getWidth();
    double height = box.getHeight();
    double sum = 0;
    for (double[] ring : rings.list()) {
      double x0 = ring[ring.length - 2] - left;
      double y0 = ring[ring.length - 1] - bottom;
      for (int i = 0; i < ring.length; i += 2) {
        double x1 = ring[i] - left;
        double y1 = ring[i + 1] - bottom;
        if ((x0 > 0 || x1 > 0) && (x0 < width || x1 < width) && (y0 > 0 || y1 > 0) && x0 != x1) {
          double from = clamp(x0, width);
          double to = clamp(x1, width);
          double yFrom = from == x0 ? y0 : y0 + (y1 - y0) * (from - x0) / (x1 - x0);
          double yTo = to == x1 ? y1 : y0 + (y1 - y0) * (to - x0) / (x1 - x0);
          sum += (to - from) * (yFrom < yTo ? mean(yFrom, yTo, height) : mean(yTo, yFrom, height));
        }
        x0 = x1;
        y0 = y1;
      }
    }
    return Math.abs(sum);
  }

  private static double clamp(double value, double limit) {
    return value < 0 ? 0 : value > limit ? limit : value;
  }

  /** Returns the mean of y clamped to 0..height, as y runs evenly from low to high. */
  private static double mean(double low, double high, double height) {
    double from = clamp(low, height);
    double to = clamp(high, height);
    if (from == to || (from == low && to == high)) {
      return (from + to) / 2;
    }
    return ((to - from) * (to + from) / 2 + (high - to) * height) / (high - low);
  }

  /** The triangle is three x, y pairs, counter-clockwise. */
  static double inTriangle(Rings rings, double[] triangle) {
    double[] corners = shifted(triangle, triangle);
    double twice = 0;
    for (double[] ring : rings.list()) {
      double[] part = shifted(ring, triangle);
      for (int to = 0, from = 4; to < 6; from = to, to += 2) {
        part = leftOf(part, corners[from], corners[from + 1], corners[to], corners[to + 1]);
      }
      for (int to = 0, from = part.length - 2; to < part.length; from = to, to += 2) {
        twice += part[from] * part[to + 1] - part[to] * part[from + 1];
      }
    }
    return Math.abs(twice) / 2;
  }

  /** Returns the area that two sets of rings share, from the gaps between their edges. */
  static double shared(Rings one, Rings other) {
    Envelope box = one.bounds().intersection(other.bounds());
    double[] origin = {box.getMinX(), box.getMinY()};
    List<double[]> others =
        other.clip(box).list().stream().map(ring -> shifted(ring, origin)).toList();
    double sum = 0;
    for (double[] own : one.clip(box).list()) {
      double[] ring = shifted(own, origin);
      for (int to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
        for (double[] second : others) {
          sum += gaps(ring[from], ring[from + 1], ring[to], ring[to + 1], second);
        }
      }
    }
    return Math.abs(sum) / 2;
  }

  /** Sums the areas between an edge and each edge of a ring, signed by their directions. */
  private static double gaps(double x0, double y0, double x1, double y1, double[] ring) {
    double sum = 0;
    for (int to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
      double left = Math.max(Math.min(x0, x1), Math.min(ring[from], ring[to]));
      double right = Math.min(Math.max(x0, x1), Math.max(ring[from], ring[to]));
      if (left < right) {
        double own = (y1 - y0) / (x1 - x0);
        double slope = (ring[to + 1] - ring[from + 1]) / (ring[to] - ring[from]);
        double atLeft = y0 + own * (left - x0) - ring[from + 1] - slope * (left - ring[from]);
        double atRight = y0 + own * (right - x0) - ring[from + 1] - slope * (right - ring[from]);
        double both = Math.abs(atLeft) + Math.abs(atRight);
        double mean =
            atLeft * atRight < 0 ? (atLeft * atLeft + atRight * atRight) / both / 2 : both / 2;
        sum += ((x1 > x0) == (ring[to] > ring[from]) ? mean : -mean) * (right - left);
      }
    }
    return sum;
  }

  private static double[] shifted(double[] points, double[] origin) {
    double[] result = new double[points.length];
    Arrays.setAll(result, i -> points[i] - origin[i % 2]);
    return result;
  }

  private static double[] leftOf(double[] ring, double ax, double ay, double bx, double by) {
    double[] kept = new double[2 * ring.length];
    int size = 0;
    for (int to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
      double before = (bx - ax) * (ring[from + 1] - ay) - (by - ay) * (ring[from] - ax);
      double now = (bx - ax) * (ring[to + 1] - ay) - (by - ay) * (ring[to] - ax);
      if ((before > 0) != (now > 0)) {
        double along = before / (before - now);
        kept[size++] = ring[from] + along * (ring[to] - ring[from]);
        kept[size++] = ring[from + 1] + along * (ring[to + 1] - ring[from + 1]);
      }
      if (now > 0) {
        kept[size++] = ring[to];
        kept[size++] = ring[to + 1];
      }
    }
    return Arrays.copyOf(kept, size);
  }
}
