package org.landloom.grid;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import javax.measure.quantity.Length;
import org.geotools.api.parameter.ParameterValueGroup;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.datum.GeodeticDatum;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.api.referencing.operation.TransformException;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.geotools.referencing.cs.AbstractCS;
import org.geotools.referencing.operation.DefaultMathTransformFactory;
import org.geotools.referencing.operation.projection.MapProjection;
import org.geotools.referencing.operation.transform.AffineTransform2D;
import org.geotools.referencing.operation.transform.ConcatenatedTransform;
import org.geotools.referencing.operation.transform.IdentityTransform;
import org.geotools.referencing.operation.transform.ProjectiveTransform;
import org.geotools.referencing.wkt.Formattable;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import tech.units.indriya.unit.Units;

/**
 * GeoTools' conversion between one CRS and WGS 84.
 *
 * <p>The systems of Sentinel-2, CORINE and NUTS are built from their parameters, because opening
 * the EPSG database takes seconds in every JVM. Like PROJ, this takes ETRS89 to be WGS 84. A datum
 * whose shift is unknown is refused, never assumed to be zero.
 */
record Projection(
    MathTransform forward, MathTransform inverse, boolean geographic, double metresPerUnit) {
  private static final Map<Crs, Projection> KNOWN = new ConcurrentHashMap<>();
  private static final double METRES_PER_DEGREE = 111_320;
  private static final double MAJOR_AXIS = 6_378_137;
  private static final double WGS84_MINOR_AXIS = 6356752.314245179;
  private static final double GRS80_MINOR_AXIS = 6356752.314140356;
  private static final Pattern MODERN_DATUM =
      Pattern.compile(
          "(?i)(D_)?(WGS.?(19)?84|World.Geodetic.System.1984|ETRS|European.Terrestrial).*");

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
    } catch (FactoryException | TransformException | IllegalArgumentException e) {
      throw new BadInputException(
          "the CRS %s cannot be used (%s)".formatted(crs, Causes.reason(e)), e);
    }
  }

  /** Tells whether a code is known without the EPSG database. */
  static boolean isBuiltIn(int code) {
    return Crs.epsg(code).isUtm()
        || (code >= 25828 && code <= 25838)
        || Set.of(4326, 4258, 3035, 6933).contains(code);
  }

  private static Projection fromCode(int code) throws FactoryException, TransformException {
    int zone = code % 100;
    if (code == 4326 || code == 4258) {
      return new Projection(
          IdentityTransform.create(2), IdentityTransform.create(2), true, METRES_PER_DEGREE);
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
      return equalArea();
    }
    return general(Definitions.ofCode(code));
  }

  /** GeoTools ignores this method's standard parallel, so the scale at 30 degrees is added here. */
  private static Projection equalArea() throws FactoryException, TransformException {
    double eccentricitySquared = 1 - Math.pow(WGS84_MINOR_AXIS / MAJOR_AXIS, 2);
    double scale = Math.sqrt(0.75 / (1 - eccentricitySquared / 4));
    MathTransform forward =
        ConcatenatedTransform.create(
            projected("Cylindrical_Equal_Area", Map.of("semi_minor", WGS84_MINOR_AXIS)).forward(),
            new AffineTransform2D(scale, 0, 0, 1 / scale, 0, 0));
    return new Projection(forward, forward.inverse(), false, 1);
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
    DefaultMathTransformFactory factory = new DefaultMathTransformFactory();
    ParameterValueGroup values = factory.getDefaultParameters(method);
    values.parameter("semi_major").setValue(MAJOR_AXIS);
    parameters.forEach((name, value) -> values.parameter(name).setValue(value.doubleValue()));
    MathTransform forward = factory.createParameterizedTransform(values);
    return new Projection(forward, forward.inverse(), false, 1);
  }

  private static Projection fromWkt(String wkt) throws FactoryException, TransformException {
    OptionalInt code = Definitions.codeIn(wkt);
    if (Spellings.hasKnownCode(Wkt.parse(wkt).get(0))) {
      return fromCode(code.getAsInt());
    }
    CoordinateReferenceSystem crs = Definitions.ofWkt(wkt);
    if (crs instanceof ProjectedCRS projected && needsNoShift(projected.getDatum())) {
      MathTransform forward = projected.getConversionFromBase().getMathTransform();
      return new Projection(forward, forward.inverse(), false, metresPerUnit(crs));
    } else if (crs instanceof GeographicCRS geographic
        && MODERN_DATUM.matcher(geographic.getDatum().getName().getCode()).matches()) {
      return fromCode(4326);
    }
    GeographicCRS base =
        crs instanceof ProjectedCRS projected
            ? projected.getBaseCRS()
            : crs instanceof GeographicCRS geographic ? geographic : null;
    Optional<Integer> datum =
        base == null || wkt.contains("TOWGS84") ? Optional.empty() : Datums.codeOf(base);
    return base == null || datum.isEmpty() ? general(crs) : onDatum(crs, base, datum.get());
  }

  /**
   * Like PROJ, this takes a sphere, and an unnamed datum on GRS 80 or WGS 84, to carry the
   * coordinates of WGS 84 as they are.
   */
  static boolean needsNoShift(GeodeticDatum datum) {
    return MODERN_DATUM.matcher(datum.getName().getCode()).matches()
        || datum.getEllipsoid().isSphere()
        || (datum.getName().getCode().matches("(?i)(D_)?unknown.*")
            && Math.abs(datum.getEllipsoid().getSemiMinorAxis() - WGS84_MINOR_AXIS) < 0.001);
  }

  /** Takes the shift from the EPSG system {@code code}, and the rest from the file. */
  private static Projection onDatum(CoordinateReferenceSystem crs, GeographicCRS base, int code)
      throws FactoryException, TransformException {
    MathTransform forward =
        ConcatenatedTransform.create(
            fromCode(code).forward(),
            ProjectiveTransform.create(
                AbstractCS.swapAndScaleAxis(
                    Definitions.ofCode(code).getCoordinateSystem(), base.getCoordinateSystem())));
    if (crs instanceof ProjectedCRS projected) {
      forward =
          ConcatenatedTransform.create(
              forward, projected.getConversionFromBase().getMathTransform());
      return new Projection(forward, forward.inverse(), false, metresPerUnit(crs));
    }
    return new Projection(forward, forward.inverse(), true, METRES_PER_DEGREE);
  }

  private static Projection general(CoordinateReferenceSystem crs)
      throws FactoryException, TransformException {
    CoordinateReferenceSystem flat = CRS.getHorizontalCRS(crs);
    if (flat == null) {
      throw new FactoryException("it has no horizontal part");
    }
    MathTransform forward = CRS.findMathTransform(DefaultGeographicCRS.WGS84, flat, false);
    boolean geographic = flat instanceof GeographicCRS;
    return new Projection(
        forward,
        forward.inverse(),
        geographic,
        geographic ? METRES_PER_DEGREE : metresPerUnit(flat));
  }

  private static double metresPerUnit(CoordinateReferenceSystem crs) {
    return crs.getCoordinateSystem()
        .getAxis(0)
        .getUnit()
        .asType(Length.class)
        .getConverterTo(Units.METRE)
        .convert(1.0);
  }

  static String wkt(String code) {
    try {
      return ((Formattable) CRS.decode(code, true)).toWKT(0, false);
    } catch (FactoryException e) {
      throw new BadInputException("the CRS " + code + " is unknown", e);
    }
  }

  double[] toLonLat(double[] points) {
    return apply(inverse, points);
  }

  double[] fromLonLat(double[] points) {
    return apply(forward, points);
  }

  private static double[] apply(MathTransform transform, double[] points) {
    double[] result = new double[points.length];
    try {
      transform.transform(points, 0, result, 0, points.length / 2);
    } catch (TransformException some) {
      for (int i = 0; i < points.length; i += 2) {
        try {
          transform.transform(points, i, result, i, 1);
        } catch (TransformException e) {
          Arrays.fill(result, i, i + 2, Double.NaN);
        }
      }
    }
    return result;
  }
}
