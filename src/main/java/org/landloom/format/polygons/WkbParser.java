package org.landloom.format.polygons;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.landloom.run.Limits;
import org.landloom.run.Text;
import org.locationtech.jts.geom.Geometry;

/**
 * Parses ISO's and PostGIS's well-known binary, dropping Z and M. JTS's reader knows neither curves
 * nor surfaces. A damaged geometry throws a {@link RuntimeException}.
 */
final class WkbParser {

  private static final int HAS_Z = 1 << 31;
  private static final int HAS_M = 1 << 30;
  private static final int HAS_SRID = 1 << 29;

  private final ByteBuffer bytes;
  private long vertices;

  WkbParser(byte[] bytes) {
    this.bytes = ByteBuffer.wrap(bytes);
  }

  Geometry geometry(int depth) {
    byte order = bytes.get();
    if (depth > Wkb.MAX_DEPTH || order >>> 1 != 0) {
      throw new IllegalArgumentException("it is not WKB, or nests over " + Wkb.MAX_DEPTH + " deep");
    }
    int word = bytes.order(order == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN).getInt();
    int code = word & ~(HAS_Z | HAS_M | HAS_SRID);
    GeometryType type = GeometryType.of(code < 4000 ? code % 1000 : code);
    int ordinates =
        2 + Math.max(Integer.bitCount(word & (HAS_Z | HAS_M)), Integer.bitCount(code / 1000));
    if ((word & HAS_SRID) != 0) {
      bytes.getInt();
    }
    return switch (type) {
      case UNKNOWN, CURVE, SURFACE -> throw new IllegalArgumentException("it has no type");
      case POINT -> type.ofPoints(List.of(points(1, ordinates)));
      case LINE_STRING, CIRCULAR_STRING -> line(type, ordinates);
      case POLYGON, TRIANGLE ->
          type.ofPoints(repeat(4, () -> points(count(8 * ordinates), ordinates)));
      default -> type.ofParts(repeat(9, () -> geometry(depth + 1)));
    };
  }

  /** Arcs take far more room as chords than in the file, so they are counted as they come. */
  private Geometry line(GeometryType type, int ordinates) {
    Geometry line = type.ofPoints(List.of(points(count(8 * ordinates), ordinates)));
    vertices += line.getNumPoints();
    if (type == GeometryType.CIRCULAR_STRING && vertices > Limits.VERTICES) {
      throw new IllegalArgumentException(
          "its arcs make over " + Text.count(Limits.VERTICES) + " vertices");
    }
    return line;
  }

  private <T> List<T> repeat(int leastBytes, Supplier<T> next) {
    List<T> items = new ArrayList<>();
    for (int left = count(leastBytes); left > 0; left--) {
      items.add(next.get());
    }
    return items;
  }

  private int count(int leastBytes) {
    int count = bytes.getInt();
    if (count < 0 || count > bytes.remaining() / leastBytes) {
      throw new IllegalArgumentException("it is cut off");
    }
    return count;
  }

  private double[] points(int count, int ordinates) {
    double[] points = new double[2 * count];
    for (int i = 0, at = bytes.position(); i < points.length; i += 2, at += 8 * ordinates) {
      points[i] = bytes.getDouble(at);
      points[i + 1] = bytes.getDouble(at + 8);
    }
    bytes.position(bytes.position() + 8 * ordinates * count);
    return points;
  }
}
