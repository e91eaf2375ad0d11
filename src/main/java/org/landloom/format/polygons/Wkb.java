package org.landloom.format.polygons;

import java.util.Arrays;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.run.Limits;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.impl.PackedCoordinateSequenceFactory;
import org.locationtech.jts.io.ByteOrderValues;
import org.locationtech.jts.io.WKBWriter;

/** Geometries from and to well-known binary. */
public final class Wkb {
  /** Keeps coordinates in flat arrays, at a third of the memory of JTS's default. */
  public static final GeometryFactory GEOMETRY =
      new GeometryFactory(PackedCoordinateSequenceFactory.DOUBLE_FACTORY);

  /** The most that a vertex takes: with Z and M. */
  static final int VERTEX_BYTES = 32;

  /** Of collections within each other. */
  static final int MAX_DEPTH = 100;

  private Wkb() {}

  /** Parses the geometry of feature {@code number} in a file. Curves become chords. */
  public static Geometry read(byte[] bytes, Path file, long number) {
    checkSize(file, bytes.length);
    Geometry geometry;
    try {
      geometry = new WkbParser(bytes).geometry(0);
    } catch (RuntimeException e) {
      throw new BadInputException(
          "%s: feature %s has a damaged geometry (%s). Fetch or write the file again."
              .formatted(Storage.display(file), number, Causes.reason(e)),
          e);
    }
    checkVertices(file, geometry.getNumPoints());
    return geometry;
  }

  /** Refuses a geometry by its size, before it is read. */
  static void checkSize(Path file, long bytes) {
    checkVertices(file, bytes / VERTEX_BYTES);
  }

  static void checkVertices(Path file, long vertices) {
    if (vertices > Limits.VERTICES) {
      throw Limits.exceeded(Storage.display(file), Limits.VERTICES, "vertices in one geometry");
    }
  }

  /** Writes a geometry in two dimensions, little-endian. */
  public static byte[] write(Geometry geometry) {
    return new WKBWriter(2, ByteOrderValues.LITTLE_ENDIAN).write(geometry);
  }

  /** Makes a ring of x, y pairs, closing it if need be. With under three corners it is empty. */
  public static LinearRing ring(double[] points) {
    int length = points.length;
    boolean closed =
        length >= 4 && points[0] == points[length - 2] && points[1] == points[length - 1];
    if (length < (closed ? 8 : 6)) {
      return GEOMETRY.createLinearRing();
    }
    double[] ring = closed ? points : Arrays.copyOf(points, length + 2);
    ring[ring.length - 2] = points[0];
    ring[ring.length - 1] = points[1];
    return GEOMETRY.createLinearRing(
        PackedCoordinateSequenceFactory.DOUBLE_FACTORY.create(ring, 2));
  }
}
