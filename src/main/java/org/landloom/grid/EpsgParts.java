package org.landloom.grid;

import java.util.List;
import java.util.Map;
import javax.measure.Quantity;
import javax.measure.Unit;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.datum.Ellipsoid;
import org.geotools.api.referencing.datum.PrimeMeridian;
import org.geotools.api.referencing.operation.Conversion;
import org.landloom.run.Causes;

/**
 * The parts of a CRS as WKT 1, by their EPSG codes, from which a GeoTIFF may put together a system
 * that has no code itself. An unknown code throws {@link IllegalArgumentException}.
 */
public final class EpsgParts {
  /** The unit of all angles here. */
  public static final Wkt DEGREE = Wkt.of("UNIT", "degree", Wkt2.DEGREE);

  private interface Lookup<T> {
    T get() throws FactoryException;
  }

  private EpsgParts() {}

  private static <T> T find(Lookup<T> lookup) {
    try {
      return lookup.get();
    } catch (FactoryException e) {
      throw new IllegalArgumentException(Causes.reason(e), e);
    }
  }

  /** Returns the code of a compound system's horizontal part. Any other code stays. */
  public static int horizontal(int code) {
    return Projection.isBuiltIn(code)
        ? code
        : find(() -> Definitions.codeOf(Definitions.ofCode(code)).orElse(code));
  }

  /** Returns the GEOGCS, in degrees, of a geographic or projected system. */
  public static Wkt geographic(int code) {
    GeographicCRS crs = find(() -> Definitions.base(Definitions.ofCode(code)));
    return Wkt.of(
        "GEOGCS",
        crs.getName().getCode(),
        Wkt.of(
            "DATUM", crs.getDatum().getName().getCode(), spheroid(crs.getDatum().getEllipsoid())),
        primem(crs.getDatum().getPrimeMeridian()),
        DEGREE);
  }

  /** Returns the code of a geographic system on a datum. */
  public static int onDatum(int datum) {
    String sql =
        """
        SELECT MIN(c.coord_ref_sys_code) FROM epsg_coordinatereferencesystem c
        LEFT JOIN epsg_coordinatereferencesystem b ON b.coord_ref_sys_code = c.base_crs_code
        WHERE c.coord_ref_sys_kind = 'geographic 2D' AND COALESCE(c.datum_code, b.datum_code) = ?
        """;
    return find(() -> EpsgTables.query(sql, datum).get(0).code(0));
  }

  /** Tells whether a GEOGCS names one of EPSG's datums, other than WGS 84 and ETRS89. */
  public static boolean namesDatum(Wkt geographic) {
    return find(
        () -> {
          GeographicCRS crs = Definitions.base(Definitions.ofWkt(geographic));
          return !Datums.needsNoShift(crs.getDatum()) && Datums.codeOf(crs).isPresent();
        });
  }

  /** Returns a SPHEROID. */
  public static Wkt ellipsoid(int code) {
    return spheroid(find(() -> EpsgTables.factory().createEllipsoid(Integer.toString(code))));
  }

  /** Returns a PRIMEM. */
  public static Wkt meridian(int code) {
    return primem(find(() -> EpsgTables.factory().createPrimeMeridian(Integer.toString(code))));
  }

  /** Returns the metres or radians of a unit. */
  public static double unit(int code) {
    return inSi(find(() -> EpsgTables.factory().createUnit(Integer.toString(code))));
  }

  /**
   * Returns the PROJECTION and parameters of a conversion, with lengths in a unit of some metres.
   */
  public static List<Wkt> conversion(int code, double metres) {
    if (find(() -> EpsgTables.factory().createCoordinateOperation(Integer.toString(code)))
        instanceof Conversion conversion) {
      return projection(conversion, metres);
    }
    throw new IllegalArgumentException("EPSG:" + code + " is no projection");
  }

  /** Returns the same for the conversion of a projected system. */
  public static List<Wkt> conversionOf(int crs, double metres) {
    if (find(() -> Definitions.ofCode(crs)) instanceof ProjectedCRS projected) {
      return projection(projected.getConversionFromBase(), metres);
    }
    throw new IllegalArgumentException("EPSG:" + crs + " is not projected");
  }

  private static List<Wkt> projection(Conversion conversion, double metres) {
    ProjectionMethod method =
        ProjectionMethod.of(conversion)
            .orElseThrow(() -> new IllegalArgumentException("its projection is not supported"));
    Map<String, Double> values = ProjectionMethod.values(conversion);
    return ProjectionMethod.inWkt1(
        Wkt.of("METHOD", method.name()),
        method.parameters().stream()
            .map(
                each ->
                    Wkt.of(
                        "PARAMETER",
                        each.alias(),
                        each.valueIn(values) / (each.unit().equals("metre") ? metres : 1)))
            .toList());
  }

  private static Wkt spheroid(Ellipsoid shape) {
    return Wkt.of(
        "SPHEROID",
        shape.getName().getCode(),
        shape.getSemiMajorAxis() * inSi(shape.getAxisUnit()),
        shape.isSphere() ? 0 : shape.getInverseFlattening());
  }

  private static Wkt primem(PrimeMeridian meridian) {
    return Wkt.of("PRIMEM", meridian.getName().getCode(), Datums.degrees(meridian));
  }

  /** Returns the metres or radians of a unit. */
  static <Q extends Quantity<Q>> double inSi(Unit<Q> unit) {
    return unit.getConverterTo(unit.getSystemUnit()).convert(1.0);
  }
}
