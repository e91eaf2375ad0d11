package org.landloom.grid;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.crs.SingleCRS;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.api.referencing.operation.TransformException;
import org.geotools.referencing.CRS;
import org.geotools.referencing.operation.projection.MapProjection;
import org.geotools.referencing.operation.transform.AffineTransform2D;
import org.geotools.referencing.operation.transform.ConcatenatedTransform;
import org.geotools.referencing.operation.transform.IdentityTransform;
import org.geotools.referencing.wkt.Formattable;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;

/**
 * GeoTools' conversion between one CRS and WGS 84.
 *
 * <p>The systems of Sentinel-2, CORINE and NUTS are built from their parameters, because opening
 * the EPSG database takes seconds in every JVM.
 *
 * @param forward from degrees from Greenwich on the system's own datum
 */
record Projection(
    DatumShift shift,
    MathTransform forward,
    MathTransform inverse,
    boolean geographic,
    double metresPerUnit) {
  private static final Map<Crs, Projection> KNOWN = new ConcurrentHashMap<>();
  private static final double METRES_PER_DEGREE = 111_320;
  private static final double EASE_GRID_PARALLEL = 30;
  private static final double MAJOR_AXIS = 6_378_137;
  private static final double WGS84_MINOR_AXIS = 6356752.314245179;
  private static final double GRS80_MINOR_AXIS = 6356752.314140356;

  /** WGS 84 and ETRS89, without and with heights. */
  private static final Set<Integer> LON_LAT = Set.of(4326, 4979, 4258, 4937);

  static {
    // Polygons reach beyond a projection's zone of accuracy; those parts are cut away afterwards.
    MapProjection.SKIP_SANITY_CHECKS = true;
  }

  static Projection of(Crs crs) {
    return KNOWN.computeIfAbsent(crs, Projection::create);
  }

  private static Projection create(Crs crs) {
    try {
      Crs plain = crs.epsg().isPresent() ? crs : Spellings.plain(crs.definition());
      return plain.epsg().isPresent()
          ? fromCode(plain.epsg().getAsInt())
          : fromWkt(plain.definition());
    } catch (FactoryException
        | TransformException
        | IllegalArgumentException
        | ArithmeticException e) {
      throw new BadInputException(
          "the CRS %s cannot be used (%s)".formatted(crs, Causes.reason(e)), e);
    }
  }

  /** Tells whether a code is known without the EPSG database. */
  static boolean isBuiltIn(int code) {
    return Crs.epsg(code).isUtm()
        || (code >= 25828 && code <= 25838)
        || LON_LAT.contains(code)
        || code == 3035
        || code == 6933;
  }

  private static Projection fromCode(int code) throws FactoryException, TransformException {
    int zone = code % 100;
    if (LON_LAT.contains(code)) {
      return new Projection(
          DatumShift.NONE,
          IdentityTransform.create(2),
          IdentityTransform.create(2),
          true,
          METRES_PER_DEGREE);
    } else if ((code / 100 == 326 || code / 100 == 327) && zone >= 1 && zone <= 60) {
      return utm(zone, WGS84_MINOR_AXIS, code / 100 == 327 ? 10_000_000 : 0);
    } else if (code >= 25828 && code <= 25838) {
      return utm(zone, GRS80_MINOR_AXIS, 0);
    } else if (code == 3035) {
      return projected(
          "Lambert_Azimuthal_Equal_Area",
          Map.of(
              "semi_minor", GRS80_MINOR_AXIS,
              "latitude_of_center", 52.0,
              "longitude_of_center", 10.0,
              "false_easting", 4_321_000.0,
              "false_northing", 3_210_000.0));
    } else if (code == 6933) {
      return inMetres(Formulas.equalArea(MAJOR_AXIS, WGS84_MINOR_AXIS, 0, EASE_GRID_PARALLEL));
    }
    SingleCRS crs = Definitions.ofCode(code);
    int flat = Definitions.codeOf(crs).orElse(code);
    if (flat != code && code < Spellings.FIRST_ESRI_CODE) {
      // Of a compound system.
      return fromCode(flat);
    }
    GeographicCRS base = Definitions.base(crs);
    OptionalInt datum = Definitions.codeOf(base);
    return general(
        crs,
        datum.isPresent() ? Datums.shiftOf(base, datum.getAsInt(), code) : Datums.shiftOf(base),
        code == 3410 || code == 3975 ? List.of(EASE_GRID_PARALLEL) : List.of());
  }

  private static Projection utm(int zone, double minorAxis, double falseNorthing)
      throws FactoryException, TransformException {
    return projected(
        "Transverse_Mercator",
        Map.of(
            "semi_minor",
            minorAxis,
            "central_meridian",
            zone * 6.0 - 183,
            "scale_factor",
            0.9996,
            "false_easting",
            500_000.0,
            "false_northing",
            falseNorthing));
  }

  private static Projection projected(String method, Map<String, Double> parameters)
      throws FactoryException, TransformException {
    return inMetres(Formulas.named(method, MAJOR_AXIS, parameters));
  }

  private static Projection inMetres(MathTransform forward) throws TransformException {
    return new Projection(DatumShift.NONE, forward, forward.inverse(), false, 1);
  }

  private static Projection fromWkt(String text) throws FactoryException, TransformException {
    Wkt wkt = Wkt.parse(text).get(0);
    if (Spellings.hasKnownCode(wkt)) {
      return fromCode(wkt.epsg().getAsInt());
    }
    SingleCRS crs = Definitions.ofWkt(wkt);
    return general(crs, Datums.shiftOf(Definitions.base(crs)), Dialects.parallels(wkt));
  }

  private static Projection general(SingleCRS crs, DatumShift shift, List<Double> parallels)
      throws FactoryException, TransformException {
    GeographicCRS base = Definitions.base(crs);
    double meridian = Datums.degrees(base.getDatum().getPrimeMeridian());
    MathTransform forward = new AffineTransform2D(1, 0, 0, 1, -meridian, 0);
    if (crs instanceof ProjectedCRS projected) {
      forward = ConcatenatedTransform.create(forward, Formulas.of(projected, parallels));
      return new Projection(
          shift, forward, forward.inverse(), false, Formulas.metresPerUnit(projected));
    }
    double degrees = Definitions.degreesPerUnit(base);
    forward =
        ConcatenatedTransform.create(
            forward, new AffineTransform2D(1 / degrees, 0, 0, 1 / degrees, 0, 0));
    return new Projection(shift, forward, forward.inverse(), true, METRES_PER_DEGREE * degrees);
  }

  static String wkt(String code) {
    try {
      return ((Formattable) CRS.decode(code, true)).toWKT(0, false);
    } catch (FactoryException e) {
      throw new BadInputException("the CRS " + code + " is unknown", e);
    }
  }

  double[] toLonLat(double[] points) {
    return shift.toWgs84(apply(inverse, points));
  }

  double[] fromLonLat(double[] points) {
    return apply(forward, shift.fromWgs84(points));
  }

  private static double[] apply(MathTransform transform, double[] points) {
    double[] result = new double[points.length];
    apply(transform, points, result, 0, points.length);
    return result;
  }

  /** Transforms a range of the array. Points that fail become NaN. */
  static void apply(MathTransform transform, double[] points, double[] result, int from, int to) {
    try {
      transform.transform(points, from, result, from, (to - from) / 2);
    } catch (TransformException some) {
      for (int i = from; i < to; i += 2) {
        try {
          transform.transform(points, i, result, i, 1);
        } catch (TransformException e) {
          Arrays.fill(result, i, i + 2, Double.NaN);
        }
      }
    }
  }
}
