package org.landloom.grid;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.geotools.api.referencing.FactoryException;

/**
 * Renames the projections that GDAL or ESRI write in a way that GeoTools misreads or does not know.
 */
final class Dialects {
  private static final String SOUTH_UP = "Transverse Mercator (South Orientated)";
  private static final List<String> KROVAK_TURN =
      List.of("x_scale", "y_scale", "xy_plane_rotation");

  private Dialects() {}

  /**
   * Returns a PROJCS as GeoTools needs it.
   *
   * @param given the same, still with its axes and extensions
   */
  static Wkt standard(Wkt crs, Wkt given) throws FactoryException {
    Map<String, Double> values = values(crs);
    String method = method(crs.get("PROJECTION").name(), values, given);
    // Some of GeoTools' methods lack these parameters.
    values.remove("false_easting", 0.0);
    values.remove("false_northing", 0.0);
    List<String> axes = given.all("AXIS").stream().limit(2).map(axis -> axis.text(1)).toList();
    boolean usual =
        axes.isEmpty()
            || Set.of("EAST", "NORTH", "OTHER", "UNKNOWN").containsAll(axes)
            // At a pole, both axes point away from it or to it.
            || Set.copyOf(axes).size() == 1
            || (method.equals(SOUTH_UP) && axes.equals(List.of("WEST", "SOUTH")));
    if (method.matches("(?i)Equidistant.Cylindrical.*|Equirectangular")
        && values.getOrDefault("latitude_of_origin", 0.0) != 0) {
      // GeoTools would ignore it, or with assertions on, fail.
      throw Formulas.unsupported(method + " with an origin off the equator");
    } else if (!usual) {
      throw Formulas.unsupported(method + " with axes to the south or west");
    }
    return Wkt.of(
        "PROJCS",
        crs.name(),
        crs.get("GEOGCS"),
        Wkt.of("PROJECTION", method),
        values.entrySet().stream()
            .map(each -> Wkt.of("PARAMETER", each.getKey(), each.getValue()))
            .toList(),
        crs.get("UNIT"),
        method.equals(SOUTH_UP)
            ? List.of(Wkt.of("AXIS", "Y", Wkt.of("WEST")), Wkt.of("AXIS", "X", Wkt.of("SOUTH")))
            : List.of());
  }

  /** Returns the two standard parallels. Behrmann's projection has its one by name. */
  static List<Double> parallels(Wkt crs) {
    Map<String, Double> values = values(crs);
    boolean behrmann =
        crs.find("PROJECTION")
            .filter(method -> method.name().equalsIgnoreCase("Behrmann"))
            .isPresent();
    double first = behrmann ? 30 : values.getOrDefault("standard_parallel_1", 0.0);
    return List.of(first, values.getOrDefault("standard_parallel_2", first));
  }

  private static Map<String, Double> values(Wkt crs) {
    Map<String, Double> values = new LinkedHashMap<>();
    crs.all("PARAMETER")
        .forEach(each -> values.put(each.name().toLowerCase(Locale.ROOT), each.number(1)));
    return values;
  }

  /** Returns GeoTools' name for a method, and changes its parameters to fit. */
  private static String method(String name, Map<String, Double> values, Wkt given)
      throws FactoryException {
    return switch (name.toLowerCase(Locale.ROOT).replaceAll("[()]", "").replace(' ', '_')) {
      case "mercator_1sp" ->
          given
                  .find("EXTENSION")
                  .filter(proj -> proj.text(1).contains("+a=6378137 +b=6378137"))
                  .isPresent()
              ? "Popular Visualisation Pseudo Mercator"
              : name;
      case "polar_stereographic" -> polar(values);
      case "krovak" -> krovak(values);
      case "hotine_oblique_mercator_azimuth_center" ->
          values.containsKey("rectified_grid_angle") ? "Oblique_Mercator" : name;
      case "transverse_mercator" ->
          values.getOrDefault("scale_factor", 1.0) < 0 ? southUp(values) : name;
      case "transverse_mercator_south_orientated" -> southUp(values);
      case "behrmann",
          "lambert_cylindrical_equal_area",
          "lambert_cylindrical_equal_area_spherical" ->
          "Cylindrical_Equal_Area";
      case "plate_carree", "equidistant_cylindrical_spherical" -> "Equidistant_Cylindrical";
      case "modified_azimuthal_equidistant" -> "Azimuthal_Equidistant";
      default -> name;
    };
  }

  /** GDAL gives the parallel of true scale as the latitude of origin. */
  private static String polar(Map<String, Double> values) throws FactoryException {
    double latitude = values.getOrDefault("latitude_of_origin", 90.0);
    if (Math.abs(latitude) == 90) {
      return "Polar_Stereographic";
    } else if (values.getOrDefault("scale_factor", 1.0) != 1) {
      throw Formulas.unsupported("Polar_Stereographic with both a scale and a parallel");
    }
    values.keySet().removeAll(Set.of("latitude_of_origin", "scale_factor"));
    values.put("standard_parallel_1", latitude);
    return "Polar Stereographic (variant B)";
  }

  /** ESRI turns the axes east and north by three parameters, which GeoTools does unasked. */
  private static String krovak(Map<String, Double> values) throws FactoryException {
    List<Double> turn =
        KROVAK_TURN.stream().filter(values::containsKey).map(values::remove).toList();
    if (!turn.isEmpty() && !turn.equals(List.of(-1.0, 1.0, 90.0))) {
      throw Formulas.unsupported("Krovak with axes to the south or west");
    }
    Optional.ofNullable(values.remove("central_meridian"))
        .ifPresent(value -> values.put("longitude_of_center", value));
    return "Krovak";
  }

  /** ESRI turns the axes by a negative scale. */
  private static String southUp(Map<String, Double> values) throws FactoryException {
    if (values.getOrDefault("false_easting", 0.0) != 0
        || values.getOrDefault("false_northing", 0.0) != 0) {
      throw Formulas.unsupported(SOUTH_UP + " with a false origin");
    }
    values.computeIfPresent("scale_factor", (name, scale) -> Math.abs(scale));
    return SOUTH_UP;
  }
}
