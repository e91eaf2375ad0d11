package org.landloom.grid;

import java.util.List;
import java.util.Map;
import javax.measure.quantity.Length;
import org.geotools.api.parameter.ParameterValueGroup;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.cs.AxisDirection;
import org.geotools.api.referencing.operation.Conversion;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.referencing.operation.DefaultMathTransformFactory;
import org.geotools.referencing.operation.transform.AffineTransform2D;
import org.geotools.referencing.operation.transform.ConcatenatedTransform;
import tech.units.indriya.unit.Units;

/** GeoTools' map projections, less those that it would place far from where PROJ does. */
final class Formulas {
  private static final String MISPLACED =
      "(?i)Equal.Earth|Gnomonic|Robinson|.*Van.der.Grinten.*|.*Belgium.*|Aitoff|Winkel.*|.*Homolosine|Rotated.Pole|General.Oblique|MeteosatSG|GEOS|Geostationary.*";

  private Formulas() {}

  /**
   * Returns the projection of degrees from the system's own prime meridian.
   *
   * @param parallels the two standard parallels in the system's unit of angles, if they are known.
   *     For two methods, GeoTools' cache confuses projections that differ in these alone.
   */
  static MathTransform of(ProjectedCRS crs, List<Double> parallels) throws FactoryException {
    Conversion conversion = crs.getConversionFromBase();
    String method = conversion.getMethod().getName().getCode();
    double degrees = Definitions.degreesPerUnit(crs.getBaseCRS());
    check(crs, method);
    if (!method.matches("(?i)Behrmann|.*Cylindrical.Equal.Area.*|.*Equidistant.?Conic.*")) {
      return ConcatenatedTransform.create(
          new AffineTransform2D(1 / degrees, 0, 0, 1 / degrees, 0, 0),
          conversion.getMathTransform());
    } else if (parallels.isEmpty()) {
      throw unsupported("this form of " + method);
    }
    Map<String, Double> values = ProjectionMethod.values(conversion);
    double major = conversion.getParameterValues().parameter("semi_major").doubleValue(Units.METRE);
    double minor = conversion.getParameterValues().parameter("semi_minor").doubleValue(Units.METRE);
    double meridian = ProjectionMethod.Parameter.LONGITUDE.valueIn(values);
    MathTransform inMetres =
        method.matches("(?i).*Conic.*")
            ? named(
                "Equidistant_Conic",
                major,
                Map.of(
                    "semi_minor",
                    minor,
                    "central_meridian",
                    meridian,
                    "latitude_of_origin",
                    ProjectionMethod.Parameter.LATITUDE.valueIn(values),
                    "standard_parallel_1",
                    parallels.get(0) * degrees,
                    "standard_parallel_2",
                    parallels.get(1) * degrees))
            : equalArea(major, minor, meridian, parallels.get(0) * degrees);
    double units = 1 / metresPerUnit(crs);
    double east = ProjectionMethod.Parameter.EASTING.valueIn(values) * units;
    double north = ProjectionMethod.Parameter.NORTHING.valueIn(values) * units;
    return ConcatenatedTransform.create(
        inMetres, new AffineTransform2D(units, 0, 0, units, east, north));
  }

  private static void check(ProjectedCRS crs, String method) throws FactoryException {
    AxisDirection first = crs.getCoordinateSystem().getAxis(0).getDirection();
    if (method.replaceFirst("^CT_", "").matches(MISPLACED)) {
      throw unsupported(method);
    } else if (method.equalsIgnoreCase("Orthographic")
        && !crs.getDatum().getEllipsoid().isSphere()) {
      throw unsupported(method + " on an ellipsoid");
    } else if (method.matches("(?i)Krovak.*") && !first.equals(AxisDirection.EAST)) {
      throw unsupported(method + " with axes to the south or west");
    } else if (method.matches("(?i)Equidistant.Cylindrical.*")
        && ProjectionMethod.Parameter.LATITUDE.valueIn(
                ProjectionMethod.values(crs.getConversionFromBase()))
            != 0) {
      throw unsupported(method + " with an origin off the equator");
    }
  }

  /** GeoTools ignores this method's standard parallel, so its scale is added here. */
  static MathTransform equalArea(double major, double minor, double meridian, double parallel)
      throws FactoryException {
    double eccentricitySquared = 1 - Math.pow(minor / major, 2);
    double sineSquared = parallel == 30 ? 0.25 : Math.pow(Math.sin(Math.toRadians(parallel)), 2);
    double scale = Math.sqrt((1 - sineSquared) / (1 - eccentricitySquared * sineSquared));
    return ConcatenatedTransform.create(
        named(
            "Cylindrical_Equal_Area",
            major,
            Map.of("semi_minor", minor, "central_meridian", meridian)),
        new AffineTransform2D(scale, 0, 0, 1 / scale, 0, 0));
  }

  static MathTransform named(String method, double majorAxis, Map<String, Double> parameters)
      throws FactoryException {
    DefaultMathTransformFactory factory = new DefaultMathTransformFactory();
    ParameterValueGroup values = factory.getDefaultParameters(method);
    values.parameter("semi_major").setValue(majorAxis);
    parameters.forEach((name, value) -> values.parameter(name).setValue(value.doubleValue()));
    return factory.createParameterizedTransform(values);
  }

  static double metresPerUnit(ProjectedCRS crs) {
    return crs.getCoordinateSystem()
        .getAxis(0)
        .getUnit()
        .asType(Length.class)
        .getConverterTo(Units.METRE)
        .convert(1.0);
  }

  static FactoryException unsupported(String what) {
    return new FactoryException(what + " is not supported; reproject the file with GDAL");
  }
}
