package org.landloom.grid;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.measure.Unit;
import org.geotools.api.parameter.GeneralParameterValue;
import org.geotools.api.parameter.ParameterValue;
import org.geotools.api.referencing.operation.Conversion;
import si.uom.NonSI;
import tech.units.indriya.unit.Units;

/**
 * A projection method as EPSG defines it, which is how PROJ wants it named. GeoTools has OGC's
 * names, which stand for different parameters in different methods.
 *
 * @param code EPSG's, or 0 if it has none
 * @param aliases GeoTools' names for it
 */
record ProjectionMethod(int code, String name, List<String> aliases, List<Parameter> parameters) {
  /** EPSG's parameters, each with the names that GeoTools may have for it. */
  @SuppressWarnings("ImmutableEnumChecker") // List.of cannot be changed.
  enum Parameter {
    LATITUDE(8801, "Latitude of natural origin", "latitude_of_origin", "latitude_of_center"),
    LONGITUDE(8802, "Longitude of natural origin", "central_meridian", "longitude_of_center"),
    SCALE(8805, "Scale factor at natural origin", "scale_factor"),
    EASTING(8806, "False easting", "false_easting"),
    NORTHING(8807, "False northing", "false_northing"),
    CENTRE_LATITUDE(8811, "Latitude of projection centre", "latitude_of_center"),
    CENTRE_LONGITUDE(8812, "Longitude of projection centre", "longitude_of_center"),
    AZIMUTH(8813, "Azimuth of initial line", "azimuth"),
    SKEW(8814, "Angle from Rectified to Skew Grid", "rectified_grid_angle"),
    LINE_SCALE(8815, "Scale factor on initial line", "scale_factor"),
    CENTRE_EASTING(8816, "Easting at projection centre", "false_easting"),
    CENTRE_NORTHING(8817, "Northing at projection centre", "false_northing"),
    PSEUDO_PARALLEL(8818, "Latitude of pseudo standard parallel", "pseudo_standard_parallel_1"),
    PSEUDO_SCALE(8819, "Scale factor on pseudo standard parallel", "scale_factor"),
    FALSE_LATITUDE(8821, "Latitude of false origin", "latitude_of_origin"),
    FALSE_LONGITUDE(8822, "Longitude of false origin", "central_meridian"),
    PARALLEL_1(8823, "Latitude of 1st standard parallel", "standard_parallel_1"),
    PARALLEL_2(
        8824, "Latitude of 2nd standard parallel", "standard_parallel_2", "standard_parallel_1"),
    FALSE_EASTING(8826, "Easting at false origin", "false_easting"),
    FALSE_NORTHING(8827, "Northing at false origin", "false_northing"),
    PARALLEL(8832, "Latitude of standard parallel", "standard_parallel_1"),
    ORIGIN_LONGITUDE(8833, "Longitude of origin", "central_meridian", "longitude_of_center"),
    CONE_AXIS(1036, "Co-latitude of cone axis", "azimuth", "co-latitude of cone axis");

    final int code;
    final String title;
    private final List<String> aliases;

    Parameter(int code, String title, String... aliases) {
      this.code = code;
      this.title = title;
      this.aliases = List.of(aliases);
    }

    /** Finds a parameter of WKT 2 by its code or name. */
    static Optional<Parameter> named(Wkt given) {
      return Stream.of(values())
          .filter(
              each ->
                  each.code == given.epsg().orElse(0) || each.title.equalsIgnoreCase(given.name()))
          .findFirst();
    }

    /** Returns its name in WKT 1. */
    String alias() {
      return aliases.get(0);
    }

    /** Returns PROJJSON's name for the unit in which {@link #valueIn} answers. */
    String unit() {
      String alias = aliases.get(0);
      return alias.startsWith("false_")
          ? "metre"
          : alias.equals("scale_factor") ? "unity" : "degree";
    }

    double valueIn(Map<String, Double> values) {
      return aliases.stream()
          .filter(values::containsKey)
          .mapToDouble(values::get)
          .findFirst()
          .orElse(neutral(aliases.get(0)));
    }
  }

  private static final List<Parameter> PLAIN =
      List.of(Parameter.LATITUDE, Parameter.LONGITUDE, Parameter.EASTING, Parameter.NORTHING);
  private static final List<Parameter> SCALED =
      List.of(
          Parameter.LATITUDE,
          Parameter.LONGITUDE,
          Parameter.SCALE,
          Parameter.EASTING,
          Parameter.NORTHING);
  private static final List<Parameter> CONIC =
      List.of(
          Parameter.FALSE_LATITUDE,
          Parameter.FALSE_LONGITUDE,
          Parameter.PARALLEL_1,
          Parameter.PARALLEL_2,
          Parameter.FALSE_EASTING,
          Parameter.FALSE_NORTHING);
  private static final List<Parameter> CYLINDRICAL =
      List.of(Parameter.PARALLEL_1, Parameter.LONGITUDE, Parameter.EASTING, Parameter.NORTHING);
  private static final List<Parameter> WORLD =
      List.of(Parameter.LONGITUDE, Parameter.EASTING, Parameter.NORTHING);

  private static final List<ProjectionMethod> ALL =
      List.of(
          method(9807, "Transverse Mercator", SCALED, "Transverse_Mercator"),
          method(9808, "Transverse Mercator (South Orientated)", SCALED),
          method(9820, "Lambert Azimuthal Equal Area", PLAIN, "Lambert_Azimuthal_Equal_Area"),
          method(1027, "Lambert Azimuthal Equal Area (Spherical)", PLAIN),
          method(
              9802,
              "Lambert Conic Conformal (2SP)",
              CONIC,
              "Lambert_Conformal_Conic_2SP",
              "Lambert_Conformal_Conic"),
          method(
              9801,
              "Lambert Conic Conformal (1SP)",
              SCALED,
              "Lambert_Conformal_Conic_1SP",
              "Lambert_Conformal_Conic"),
          method(9822, "Albers Equal Area", CONIC, "Albers_Conic_Equal_Area"),
          method(9804, "Mercator (variant A)", SCALED, "Mercator_1SP"),
          method(9805, "Mercator (variant B)", CYLINDRICAL, "Mercator_2SP"),
          method(1024, "Popular Visualisation Pseudo Mercator", PLAIN),
          method(9806, "Cassini-Soldner", PLAIN, "Cassini_Soldner"),
          method(9818, "American Polyconic", PLAIN, "Polyconic"),
          method(9811, "New Zealand Map Grid", PLAIN, "New_Zealand_Map_Grid"),
          method(1028, "Equidistant Cylindrical", CYLINDRICAL, "Equidistant_Cylindrical"),
          method(9809, "Oblique Stereographic", SCALED, "Oblique_Stereographic"),
          method(9810, "Polar Stereographic (variant A)", SCALED),
          method(
              9829,
              "Polar Stereographic (variant B)",
              List.of(
                  Parameter.PARALLEL,
                  Parameter.ORIGIN_LONGITUDE,
                  Parameter.EASTING,
                  Parameter.NORTHING),
              "Stereographic_North_Pole",
              "Stereographic_South_Pole"),
          method(
              9812,
              "Hotine Oblique Mercator (variant A)",
              oblique(Parameter.EASTING, Parameter.NORTHING),
              "Hotine_Oblique_Mercator"),
          method(
              9815,
              "Hotine Oblique Mercator (variant B)",
              oblique(Parameter.CENTRE_EASTING, Parameter.CENTRE_NORTHING),
              "Oblique_Mercator"),
          // Definitions refuses Krovak's other orientation.
          method(
              1041,
              "Krovak (North Orientated)",
              List.of(
                  Parameter.CENTRE_LATITUDE,
                  Parameter.ORIGIN_LONGITUDE,
                  Parameter.CONE_AXIS,
                  Parameter.PSEUDO_PARALLEL,
                  Parameter.PSEUDO_SCALE,
                  Parameter.EASTING,
                  Parameter.NORTHING),
              "Krovak"),
          method(0, "Sinusoidal", WORLD),
          method(0, "Mollweide", WORLD));

  private static ProjectionMethod method(
      int code, String name, List<Parameter> parameters, String... aliases) {
    return new ProjectionMethod(code, name, List.of(aliases), parameters);
  }

  private static List<Parameter> oblique(Parameter easting, Parameter northing) {
    return List.of(
        Parameter.CENTRE_LATITUDE,
        Parameter.CENTRE_LONGITUDE,
        Parameter.AZIMUTH,
        Parameter.SKEW,
        Parameter.LINE_SCALE,
        easting,
        northing);
  }

  /**
   * Returns a conversion's method, if it is known here and none of its parameters would be lost.
   */
  static Optional<ProjectionMethod> of(Conversion conversion) {
    String title = conversion.getMethod().getName().getCode();
    String alias = conversion.getParameterValues().getDescriptor().getName().getCode();
    Map<String, Double> values = values(conversion);
    return Stream.concat(
            ALL.stream().filter(method -> method.name.equals(title)),
            ALL.stream()
                .filter(method -> method.name.equals(alias) || method.aliases.contains(alias)))
        .filter(method -> values.keySet().stream().allMatch(name -> method.keeps(name, values)))
        .findFirst();
  }

  /** Returns the PROJECTION of WKT 1 for a METHOD of WKT 2, and after it the parameters. */
  static List<Wkt> inWkt1(Wkt method, List<Wkt> parameters) {
    String name =
        ALL.stream()
            .filter(
                each ->
                    each.code == method.epsg().orElse(-1)
                        || each.name.equalsIgnoreCase(method.name()))
            .findFirst()
            .map(
                each ->
                    each.aliases.isEmpty() || each.code == 9829 ? each.name : each.aliases.get(0))
            .orElse(method.name().replace(' ', '_'));
    return Stream.concat(Stream.of(Wkt.of("PROJECTION", name)), parameters.stream()).toList();
  }

  private boolean keeps(String alias, Map<String, Double> values) {
    double value = values.getOrDefault(alias, 0.0);
    return parameters.stream().anyMatch(parameter -> parameter.aliases.contains(alias))
        || value == neutral(alias)
        // ESRI repeats the latitude of origin as the parallel of a tangent cone.
        || (alias.startsWith("standard_parallel")
            && aliases.contains("Lambert_Conformal_Conic")
            && value == Parameter.LATITUDE.valueIn(values));
  }

  private static double neutral(String alias) {
    return alias.equals("scale_factor") ? 1 : 0;
  }

  /** Returns the parameters by GeoTools' names in lower case, in degrees and metres. */
  static Map<String, Double> values(Conversion conversion) {
    Map<String, Double> values = new HashMap<>();
    for (GeneralParameterValue each : conversion.getParameterValues().values()) {
      String alias = each.getDescriptor().getName().getCode().toLowerCase(Locale.ROOT);
      if (!alias.startsWith("semi_")
          && each instanceof ParameterValue<?> parameter
          && parameter.getValue() instanceof Number number
          && !Double.isNaN(number.doubleValue())) {
        Unit<?> unit = parameter.getUnit();
        values.put(
            alias,
            unit == null || alias.equals("scale_factor")
                ? number.doubleValue()
                : parameter.doubleValue(
                    unit.isCompatible(Units.METRE) ? Units.METRE : NonSI.DEGREE_ANGLE));
      }
    }
    return values;
  }
}
