package org.landloom.tiles;

import geotrellis.proj4.CRS;
import geotrellis.proj4.Transform;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.landloom.format.tiff.GeoKeys;
import org.landloom.grid.Crs;
import org.landloom.run.BadInputException;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.datum.Ellipsoid;
import org.locationtech.proj4j.proj.Projection;
import scala.Option;
import scala.Tuple2;

/**
 * Converts between landloom's CRS and GeoTrellis's: any EPSG code, and without one the projections
 * of {@link GeoKeys}, in metres, on WGS 84 or a sphere.
 *
 * <p>A definition without a code is translated, and then accepted only if both libraries put some
 * points in the same place. That refuses other datums, units and meridians, and what Proj4J gets
 * wrong: the sinusoidal projection of an ellipsoid, and transverse Mercator and Albers on a sphere.
 */
final class CrsConversion {
  /** PROJ's names of projections, by WKT's. */
  private static final Map<String, String> METHODS =
      Map.of(
          "Transverse_Mercator", "tmerc",
          "Lambert_Conformal_Conic_2SP", "lcc",
          "Lambert_Azimuthal_Equal_Area", "laea",
          "Albers_Conic_Equal_Area", "aea",
          "Sinusoidal", "sinu");

  /** PROJ's names of parameters, by WKT's. */
  private static final Map<String, String> PARAMETERS =
      Map.of(
          "central_meridian", "lon_0",
          "longitude_of_center", "lon_0",
          "latitude_of_origin", "lat_0",
          "latitude_of_center", "lat_0",
          "standard_parallel_1", "lat_1",
          "standard_parallel_2", "lat_2",
          "scale_factor", "k",
          "false_easting", "x_0",
          "false_northing", "y_0");

  private static final Pattern PARAMETER = Pattern.compile("PARAMETER\\[\"(\\w+)\",([^]]+)]");
  private static final Pattern SPHERE =
      Pattern.compile("SPHEROID\\[\"[^\"]*\",([\\d.]+),0[.0]*[],]");

  /** The most that the libraries may differ by. */
  private static final double TOLERANCE_METRES = 0.1;

  private CrsConversion() {}

  /** Returns GeoTrellis's form, or throws {@link BadInputException} if it has none. */
  static CRS toGeoTrellis(Crs crs) {
    try {
      return crs.epsg().isPresent()
          ? CRS.fromEpsgCode(crs.epsg().getAsInt())
          : projText(crs.definition())
              .map(CRS::fromString)
              .filter(converted -> agree(crs, converted))
              .orElseThrow(() -> unsupported(crs.toString()));
    } catch (Proj4jException | IllegalStateException e) {
      throw new BadInputException(
          "GeoTrellis cannot use the CRS %s (%s). Reproject the file, such as to its UTM zone."
              .formatted(crs, e.getMessage()),
          e);
    }
  }

  /** Returns landloom's form, or throws {@link BadInputException} if it has none. */
  static Crs fromGeoTrellis(CRS crs) {
    Option<Object> code = crs.epsgCode();
    return code.isDefined()
        ? Crs.epsg((Integer) code.get())
        : candidate(crs)
            .filter(converted -> agree(converted, crs))
            .orElseThrow(() -> unsupported(crs.toProj4String().strip()));
  }

  private static Optional<String> projText(String wkt) {
    String method =
        METHODS.get(
            StringUtils.substringBefore(StringUtils.substringAfter(wkt, "PROJECTION[\""), "\""));
    if (method == null) {
      return Optional.empty();
    }
    StringBuilder text = new StringBuilder("+proj=" + method);
    for (Matcher found = PARAMETER.matcher(wkt); found.find(); ) {
      String name = PARAMETERS.get(found.group(1));
      if (name == null) {
        return Optional.empty();
      }
      text.append(" +%s=%s".formatted(name, found.group(2).strip()));
    }
    Matcher sphere = SPHERE.matcher(wkt);
    text.append(sphere.find() ? " +a=%1$s +b=%1$s".formatted(sphere.group(1)) : " +datum=WGS84");
    return Optional.of(text + " +units=m +no_defs");
  }

  private static Optional<Crs> candidate(CRS crs) {
    Map<String, String> words = new HashMap<>();
    for (String word : StringUtils.split(crs.toProj4String())) {
      String name = StringUtils.removeStart(StringUtils.substringBefore(word, "="), "+");
      words.put(name.equals("k_0") ? "k" : name, StringUtils.substringAfter(word, "="));
    }
    String method = words.getOrDefault("proj", "");
    if (crs.isGeographic()) {
      return Optional.of(Crs.WGS84);
    } else if (method.equals("utm")) {
      int zone = NumberUtils.toInt(words.get("zone"));
      return Optional.of(Crs.epsg((words.containsKey("south") ? 32_700 : 32_600) + zone));
    }
    Ellipsoid earth = crs.proj4jCrs().getProjection().getEllipsoid();
    return METHODS.keySet().stream()
        .filter(name -> method.equals(METHODS.get(name)))
        .findFirst()
        .map(
            name ->
                GeoKeys.projected(
                    name,
                    parameter ->
                        NumberUtils.toDouble(
                            words.get(PARAMETERS.get(parameter)),
                            parameter.equals("scale_factor") ? 1 : 0),
                    earth.getEccentricitySquared() == 0 ? earth.getEquatorRadius() : 0));
  }

  /** Compares both directions at two points near the projection's origin. */
  private static boolean agree(Crs ours, CRS theirs) {
    Projection projection = theirs.proj4jCrs().getProjection();
    double x = projection.getFalseEasting();
    double y = projection.getFalseNorthing();
    double[] points =
        theirs.isGeographic()
            ? new double[] {10, 50, -70, -20}
            : new double[] {x - 1e5, y + 3e5, x + 1e5, y - 3e5};
    try {
      double[] expected = ours.convert(points, Crs.WGS84);
      CRS lonLat = CRS.fromEpsgCode(4326);
      boolean same = true;
      for (int i = 0; i < points.length; i += 2) {
        Tuple2<Object, Object> place =
            Transform.apply(theirs, lonLat).apply(points[i], points[i + 1]);
        Tuple2<Object, Object> back =
            Transform.apply(lonLat, theirs).apply(expected[i], expected[i + 1]);
        // Longitudes are not always brought back into range.
        double east = Math.IEEEremainder((Double) place._1() - expected[i], 360);
        double degrees = Math.hypot(east, (Double) place._2() - expected[i + 1]);
        double units =
            Math.hypot((Double) back._1() - points[i], (Double) back._2() - points[i + 1]);
        same &=
            degrees * Crs.WGS84.metresPerUnit() < TOLERANCE_METRES
                && units * ours.metresPerUnit() < TOLERANCE_METRES;
      }
      return same;
    } catch (Proj4jException | BadInputException unusable) {
      return false;
    }
  }

  private static BadInputException unsupported(String crs) {
    return new BadInputException(
        ("The CRS %s cannot pass between landloom and GeoTrellis. Without an EPSG code, it must be"
                + " in metres, and transverse Mercator, Albers or Lambert's on WGS 84, or"
                + " sinusoidal or Lambert's on a sphere. Reproject to a CRS with a code.")
            .formatted(crs));
  }
}
