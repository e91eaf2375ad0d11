package org.landloom.vector;

import java.util.Arrays;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.run.LandloomException;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.impl.PackedCoordinateSequenceFactory;
import org.locationtech.jts.io.ByteOrderValues;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKBWriter;

/** Geometries from and to well-known binary. */
public final class Wkb {
  /** Keeps coordinates in flat arrays, at a third of the memory of JTS's default. */
  public static final GeometryFactory GEOMETRY =
      new GeometryFactory(PackedCoordinateSequenceFactory.DOUBLE_FACTORY);

  private Wkb() {}

  /** Parses the geometry of feature {@code number} in a file. */
  public static Geometry read(byte[] bytes, Path file, long number) {
    try {
      return new WKBReader(GEOMETRY).read(bytes);
    } catch (ParseException | RuntimeException e) {
      throw new BadInputException(
          ("%s: feature %s has a damaged or curved geometry (%s). Rewrite the file with ogr2ogr"
                  + " -nlt CONVERT_TO_LINEAR.")
              .formatted(Storage.display(file), number, LandloomException.reason(e)),
          e);
    }
  }

  /** Writes a geometry in two dimensions, little-endian. */
  public static byte[] write(Geometry geometry) {
    return new WKBWriter(2, ByteOrderValues.LITTLE_ENDIAN).write(geometry);
  }

  /** Makes a ring of x, y pairs, closing it if need be. With under three corners it is empty. */
  static LinearRing ring(double[] points) {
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
