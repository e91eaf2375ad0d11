package org.landloom.format.polygons;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.impl.PackedCoordinateSequenceFactory;

/**
 * The types of Simple Features, in the order of the codes that WKB and FlatGeobuf give them. Each
 * builds a straight-edged geometry from its points or its parts.
 */
public enum GeometryType {
  UNKNOWN,
  POINT,
  LINE_STRING,
  POLYGON,
  MULTI_POINT,
  MULTI_LINE_STRING,
  MULTI_POLYGON,
  COLLECTION,
  CIRCULAR_STRING,
  COMPOUND_CURVE,
  CURVE_POLYGON,
  MULTI_CURVE,
  MULTI_SURFACE,
  CURVE,
  SURFACE,
  POLYHEDRAL_SURFACE,
  TIN,
  TRIANGLE;

  private static final List<GeometryType> ALL = List.of(values());

  /** Throws {@link IllegalArgumentException} for a code that is none. */
  static GeometryType of(int code) {
    if (code < 0 || code >= ALL.size()) {
      throw new IllegalArgumentException("there is no geometry type " + code);
    }
    return ALL.get(code);
  }

  /** Tells whether a layer of this type can hold areas. */
  boolean mayHaveArea() {
    return switch (this) {
      case POINT,
          LINE_STRING,
          MULTI_POINT,
          MULTI_LINE_STRING,
          CIRCULAR_STRING,
          COMPOUND_CURVE,
          MULTI_CURVE,
          CURVE ->
          false;
      default -> true;
    };
  }

  /** Builds from runs of x, y pairs: the rings of a polygon, or else lines or points. */
  Geometry ofPoints(List<double[]> runs) {
    if (mayHaveArea()) {
      return polygon(runs);
    }
    List<Geometry> parts = new ArrayList<>();
    for (double[] run : runs) {
      if (this == POINT || this == MULTI_POINT) {
        for (int i = 0; i + 1 < run.length; i += 2) {
          // An empty point is written as NaN.
          if (!Double.isNaN(run[i])) {
            parts.add(Wkb.GEOMETRY.createPoint(new Coordinate(run[i], run[i + 1])));
          }
        }
      } else if (run.length >= 4) {
        parts.add(
            Wkb.GEOMETRY.createLineString(
                PackedCoordinateSequenceFactory.DOUBLE_FACTORY.create(
                    this == CIRCULAR_STRING ? Arcs.straightened(run) : run, 2)));
      }
    }
    return Wkb.GEOMETRY.buildGeometry(parts);
  }

  /**
   * Builds from geometries. Throws {@link IllegalArgumentException} if they do not fit the type.
   */
  Geometry ofParts(List<Geometry> parts) {
    if (this == COMPOUND_CURVE) {
      return LINE_STRING.ofPoints(
          List.of(parts.stream().flatMapToDouble(GeometryType::ordinates).toArray()));
    } else if (this == CURVE_POLYGON) {
      return polygon(parts.stream().map(ring -> ordinates(ring).toArray()).toList());
    } else if (this != MULTI_POLYGON) {
      return Wkb.GEOMETRY.buildGeometry(parts);
    } else if (!parts.stream().allMatch(Polygon.class::isInstance)) {
      throw new IllegalArgumentException("a multipolygon holds something else than polygons");
    }
    return Wkb.GEOMETRY.createMultiPolygon(parts.toArray(Polygon[]::new));
  }

  private static DoubleStream ordinates(Geometry line) {
    return Stream.of(line.getCoordinates())
        .flatMapToDouble(point -> DoubleStream.of(point.x, point.y));
  }

  /** Closes rings that are open, and drops those without area. */
  static Polygon polygon(List<double[]> rings) {
    LinearRing shell = Wkb.ring(rings.isEmpty() ? new double[0] : rings.get(0));
    return shell.isEmpty() || rings.size() == 1
        ? Wkb.GEOMETRY.createPolygon(shell)
        : Wkb.GEOMETRY.createPolygon(
            shell,
            rings.stream()
                .skip(1)
                .map(Wkb::ring)
                .filter(ring -> !ring.isEmpty())
                .toArray(LinearRing[]::new));
  }
}
